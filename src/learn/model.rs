//! Values for variables, and the exact truth of a formula under them.

use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use crate::algebra::{Algebraic, Int, Point, Poly, Rat, Real, Sign, Var};
use crate::budget::tick;
use crate::logic::{Formula, Kind, by_parts};

/// A variable without a value is zero, and a Boolean one is true if it is positive.
#[derive(Clone, Debug, Default)]
pub struct Model {
    rationals: FxHashMap<Var, Rat>,
    irrationals: Point,
}

impl Model {
    pub fn rational(values: impl IntoIterator<Item = (Var, Rat)>) -> Model {
        Model { rationals: values.into_iter().collect(), ..Model::default() }
    }

    pub fn set(&mut self, x: Var, value: &Algebraic) {
        match value {
            Algebraic::Rational(value) => _ = self.rationals.insert(x, value.clone()),
            Algebraic::Root { .. } => self.irrationals.assign_exact(x, value),
        }
    }

    /// The root of `p` that is nearest to `guess`. False if there is none.
    pub(super) fn solve(&mut self, p: &Poly, x: Var, guess: f64) -> bool {
        let p = self.specialise(p, &[x]);
        let roots = self.irrationals.roots(&p, x).unwrap_or_default();
        let distance = |root: &Real| {
            self.irrationals.assign(x, root.clone());
            let value = self.irrationals.exact(x).to_f64();
            self.irrationals.pop();
            (value - guess).abs()
        };
        let distances: Vec<f64> = roots.iter().map(distance).collect();
        let nearest = roots.into_iter().zip(distances).min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map(|(root, _)| self.irrationals.assign(x, root)).is_some()
    }

    pub fn value(&mut self, x: Var) -> Algebraic {
        match self.irrationals.has(x) {
            true => self.irrationals.exact(x),
            false => Algebraic::Rational(self.rationals.get(&x).cloned().unwrap_or_default()),
        }
    }

    /// Of the variables that have a value.
    pub fn point(&self) -> Point {
        let mut point = self.irrationals.clone();
        let rationals = self.rationals.iter().filter(|(x, _)| !self.irrationals.has(**x));
        rationals.for_each(|(&x, value)| point.assign(x, value.clone().into()));
        point
    }

    /// With the rational values put in, but for those of `kept`. The sign stays.
    fn specialise(&self, p: &Poly, kept: &[Var]) -> Poly {
        let (zero, vars) = (Rat::zero(), p.vars().filter(|x| !kept.contains(x)));
        let rationals = vars.filter(|&x| !self.irrationals.has(x));
        rationals.fold(p.clone(), |p, x| p.at(x, self.rationals.get(&x).unwrap_or(&zero)))
    }

    /// With the values of `vars` put in, if all are rational.
    pub(super) fn instance(&mut self, formula: &Formula, vars: &[Var]) -> Option<Formula> {
        vars.iter().try_fold(formula.clone(), |formula, &x| {
            let Algebraic::Rational(value) = self.value(x) else { return None };
            Some(formula.assigned(x, value.is_positive()).at(x, &value))
        })
    }

    pub fn sign(&mut self, p: &Poly) -> Sign {
        if p.vars().any(|x| self.irrationals.has(x)) {
            let p = self.specialise(p, &[]);
            return self.irrationals.sign(&p);
        }
        let (mut above, mut below) = (Int::ZERO, Int::ONE);
        for term in p.terms() {
            tick(6);
            let (mut numerator, mut denominator) = (term.coefficient.clone(), Int::ONE);
            for (x, n) in term.monomial.powers() {
                let value = self.rationals.get(&x);
                numerator *= &value.map_or(Int::ZERO, |value| value.numer().pow(n));
                value.inspect(|value| denominator *= &value.denom().pow(n));
            }
            if denominator == below {
                above += &numerator;
            } else if !numerator.is_zero() {
                (above, below) = (above * &denominator + numerator * &below, below * denominator);
            }
        }
        above.sign()
    }

    /// The formula has no quantifier.
    pub fn satisfies(&mut self, formula: &Formula) -> bool {
        self.truth(formula, &mut FxHashMap::default())
    }

    fn truth(&mut self, formula: &Formula, known: &mut FxHashMap<Formula, bool>) -> bool {
        tick(4);
        if let Some(&truth) = known.get(formula) {
            return truth;
        }
        let truth = match formula.kind() {
            Kind::Constant(value) => *value,
            Kind::Atom(atom) => atom.signs().contains(self.sign(atom.poly())),
            Kind::Proposition(b, value) => (self.sign(&Poly::var(*b)) == Sign::Positive) == *value,
            _ => by_parts(formula, |part| self.truth(part, known)),
        };
        known.insert(formula.clone(), truth);
        truth
    }
}
