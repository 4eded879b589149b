//! Division by a term that may be zero.
//!
//! SMT-LIB makes `n/0` an unknown function of `n`. Where `n` has only free variables, a new free
//! variable stands for that value, and [`Lowering::congruence`] makes the encoding exact. Under a
//! binder there is no exact first-order encoding, so there is one from each side.

use rustc_hash::FxHashMap;

use super::fraction::Fraction;
use super::value::{Case, Value};
use super::{Imaginary, Lowered, Lowering};
use crate::algebra::{Poly, Signs, Var};
use crate::logic::Formula;
use crate::syntax::Expr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    /// An atom is false where one of its divisors is zero.
    Guarded,
    /// Under a binder, each atom chooses the value of `n/0` that suits it. The result follows from
    /// the input for every function, so it can show `unsat`.
    Weakened,
    /// `n/0` is `u + v*n` with `u` and `v` free. The result implies the input for one function, so
    /// it can show `sat`.
    Affine,
}

/// The variables that stand for quotients by zero.
#[derive(Default)]
pub struct Quotients {
    by_numerator: FxHashMap<Fraction, Var>,
    free: Vec<(Fraction, Var)>,
    affine: Option<(Var, Var)>,
}

impl Lowering {
    pub(super) fn quotient(&mut self, numerator: &Value, divisor: &Value) -> Lowered<Value> {
        let is_zero = |d: &Fraction| Formula::atom(d.numerator(), Signs::EQ);
        let mut result = numerator.zip(divisor, |n, d| {
            let guard = is_zero(d).negated();
            (!guard.is_false()).then(|| Case::new(guard, n.times(&d.reciprocal())))
        });
        let vanishes = divisor.satisfies(is_zero);
        if vanishes.is_false() {
            return Ok(result);
        }
        if self.division == Division::Guarded {
            result.partial = true;
            return Ok(result);
        }
        for case in &numerator.cases {
            let fraction = self.over_zero(&case.fraction, &mut result.helpers)?;
            result.push(&case.guard, Case::new(vanishes.clone(), fraction));
        }
        Ok(result)
    }

    fn over_zero(&mut self, numerator: &Fraction, helpers: &mut Vec<Var>) -> Lowered<Fraction> {
        if self.division == Division::Affine {
            let (u, v) = match self.quotients.affine {
                Some(known) => known,
                None => (self.fresh("u")?, self.fresh("v")?),
            };
            self.quotients.affine = Some((u, v));
            return Ok(Fraction::sum(&[u.into(), numerator.times(&v.into())]));
        }
        let x = match self.quotients.by_numerator.get(numerator) {
            Some(&known) => known,
            None if numerator.vars().any(|x| self.bound.contains(&x)) => self.helper("quotient")?,
            None => {
                let x = self.fresh("quotient")?;
                self.quotients.free.push((numerator.clone(), x));
                x
            }
        };
        self.quotients.by_numerator.insert(numerator.clone(), x);
        if self.bound.contains(&x) && !helpers.contains(&x) {
            helpers.push(x);
        }
        Ok(x.into())
    }

    /// Under [`Division::Weakened`] this follows from the negation; it does not negate what follows.
    pub fn lower_negated(&mut self, expr: &Expr) -> Lowered<Formula> {
        self.within_limits(expr, |this| this.formula(expr, false))
    }

    /// Each free variable that stands for `(n/d) / 0`, with `n` and `d`. It may occur in later ones.
    pub fn quotients_by_zero(&self) -> Vec<(Var, [Poly; 2])> {
        let parts = |(f, x): &(Fraction, Var)| (*x, [f.numerator().clone(), f.denominator()]);
        self.quotients.free.iter().map(parts).collect()
    }

    /// Equal numerators have equal quotients by zero.
    pub fn congruence(&self) -> Formula {
        let free = &self.quotients.free;
        let pairs = (0..free.len()).flat_map(|i| (0..i).map(move |j| (&free[j], &free[i])));
        Formula::and(pairs.map(|((m, u), (n, v))| {
            let difference = m.minus(n);
            let same = Fraction::from(*u).minus(&(*v).into()).has(Signs::EQ);
            Formula::or([difference.defined().negated(), difference.has(Signs::NE), same])
        }))
    }

    pub fn has_affine_quotients(&self) -> bool {
        self.quotients.affine.is_some()
    }

    /// Whether every term so far has a value that the text determines.
    pub fn is_total(&self) -> bool {
        self.quotients.by_numerator.is_empty() && !self.open_radicand
    }

    /// Whether, with [`Lowering::congruence`], a solution of the result is one of the input.
    pub fn preserves_solutions(&self) -> bool {
        self.quotients.by_numerator.len() == self.quotients.free.len()
            && !(self.open_radicand && self.imaginary == Imaginary::Weakened)
    }
}
