//! The facets of a shadow in few dimensions, at a cost that depends on its size alone (after Lassez).
//!
//! A cone around the shadow is kept both as inequalities and as generators. A generator outside the
//! shadow is cut off where the way to it from inside leaves the shadow, until none is left. The
//! constant term is one more coordinate, so vertices and directions are alike.

use std::collections::BTreeSet;

use num_traits::{Signed, Zero};

use super::cone::{Cone, Vector, dot, onto, primitive, unit};
use super::simplex::{Conflict, End, Reason, Simplex, Unknown, Value};
use super::system::{Constraint, Coordinates};
use crate::algebra::{Int, Monomial, Poly, Term};

/// The monomials that stay, ascending, so 1 is the first.
pub fn coordinates(body: &[Constraint], gone: &[Monomial]) -> Vec<Monomial> {
    let terms = body.iter().flat_map(|constraint| constraint.poly.terms());
    let mut all: BTreeSet<&Monomial> = terms.map(|term| &term.monomial).collect();
    gone.iter().for_each(|x| _ = all.remove(x));
    let others = all.into_iter().filter(|monomial| !monomial.is_one()).cloned();
    [Monomial::default()].into_iter().chain(others).collect()
}

/// The facets of the shadow of the closure of `body`, as polynomials that are non-negative on it.
/// `inside` satisfies every constraint strictly.
pub fn facets(body: &[Constraint], gone: &[Monomial], inside: &Coordinates) -> Vec<Poly> {
    let axes = coordinates(body, gone);
    let mut oracle = Oracle::new(body, &[&axes, gone].concat(), inside);
    let inside: Vector = axes.iter().map(|axis| inside.of(axis)).collect();
    let mut cone = Cone::whole(axes.len());
    cone.cut(unit(0, axes.len()));
    while let Some(cut) = cone.first_cut(|target| oracle.shoot(&inside, target)) {
        cone.cut(cut);
    }
    let term = |(monomial, coefficient): (&Monomial, Int)| Term {
        monomial: monomial.clone(),
        coefficient,
    };
    let poly = |cut: Vector| Poly::from_terms(axes.iter().zip(cut).map(term).collect());
    cone.into_facets().map(poly).filter(|facet| !facet.is_constant()).collect()
}

/// Tells whether a point is in the shadow. Few constraints matter near one point, so each joins the
/// simplex only once a solution breaks it.
struct Oracle {
    simplex: Simplex,
    /// Those of the axes, and then those that are projected away.
    columns: Vec<Unknown>,
    rows: Vec<Vector>,
    /// The value of each row at a point inside.
    slacks: Vec<f64>,
}

impl Oracle {
    fn new(body: &[Constraint], monomials: &[Monomial], inside: &Coordinates) -> Oracle {
        let mut simplex = Simplex::default();
        let columns = monomials.iter().map(|_| simplex.unknown()).collect();
        let rows = body.iter().map(|c| monomials.iter().map(|m| c.weight(m)).collect()).collect();
        let slacks = body.iter().map(|c| inside.value(&c.poly).to_f64()).collect();
        Oracle { simplex, columns, rows, slacks }
    }

    /// The inequality that is met first on the way from `inside` to `target`.
    fn shoot(&mut self, inside: &[Int], target: &[Int]) -> Option<Vector> {
        let (mark, mut cut) = (self.simplex.mark(), None);
        let mut point = target.to_vec();
        while let Some(nearer) = self.separate(&point) {
            point = onto(&nearer, target, inside);
            cut = Some(nearer);
        }
        self.simplex.restore(mark);
        cut
    }

    /// An inequality of the shadow that the point breaks.
    fn separate(&mut self, point: &[Int]) -> Option<Vector> {
        let conflict = loop {
            let index = match self.lift(point) {
                Ok(lifted) => self.most_broken(&lifted)?,
                Err(conflict) => break conflict,
            };
            let terms = self.columns.iter().copied().zip(self.rows[index].iter().cloned());
            let row = self.simplex.define(terms.filter(|(_, c)| !c.is_zero()).collect());
            // A new unknown has no other bound to conflict with.
            _ = self.simplex.bound(row, End::Lower, Value::default(), Reason(index));
        };
        let mut cut = vec![Int::ZERO; point.len()];
        for (row, weight) in conflict.iter().filter_map(|(why, n)| Some((self.rows.get(why.0)?, n)))
        {
            cut.iter_mut().zip(row).for_each(|(sum, c)| *sum += &(c * weight));
        }
        Some(primitive(cut))
    }

    /// A solution above the point, of the rows that the simplex has.
    fn lift(&mut self, point: &[Int]) -> Result<Vector, Conflict> {
        let mark = self.simplex.mark();
        for (&axis, real) in self.columns.iter().zip(point) {
            for end in [End::Lower, End::Upper] {
                let value = Value { real: real.clone(), ..Value::default() };
                _ = self.simplex.bound(axis, end, value, Reason(self.rows.len()));
            }
        }
        let lifted = self.simplex.check().map(|()| self.simplex.values(&self.columns).0);
        self.simplex.restore(mark);
        lifted
    }

    fn most_broken(&self, point: &[Int]) -> Option<usize> {
        let values = self.rows.iter().map(|row| dot(row, point)).zip(&self.slacks).enumerate();
        let broken = values.filter(|(_, (value, _))| value.is_negative());
        let depths = broken.map(|(index, (value, slack))| (value.to_f64() / slack, index));
        depths.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| index)
    }
}
