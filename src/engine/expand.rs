//! Expands one disjunct: picks a method and a variable, and gives each method its allowance.

use super::Engine;
use crate::algebra::Var;
use crate::budget::{self, tuning};
use crate::cad::FullCad;
use crate::derivation::{Disjunct, Move};
use crate::methods::cad::{self, Stride};
use crate::methods::groups::Groups;
use crate::methods::{Family, Method, Plan, Tactic, View, cases};
use crate::order::Ranked;

/// What a scheduler asks of one disjunct.
#[derive(Clone, Copy)]
pub(super) struct Turn<'a> {
    pub disjunct: &'a Disjunct,
    /// No move has been made in its block yet.
    pub is_root: bool,
    pub demand: Demand,
    /// The variable that the move is to take, if the order is not to choose.
    pub var: Option<Var>,
    pub allowance: Allowance,
    /// Setting conditions on the parameters apart from one group saves a run some work, but is no step to watch.
    pub fewest_groups: usize,
    /// A decomposition is made in stages, for people to watch.
    pub stages: Option<Stages<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Demand {
    /// By a method for the whole block if one applies, and else on one variable.
    AnyMove,
    OneVariable,
    /// Substitution goes round in a circle, or has outgrown a decomposition.
    NoSubstitution,
    By(&'static Method),
}

/// The work after which a method is given up.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// With none, the searches are not tried.
    pub search: u64,
    pub high_degree: u64,
    /// For a sentence. With parameters every disjunct is needed anyway; without, an easy one may end the run.
    pub decomposition: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Stages<'a> {
    pub last: Option<&'a FullCad>,
    pub stride: Stride,
    /// Past this, a covering takes over.
    pub allowance: u64,
}

impl Engine<'_> {
    /// The next move in a disjunct that has variables, by the methods of the present sweep.
    pub(super) fn expand(&self, turn: &Turn) -> Option<Move> {
        let view = &self.view(turn.disjunct).at_root(turn.is_root);
        let by_block = || view.usable().find_map(|method| by_block(method, view, turn));
        match (turn.demand, turn.var) {
            (Demand::By(method), _) => by_method(method, view, turn),
            (_, Some(x)) => view
                .plan(x)
                .and_then(|plan| view.carry_out(&plan))
                .or_else(|| decompose(view, turn)),
            (Demand::AnyMove, _) => by_block().or_else(|| self.by_variable(view, turn)),
            (Demand::OneVariable, _) => self.by_variable(view, turn),
            (Demand::NoSubstitution, _) => by_block().or_else(|| decompose(view, turn)),
        }
    }

    fn by_variable(&self, view: &View, turn: &Turn) -> Option<Move> {
        let ranker = self.ranker(view);
        let mut rows = ranker.rank_for_move();
        // Such a split is cheaper than any plan but that of a linear equation.
        if turn.demand == Demand::AnyMove
            && !rows[0].1.as_ref().is_some_and(Plan::is_linear_equation)
            && let Some(split) = cases::solvable(view)
        {
            return Some(split);
        }
        ranker
            .pick(&mut rows)
            .or_else(|| view.usable().find_map(|method| last_resort(method, view, turn, &rows[0])))
    }
}

/// One that needs a variable takes the innermost.
fn by_method(method: &Method, view: &View, turn: &Turn) -> Option<Move> {
    match method.tactic {
        _ if !view.may_use(method) => None,
        _ if *method == cad::METHOD => decompose(view, turn),
        Tactic::Block(make) | Tactic::LastResort(make) => make(view),
        Tactic::Variable(plan) | Tactic::HighDegree(plan) => {
            view.carry_out(&plan(view, *view.disjunct.vars.last()?)?)
        }
    }
}

pub(super) fn by_block(method: &Method, view: &View, turn: &Turn) -> Option<Move> {
    let Tactic::Block(make) = method.tactic else { return None };
    match (method.family == Family::Search, turn.allowance.search) {
        (true, 0) => None,
        (true, allowance) => budget::limited(allowance, || make(view))?,
        (false, _) => make(view).filter(|made| {
            made.justified().is_none_or(|Groups { groups, .. }| groups.len() >= turn.fewest_groups)
        }),
    }
}

fn last_resort(method: &Method, view: &View, turn: &Turn, (_, best): &Ranked) -> Option<Move> {
    match method.tactic {
        _ if *method == cad::METHOD => decompose(view, turn),
        // For a point, a decomposition has more to show.
        Tactic::LastResort(make) if method.family == Family::Identity => {
            budget::limited(tuning::IDENTITY_STEP, || make(view))?
                .filter(|made| made.result().is_false())
        }
        Tactic::LastResort(make) => make(view),
        Tactic::HighDegree(_) => {
            let plan = view.high_degree_plan(method, best.as_ref()?.var)?;
            // Where a decomposition is at hand, it gets a first try: its answers are the shortest.
            match budget::limited(tuning::BRIEF_DECOMPOSITION, || covering(view, turn)).flatten() {
                Some(brief) => staged(view, turn).or(Some(brief)),
                None => budget::limited(turn.allowance.high_degree, || view.carry_out(&plan))?,
            }
        }
        Tactic::Block(_) | Tactic::Variable(_) => None,
    }
}

/// `None` if it is put off.
fn decompose(view: &View, turn: &Turn) -> Option<Move> {
    staged(view, turn).or_else(|| covering(view, turn))
}

fn staged(view: &View, turn: &Turn) -> Option<Move> {
    let Stages { last, stride, allowance } = turn.stages.filter(|_| view.may_use(&cad::METHOD))?;
    budget::limited(allowance, || cad::stage(view, turn.var, last, stride))?
}

fn covering(view: &View, turn: &Turn) -> Option<Move> {
    if !view.may_use(&cad::METHOD) {
        return None;
    }
    let allowance = Some(turn.allowance.decomposition)
        .filter(|&work| work < u64::MAX && turn.disjunct.is_sentence());
    budget::limited(allowance.unwrap_or(u64::MAX), || cad::covering(view, turn.var))
}
