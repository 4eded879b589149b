//! How one run ended, be it in a thread, in a worker or in another solver.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::study::Alternative;
use crate::budget::Stop;
use crate::engine::Stats;
use crate::order::Decision;
use crate::solver::{Outcome, Session, Shortfall, remedy};

/// Result files hold these words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FinishKind {
    Sat,
    Unsat,
    Eliminated,
    /// It gave up.
    #[default]
    Unknown,
    Timeout,
    Memout,
    /// It crashed, refused the input, or printed no answer.
    Failed,
    /// The problem cannot be put to it.
    Skipped,
}

impl FinishKind {
    pub fn is_solved(self) -> bool {
        matches!(self, FinishKind::Sat | FinishKind::Unsat | FinishKind::Eliminated)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Finish {
    pub outcome: FinishKind,
    /// From a process: a quantifier-free formula, or a translated problem.
    pub answer: String,
    /// Why there is no answer, or what is unusual about it.
    pub note: String,
    pub time: Duration,
    pub work: Option<u64>,
    pub peak_atoms: Option<usize>,
    pub atoms: Option<usize>,
    /// From a study.
    pub alternatives: Vec<Alternative>,
    /// This and the rest are known only of a run in this process.
    #[serde(skip)]
    pub stop: Option<Stop>,
    /// The answer, if that is a constant.
    #[serde(skip)]
    pub truth: Option<bool>,
    #[serde(skip)]
    pub stats: Stats,
    #[serde(skip)]
    pub decisions: Vec<Decision>,
}

impl Finish {
    pub fn new(outcome: FinishKind, note: impl Into<String>) -> Finish {
        Finish { outcome, note: note.into(), ..Finish::default() }
    }

    /// From what `session` has said. `read` takes the answer, if there is one.
    pub fn of<T>(said: Outcome<T>, session: &Session, read: impl FnOnce(T) -> Finish) -> Finish {
        let finish = match said.result {
            Ok(answer) => {
                let note = said.notes.first().map(ToString::to_string).unwrap_or_default();
                Finish { note, ..read(answer) }
            }
            Err(Shortfall::Stopped(stop)) => Finish::stopped(stop),
            Err(why) => Finish::new(FinishKind::Unknown, why.explain(&session.names)),
        };
        let (work, peak_atoms) = (Some(said.work), Some(said.stats.peak_atoms));
        Finish { work, peak_atoms, stats: said.stats, ..finish }
    }

    pub fn stopped(stop: Stop) -> Finish {
        let outcome = match stop {
            Stop::Time => FinishKind::Timeout,
            Stop::Memory => FinishKind::Memout,
            _ => FinishKind::Unknown,
        };
        Finish { stop: Some(stop), ..Finish::new(outcome, format!("{stop}; {}", remedy(stop))) }
    }

    pub fn answered(answer: String) -> Finish {
        Finish { answer, ..Finish::new(FinishKind::Eliminated, "") }
    }

    pub fn decided(satisfiable: bool) -> Finish {
        Finish::new(if satisfiable { FinishKind::Sat } else { FinishKind::Unsat }, "")
    }
}
