//! The built-in problems.

use crate::solver::Overrides;

/// A file of assets/gallery: a comment that asks the question, one on what to watch, any `# set` lines, the model.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub name: &'static str,
    text: &'static str,
}

macro_rules! examples {
    ($($name:literal)*) => {
        &[$(Example {
            name: $name,
            text: include_str!(concat!("../../assets/gallery/", $name, ".txt")),
        }),*]
    };
}

pub const GALLERY: &[Example] = examples![
    "quadratic" "interval" "positive" "disc" "braking" "market" "optimum" "triangle" "umbrella"
    "limit" "davenport" "order" "unpower" "cubic" "quartic" "ellipse"
    "lyapunov" "stability" "pid" "trapping" "constant" "duopoly"
    "paper-root" "paper-outside" "paper-unpower" "paper-off-roots"
];

impl Example {
    fn line(self, n: usize) -> &'static str {
        self.text.lines().nth(n).unwrap_or_default().trim_start_matches("# ")
    }

    pub fn question(self) -> &'static str {
        self.line(0)
    }

    pub fn caption(self) -> &'static str {
        self.line(1)
    }

    pub fn settings(self) -> Overrides {
        let pairs =
            self.text.lines().filter_map(|line| line.strip_prefix("# set ")?.split_once(' '));
        pairs.map(|(name, value)| (name.into(), value.into())).collect()
    }

    pub fn formula(self) -> &'static str {
        self.text.splitn(3 + self.settings().len(), '\n').last().unwrap_or_default().trim_end()
    }
}
