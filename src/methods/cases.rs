//! Splitting a disjunction.
//!
//! **Theorem** (distributivity). If a conjunct is a disjunction, the body is the disjunction of the bodies
//! with each of its parts in its place.
//!
//! `∃x. (x = a ∨ x³ = b) ∧ x > 0` is `∃x. x = a ∧ x > 0`, or `∃x. x³ = b ∧ x > 0`.

use super::{Points, View, general};
use crate::algebra::{Signs, Var, VarMask};
use crate::budget::tuning;
use crate::derivation::{Details, Justification, Labels, Move, Way};
use crate::logic::{Atom, Claim, Formula};

method! {
    "cases", Splitting, Cases, LastResort(shortest),
    "a disjunction is split into its parts, each of which may be easier";
    has_proof true;
}

/// Splits on the shortest disjunction that holds a variable of the block.
pub fn shortest(view: &View) -> Option<Move> {
    let vars = &view.disjunct.vars;
    let mask = VarMask::of(vars.iter().copied());
    let relevant = |f: &Formula| f.mask().may_meet(mask) && vars.iter().any(|&x| f.mentions(x));
    let conjuncts = view.body().conjuncts().iter().enumerate();
    let alternatives = conjuncts.filter(|(_, f)| f.disjuncts().len() > 1 && relevant(f));
    Some(split(view, alternatives.min_by_key(|(_, f)| f.disjuncts().len())?.0))
}

/// Splits on a disjunction each of whose parts can be solved for a variable, as the factors of an
/// equation often can; but not if one variable solves them all. A transition relation, each of whose
/// parts gives many variables their values, is split in any case: each of those would split it anew.
pub fn solvable(view: &View) -> Option<Move> {
    if !view.methods.selection.splits_solvable || !view.options.rules.gauss {
        return None;
    }
    let vars = &view.disjunct.vars;
    let each_has = |f: &Formula, count| f.disjuncts().iter().all(|part| has_solvable(part, count, |x| vars.contains(x)));
    let is_apt = |f: &Formula| {
        f.disjuncts().len() > 1
            && each_has(f, 1)
            && (each_has(f, tuning::ASSIGNED_VARS) || !vars.iter().any(|&x| solves_whole(view, f, x)))
    };
    Some(split(view, view.body().conjuncts().iter().position(is_apt)?))
}

/// Whether each part of a disjunction can be solved for `x`. Then it need not be split: the solutions
/// are test points, and the order weighs them against the other variables.
pub(super) fn solves_whole(view: &View, formula: &Formula, x: Var) -> bool {
    formula.disjuncts().len() > 1
        && view.options.rules.gauss
        && view.may_use(&general::METHOD)
        && view.methods.selection.points == Points::Any
        && formula.disjuncts().iter().all(|part| has_solvable(part, 1, |&y| y == x))
}

/// Whether it is an equation of degree 1 in some unknown.
pub fn is_solvable(atom: &Atom, is_unknown: impl Fn(&Var) -> bool) -> bool {
    atom.signs() == Signs::EQ && atom.poly().degrees().iter().any(|(x, n)| *n == 1 && is_unknown(x))
}

/// Whether at least `count` of its conjuncts are such equations.
fn has_solvable(formula: &Formula, count: usize, is_unknown: impl Fn(&Var) -> bool) -> bool {
    let atoms = formula.conjuncts().iter().filter_map(Formula::as_atom);
    atoms.filter(|atom| is_solvable(atom, &is_unknown)).take(count).count() == count
}

fn split(view: &View, conjunct: usize) -> Move {
    let (split, count) = (Split { conjunct }, view.body().conjuncts()[conjunct].disjuncts().len());
    debug_assert!(count > 1);
    let children = (0..count).map(|child| view.simplify(&split.case(view.body(), child))).collect();
    view.make(&METHOD, &[], children, split)
}

#[derive(Debug)]
struct Split {
    conjunct: usize,
}

impl Split {
    fn case(&self, body: &Formula, child: usize) -> Formula {
        let mut parts = body.conjuncts().to_vec();
        parts[self.conjunct] = parts[self.conjunct].disjuncts()[child].clone();
        Formula::and(parts)
    }
}

impl Justification for Split {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::other("case", "one part of a disjunction holds")
    }

    fn details(&self, made: &Move, child: usize) -> Details {
        Details::guarded(made.from.body.conjuncts()[self.conjunct].disjuncts()[child].clone())
    }

    fn unsimplified(&self, made: &Move, child: usize) -> Option<Formula> {
        Some(self.case(&made.from.body, child))
    }

    fn claims(&self, made: &Move, stated: &Claim) -> Vec<Claim> {
        vec![made.claim_binding(&[], stated)]
    }
}
