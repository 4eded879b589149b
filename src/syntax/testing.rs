//! Formulas from text, for the unit tests of every layer.

use super::{Definitions, Notation, print, read};
use crate::algebra::{Poly, Signs, Var};
use crate::logic::{Formula, Names, Sort};

/// The formula with a table of its own. Ids follow the order of first appearance.
pub fn parse(text: &str) -> (Formula, Names) {
    let mut names = Names::default();
    (parse_with(text, &mut names), names)
}

/// Shares free variables with what was read into `names` before.
pub fn parse_with(text: &str, names: &mut Names) -> Formula {
    match read(text, names, &Definitions::default()) {
        Ok(reading) => reading.formula,
        Err(error) => panic!("{}", error.render("test", text)),
    }
}

/// A polynomial with integer coefficients, exactly as written.
pub fn parse_poly(text: &str, names: &mut Names) -> Poly {
    let formula = parse_with(&format!("{text} > _marker"), names);
    let (atom, marker) = (formula.as_atom().unwrap(), names.free("_marker", Sort::Real).unwrap());
    let poly = atom.poly().coefficient(marker, 0);
    if atom.signs() == Signs::GT { poly } else { -poly }
}

/// The first variable of this name, free or bound.
pub fn var(names: &Names, name: &str) -> Var {
    names.vars().find(|&x| names.name(x) == name).unwrap()
}

pub fn show(formula: &Formula, names: &Names) -> String {
    print(formula, names, Notation::Text)
}
