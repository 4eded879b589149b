//! Names, atoms and formulas.

mod evaluate;
mod formula;
mod names;
mod traverse;

pub(crate) use evaluate::{Line, holds, line};
pub(crate) use formula::{Atom, Connective, Formula, Kind, Quantifier};
pub(crate) use names::{Names, Sort, TooManyVariables};
