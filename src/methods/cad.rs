//! The complete method: a cylindrical algebraic decomposition, at once or stage by stage.
//!
//! **Theorem** (Collins, 1975). Put the free variables first and the quantified ones in the order of the
//! prefix. Then space falls into finitely many cells, stacked in that order, on each of which every atom has
//! one truth value. So one sample of each cell decides the quantifiers above it.
//!
//! `∃y. x² + y² < 1` holds on the one cell `−1 < x < 1` of five.

use std::sync::Arc;

use super::{View};
use crate::algebra::Var;
use crate::budget::tuning;
use crate::cad::{CadProblem, CadReport, FullCad};
use crate::derivation::{Details, Justification, Labels, Move, Target, Way, Witness};
use crate::logic::Formula;

method! {
    "cad", Decomposition, Elimination, LastResort(|view| Some(covering(view, None))),
    "a cylindrical algebraic decomposition takes the variables, at any degree";
}

/// How far one move takes a decomposition that is made in stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stride {
    #[default]
    Whole,
    Stage,
}

/// Of `only`, or else of all variables.
fn problem(view: &View, only: Option<Var>) -> (Target, CadProblem) {
    let target = only.map_or_else(|| Target::Several(view.disjunct.vars.clone()), Target::One);
    let problem = view.host.ordered(&Formula::exists(target.vars().to_vec(), view.body().clone()));
    debug_assert!(problem.levels.is_sorted_by_key(|(_, q)| q.is_some()), "free variables first");
    (target, problem)
}

/// A solution formula can be shorter than what the simplifier makes of it.
pub fn unless_longer(simpler: Formula, formula: Formula) -> Formula {
    if simpler.size() <= formula.size() { simpler } else { formula }
}

/// Projects only what the answer needs.
pub fn covering(view: &View, only: Option<Var>) -> Move {
    let (target, problem) = problem(view, only);
    let (answer, report) = problem.eliminate();
    let children = vec![unless_longer(view.simplify(&answer), answer)];
    Move { target, ..view.make(&METHOD, &[], children, report) }
}

/// The whole decomposition, or its stage after `last`. The body stays until the final one.
pub fn stage(view: &View, only: Option<Var>, last: Option<&FullCad>, stride: Stride) -> Option<Move> {
    let (target, problem) = problem(view, only);
    if problem.levels.len() > tuning::STAGED_LEVELS {
        return None;
    }
    let (cad, answer) = advance(view, &problem, last, stride);
    let children = vec![answer.unwrap_or_else(|| view.body().clone())];
    Some(Move { target, ..view.make(&METHOD, &[], children, Stage(cad.into())) })
}

/// The answer comes with the final stage.
pub fn advance(view: &View, problem: &CadProblem, last: Option<&FullCad>, stride: Stride) -> (FullCad, Option<Formula>) {
    match problem.next_stage(last, &|answer| unless_longer(view.simplify(&answer), answer)) {
        (cad, None) if stride == Stride::Whole => advance(view, problem, Some(&cad), stride),
        reached => reached,
    }
}

impl Justification for CadReport {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::Decomposition(self.levels.clone())
    }

    fn details(&self, _: &Move, _: usize) -> Details {
        Details::showing([])
    }

    fn way_back(&self, made: &Move, _: usize, witness: &mut Witness) {
        match self.model() {
            Some(values) => values.iter().for_each(|(x, value)| witness.point.assign_exact(*x, value)),
            None => witness.project(made.target.vars(), &made.from.body),
        }
    }
}

#[derive(Debug)]
pub struct Stage(pub Arc<FullCad>);

impl Justification for Stage {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::Stages(self.0.clone())
    }

    fn details(&self, _: &Move, _: usize) -> Details {
        Details::showing([])
    }
}
