//! What the readers accept at most. A refusal names the limit that was passed.

use super::{ReadError, Span};
use crate::algebra::MAX_DEGREE;
use crate::budget::{Stop, attempt, halt, limited};

pub const MAX_BYTES: usize = 256 << 20;
pub const MAX_DEPTH: usize = 25_000;
pub const MAX_DIGITS: usize = 100_000;
/// `distinct` makes an atom for each pair of its arguments.
pub const MAX_DISTINCT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the input is larger than the size limit of {} MB", MAX_BYTES >> 20)]
    Size,
    #[error("this is nested deeper than the nesting limit of {MAX_DEPTH} levels")]
    Depth,
    #[error("this number is longer than the literal limit of {MAX_DIGITS} digits")]
    Digits,
    #[error("this power is past the exponent limit of {MAX_DEGREE}")]
    Exponent,
    #[error("this passes the expansion limit of {MAX_DISTINCT} arguments for `distinct`")]
    Distinct,
    #[error("written out, this passes the expansion limit of {0} atoms")]
    Atoms(usize),
    #[error("multiplied out, this passes the expansion limit of {0} steps")]
    Work(u64),
}

impl Limit {
    pub fn at(self, span: Span) -> ReadError {
        ReadError::new(span, self)
    }
}

/// How far an input may grow while it is read: a fixed amount, and more for each byte it has.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    pub atoms: usize,
    pub work: u64,
}

impl Allowance {
    pub fn for_bytes(bytes: usize) -> Allowance {
        Allowance { atoms: 1_000_000 + bytes, work: 30_000_000 + 200 * bytes as u64 }
    }

    /// Runs `task` within the allowance. Stops of the enclosing budget pass through.
    pub fn spend<T>(self, task: impl FnOnce() -> T) -> Result<T, Limit> {
        match attempt(|| limited(self.work, task)) {
            Ok(result) => result.ok_or(Limit::Work(self.work)),
            Err(Stop::Degree) => Err(Limit::Exponent),
            Err(stop) => halt(stop),
        }
    }
}
