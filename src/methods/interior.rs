//! Makes the one weak inequality strict, since a decomposition needs no algebraic sample for an open set.
//!
//! **Theorem** (after McCallum, 1993, and Strzeboński, 2000). Let `p ≤ 0` be a conjunct, and let all other
//! atoms in the block's variables be strict. A solution with `p = 0` has one with `p < 0` beside it, unless
//! the gradient of `p` is zero there. So the body has a solution with `p < 0`, or at a singular point of `p`.
//!
//! In `∃x y. x⁴ + y⁴ + a·x·y + 1 ≤ 0 ∧ x > y`, only the finitely many singular points need the `=`.

use super::{Technique, View};
use crate::derivation::{Details, Disjunct, Justification, Labels, Move, Way};
use crate::logic::Formula;
use crate::structure::interior_and_boundary;

method! {
    "interior", Decomposition, Cases, LastResort(make),
    "the one weak inequality is made strict, since only singular points of its boundary add anything";
    switch Technique::new("interior", "decompose an open set, and only the singular points of its boundary");
}

pub(super) fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.nonlinear()?;
    let cases = interior_and_boundary(vars, body)?.into_iter();
    let (cases, children): (Vec<_>, Vec<_>) = cases.map(|(case, body)| (case, view.simplify(&body))).unzip();
    debug_assert!(cases[0].as_atom().is_some(), "the interior is one strict atom");
    (!children.contains(body)).then(|| view.make(&METHOD, &[], children, Interior(cases)))
}

/// What stands for the weak inequality in each child. Either implies it, so a witness stays as it is.
#[derive(Debug)]
struct Interior(Vec<Formula>);

impl Justification for Interior {
    fn way(&self, _: &Move, child: usize, _: Labels) -> Way {
        Way::other(if child == 0 { "interior" } else { "singular" }, METHOD.rule.why)
    }

    fn details(&self, _: &Move, child: usize) -> Details {
        Details::guarded(self.0[child].clone())
    }
}
