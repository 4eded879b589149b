//! What one entrant did on one problem. The names here are the columns and words of result files.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task {
    Decide,
    Eliminate,
}

impl Task {
    pub fn name(self) -> &'static str {
        match self {
            Task::Decide => "decide",
            Task::Eliminate => "eliminate",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Sat,
    Unsat,
    Eliminated,
    /// It gave up.
    Unknown,
    Timeout,
    Memout,
    /// It crashed, refused the input, or printed no answer.
    Failed,
    /// The problem cannot be put to it.
    Skipped,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub problem: String,
    pub task: Task,
    pub negated: bool,
    pub entrant: String,
    pub outcome: Outcome,
    /// On the clock, for the whole process.
    pub seconds: f64,
    pub limit: f64,
    pub work: Option<u64>,
    pub peak_atoms: Option<usize>,
    pub atoms: Option<usize>,
    /// The answer's truth at fixed points, as hexadecimal bits.
    pub samples: Option<String>,
    /// The entrant's settings or command.
    pub setup: String,
    pub note: String,
}

/// No two rows of one experiment share this.
pub type Key = (String, Task, bool, String);

impl Row {
    pub fn key(&self) -> Key {
        (self.problem.clone(), self.task, self.negated, self.entrant.clone())
    }

    pub fn is_solved(&self) -> bool {
        matches!(self.outcome, Outcome::Sat | Outcome::Unsat | Outcome::Eliminated)
    }

    /// Giving up early earns nothing.
    pub fn charged_seconds(&self) -> f64 {
        if self.is_solved() { self.seconds } else { self.limit }
    }
}

/// How a process says that it ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Response {
    pub outcome: Outcome,
    /// A quantifier-free formula or a translated problem; or else why there is none.
    pub text: String,
    pub work: Option<u64>,
    pub peak_atoms: Option<usize>,
}

impl Response {
    pub fn new(outcome: Outcome, text: impl Into<String>) -> Response {
        Response { outcome, text: text.into(), work: None, peak_atoms: None }
    }

    pub fn decided(satisfiable: bool) -> Response {
        Response::new(if satisfiable { Outcome::Sat } else { Outcome::Unsat }, "")
    }
}
