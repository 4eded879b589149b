//! Quantifier elimination over the reals, by virtual substitution and cylindrical algebraic
//! decomposition, in exact arithmetic.
//!
//! ```
//! use offroot::{Eliminator, Formula};
//!
//! let question: Formula = "exists x. x^2 + b*x + c = 0".parse()?;
//! let answer = Eliminator::new().eliminate(&question)?;
//! assert_eq!(answer.to_string(), "b^2 >= 4*c");
//! # Ok::<(), offroot::Error>(())
//! ```
//!
//! [`Formula`] reads and prints. [`Eliminator`] eliminates, decides, finds models, steps, proves and
//! runs SMT-LIB scripts, under any setting of the command line and a built-in order or
//! [your own](Eliminator::order_by). Limits work by unwinding, so a program that uses this crate
//! must not be built with `panic = "abort"`. With `default-features = false`, nothing of the
//! terminal is built; the feature `race` then adds `Race`.

// Without the front ends, what only they use is left over.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
mod api;
mod budget;
mod cad;
mod certificate;
mod check;
mod derivation;
mod engine;
#[cfg(fuzzing)]
pub mod fuzzing;
mod learn;
mod linear;
mod logic;
mod methods;
mod order;
mod positivity;
#[cfg(feature = "race")]
mod race;
mod simplify;
mod solver;
mod structure;
mod syntax;
#[cfg(feature = "race")]
mod text;
#[cfg(test)]
mod trials;
#[cfg(feature = "cli")]
mod ui;
mod vs;
#[cfg(feature = "cli")]
mod workbench;

pub use api::{
    Bound, Bracket, Candidate, Case, Eliminator, End, Error, Formula, Interval, Monomial, Outcome,
    Polynomial, Proof, Range, Reason, Reasoning, Response, Solved, Step, Steps, Value,
};
#[cfg(feature = "race")]
pub use api::{Race, RacePlan};
pub use order::Feature;
pub use syntax::{Node, Notation, Operator};

/// The `offroot` binary. Not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub fn command_line() -> std::process::ExitCode {
    ui::cli::main()
}
