//! The library's public face. Each call runs on a stack of its own, since formulas may nest deeper
//! than the caller's stack allows.

mod eliminator;
mod formula;
mod order;

pub use eliminator::{Eliminator, Step, Steps};
pub use formula::Formula;
pub use order::Candidate;

use crate::budget::with_deep_stack;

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
    },
}

/// Like `std::thread::spawn`, this panics if the system cannot start a thread.
fn deep<T: Send>(task: impl FnOnce() -> T + Send) -> T {
    with_deep_stack(task).expect("failed to start a thread")
}

/// Dropping a formula recurses as deep as it nests, so that too needs the deep stack.
struct Deep<T: Send>(Option<T>);

impl<T: Send> Deep<T> {
    fn new(value: T) -> Self {
        Deep(Some(value))
    }
}

impl<T: Send> std::ops::Deref for Deep<T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.0.as_ref().expect("present until dropped")
    }
}

impl<T: Send> Drop for Deep<T> {
    fn drop(&mut self) {
        let value = self.0.take();
        let _ = with_deep_stack(move || drop(value));
    }
}
