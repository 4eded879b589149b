//! The scheduler of a step, for a user to watch: a move in each open case of one block.

use std::sync::Arc;

use super::expand::{Allowance, Demand, Stages, Turn};
use super::frontier::{Frontier, Pending};
use super::{By, Case, CaseId, Engine, Focus, Obstacle, Origin, Settings, State, Status, Strategy};
use crate::algebra::Var;
use crate::budget::{self, Progress, Stop, tuning};
use crate::cad::{CadReport, FullCad};
use crate::derivation::{Disjunct, Inference, Move, Rule};
use crate::logic::Formula;
use crate::methods::cad::{self, Stage, Stride};
use crate::methods::{Method, Plan, Tactic, cubic, learn};

/// What the user asked of a step, beyond the settings.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    pub var: Option<Var>,
    pub case: Option<CaseId>,
    pub by: Option<By>,
    pub stride: Stride,
}

impl Request {
    /// Whether it leaves every choice to the engine.
    pub(super) fn is_free(&self) -> bool {
        self.var.is_none() && self.case.is_none() && self.by.is_none()
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub state: State,
    pub summary: Summary,
    pub derivation: Vec<Inference>,
    /// What ended the shortening of the answer early.
    pub unshortened: Option<Stop>,
}

/// No moves means that simplifying alone removed the quantifiers.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The distinct variables and rules used; one that takes several at once lists all of its variables.
    pub moves: Vec<(Option<Var>, &'static Rule)>,
    /// Cases that were expanded.
    pub expanded: usize,
    /// Test points and other branches.
    pub branches: usize,
    /// Cases that were equal to earlier ones.
    pub repeated: usize,
    /// How far each decomposition that is shown has come.
    pub stages: Vec<Arc<FullCad>>,
    /// Some decomposition was too large to show.
    pub is_abridged: bool,
    /// A run from where the steps began has taken their place.
    pub is_shortcut: bool,
}

/// Why there is nothing to do.
#[derive(Clone, Debug)]
pub enum NoStep {
    Finished,
    Stuck(Obstacle),
    /// The variable is not bound, or not in the case asked for.
    NotBound(Var),
    NoSuchCase(CaseId),
    /// The case is done or dropped.
    Closed(CaseId),
    /// No case has the move that was asked for.
    Inapplicable,
}

/// Just the moves that are asked for, however long they take.
pub(super) fn plain_step(
    state: &State,
    settings: &Settings,
    request: Request,
) -> Result<Step, NoStep> {
    let mut stepper = Stepper::new(state, settings);
    let is_shown = |id| state.focus.as_ref().is_some_and(|focus| focus.case(id).is_some());
    let state = match request.case {
        Some(id) if is_shown(id) => state.clone(),
        _ => stepper.refocus(request.var)?,
    };
    let Some(focus) = &state.focus else {
        return Ok(stepper.end_at(state));
    };
    if let Some(id) = request.case {
        stepper.in_sweep(None).require(focus, id, request.var)?;
    }
    if request.by.is_some() {
        stepper.in_sweep(None);
    }
    let (mut frontier, mut cases) = (Frontier::default(), Vec::new());
    let is_asked = |case: &Case| request.case.is_none_or(|id| id == case.id);
    let asked =
        focus.cases.iter().filter(|case| is_asked(case) && !case.disjunct.vars.is_empty()).count();
    (stepper.stride, stepper.stage_allowance) =
        (request.stride, stage_allowance(settings, request.stride, asked));
    for case in focus.cases.iter() {
        let expanded = stepper.summary.expanded;
        budget::report(Progress::Substituting { expanded, open: asked.saturating_sub(expanded) });
        match is_asked(case).then(|| stepper.expand(case, request, &mut frontier)).flatten() {
            Some(children) => cases.extend(children),
            None => cases.push(case.clone()),
        }
    }
    if request.by.is_some() && stepper.summary.expanded == 0 {
        return Err(NoStep::Inapplicable);
    }
    stepper.summary.repeated = frontier.repeats;
    Ok(stepper.finish(&state, focus, cases))
}

/// For a decomposition in stages, where this many cases take a step.
fn stage_allowance(settings: &Settings, stride: Stride, cases: usize) -> u64 {
    let allowance = match (settings.strategy, stride) {
        (Strategy::Cad, Stride::Stage) => tuning::STAGE,
        _ if cases <= tuning::STAGED_CASES => tuning::BRIEF_STAGE,
        _ => 0,
    };
    allowance / cases.max(1) as u64
}

pub(super) struct Stepper<'a> {
    pub engine: Engine<'a>,
    pub state: &'a State,
    pub last_case: CaseId,
    summary: Summary,
    stride: Stride,
    stage_allowance: u64,
}

