//! Why a call gave no answer.

use super::{Bracket, Formula};
use crate::budget::Stop;
use crate::solver::{self, Shortfall};
use crate::syntax::ReadError;

/// Why a call gave no answer.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a formula, or passes a limit.
    #[error("{line}:{column}: {message}")]
    #[non_exhaustive]
    Parse {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// What is wrong, with any hints on further lines.
        message: String,
    },
    /// No strategy or order has this name.
    #[error("there is no strategy or order called `{0}`")]
    UnknownName(String),
    /// The strategy got stuck, or a limit was reached.
    #[error("{reason}")]
    #[non_exhaustive]
    Stopped {
        /// For people to read.
        reason: String,
        /// Equivalent to the question, but with quantifiers left.
        partial: Formula,
        /// For programs to read.
        cause: Reason,
        /// What that equivalence rests on.
        assumptions: Vec<Formula>,
        /// Of a range: what has been proved about its ends.
        bracket: Option<Box<Bracket>>,
    },
    /// A setting, an assumption, a tree or the files of a race were not accepted.
    #[error("{reason}")]
    #[non_exhaustive]
    Refused {
        /// For people to read.
        reason: String,
    },
    /// With `check` on, the checker refuted a step. That is a fault in this crate.
    #[error("{description}")]
    #[non_exhaustive]
    Fault {
        /// The step, and a point at which it is wrong.
        description: String,
    },
}

/// What stopped a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// No method of the strategy applies.
    Stuck,
    /// The time limit.
    Timeout,
    /// The memory limit.
    Memory,
    /// Another limit, such as that on degrees.
    Other,
    /// The flag of [`Eliminator::cancelled_by`](super::Eliminator::cancelled_by) was set.
    Cancelled,
}

impl Error {
    pub(super) fn parse(error: ReadError, text: &str) -> Error {
        let (line, column) = error.position(text);
        Error::Parse {
            line,
            column,
            message: [vec![error.message], error.hints].concat().join("\n"),
        }
    }

    /// A tree has no lines to point at.
    pub(super) fn misshapen(error: ReadError) -> Error {
        Error::refused([vec![error.message], error.hints].concat().join("\n"))
    }

    pub(super) fn refused(reason: impl ToString) -> Error {
        Error::Refused { reason: reason.to_string() }
    }

    pub(super) fn stopped(shortfall: &Shortfall, partial: Formula) -> Error {
        let cause = match shortfall {
            Shortfall::Fault(fault) => return Error::Fault { description: fault.clone() },
            Shortfall::Stuck(..) | Shortfall::Unproved(_) => Reason::Stuck,
            Shortfall::Stopped(Stop::Time) => Reason::Timeout,
            Shortfall::Stopped(Stop::Memory) => Reason::Memory,
            Shortfall::Stopped(Stop::Cancelled) => Reason::Cancelled,
            Shortfall::Stopped(_) | Shortfall::Division | Shortfall::Radicand => Reason::Other,
        };
        let reason = shortfall.describe(&partial.names);
        Error::Stopped { reason, partial, cause, assumptions: Vec::new(), bracket: None }
    }

    pub(super) fn unless_answered<T>(
        outcome: solver::Outcome<T>,
        question: &Formula,
    ) -> Result<T, Error> {
        outcome.result.map_err(|shortfall| {
            let partial = outcome.partial.map_or_else(|| question.clone(), |f| question.beside(f));
            let mut error = Error::stopped(&shortfall, partial);
            if let Error::Stopped { assumptions, .. } = &mut error {
                *assumptions = question.parts_of(&outcome.assumptions);
            }
            error
        })
    }
}
