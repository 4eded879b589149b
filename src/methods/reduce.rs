//! Euclid's algorithm on two equations, which works at any degree.
//!
//! **Theorem** (pseudo-division; Knuth, 1997). Let `p = 0` and `q = 0` be conjuncts, with `p` of no higher
//! degree in `x`. Where the leading coefficient of `p` is not zero, `q = 0` says the same as that its
//! pseudo-remainder by `p` is zero. Where it is zero, `p` loses its leading term.
//!
//! `x³ = a ∧ x⁴ = b` is `x³ = a ∧ a·x = b`.

use super::equality::equations;
use super::{Plan, Technique, View};
use crate::algebra::{Sign, Var};
use crate::derivation::{Branch};

method! {
    "reduce", Substitution, Lowering, Variable(plan),
    "one equation divides the others, which lowers their degrees without a square root";
    switch Technique::REDUCE;
    has_proof true;
}

fn plan(view: &View, x: Var) -> Option<Plan> {
    let [divisor, next, ..] = equations(view, x)[..] else { return None };
    debug_assert!(divisor.poly().degree(x) <= next.poly().degree(x));
    // A remainder without `x` leaves its degree as it was, and could be reduced back by another variable.
    if !next.poly().pseudo_remainder(divisor.poly(), x).0.mentions(x) {
        return None;
    }
    let mut plan = Plan::new(&METHOD, x, vec![Branch::Remainders(divisor.clone())], 4);
    plan.equation = Some(divisor.clone());
    if view.signs_at_solutions(&divisor.poly().leading_coefficient(x)).contains(Sign::Zero) {
        plan.branches.push(Branch::Reductum(divisor.clone()));
        plan.weight += 4;
    }
    Some(plan)
}