impl<'a> Stepper<'a> {
    pub fn new(state: &'a State, settings: &'a Settings) -> Self {
        let engine =
            Engine { assumed: state.assumed.clone(), ..Engine::new(&state.formula, settings) };
        let mut stepper = Stepper {
            engine,
            state,
            last_case: state.last_case,
            summary: Summary::default(),
            stride: Stride::default(),
            stage_allowance: 0,
        };
        state.focus.iter().for_each(|focus| stepper.stand_at(&focus.frame, &focus.path));
        stepper
    }

    /// A step takes one variable by substitution, unless that is stuck or too large.
    pub fn demand(&self, case: &Case) -> Demand {
        let (Disjunct { vars, body }, view) = (&case.disjunct, self.engine.view(&case.disjunct));
        if view.may_use(&cad::METHOD) && case.cad.as_ref().is_some_and(|cad| !cad.is_finished()) {
            return Demand::By(&cad::METHOD);
        }
        let is_outgrown =
            body.size() > tuning::OUTGROWN_ATOMS && body.free_vars().len() <= tuning::OUTGROWN_VARS;
        if is_outgrown && self.engine.sweep.falls_back() {
            return Demand::NoSubstitution;
        }
        let fits =
            |plan: Plan| plan.branches.len().saturating_mul(body.size()) <= tuning::STEP_ATOMS;
        match vars[..] {
            _ if vars.len() >= tuning::LOCAL_VARS => Demand::AnyMove,
            _ if vars.iter().filter_map(|&x| view.low_degree_plan(x)).any(fits) => {
                Demand::OneVariable
            }
            // With other variables left, the roots of a cubic would leave degrees that no move could take.
            [x] if view.may_use(&cubic::METHOD) && cubic::plan(&view, x).is_some_and(fits) => {
                Demand::By(&cubic::METHOD)
            }
            _ => Demand::AnyMove,
        }
    }

