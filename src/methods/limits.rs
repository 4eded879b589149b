//! The best constant of an inequality is often a limit, where every variable tends to a bound or to
//! infinity. Such points give a condition on the parameters that is enough; whether it is also
//! necessary is a sentence, which is far easier than the block.
//!
//! **Theorem.** Let `ψ` lack the block's variables and imply `∃. φ`, as `φ` at any test points does. If
//! `φ ∧ ¬ψ` has no solution, then `∃. φ` is `ψ`.
//!
//! `∃x y. x > 0 ∧ y > 0 ∧ x³y + y³ + x⁴ < a·(1 + x³y⁴)` is `a > 0`, which is what it says at `x, y = 0 + ε`.

use super::{Technique, View, cad};
use crate::algebra::{Rat, Signs, Var};
use crate::budget::{self, tuning};
use crate::derivation::{Branch, Disjunct, Justification, Move};
use crate::logic::Formula;
use crate::vs::{Candidate, Root, Side, TestPoint};

method! {
    "limits", HighDegree, Elimination, LastResort(|view| budget::limited(tuning::LIMITS, || make(view))?),
    "the variables tend to their bounds, to 1 or to infinity, and no other point does better";
    switch Technique::new("probe", "where vs is stuck, try the variables at their limits");
}

/// Where a variable of a body goes.
type Place = fn(Var, &Formula) -> Candidate;

#[derive(Debug)]
struct Limits;

impl Justification for Limits {}

fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.disjunct;
    if vars.len() < 2 || !body.is_quantifier_free() || view.disjunct.is_sentence() {
        return None;
    }
    let at = |point: Place| {
        vars.iter().try_fold(body.clone(), |left, &x| {
            let there = Branch::Point(point(x, body)).apply(&left, x, view.options.rules)?;
            Some(view.simplify(&there))
        })
    };
    let points: [Place; 3] = [at_bound, |_, _| Candidate::infinity(Side::Above), at_one];
    let enough = view.simplify(&Formula::or(points.into_iter().filter_map(at)));
    debug_assert!(!vars.iter().any(|&x| enough.mentions(x)));
    let rest = view.simplify(&Formula::and([enough.negated(), body.clone()]));
    let is_refuted = || view.is_satisfiable(Formula::and([rest.clone(), view.context.clone()]), u64::MAX) == Some(false);
    let is_exact = rest.is_false() || view.may_use(&cad::METHOD) && !enough.is_false() && is_refuted();
    is_exact.then(|| view.make(&METHOD, vars, vec![enough], Limits))
}

fn at_one(_: Var, _: &Formula) -> Candidate {
    Candidate::number(&Rat::from_integer(1.into()))
}

/// At or just above a number that bounds `x` from below, or else at 0.
fn at_bound(x: Var, body: &Formula) -> Candidate {
    let zero = Candidate::number(&Rat::default());
    let bound = body.conjuncts().iter().filter_map(Formula::as_atom).find_map(|atom| {
        let is_lower = atom.poly().degrees() == [(x, 1)] && atom.signs() & Signs::NE == Signs::GT;
        let root = is_lower.then(|| Root::Linear {
            b: atom.poly().coefficient(x, 1),
            c: atom.poly().coefficient(x, 0),
        })?;
        Some(if atom.signs() == Signs::GT {
            TestPoint::Beside(root, Side::Above)
        } else {
            TestPoint::At(root)
        })
    });
    bound.map_or(zero.clone(), |point| Candidate { point, ..zero })
}
