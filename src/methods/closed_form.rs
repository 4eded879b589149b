//! What the methods share that write the result for some variables down at once.

use super::{Method, View};
use crate::algebra::Var;
use crate::budget::{self, tuning};
use crate::derivation::{Details, Justification, Labels, Move, Way, Witness};
use crate::logic::Formula;
use crate::structure::{Solved, conjuncts_in};

/// Finds values of the variables that satisfy a body.
pub type WayBack = fn(&mut Witness, &[Var], &Formula);

/// The first child has the result, where the guard holds. A second keeps the body, where it fails.
#[derive(Debug)]
struct ClosedForm {
    guard: Formula,
    way_back: WayBack,
}

pub fn make(
    view: &View,
    method: &'static Method,
    way_back: WayBack,
    solve: impl FnOnce(&[Var], &Formula) -> Option<Solved>,
) -> Option<Move> {
    let (disjunct, body) = (view.nonlinear()?, view.body());
    budget::limited(tuning::STRUCTURE, || {
        let Solved { vars, guard, result } = solve(&disjunct.vars, body)?;
        debug_assert!(!vars.iter().any(|&x| guard.mentions(x) || result.mentions(x)));
        let others = conjuncts_in(body, &vars).1.into_iter().cloned();
        let mut children =
            vec![view.simplify(&Formula::and(others.chain([guard.clone(), result])))];
        if !guard.is_true() {
            let degenerate = view.simplify(&Formula::and([guard.negated(), body.clone()]));
            children.push(Some(degenerate).filter(|degenerate| degenerate != body)?);
        }
        Some(view.make(method, &vars, children, ClosedForm { guard, way_back }))
    })?
}

impl Justification for ClosedForm {
    fn way(&self, made: &Move, child: usize, labels: Labels) -> Way {
        if child == 0 {
            made.by_rule(labels)
        } else {
            Way::other("lower", "the leading coefficient vanishes")
        }
    }

    fn details(&self, made: &Move, child: usize) -> Details {
        if child == 0 { made.consumed() } else { Details::guarded(self.guard.negated()) }
    }

    fn way_back(&self, made: &Move, child: usize, witness: &mut Witness) {
        if child == 0 {
            (self.way_back)(witness, made.target.vars(), &made.from.body);
        }
    }
}
