//! The values of a Boolean variable.
//!
//! **Theorem** (Boole's expansion). `∃b. φ` is `φ` with `b` true, or with `b` false. If `b` occurs with
//! one sign only, `φ` is monotone in it, and the value that suits that sign is enough.
//!
//! `∃b. (b ∨ x > 0) ∧ (¬b ∨ y > 0)` is `y > 0 ∨ x > 0`.

use super::{Plan, View};
use crate::algebra::Var;
use crate::derivation::{Branch};

method! {
    "boolean", Substitution, Branches, Variable(plan),
    "a Boolean variable takes each value that can make a difference";
}

fn plan(view: &View, b: Var) -> Option<Plan> {
    let mut literals = view.body().literals_of(b).map(|literal| literal.as_proposition());
    let (_, first) = literals.next()??;
    debug_assert!(view.body().atoms().all(|atom| !atom.poly().mentions(b)), "it is no number");
    let other = literals.any(|literal| literal != Some((b, first))).then_some(!first);
    let branches = [first].into_iter().chain(other).map(Branch::Value).collect();
    Some(Plan::new(&METHOD, b, branches, if other.is_some() { 3 } else { 1 }))
}
