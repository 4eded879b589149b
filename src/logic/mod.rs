//! Names, atoms and formulas.

mod claim;
mod evaluate;
mod formula;
mod gate;
mod names;
mod normal;
mod traverse;

pub(crate) use claim::Claim;
pub(crate) use evaluate::{by_parts, holds, line, solutions};
pub(crate) use formula::{Atom, Connective, Formula, Kind, Quantifier};
pub(crate) use gate::halves;
pub(crate) use names::{Names, Sort, Temporaries, TooManyVariables};
pub(crate) use normal::{Prenex, case_count, cnf, dnf, miniscope, prenex, push};
