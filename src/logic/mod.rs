//! Names, atoms and formulas.

mod claim;
mod evaluate;
mod formula;
mod names;
mod normal;
mod traverse;

pub(crate) use claim::Claim;
pub(crate) use evaluate::{holds, line};
pub(crate) use formula::{Atom, Connective, Formula, Kind, Quantifier};
pub(crate) use names::{Names, Sort, TooManyVariables};
pub(crate) use normal::{Prenex, cnf, dnf, miniscope, prenex, push};
