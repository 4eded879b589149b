//! A block with many Boolean cases is projected case by case, and the search that learns picks each
//! case so that it adds to the answer so far.
//!
//! **Theorem** (Monniaux, 2008). Let each of some conjunctions imply the quantifier-free body, and let every
//! solution of the body satisfy one of them or lie over one of their projections. Then the projection of
//! the body is the disjunction of theirs.
//!
//! Five tasks of length 1 can be put in 120 orders, and the first shows that they need a room of 5.

use super::{Family, MethodSet, View, cad, cubic, learn, polyhedron, sturm};
use crate::budget::tuning;
use crate::derivation::{Details, Disjunct, Justification, Move, Witness};
use crate::learn::Cases;
use crate::logic::{Formula, case_count};

method! {
    "cover", Search, Reduction, Block(make),
    "of many Boolean cases, only those are projected that have a solution which no earlier one covers";
    switch learn::SWITCH;
}

/// It, and what it projects each case by.
pub const COVERING: MethodSet = MethodSet::of(&[Family::Substitution, Family::Partition])
    .and(&[&METHOD, &polyhedron::METHOD, &sturm::METHOD, &cubic::METHOD, &cad::METHOD]);

pub fn has_many_cases(body: &Formula) -> bool {
    body.size() >= tuning::COVERED_ATOMS && body.is_quantifier_free() && case_count(body) >= tuning::COVERED_CASES
}

fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.disjunct;
    if !view.is_root || view.options.generic.is_some() || !has_many_cases(body) {
        return None;
    }
    let mut cases = Cases::of(body, &view.context);
    let (mut taken, mut shadows, mut parts) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(case) = cases.next() {
        debug_assert!(!has_many_cases(&case), "a case is a conjunction");
        let block = Disjunct::new(vars, case.clone()).formula();
        let (shadow, derivation) = view.subproblem(block, view.context.clone(), COVERING);
        cases.exclude(Some(&shadow).filter(|shadow| shadow.is_quantifier_free())?);
        parts.extend(derivation);
        if !shadow.is_false() {
            taken.push(case);
            shadows.push(shadow);
        }
    }
    if shadows.is_empty() {
        taken.push(Formula::constant(true));
        shadows.push(Formula::constant(false));
    }
    Some(Move { parts, ..view.make(&METHOD, vars, shadows, Cover(taken)) })
}

/// The case that each child is the projection of.
#[derive(Debug)]
pub(super) struct Cover(pub Vec<Formula>);

impl Justification for Cover {
    fn details(&self, _: &Move, child: usize) -> Details {
        Details::guarded(self.0[child].clone())
    }

    fn way_back(&self, made: &Move, _: usize, witness: &mut Witness) {
        witness.retrace(&made.parts);
    }
}
