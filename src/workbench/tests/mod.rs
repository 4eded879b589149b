//! The commands, driven without a terminal.

mod cells;
mod commands;
mod exploring;
mod files;
mod gates;
mod races;
mod report;
mod stepping;
mod teaching;

use super::*;
use crate::text::{Charset, Look};

pub const LOOK: Look = Look { width: 88, height: 24, charset: Charset::Unicode };

impl Workbench {
    /// The workbench after these entries, none of which may fail.
    pub(crate) fn after<'a>(lines: impl IntoIterator<Item = &'a str>) -> Workbench {
        lines.into_iter().fold(Workbench::default(), |bench, line| bench.then(line))
    }

    fn attempt(&self, line: &str) -> Result<Done, Failure> {
        self.execute(line, &Context::new(Front::Screen, LOOK))
    }

    fn then(&self, line: &str) -> Workbench {
        self.attempt(line).expect(line).bench
    }

    /// The reply, or the error, as plain text.
    fn says(&self, line: &str) -> String {
        let text = self.attempt(line).map_or_else(|failure| failure.text(), |done| done.reply.text);
        text.iter().map(Line::to_string).collect::<Vec<_>>().join("\n")
    }

    fn steps(&self) -> usize {
        self.problem().unwrap().history.len() - 1
    }
}

#[test]
fn the_command_reference_and_the_glossary_are_what_the_tables_say() {
    use super::commands::{glossary, reference};

    const MARK: &str = "<!-- The rest is written from the program's own tables. -->\n\n";
    for (name, written) in [("docs/commands.md", reference()), ("docs/glossary.md", glossary())] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        let page = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let expected = format!("{}{MARK}{written}", page.split_once(MARK).unwrap().0);
        if std::env::var_os("OFFROOT_BLESS").is_some() {
            std::fs::write(path, expected).unwrap();
        } else {
            assert!(page == expected, "{name} is out of date: run OFFROOT_BLESS=1 cargo test");
        }
    }
}
