//! Virtual substitution up to degree 3.
//!
//! **Theorem** (Weispfenning, 1994; Košta, 2016). That of `general` holds for factors of degree 3 too, with
//! each root named by the signs of the derivatives there. A `≠` atom of any degree needs no test point
//! of its own, if each interval is also tried just inside its end. `x` occurs under no quantifier.
//!
//! `∃x. x³ + p·x + q = 0 ∧ x > 0` asks whether the left, the middle or the right root is positive.

use super::general::quantified_atom;
use super::{Plan, Technique, View};
use crate::algebra::Var;

method! {
    "cubic", HighDegree, TestPoints, HighDegree(plan),
    "as general, up to degree 3: a root is named by the signs of the derivatives there";
    switch Technique::new("cubic", "substitute the roots of degree 3");
}

pub fn plan(view: &View, x: Var) -> Option<Plan> {
    if quantified_atom(view.body(), x).is_some() {
        return None;
    }
    let set = view.search(x, |search| search.with_cubics().general(view.body())).ok()?;
    debug_assert!(set.finite || set.candidates[0].point.root().is_none(), "an infinity is tested");
    Some(Plan::testing(&METHOD, x, set))
}
