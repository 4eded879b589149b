//! The library's public face. Each call runs on a stack of its own, since formulas may nest deeper
//! than the caller's stack allows.

mod eliminator;
mod error;
mod formula;
mod order;
mod outcome;
mod polynomial;
mod proof;
#[cfg(feature = "race")]
mod race;
mod range;
mod script;
mod solved;
mod steps;

pub use eliminator::Eliminator;
pub use error::{Error, Reason};
pub use formula::Formula;
pub use order::Candidate;
pub use outcome::{Outcome, Value};
pub use polynomial::{Monomial, Polynomial};
pub use proof::{Proof, Reasoning};
#[cfg(feature = "race")]
pub use race::{Race, RacePlan};
pub use range::{Bracket, End, Range};
pub use script::Response;
pub use solved::{Bound, Case, Interval, Solved};
pub use steps::{Step, Steps};

use crate::budget::with_deep_stack;
use crate::logic;

/// Like `std::thread::spawn`, this panics if the system cannot start a thread.
fn deep<T: Send>(task: impl FnOnce() -> T + Send) -> T {
    with_deep_stack(task).expect("failed to start a thread")
}

/// So few levels fit on any caller's stack. A thread takes longer to start than a small call.
const SHALLOW: usize = 32;

/// Something that recurses as deep as a formula nests, even when it is dropped.
struct Deep<T: Send> {
    value: Option<T>,
    is_shallow: bool,
}

impl<T: Send> Deep<T> {
    /// It has no more than this many levels.
    fn new(value: T, levels: usize) -> Self {
        Deep { value: Some(value), is_shallow: levels <= SHALLOW }
    }

    fn visit<U: Send>(&self, task: impl FnOnce(&T) -> U + Send) -> U
    where
        T: Sync,
    {
        if self.is_shallow { task(self) } else { deep(|| task(self)) }
    }
}

impl Deep<logic::Formula> {
    fn formula(formula: logic::Formula) -> Self {
        let levels = levels(&formula);
        Deep::new(formula, levels)
    }
}

fn levels(formula: &logic::Formula) -> usize {
    formula.size().saturating_add(formula.quantifiers())
}

impl<T: Send> std::ops::Deref for Deep<T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.value.as_ref().expect("present until dropped")
    }
}

impl<T: Send> Drop for Deep<T> {
    fn drop(&mut self) {
        if !self.is_shallow {
            let value = self.value.take();
            let _ = with_deep_stack(move || drop(value));
        }
    }
}
