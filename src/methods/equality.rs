//! The roots of an equation.
//!
//! **Theorem** (Weispfenning, 1997). Let `p = 0` be a conjunct, and let each factor of `p` have degree 2
//! at most in `x`. Then the body has a solution in `x` just if it holds at a root of a factor, under that
//! root's guard, or else every coefficient of `p` is zero and the other conjuncts have a solution.
//!
//! `∃x. a·x = b ∧ x > 0` is `a ≠ 0 ∧ a·b > 0`, or `a = 0 ∧ b = 0 ∧ ∃x. x > 0`.

use super::general::GAUSS;
use super::{Pivot, Plan, View};
use crate::algebra::{Poly, Sign, Signs, Var};
use crate::derivation::{Branch, Rule};
use crate::logic::Atom;

method! {
    "equality", Substitution, Branches, Variable(|view, x| solve(view, x, &[Pivot::Any])),
    "an equation of degree 1 or 2 gives its guarded roots, or else it vanishes";
    has_proof true;
}

pub const LUCKIEST: Rule = Rule { name: "luckiest", why: NUMBERS, ..GAUSS };
const NUMBERS: &str = "an equation of degree 1 or 2 whose coefficients are numbers gives its roots";
pub const LUCKY: Rule = Rule { name: "lucky", why: ONE, ..GAUSS };
const ONE: &str = "an equation with a non-zero number for a coefficient gives its guarded roots";

/// Of degree 1 or 2, and never the zero polynomial in `x`.
pub fn is_lucky(p: &Poly, x: Var) -> bool {
    p.degree(x) <= 2 && p.coefficients(x).iter().any(|c| c.is_constant() && !c.is_zero())
}

/// Those that hold `x`, the simplest to solve first.
pub(super) fn equations<'a>(view: &View<'a>, x: Var) -> Vec<&'a Atom> {
    let mut equations: Vec<_> = view.equations().filter(|a| a.poly().mentions(x)).collect();
    equations.sort_by_cached_key(|atom| {
        let (p, lead) = (atom.poly(), atom.poly().leading_coefficient(x));
        let may_vanish = view.signs_at_solutions(&lead).contains(Sign::Zero);
        (p.degree(x), may_vanish, lead.total_degree(), p.total_degree(), p.terms().len())
    });
    equations
}

/// By the best equation of the first kind that has one.
pub(super) fn solve(view: &View, x: Var, pivots: &[Pivot]) -> Option<Plan> {
    let equations = if pivots.is_empty() { Vec::new() } else { equations(view, x) };
    let of_kind = |&pivot: &Pivot| equations.iter().filter(move |atom| pivot.accepts(atom.poly(), x));
    pivots.iter().flat_map(of_kind).find_map(|atom| roots_of(view, x, atom))
}

pub(super) fn roots_of(view: &View, x: Var, atom: &Atom) -> Option<Plan> {
    debug_assert!(atom.signs() == Signs::EQ && atom.poly().mentions(x));
    let mut set = view.search(x, |search| search.equation(atom)).ok()?;
    view.search(x, |search| search.cluster(&mut set, view.body()));
    let special = match atom.poly() {
        p if p.vars().len() == 1 && p.degree(x) <= 2 => Some(&LUCKIEST),
        p if is_lucky(p, x) => Some(&LUCKY),
        _ => set.finite.then_some(&GAUSS),
    };
    let mut plan = Plan::testing(&METHOD, x, set);
    plan.equation = Some(atom.clone());
    match special {
        Some(rule) => plan.rule = rule,
        None => {
            plan.branches.push(Branch::Vanishing(atom.clone()));
            plan.weight += 2;
        }
    }
    Some(plan)
}
