//! The moves that use the shape of a whole block.

use super::expand::{Move, Turn};
use super::{Branch, Disjunct, Engine, Method, Order, Technique};
use crate::algebra::{Poly, Rat, Var};
use crate::budget::{self, tuning};
use crate::logic::Formula;
use crate::simplify::Context;
use crate::structure::{self, Solved, Symmetry, conjuncts_in, degree_in};

impl Engine<'_> {
    /// As [`Engine::nonlinear`], for the methods that keep no way back to a witness.
    fn whole<'t>(&self, turn: &Turn<'t>) -> Option<&'t Disjunct> {
        self.nonlinear(turn).filter(|_| self.trail.is_none())
    }

    /// The disjunct, if it is short, nonlinear in its variables, and a method may take several of them
    /// at once. Any order but `auto` is about choosing one.
    fn nonlinear<'t>(&self, turn: &Turn<'t>) -> Option<&'t Disjunct> {
        let Disjunct { vars, body } = turn.disjunct;
        let is_curved = |p: &Poly| p.total_degree() > 1 && degree_in(p, vars) > 1;
        let is_free = matches!(self.settings.order, Order::Auto) && vars.len() > 1;
        (is_free
            && body.size() <= tuning::MAX_INVARIANT_ATOMS
            && body.atoms().any(|a| is_curved(a.poly())))
        .then_some(turn.disjunct)
    }

    pub(super) fn distinct_roots(&self, turn: &Turn) -> Option<Move> {
        let Disjunct { vars, body } = self.whole(turn)?;
        self.solved(Method::Counting, body, || structure::distinct_roots(vars, body))
    }

    pub(super) fn complex_roots(&self, turn: &Turn) -> Option<Move> {
        let Disjunct { vars, body } = self.whole(turn)?;
        self.solved(Method::Hurwitz, body, || structure::complex_roots(vars, body))
    }

    pub(super) fn quadrics(&self, turn: &Turn) -> Option<Move> {
        let Disjunct { vars, body } = self.whole(turn)?;
        let lasting = |gone: &[Var]| {
            let (context, kept) = (self.context(), conjuncts_in(body, gone).1);
            Context::of(kept.into_iter().chain([&context]), self.settings.simplifier())
        };
        let pencil = || {
            let found = structure::pencil(vars, body, &lasting)?;
            let facts =
                conjuncts_in(body, &found.vars).1.into_iter().filter(|f| f.as_atom().is_some());
            let mut engine = self.aside(&found.result);
            engine.enter(facts.cloned());
            let result = engine.follow(
                &engine.simplify(&found.result),
                None,
                &[self.sweep.for_multiplier()],
            );
            engine.stopped.inspect(|&stop| budget::halt(stop));
            (result.is_quantifier_free() && engine.assumed == self.assumed)
                .then_some(Solved { result, ..found })
        };
        self.solved(Method::Quadric, body, || structure::lone_quadric(vars, body).or_else(pencil))
    }

    /// One child for the result, and one for where its guard fails.
    fn solved(
        &self,
        method: Method,
        body: &Formula,
        solve: impl FnOnce() -> Option<Solved>,
    ) -> Option<Move> {
        budget::limited(tuning::STRUCTURE, || {
            let Solved { vars, guard, result } = solve()?;
            let degenerate = self.simplify(&Formula::and([guard.negated(), body.clone()]));
            let others = conjuncts_in(body, &vars).1.into_iter().cloned();
            let main = self.simplify(&Formula::and(others.chain([guard.clone(), result])));
            let mut made = Move::whole(method, Branch::Solved(vars), main);
            made.children.extend(
                (!guard.is_true()).then(|| (Branch::Case(guard.negated()), degenerate.clone())),
            );
            (guard.is_true() || degenerate != *body).then_some(made)
        })?
    }

    pub(super) fn invariance(&self, turn: &Turn) -> Option<Move> {
        let Disjunct { vars, body } = self.nonlinear(turn)?;
        let (motion, x) = structure::invariance(vars, body)?;
        let child = |&position: &i32| {
            let value = Rat::from_integer(position.into());
            (Branch::Position(motion, x, position), self.simplify(&body.at(x, &value)))
        };
        Some(Move::of(Method::Invariance, motion.positions().iter().map(child).collect()))
    }

    pub(super) fn interior(&self, turn: &Turn) -> Option<Move> {
        let Disjunct { vars, body } = self.nonlinear(turn)?;
        let cases = structure::interior_and_boundary(vars, body)?;
        let children = cases.map(|(case, body)| (Branch::Case(case), self.simplify(&body)));
        children
            .iter()
            .all(|(_, child)| child != body)
            .then(|| Move::of(Method::Interior, children.into()))
    }

    pub(super) fn half_degree(&self, turn: &Turn) -> Option<Move> {
        let Disjunct { vars, body } = self.whole(turn)?;
        let cases = Symmetry::of(vars, body)?.few_values()?.into_iter();
        let child = |(equations, body)| (Branch::FewValues(equations), self.simplify(&body));
        Some(Move::of(Method::HalfDegree, cases.map(child).collect()))
    }

    pub(super) fn elementary(&self, turn: &Turn) -> Option<Move> {
        let Disjunct { vars, body } = self.whole(turn)?;
        let symmetry = Symmetry::of(vars, body)?;
        let rewritten = symmetry.elementary()?;
        // The discriminant would be a second weak order.
        if let Some(made) =
            self.settings.uses(Technique::Interior).then(|| self.interior(turn)).flatten()
        {
            return Some(made);
        }
        let body = self.simplify(&rewritten);
        Some(Move::whole(Method::Elementary, Branch::Elementary(symmetry.class), body))
    }
}
