//! Names, assumptions and settings, and the questions that can be asked under them.

use std::sync::Arc;

use super::{Note, Options, OrderChoice, Outcome, Refusal, Shortfall};
use crate::budget::{self, Stop};
use crate::cad::FullCad;
use crate::check::{Effort, check};
use crate::derivation::{Recording, claims};
use crate::engine::{
    self, CaseId, End, Forecast, Model, NoStep, Offer, Request, Run, Settings, SimplifyLevel,
    State, Step,
};
use crate::logic::{Formula, Names};
use crate::methods::Method;
use crate::order::{Choice, Feature, Fork, Order, Watch};
use crate::syntax::{Notation, respelled};

/// Cheap to clone. Its questions run under the caller's budget, and need a deep stack.
#[derive(Clone, Debug, Default)]
pub struct Session {
    pub names: Arc<Names>,
    pub(super) settings: Settings,
    /// Whether the derivation goes to the checker, and not to the caller.
    pub(super) checks: bool,
    pub(super) from: Option<Notation>,
    /// Goes with every outcome.
    pub(super) caveat: Option<Note>,
}

impl Session {
    /// It assumes nothing yet, whatever `options.assume` says: that needs [`Session::assume_text`].
    pub fn new(names: Arc<Names>, options: &Options) -> Session {
        let recording = if options.check { Recording::Bounded } else { Recording::Off };
        let settings = Settings { recording, ..options.settings(&names) };
        Session { names, settings, checks: options.check, from: options.from, caveat: None }
    }

    /// Refuses an order with a misspelt name, which would silently differ from the one asked for.
    pub fn require_order(&self, options: &Options) -> Result<(), Refusal> {
        let OrderChoice::List(list) = &options.order else { return Ok(()) };
        let is_known = |name: &str| self.names.vars().any(|x| self.names.name(x) == name);
        list.iter().find(|name| !is_known(name)).map_or(Ok(()), |name| {
            Err(Refusal::because(format!("--order names `{name}`, which is not in the input")))
        })
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Hands so much of the derivation to the caller, unchecked.
    pub fn recording(self, recording: Recording) -> Session {
        Session { checks: false, ..self }.changed(|settings| settings.recording = recording)
    }

    pub fn unchecked(self) -> Session {
        self.recording(Recording::Off)
    }

    /// For an answer that has no place for further assumptions.
    pub fn assuming_no_more(self) -> Session {
        self.changed(|settings| settings.generic = false)
    }

    /// `assumptions` must have been through [`Session::assume`], or come from an outcome.
    pub fn relying_on(self, assumptions: Formula) -> Session {
        self.changed(|settings| settings.assumptions = assumptions)
    }

    pub fn ordered(self, order: Order) -> Session {
        self.changed(|settings| settings.order = order)
    }

    pub fn watched(self, watch: Arc<Watch>) -> Session {
        self.changed(|settings| settings.watch = Some(watch))
    }

    /// By the default strategy, which always finishes, for questions that the user did not ask.
    pub(super) fn complete(&self) -> Session {
        let (recording, assumptions) = (self.settings.recording, self.settings.assumptions.clone());
        Session {
            settings: Settings { recording, assumptions, ..Settings::default() },
            ..self.clone()
        }
    }

    fn changed(mut self, change: impl FnOnce(&mut Settings)) -> Session {
        change(&mut self.settings);
        self
    }

    /// An equivalent formula without quantifiers.
    pub fn eliminate(&self, formula: &Formula) -> Outcome<Formula> {
        self.outcome_of(formula, engine::eliminate)
    }

    pub(super) fn outcome_of(
        &self,
        formula: &Formula,
        run: fn(&Formula, &Settings) -> Run,
    ) -> Outcome<Formula> {
        let start = budget::work();
        let run = match budget::attempt(|| run(formula, &self.settings)) {
            Ok(run) => run,
            Err(stop) => return self.unanswered(formula, stop),
        };
        let result = match run.end {
            End::Answered => Ok(run.formula.clone()),
            End::Stuck(obstacle) => Err(Shortfall::Stuck(obstacle, run.strategy)),
            End::Stopped(stop) => Err(stop.into()),
        };
        self.concluded(Outcome {
            partial: result.is_err().then_some(run.formula),
            generic: run.assumed,
            notes: run.unshortened.map(Note::Unshortened).into_iter().collect(),
            stats: run.stats,
            work: budget::work() - start,
            derivation: run.derivation,
            ..self.outcome(result)
        })
    }

    /// The outcome of an elimination that handed nothing over.
    pub fn unanswered<T>(&self, formula: &Formula, stop: Stop) -> Outcome<T> {
        Outcome { partial: Some(formula.clone()), ..self.outcome(Err(stop.into())) }
    }

    /// Whether some values satisfy the assumptions and the formula.
    pub fn decide(&self, formula: &Formula) -> Outcome<bool> {
        let both = Formula::and([self.settings.assumptions.clone(), formula.clone()]);
        let sentence = Formula::exists(both.free_vars(), both);
        let outcome = self.clone().relying_on(Formula::constant(true)).eliminate(&sentence);
        let assumptions = self.settings.assumptions.clone();
        Outcome { assumptions, ..outcome.and_then(|truth| Ok(truth.is_true())) }
    }

    /// Such values, for the free and the outermost existential variables.
    pub fn model(&self, formula: &Formula) -> Outcome<Option<Model>> {
        self.outcome(engine::witness(formula, &self.settings).map_err(Shortfall::from))
    }

    /// One step from `state`, or why there is nothing to do.
    pub fn step(&self, state: &State, request: Request) -> Outcome<Result<Step, NoStep>> {
        let taken = budget::attempt(|| engine::step(state, &self.settings, request));
        let mut outcome = self.outcome(match taken {
            Ok(Err(NoStep::Stuck(at))) => Err(Shortfall::Stuck(at, self.settings.strategy)),
            taken => taken.map_err(Shortfall::from),
        });
        outcome.generic = state.assumed.clone();
        if let Ok(Ok(step)) = &mut outcome.result {
            outcome.generic = step.state.assumed.clone();
            outcome.notes.extend(step.unshortened.map(Note::Unshortened));
            outcome.derivation = std::mem::take(&mut step.derivation);
        }
        self.concluded(outcome)
    }

    /// The same formula, with the focus on the block that the next step takes, if there is one.
    pub fn upcoming(&self, state: &State) -> State {
        engine::upcoming(state, &self.settings)
    }

    /// The variable table of a case, as the next step will see it; the first row is its pick.
    pub fn choices(&self, state: &State, case: CaseId) -> Vec<Choice> {
        engine::choices(state, case, &self.settings)
    }

    /// A method that would take the whole case, where the next step takes one variable.
    pub fn offer(&self, state: &State, case: CaseId) -> Option<&'static Method> {
        engine::offer(state, case, &self.settings)
    }

