//! What the next step will do, for the panes.

use super::expand::{Demand, by_block};
use super::step::Stepper;
use super::{Case, CaseId, Settings, State};
use crate::budget::{self, tuning};
use crate::methods::{Family, Method, cad};
use crate::order::{Choice, Score};

/// The same formula, with the focus on the block that the next step takes, if there is one.
pub fn upcoming(state: &State, settings: &Settings) -> State {
    Stepper::new(state, settings).refocus(None).unwrap_or_else(|_| state.clone())
}

/// The variable table of a case of the focus, as the next step will see it; the first row is its pick.
pub fn choices(state: &State, case: CaseId, settings: &Settings) -> Vec<Choice> {
    let Some((stepper, case)) = about_to_take(state, case, settings) else { return Vec::new() };
    let (engine, demand) = (&stepper.engine, stepper.demand(case));
    let projected = || engine.projection_order(&case.disjunct.formula());
    if demand == Demand::By(&cad::METHOD) {
        return projected();
    }
    let view = engine.view(&case.disjunct);
    let ranker = engine.ranker(&view);
    let mut rows = ranker.rank();
    let taken_by = match demand {
        Demand::By(method) => Some(method),
        Demand::OneVariable => None,
        Demand::AnyMove | Demand::NoSubstitution => stepper.block_method(case),
    };
    if let Some(method) = taken_by {
        let whole = |(choice, _)| Choice {
            method: Some((method, &method.rule)),
            score: Score::default(),
            ..choice
        };
        return rows.into_iter().map(whole).collect();
    }
    let stuck = rows.first().is_none_or(|(choice, _)| choice.method.is_none());
    if engine.may_use(&cad::METHOD) && (stuck || demand == Demand::NoSubstitution) {
        return projected();
    }
    budget::limited(tuning::RECOGNITION, || ranker.look_twice(&mut rows));
    rows.into_iter().map(|(choice, _)| choice).collect()
}

/// A method that would take the whole case, where the next step takes one variable.
pub fn offer(state: &State, case: CaseId, settings: &Settings) -> Option<&'static Method> {
    let (stepper, case) = about_to_take(state, case, settings)?;
    if stepper.demand(case) == Demand::OneVariable { stepper.block_method(case) } else { None }
}

/// In the sweep that will take the case.
fn about_to_take<'a>(
    state: &'a State,
    case: CaseId,
    settings: &'a Settings,
) -> Option<(Stepper<'a>, &'a Case)> {
    let (case, mut stepper) = (state.focus.as_ref()?.case(case)?, Stepper::new(state, settings));
    let mut indices = (state.sweep..).take(stepper.period());
    if !indices.any(|index| stepper.in_sweep(Some(index)).can_move(case, None)) {
        stepper.in_sweep(None);
    }
    Some((stepper, case))
}

impl Stepper<'_> {
    /// The first method for the whole block that applies, but for those that only take it apart.
    /// Recognising a shape is quick, so one that is not done at once has found its own.
    pub fn block_method(&self, case: &Case) -> Option<&'static Method> {
        let turn = self.turn(case, Demand::AnyMove, None);
        let view = self.engine.view(&case.disjunct).at_root(turn.is_root);
        let applies = |method: &&Method| {
            let moves = || by_block(method, &view, &turn).is_some();
            method.family != Family::Partition
                && budget::limited(tuning::RECOGNITION, moves).unwrap_or(true)
        };
        view.usable().find(applies)
    }
}
