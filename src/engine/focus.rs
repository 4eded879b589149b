//! Finds the block that the next step takes, passing over those that the sweep cannot touch.

use super::plan::Planner;
use super::run::{facts_beside, may_have_equation};
use super::step::Stepper;
use super::strategy::Sweep;
use super::{Disjunct, Focus, NoStep, State, Status};
use crate::algebra::Var;
use crate::logic::{Formula, Kind};

impl Stepper<'_> {
    /// Enough consecutive sweeps to see each of the strategy's.
    pub fn period(&self) -> usize {
        self.engine.settings.strategy.sweeps().len() + 1
    }

    /// Sweep 0 is the paper's opening. The others have none here: a user can pick the variable.
    pub fn sweep(&self, index: usize) -> Sweep {
        let strategy = self.engine.settings.strategy;
        match (index, strategy.sweeps()) {
            (0, _) if strategy.is_from_paper() => Sweep::Opening,
            (_, sweeps) => sweeps[index.saturating_sub(1) % sweeps.len()],
        }
    }

    /// A state whose focus has a move in the sweep; it has no focus if simplifying is all that is left.
    pub fn refocus(&mut self, var: Option<Var>) -> Result<(State, Sweep), NoStep> {
        let (state, fullest) = (self.state, self.engine.settings.strategy.fullest_sweep());
        if state.formula.is_quantifier_free() {
            return Err(NoStep::Finished);
        }
        let mut tidied = None;
        for index in (state.sweep..).take(self.period()) {
            let sweep = if var.is_some() { fullest } else { self.sweep(index) };
            state.focus.iter().for_each(|focus| self.stand_at(&focus.frame, &focus.path));
            let focus = state.focus.clone().filter(|focus| self.has_move(focus, sweep, var));
            // Cases outlast a sweep, unless another block can use it.
            let alone = |focus: &Focus| {
                focus.frame.quantifiers() == focus.vars.len() && self.can_go_on(focus, var)
            };
            if focus.is_none() && state.focus.as_ref().is_some_and(alone) {
                continue;
            }
            let focus = focus.or_else(|| {
                self.engine.ambient.clear();
                let frame = tidied.get_or_insert_with(|| self.engine.tidy(&state.formula));
                self.find(frame, frame, &mut Vec::new(), sweep, var)
            });
            if focus.is_some() {
                return Ok((
                    State { focus, sweep: index, last_case: self.last_case, ..state.clone() },
                    sweep,
                ));
            }
        }
        let tidied = tidied.unwrap_or_else(|| state.formula.clone());
        if tidied.quantifiers() < state.formula.quantifiers() {
            return Ok((state.with_formula(tidied), fullest));
        }
        Err(self.excuse(&tidied, var))
    }

    /// Makes the atoms around the block at `path` the ambient facts.
    pub fn stand_at(&mut self, frame: &Formula, path: &[usize]) {
        self.engine.ambient.clear();
        path.iter().try_fold(frame, |at, &index| {
            self.engine.enter(facts_beside(at));
            at.children().get(index)
        });
    }

    fn can_go_on(&self, focus: &Focus, var: Option<Var>) -> bool {
        self.has_move(focus, self.engine.settings.strategy.fullest_sweep(), var)
    }

    fn has_move(&self, focus: &Focus, sweep: Sweep, var: Option<Var>) -> bool {
        focus.cases.iter().any(|case| self.can_move(&case.disjunct, sweep, var))
    }

    fn find(
        &mut self,
        frame: &Formula,
        at: &Formula,
        path: &mut Vec<usize>,
        sweep: Sweep,
        var: Option<Var>,
    ) -> Option<Focus> {
        if at.is_quantifier_free() {
            return None;
        }
        if sweep.is_outermost_first()
            && let Some(focus) = self.open(frame, at, path, sweep, var)
        {
            return Some(focus);
        }
        for (i, child) in at.children().iter().enumerate() {
            path.push(i);
            let found = self.find(frame, child, path, sweep, var);
            path.pop();
            if found.is_some() {
                return found;
            }
        }
        self.open(frame, at, path, sweep, var)
    }

    fn open(
        &mut self,
        frame: &Formula,
        at: &Formula,
        path: &[usize],
        sweep: Sweep,
        var: Option<Var>,
    ) -> Option<Focus> {
        let Kind::Quantified(quantifier, vars, body) = at.kind() else { return None };
        if var.is_some_and(|x| !vars.contains(&x))
            || sweep.needs_equation() && !may_have_equation(*quantifier, body)
        {
            return None;
        }
        self.stand_at(frame, path);
        let (last_case, claims) = (self.last_case, self.engine.claims.len());
        let cases = self.cases(Disjunct::new(vars, quantifier.flip(body)), sweep, None).into();
        let focus = Focus {
            frame: frame.clone(),
            path: path.to_vec(),
            quantifier: *quantifier,
            vars: vars.clone(),
            cases,
        };
        // The normal form alone may have got rid of the block.
        if self.has_move(&focus, sweep, var)
            || focus.cases.iter().all(|case| case.disjunct.vars.is_empty())
        {
            return Some(focus);
        }
        self.last_case = last_case;
        self.engine.claims.truncate(claims);
        None
    }

    /// Why no block has a move.
    fn excuse(&mut self, formula: &Formula, var: Option<Var>) -> NoStep {
        let sweep = self.engine.settings.strategy.fullest_sweep();
        self.engine.ambient.clear();
        let blocks = formula.subformulas().filter_map(|f| match f.kind() {
            Kind::Quantified(q, vars, body) if var.is_none_or(|x| vars.contains(&x)) => {
                Some((*q, vars, body))
            }
            _ => None,
        });
        let Some((quantifier, vars, body)) = blocks.last() else {
            return var.map_or(NoStep::Finished, NoStep::NotBound);
        };
        let cases = self.cases(Disjunct::new(vars, quantifier.flip(body)), sweep, None);
        let obstacle = cases.iter().find_map(|case| match (&case.status, var) {
            (_, Some(x)) => Planner::new(&self.engine, &case.disjunct.body, sweep).obstacle(x),
            (Status::Stuck(obstacle), None) => Some(obstacle.clone()),
            _ => None,
        });
        obstacle.map_or(var.map_or(NoStep::Finished, NoStep::NotBound), NoStep::Stuck)
    }
}
