//! Methods for blocks of a special shape, as pure functions. Each recognises its shape by a
//! mathematical condition, and gives `None` otherwise.

mod count;
mod interior;
mod invariance;
mod quadric;
mod roots;
mod stability;
mod sturm;
mod symmetry;

pub(crate) use interior::interior_and_boundary;
pub(crate) use invariance::{Motion, invariance};
pub(crate) use quadric::{lone_quadric, pencil};
pub(crate) use roots::{at_some_root, distinct_roots, is_countable};
pub(crate) use stability::complex_roots;
pub(crate) use symmetry::{Symmetry, with_roots};

use crate::algebra::{Poly, Var};
use crate::logic::{Atom, Formula};

/// Where `guard` holds, the conjuncts that mention `vars` have a solution in them just if `result` holds.
pub(crate) struct Solved {
    pub vars: Vec<Var>,
    pub guard: Formula,
    pub result: Formula,
}

/// The conjuncts that mention one of `vars`, and the others.
pub(crate) fn conjuncts_in<'a>(
    body: &'a Formula,
    vars: &[Var],
) -> (Vec<&'a Formula>, Vec<&'a Formula>) {
    body.conjuncts().iter().partition(|part| vars.iter().any(|&x| part.mentions(x)))
}

/// The former, if all are atoms.
pub(crate) fn atoms_in<'a>(body: &'a Formula, vars: &[Var]) -> Option<Vec<&'a Atom>> {
    conjuncts_in(body, vars).0.into_iter().map(Formula::as_atom).collect()
}

/// The total degree in `vars`.
pub(crate) fn degree_in(p: &Poly, vars: &[Var]) -> u32 {
    let own = |&(x, _): &(Var, u32)| vars.contains(&x);
    let degrees = p.terms().iter().map(|t| t.monomial.powers().filter(own).map(|(_, n)| n).sum());
    degrees.max().unwrap_or(0)
}
