//! One grammar for each notation.

mod coq;
mod house;
mod keymaerax;
mod maple;
mod mathematica;
mod python;
mod qepcad;
mod redlog;
mod tarski;
mod textbook;

pub use coq::{Layout, Premises, Wording, lemmas};
pub use house::HOUSE;
pub use house::lexer::is_plain_name;
pub use house::spelling::{SUPERSCRIPTS, greek_name, is_greek_word};

use super::grammar::Grammar;
use crate::syntax::Notation;

/// Those that a text can be recognised as. Of several that read it alike, the first gives its name.
pub const DETECTED: &[&Grammar] = &[
    &mathematica::MATHEMATICA,
    &redlog::REDLOG,
    &maple::MAPLE,
    &python::PYTHON,
    &qepcad::QEPCAD,
    &tarski::TARSKI,
    &keymaerax::KEYMAERAX,
    &coq::COQ,
    &textbook::LATEX,
];

pub fn grammar(notation: Notation) -> &'static Grammar {
    let mut all = DETECTED.iter().copied().chain([&textbook::TEXTBOOK]);
    all.find(|grammar| grammar.notation == notation).unwrap_or(&HOUSE)
}
