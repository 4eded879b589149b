//! The commands, driven without a terminal.

use super::text::{Charset, Look};
use super::*;

pub const LOOK: Look = Look { width: 88, height: 24, charset: Charset::Unicode };

impl Workbench {
    pub(crate) fn after<'a>(lines: impl IntoIterator<Item = &'a str>) -> Workbench {
        lines
            .into_iter()
            .fold(Workbench::default(), |bench, line| bench.attempt(line).expect(line).bench)
    }

    fn attempt(&self, line: &str) -> Result<Done, Failure> {
        self.execute(line, &Context::new(Front::Screen, LOOK))
    }
}