    pub fn moves(&self, state: &State, case: CaseId) -> Vec<Offer> {
        engine::moves(state, case, &self.settings)
    }

    /// For each variable that stood to choose there.
    pub fn measure(&self, fork: &Fork, features: &[Feature]) -> Vec<Vec<f64>> {
        engine::measure(fork, features, &self.settings)
    }

    /// What to expect of the step from [`Session::upcoming`], if that is long.
    pub fn forecast(&self, upcoming: &State) -> Option<Forecast> {
        engine::forecast(upcoming, &self.settings)
    }

    /// A whole decomposition, if the formula has a variable.
    pub fn full_cad(&self, formula: &Formula) -> Option<FullCad> {
        engine::full_cad(formula, &self.settings)
    }

    /// At the `full` level, whatever the setting.
    pub fn simplify(&self, formula: &Formula) -> Formula {
        engine::simplify(formula, &Settings { level: SimplifyLevel::Full, ..self.settings.clone() })
    }

    pub fn minimize(&self, formula: &Formula) -> Formula {
        engine::minimize(formula, &self.settings)
    }

    /// Tells of the variables of `printed` that `notation` cannot call by their own names.
    pub fn spelling_note(&self, printed: &[&Formula], notation: Notation) -> Option<String> {
        let changes: Vec<String> = (respelled(&self.names, notation).into_iter())
            .filter(|(x, _)| printed.iter().any(|formula| formula.mentions(*x)))
            .map(|(x, spelling)| format!("`{}` is written `{spelling}`", self.names.name(x)))
            .collect();
        (!changes.is_empty()).then(|| format!("in {}, {}", notation.name(), changes.join(", ")))
    }

    pub(super) fn outcome<T>(&self, result: Result<T, Shortfall>) -> Outcome<T> {
        Outcome::new(result, &self.settings.assumptions)
    }

    /// Completes what the outcome rests on, and checks it if that was asked for.
    pub(super) fn concluded<T>(&self, mut outcome: Outcome<T>) -> Outcome<T> {
        let generic = outcome.generic.iter().cloned().map(Formula::from);
        outcome.assumptions = Formula::and([outcome.assumptions].into_iter().chain(generic));
        outcome.notes.extend(self.caveat);
        if self.checks {
            let report = check(&claims(&std::mem::take(&mut outcome.derivation)), Effort::Quick);
            match &report.fault {
                Some(fault) => {
                    outcome.result = Err(Shortfall::Fault(fault.describe(&self.names)));
                    outcome.partial = None;
                }
                None => outcome.checks.push(report),
            }
        }
        outcome
    }
}
