//! Rewrites a conjunction into one that it implies, and that intervals see through more easily: they
//! lose most where a variable occurs twice, and know nothing of one that only a system determines.

use std::collections::BTreeSet;

use super::range::Range;
use crate::algebra::{Poly, Signs, Var, factor, resultant};
use crate::budget::tick;
use crate::logic::{Atom, Formula};

/// A constant is left out, which loses only a refutation that the simplex finds too.
fn atom(p: &Poly, signs: Signs) -> Option<Atom> {
    Formula::atom(p, signs).as_atom().cloned()
}

fn is_affine(atom: &Atom) -> bool {
    atom.poly().total_degree() == 1
}

/// Solves each linear equation for the variable whose going shortens the nonlinear atoms most, if any does.
pub fn in_better_coordinates(atoms: Vec<Atom>) -> Vec<Atom> {
    let (linear, mut curved): (Vec<_>, Vec<_>) = atoms.into_iter().partition(is_affine);
    let length = |atoms: &[Atom]| -> usize {
        atoms.iter().map(|own| own.poly().terms().len() + own.poly().vars().len()).sum()
    };
    for p in linear.iter().filter(|own| own.signs() == Signs::EQ).map(Atom::poly) {
        let without = |x: Var| -> Vec<Atom> {
            tick(10 * curved.len() as u64);
            let p = if p.coefficient(x, 1).leading_sign() == crate::algebra::Sign::Negative {
                -p
            } else {
                p.clone()
            };
            let (above, below) = (-p.coefficient(x, 0), p.coefficient(x, 1));
            curved
                .iter()
                .filter_map(|own| atom(&own.poly().at_fraction(x, &above, &below), own.signs()))
                .collect()
        };
        let shortest = p.vars().map(without).min_by_key(|own| length(own));
        curved = shortest.filter(|own| length(own) < length(&curved)).unwrap_or(curved);
    }
    [linear, curved].concat()
}

/// Eliminates the variables without any bound that occur only in equations, and in those linearly.
pub fn without_unbounded(atoms: Vec<Atom>, range: impl Fn(Var) -> Range) -> Vec<Atom> {
    let (equations, others): (Vec<_>, Vec<_>) =
        atoms.into_iter().partition(|own| own.signs() == Signs::EQ);
    let mut equations: Vec<Poly> =
        equations.iter().map(|own| cancelled(own.poly(), &range)).collect();
    let is_free =
        |&x: &Var| range(x) == Range::ALL && !others.iter().any(|own| own.poly().mentions(x));
    let free: BTreeSet<Var> = equations.iter().flat_map(Poly::vars).filter(is_free).collect();
    for x in free {
        tick(equations.len() as u64);
        if equations.iter().all(|p| p.degree(x) < 2) {
            let mut own: Vec<Poly> = equations.extract_if(.., |p| p.mentions(x)).collect();
            own.sort_by_key(|p| p.terms().len());
            equations
                .extend(own.iter().skip(1).map(|p| cancelled(&resultant(p, &own[0], x), &range)));
        }
    }
    equations.iter().filter_map(|p| atom(p, Signs::EQ)).chain(others).collect()
}

/// With the same zeros within the ranges.
fn cancelled(p: &Poly, range: &impl Fn(Var) -> Range) -> Poly {
    let may_vanish = |f: &&Poly| {
        let terms = f.terms().iter().map(|term| {
            let factors =
                term.monomial.powers().flat_map(|(x, n)| std::iter::repeat_n(range(x), n as usize));
            factors.fold(Range::around(&term.coefficient), Range::times)
        });
        terms.fold(Range::ZERO, Range::plus).has_zero()
    };
    if p.is_constant() {
        return p.clone();
    }
    let factors = factor(p).factors;
    let kept = factors.iter().map(|(f, _)| f).filter(may_vanish).cloned().reduce(|a, b| a * b);
    kept.unwrap_or_else(|| p.clone())
}
