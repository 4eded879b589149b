//! Names, atoms and formulas.

mod formula;
mod names;
mod traverse;

pub(crate) use formula::{Atom, Connective, Formula, Kind, Quantifier};
pub(crate) use names::{Names, Sort, TooManyVariables};
