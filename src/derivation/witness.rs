//! Values that make a sentence true, read off its derivation from the last move to the first.
//!
//! A formula is *satisfied* if it holds with the present values put in for the existential variables
//! that are wanted. The invariant is that the run's formula, as it stood at that time, is satisfied. It
//! holds at the end, where the formula is `true`. Simplifying and logic keep it with the same values,
//! and each move has a way back from a satisfied child.

use rustc_hash::FxHashSet;

use super::{Grounds, Inference, Move};
use crate::algebra::{Algebraic, Point, Poly, Rat, Real, Signs, Var};
use crate::logic::{Formula, Kind, Quantifier, by_parts, holds, line};

/// A complete method of elimination.
type Eliminator<'a> = &'a dyn Fn(&Formula) -> Formula;

pub struct Witness<'a> {
    pub point: Point,
    wanted: FxHashSet<Var>,
    eliminate: Eliminator<'a>,
}

impl Witness<'_> {
    /// Values of `vars` that have been tested to satisfy `body`. The derivation takes `∃ vars. body` to `true`.
    pub fn find(
        vars: &[Var],
        body: &Formula,
        derivation: &[Inference],
        eliminate: Eliminator,
    ) -> Option<Point> {
        let (mut point, wanted) = (Point::default(), vars.iter().copied().collect());
        vars.iter()
            .copied()
            .chain(body.bound_vars())
            .for_each(|x| point.assign(x, Rat::default().into()));
        let mut witness = Witness { point, wanted, eliminate };
        witness.retrace(derivation);
        if !witness.satisfies(body) {
            // A variable that occurs only under inner quantifiers has no roots to try.
            debug_assert!(!body.is_quantifier_free(), "a way back has failed");
            witness.project(vars, body);
            return witness.satisfies(body).then_some(witness.point);
        }
        Some(witness.point)
    }

    pub fn retrace(&mut self, inferences: &[Inference]) {
        for inference in inferences.iter().rev() {
            let claim = &inference.claim;
            if !claim.before.subformulas().any(|f| self.is_wanted(f))
                || !self.satisfies(&claim.context)
            {
                continue;
            }
            match &inference.grounds {
                Grounds::Move(made, _) => self.go_back(made),
                _ if !inference.parts().is_empty() && self.satisfies(&claim.after) => {
                    self.retrace(inference.parts())
                }
                _ => {}
            }
        }
    }

    fn go_back(&mut self, made: &Move) {
        let mut children = made.disjuncts().enumerate();
        let Some((index, child)) = children.find(|(_, child)| self.satisfies(&child.formula()))
        else {
            return;
        };
        // An inner block may have been pulled into this one.
        let inner: Vec<Var> = child.vars.into_iter().filter(|x| !self.wanted.contains(x)).collect();
        self.project(&inner, &child.body);
        self.wanted.extend(&made.from.vars);
        made.justification.way_back(made, index, self);
    }

    fn is_wanted(&self, block: &Formula) -> bool {
        matches!(block.kind(), Kind::Quantified(Quantifier::Exists, vars, _) if vars.iter().any(|x| self.wanted.contains(x)))
    }

    fn satisfies(&mut self, formula: &Formula) -> bool {
        match formula.kind() {
            _ if formula.is_quantifier_free() => holds(formula, &mut self.point),
            Kind::Quantified(_, vars, body) if self.is_wanted(formula) => {
                let inner = vars.iter().copied().filter(|x| !self.wanted.contains(x));
                self.satisfies(&Formula::exists(inner.collect(), body.clone()))
            }
            Kind::Quantified(..) => (self.eliminate)(&self.with_values(formula, None)).is_true(),
            _ => by_parts(formula, |part| self.satisfies(part)),
        }
    }

    /// With the values of its free variables put in, but for `kept`.
    fn with_values(&mut self, formula: &Formula, kept: Option<Var>) -> Formula {
        let free = formula.free_vars().into_iter().filter(|&x| Some(x) != kept);
        free.fold(formula.over_reals(), |formula, x| match self.point.exact(x) {
            Algebraic::Rational(value) => formula.at(x, &value),
            root => Formula::exists(vec![x], Formula::and([pin(x, &root), formula])),
        })
    }

    /// Looks for values of `vars`, each among the roots and gaps of the conjuncts that hold it and no
    /// later one. That finds a solution if there is one variable, or if each is a root of its own atoms.
    pub fn solve(&mut self, vars: &[Var], formula: &Formula) -> bool {
        let Some((&x, later)) = vars.split_first() else { return true };
        let is_own = |part: &&Formula| part.mentions(x) && !later.iter().any(|&y| part.mentions(y));
        let mut own: Vec<&Formula> = formula.conjuncts().iter().filter(is_own).collect();
        own.sort_by_key(|part| !part.is_quantifier_free());
        if later.is_empty() && own.iter().all(|part| self.satisfies(part)) {
            return true;
        }
        for value in self.samples(x, &Formula::and(own.iter().copied().cloned()).over_reals()) {
            self.point.assign(x, value);
            if own.iter().all(|part| self.satisfies(part)) && self.solve(later, formula) {
                return true;
            }
            self.point.pop();
        }
        false
    }

    /// The simplest first.
    fn samples(&mut self, x: Var, cuts: &Formula) -> Vec<Real> {
        let mut samples = line(cuts.atoms().map(|atom| atom.poly()), x, &mut self.point).samples();
        samples.sort_by_key(|value| {
            value.as_rational().map_or(usize::MAX, |r| r.numer().bits() + 2 * r.denom().bits())
        });
        samples
    }

    /// Finds values for any `vars` that have a solution: each from what is left when the later ones
    /// are eliminated.
    pub fn project(&mut self, vars: &[Var], body: &Formula) {
        for (i, &x) in vars.iter().enumerate() {
            let rest = Formula::exists(vars[i + 1..].to_vec(), body.clone());
            let shadow = (self.eliminate)(&self.with_values(&rest, Some(x)));
            self.solve(&[x], &shadow);
        }
    }
}

/// A formula that says that `x` is this number.
pub fn pin(x: Var, value: &Algebraic) -> Formula {
    let against = |r: &Rat, signs| Formula::atom(&Poly::var(x).minus(r), signs);
    match value {
        Algebraic::Rational(value) => against(value, Signs::EQ),
        Algebraic::Root { poly, index } => {
            let p = poly.renamed(|_| x);
            let gaps = line([&p], x, &mut Point::default()).gaps;
            Formula::and([
                Formula::atom(&p, Signs::EQ),
                against(&gaps[index - 1], Signs::GT),
                against(&gaps[*index], Signs::LT),
            ])
        }
    }
}
