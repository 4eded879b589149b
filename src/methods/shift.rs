//! The degree shift.
//!
//! **Theorem** (Dolzmann, Sturm and Weispfenning, 1998). Let `x` occur only in powers of `x^d`, with
//! `d > 1`. Then `∃x. φ(x^d)` is `∃x. φ(x)` for odd `d`, and `∃x. x ≥ 0 ∧ φ(x)` for even `d`.
//!
//! `∃x. x⁴ + a·x² < b` is `∃x. x ≥ 0 ∧ x² + a·x < b`.

use super::{Plan, Technique, View};
use crate::algebra::Var;
use crate::derivation::{Branch};
use crate::vs;

method! {
    "shift", Substitution, Lowering, Variable(plan),
    "where x occurs only as x^2, x^4 and so on, x stands for x^2; likewise for x^3 or any power";
    switch Technique::new("shift", "write x for x^d where x occurs in no other way");
    has_proof true;
}

fn plan(view: &View, x: Var) -> Option<Plan> {
    let d = vs::shift_degree(view.body(), x);
    debug_assert!(d <= 1 || view.body().atoms().all(|atom| atom.poly().degree(x) % d == 0));
    (d > 1).then(|| Plan::new(&METHOD, x, vec![Branch::Shift(d)], 0))
}