    pub fn turn<'c>(&self, case: &'c Case, demand: Demand, var: Option<Var>) -> Turn<'c> {
        let (disjunct, is_root, last) =
            (&case.disjunct, case.origin.is_none(), case.cad.as_deref());
        let search =
            if is_root && learn::is_large(&disjunct.formula()) { tuning::SEARCH_STEP } else { 0 };
        let allowance = Allowance { search, high_degree: u64::MAX, decomposition: u64::MAX };
        let stages = Some(Stages { last, stride: self.stride, allowance: self.stage_allowance });
        // A decomposition of one variable that is under way goes on with that.
        let levels = last.iter().filter(|cad| !cad.is_finished()).flat_map(|cad| &cad.levels);
        let bound: Vec<Var> = levels
            .filter(|(x, q)| q.is_some() && disjunct.vars.contains(x))
            .map(|level| level.0)
            .collect();
        let var = var
            .or(bound.first().copied().filter(|_| {
                bound.len() < disjunct.vars.len() && demand == Demand::By(&cad::METHOD)
            }));
        Turn {
            disjunct,
            is_root,
            demand,
            var,
            allowance,
            fewest_groups: 2,
            stages: stages.filter(|own| own.allowance > 0),
        }
    }

    /// Whether the present sweep has a move that leads somewhere. No dear one is made to find out.
    pub fn can_move(&self, case: &Case, var: Option<Var>) -> bool {
        let (view, vars) = (self.engine.view(&case.disjunct), &case.disjunct.vars);
        let has_plan = |x| view.may_use(&cad::METHOD) || view.plan(x).is_some();
        let resorts = |method: &Method| matches!(method.tactic, Tactic::LastResort(make) if make(&view).is_some());
        match var {
            Some(x) => vars.contains(&x) && has_plan(x),
            None if vars.is_empty() => false,
            None => {
                vars.iter().any(|&x| has_plan(x))
                    || self.block_method(case).is_some()
                    || view.usable().any(resorts)
            }
        }
    }

    fn require(&self, focus: &Focus, id: CaseId, var: Option<Var>) -> Result<(), NoStep> {
        let case = focus.case(id).ok_or(NoStep::NoSuchCase(id))?;
        let innermost = *case.disjunct.vars.last().ok_or(NoStep::Closed(id))?;
        if self.can_move(case, var) {
            return Ok(());
        }
        let x = var.unwrap_or(innermost);
        let obstacle = self.engine.diagnose(&case.disjunct, var);
        let obstacle = obstacle.filter(|_| case.disjunct.vars.contains(&x));
        Err(obstacle.map_or(NoStep::NotBound(x), NoStep::Stuck))
    }

    fn expand(
        &mut self,
        case: &Case,
        request: Request,
        frontier: &mut Frontier,
    ) -> Option<Vec<Arc<Case>>> {
        let (from, var) = (&case.disjunct, request.var);
        if from.vars.is_empty() || var.is_some_and(|x| !from.vars.contains(&x)) {
            return None;
        }
        let made = match (request.by, var) {
            (Some(by), _) => self.chosen(case, by, var),
            (None, Some(_)) => self.engine.expand(&self.turn(case, Demand::OneVariable, var)),
            (None, None) => self.engine.expand(&self.turn(case, self.demand(case), None)),
        }?;
        let made = self.engine.accept(made);
        self.summarise(&made);
        let (parent, mut children) = (Pending::root(from.clone()), Vec::new());
        for (child, disjunct) in made.disjuncts().enumerate() {
            let (repeats, origin) =
                (frontier.repeats, Origin { parent: case.id, made: made.clone(), child });
            frontier.push(vec![disjunct], &parent);
            children.extend(self.drain(frontier, repeats, Some(&origin)));
        }
        Some(children)
    }

    fn summarise(&mut self, made: &Move) {
        let vars = made.target.vars();
        for var in vars.iter().copied().map(Some).chain(vars.is_empty().then_some(None)) {
            if !self.summary.moves.contains(&(var, made.rule)) {
                self.summary.moves.push((var, made.rule));
            }
        }
        self.summary.stages.extend(made.justified().map(|Stage(cad)| cad.clone()));
        self.summary.is_abridged |= made.justified::<CadReport>().is_some();
        self.summary.expanded += 1;
        self.summary.branches += made.children.len();
    }

    /// A case for all that is open in the frontier. If all that has come since it had `repeats` was
    /// false, there is one dropped case to say so.
    pub fn drain(
        &mut self,
        frontier: &mut Frontier,
        repeats: usize,
        origin: Option<&Origin>,
    ) -> Vec<Arc<Case>> {
        let next = || Some(frontier.next(&mut self.engine)?.disjunct);
        let mut settled: Vec<Disjunct> = std::iter::from_fn(next).collect();
        if settled.is_empty() && frontier.repeats == repeats {
            settled.push(Disjunct::new(&[], Formula::constant(false)));
        }
        let sweep = self.engine.sweep;
        self.in_sweep(None);
        let cases = settled.into_iter().map(|disjunct| self.case(disjunct, origin)).collect();
        self.engine.sweep = sweep;
        cases
    }

    fn case(&mut self, disjunct: Disjunct, origin: Option<&Origin>) -> Arc<Case> {
        self.last_case.0 += 1;
        let mut case = Case::new(self.last_case, disjunct, Status::Open);
        case.origin = origin.cloned();
        case.cad = origin.and_then(|own| own.made.justified()).map(|Stage(cad)| cad.clone());
        case.status = match &case.disjunct.vars[..] {
            [] if case.disjunct.body.is_false() => Status::Dropped,
            [] => Status::Done,
            _ if self.can_move(&case, None) => Status::Open,
            _ => self.engine.diagnose(&case.disjunct, None).map_or(Status::Open, Status::Stuck),
        };
        Arc::new(case)
    }

    fn finish(mut self, state: &State, focus: &Focus, mut cases: Vec<Arc<Case>>) -> Step {
        if cases.iter().any(|case| case.disjunct.body.is_true()) {
            cases.retain(|case| case.disjunct.vars.is_empty());
        }
        let focus = Focus { cases: cases.into(), ..focus.clone() };
        let mut formula = focus.formula();
        self.engine.ambient.clear();
        if !focus.cases.iter().any(|case| matches!(case.status, Status::Open)) {
            formula = self.engine.gather(vec![formula]);
        }
        if formula.is_quantifier_free() && self.engine.settings.strategy == Strategy::Auto {
            formula = self.engine.shorten(&formula);
        }
        let (assumed, last_case) = (self.engine.assumed.clone(), self.last_case);
        self.end_at(State { formula, focus: Some(focus), assumed, last_case, ..state.clone() })
    }

    fn end_at(mut self, state: State) -> Step {
        self.engine.conclude(0, || (self.state.formula.clone(), state.formula.clone()));
        let Engine { record, unshortened, .. } = self.engine;
        Step { state, summary: self.summary, derivation: record.open, unshortened }
    }
}
