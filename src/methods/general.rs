//! Virtual substitution of all test points.
//!
//! **Theorem** (Loos and Weispfenning, 1993; Weispfenning, 1997). Let `x` occur under no quantifier, and
//! with degree 2 at most in each factor of each atom. Then the body has a solution in `x` just if it
//! holds at −∞, at a root of a weak atom, or just above a root of a strict one; and likewise from above.
//!
//! `∃x. a < x < b` is the body at `a + ε`, which is `a < b`.

use super::{Plan, Points, View};
use crate::algebra::Var;
use crate::derivation::Rule;
use crate::logic::{Atom, Formula, Kind};
use crate::vs::Side;

method! {
    "general", Substitution, TestPoints, Variable(plan),
    "where every degree is 2 at most, the roots, the off-roots and an infinity are tested";
    has_proof true;
}

pub const GAUSS: Rule = Rule { name: "gauss", why: FINITE, ..METHOD.rule };
const FINITE: &str = "equations at any depth leave finitely many solutions, and only those are tested";

pub(super) fn plan(view: &View, x: Var) -> Option<Plan> {
    from(view, x, None)
}

/// With the bounds on one side, or else on the cheaper one.
pub(super) fn from(view: &View, x: Var, side: Option<Side>) -> Option<Plan> {
    if quantified_atom(view.body(), x).is_some() {
        return None;
    }
    let set = view.search(x, |search| side.map_or_else(|| search.general(view.body()), |side| search.from(view.body(), side))).ok()?;
    debug_assert!(set.finite || set.candidates[0].point.root().is_none(), "an infinity is tested");
    let rule = if set.finite { &GAUSS } else { &METHOD.rule };
    let mut plan = Plan::testing(&METHOD, x, set);
    plan.rule = rule;
    (view.methods.selection.points == Points::Any || plan.is_rational()).then_some(plan)
}

/// An atom that holds `x` under a quantifier.
pub fn quantified_atom(body: &Formula, x: Var) -> Option<&Atom> {
    let parts = body.conjuncts().iter().filter(|part| !part.is_quantifier_free());
    let blocks = parts.flat_map(Formula::subformulas).filter(|f| matches!(f.kind(), Kind::Quantified(..)));
    blocks.flat_map(Formula::atoms).find(|atom| atom.poly().mentions(x))
}
