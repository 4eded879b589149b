//! The one door to the engine. A [`Session`] says what a question means, and answers it with an
//! [`Outcome`]. The command line, races, the workbench and the public API only translate.

mod assume;
mod bracket;
mod division;
mod evidence;
mod identity;
mod interval;
mod lemma;
mod lookup;
mod optimum;
mod options;
mod orders;
mod outcome;
mod proof;
mod range;
mod refusal;
mod request;
mod session;
pub(crate) mod smtlib;
mod solved;
#[cfg(test)]
mod tests;
mod values;
pub(crate) mod words;

pub(crate) use assume::Unassumable;
pub(crate) use bracket::Bracket;
pub(crate) use division::{Goal, sentence_of_script};
pub(crate) use identity::Reasoning;
pub(crate) use interval::{Bound, Interval};
pub(crate) use lemma::Unclosed;
pub(crate) use lookup::{either, lookup, nearest};
pub(crate) use options::{Options, Overrides, Setting};
pub(crate) use orders::{NamedOrders, ORDER_SYNTAX, OrderChoice};
pub(crate) use outcome::{Note, Outcome, Shortfall, remedy};
pub(crate) use range::{End, Objective, Range};
pub(crate) use refusal::Refusal;
pub(crate) use request::Answer;
pub(crate) use session::Session;
pub(crate) use solved::SolvedCase;
pub(crate) use values::Value;
