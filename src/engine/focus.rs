//! Finds the block that the next step takes, passing over those that the sweep cannot touch.

use super::frontier::Frontier;
use super::run::{facts_beside, may_have_equation};
use super::step::Stepper;
use super::{Focus, NoStep, State};
use crate::algebra::Var;
use crate::derivation::Disjunct;
use crate::logic::{Formula, Kind};

impl Stepper<'_> {
    /// Enough consecutive sweeps to see each of the strategy's.
    pub fn period(&self) -> usize {
        self.engine.settings.strategy.sweeps().len() + 1
    }

    /// Takes up the sweep of this number, or else the fullest. Sweep 0 is the paper's opening. The
    /// others have none here: a user can pick the variable.
    pub fn in_sweep(&mut self, index: Option<usize>) -> &mut Self {
        let strategy = self.engine.settings.strategy;
        let opening = strategy.opening().filter(|_| strategy.is_from_paper());
        self.engine.sweep = match (index, opening, strategy.sweeps()) {
            (None, ..) => strategy.fullest_sweep(),
            (Some(0), Some(opening), _) => opening,
            (Some(index), _, sweeps) => sweeps[index.saturating_sub(1) % sweeps.len()],
        };
        self
    }

    /// Takes up the next sweep that has a move, and gives a state whose focus has one. It has no
    /// focus if simplifying is all that is left.
    pub fn refocus(&mut self, var: Option<Var>) -> Result<State, NoStep> {
        let state = self.state;
        if state.formula.is_quantifier_free() {
            return Err(NoStep::Finished);
        }
        let mut tidied = None;
        for index in (state.sweep..).take(self.period()) {
            let sweep = Some(index).filter(|_| var.is_none());
            if let Some(focus) = &state.focus {
                self.stand_at(&focus.frame, &focus.path);
                if self.in_sweep(sweep).has_move(focus, var) {
                    return Ok(State { sweep: index, last_case: self.last_case, ..state.clone() });
                }
                // Cases outlast a sweep, unless another block can use it.
                let is_alone = focus.frame.quantifiers() == focus.vars.len();
                if is_alone && self.in_sweep(None).has_move(focus, var) {
                    continue;
                }
            }
            self.engine.ambient.clear();
            let frame = tidied.get_or_insert_with(|| self.engine.tidy(&state.formula));
            let focus = self.in_sweep(sweep).find(frame, frame, &mut Vec::new(), var);
            if focus.is_some() {
                return Ok(State {
                    focus,
                    sweep: index,
                    last_case: self.last_case,
                    ..state.clone()
                });
            }
        }
        let tidied = tidied.unwrap_or_else(|| state.formula.clone());
        if tidied.quantifiers() < state.formula.quantifiers() {
            return Ok(state.with_formula(tidied));
        }
        let obstacle = self.engine.last_obstacle(&tidied, var);
        Err(obstacle.map_or(var.map_or(NoStep::Finished, NoStep::NotBound), NoStep::Stuck))
    }

    /// Makes the atoms around the block at `path` the ambient facts.
    pub fn stand_at(&mut self, frame: &Formula, path: &[usize]) {
        self.engine.ambient.clear();
        path.iter().try_fold(frame, |at, &index| {
            self.engine.enter(facts_beside(at));
            at.children().get(index)
        });
    }

    fn has_move(&self, focus: &Focus, var: Option<Var>) -> bool {
        focus.cases.iter().any(|case| self.can_move(case, var))
    }

    fn find(
        &mut self,
        frame: &Formula,
        at: &Formula,
        path: &mut Vec<usize>,
        var: Option<Var>,
    ) -> Option<Focus> {
        if at.is_quantifier_free() {
            return None;
        }
        if self.engine.sweep.is_outermost_first()
            && let Some(focus) = self.open(frame, at, path, var)
        {
            return Some(focus);
        }
        for (i, child) in at.children().iter().enumerate() {
            path.push(i);
            let found = self.find(frame, child, path, var);
            path.pop();
            if found.is_some() {
                return found;
            }
        }
        self.open(frame, at, path, var)
    }

    fn open(
        &mut self,
        frame: &Formula,
        at: &Formula,
        path: &[usize],
        var: Option<Var>,
    ) -> Option<Focus> {
        let Kind::Quantified(quantifier, vars, body) = at.kind() else { return None };
        if var.is_some_and(|x| !vars.contains(&x))
            || self.engine.sweep.methods.needs_equation() && !may_have_equation(*quantifier, body)
        {
            return None;
        }
        self.stand_at(frame, path);
        let (last_case, mark) = (self.last_case, self.engine.mark());
        let mut frontier = Frontier::of(Disjunct::new(vars, quantifier.flip(body)));
        let cases = self.drain(&mut frontier, 0, None).into();
        let focus = Focus {
            frame: frame.clone(),
            path: path.to_vec(),
            quantifier: *quantifier,
            vars: vars.clone(),
            cases,
        };
        // The normal form alone may have got rid of the block.
        if self.has_move(&focus, var)
            || focus.cases.iter().all(|case| case.disjunct.vars.is_empty())
        {
            return Some(focus);
        }
        self.last_case = last_case;
        self.engine.record.open.truncate(mark);
        None
    }
}
