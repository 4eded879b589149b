//! Everything that must agree about one formula.

use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use fastrand::Rng;

use super::generate::{NAMES, Profile};
use super::tree::{BOOLEANS, Prop};
use super::z3::{Verdict, Z3};
use crate::algebra::{Poly, Signs};
use crate::budget::{Budget, Stop};
use crate::check::{Effort, check, decide, unbind};
use crate::derivation::{Recording, claims};
use crate::engine::{
    End, Request, Settings, SimplifyLevel, State, Strategy, eliminate, step, witness,
};
use crate::logic::{Claim, Formula, Names, Sort};
use crate::methods::Technique;
use crate::order::Order;
use crate::syntax::testing::{parse_with, show};
use crate::syntax::{Notation, print};

/// For one elimination. The paper's strategies blow up on a few formulas, which must not set the pace.
const WORK: u64 = 150_000;
/// For the default settings, whose answer the others are held against.
const REFERENCE_WORK: u64 = 1_500_000;
const RESULT_CHECK_WORK: u64 = 150_000;
const STEP_CHECK_WORK: u64 = 30_000;
const MAX_STEPS: usize = 12;
const Z3_LIMIT: Duration = Duration::from_millis(60);

/// What a run compared, so that it cannot pass by doing nothing.
#[derive(Debug, Default)]
pub struct Tally {
    pub answered_formulas: u64,
    runs: usize,
    answered_runs: usize,
    claims_decided: usize,
    claims_sampled: usize,
    claims_skipped: usize,
    witnesses: usize,
    z3_agreed: usize,
    z3_gave_up: usize,
}

/// A script that shows the failure, with what went wrong in comments.
type Failure = String;

pub struct Trial<'a> {
    prop: &'a Prop,
    formula: Formula,
    names: Names,
    /// The first answer that holds everywhere.
    reference: Option<Formula>,
    /// Results that have been compared already.
    seen: Vec<(Formula, Formula)>,
    tally: &'a mut Tally,
}

fn within<T>(work: u64, task: impl FnOnce() -> T) -> Result<T, Stop> {
    Budget { work: Some(work), ..Budget::default() }.run(task)
}

impl Trial<'_> {
    /// The settings depend on the seed alone, so they stay while the formula shrinks.
    pub fn run(
        prop: &Prop,
        profile: Profile,
        seed: u64,
        z3: Option<&mut Z3>,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        let mut names = Names::default();
        let formula = parse_with(&prop.to_string(), &mut names);
        let mut trial = Trial { prop, formula, names, reference: None, seen: Vec::new(), tally };
        let mut rng = Rng::with_seed(!seed);
        let strategies = match profile {
            Profile::Mixed | Profile::Gates => &Strategy::ALL[..],
            Profile::HighDegree => &[Strategy::Vs, Strategy::Cad],
        };
        trial.under(
            &Settings { recording: Recording::Bounded, ..Settings::default() },
            Trial::eliminate,
        )?;
        for &strategy in strategies {
            trial.under(&random_settings(strategy, &mut rng), Trial::eliminate)?;
        }
        let mut any = || random_settings(strategies[rng.usize(..strategies.len())], &mut rng);
        trial.under(&any(), Trial::eliminate_negation)?;
        trial.under(&any(), Trial::step_through)?;
        trial.under(
            &Settings {
                generic: seed.is_multiple_of(2),
                assumptions: trial.assumption(seed),
                ..any()
            },
            Trial::eliminate,
        )?;
        trial.under(&Settings::default(), Trial::find_witness)?;
        trial.tally.answered_formulas += u64::from(trial.reference.is_some());
        z3.map_or(Ok(()), |z3| trial.under(&Settings::default(), |trial, _| trial.ask(z3)))
    }

    fn under(
        &mut self,
        settings: &Settings,
        test: impl FnOnce(&mut Self, &Settings) -> Result<(), String>,
    ) -> Result<(), Failure> {
        let outcome = catch_unwind(AssertUnwindSafe(|| test(self, settings)));
        outcome
            .unwrap_or_else(|_| Err("it panics".into()))
            .map_err(|reason| self.script(settings, &reason))
    }

    fn assumption(&self, seed: u64) -> Formula {
        let signs = Signs::RELATIONS[(seed / 2 % 6) as usize];
        let first = self.formula.free_vars().first().copied();
        let about = |x| Formula::atom(&Poly::var(x), signs);
        let fact = first.map(|x| match self.names.sort(x) {
            Sort::Real => about(x),
            Sort::Bool => Formula::proposition(x, seed % 4 < 2),
        });
        fact.unwrap_or(Formula::constant(true))
    }

    fn eliminate(&mut self, settings: &Settings) -> Result<(), String> {
        let work = if self.seen.is_empty() { REFERENCE_WORK } else { WORK };
        let Ok(outcome) = within(work, || eliminate(&self.formula, settings)) else {
            return Ok(());
        };
        if matches!(outcome.end, End::Stuck(_))
            && matches!(settings.strategy, Strategy::Cad | Strategy::Auto)
        {
            return Err("a complete strategy is stuck".into());
        }
        let assumed = outcome.assumed.into_iter().map(Formula::from);
        self.compare(Formula::and(assumed.chain([settings.assumptions.clone()])), outcome.formula)?;
        self.check(&claims(&outcome.derivation), STEP_CHECK_WORK)
    }

    fn eliminate_negation(&mut self, settings: &Settings) -> Result<(), String> {
        let negation = parse_with(&format!("not ({})", self.prop), &mut self.names);
        let Ok(outcome) = within(WORK, || eliminate(&negation, settings)) else { return Ok(()) };
        let result = outcome.formula.negated();
        self.compare(Formula::constant(true), result)
            .map_err(|reason| format!("on the negation: {reason}"))
    }

    fn step_through(&mut self, settings: &Settings) -> Result<(), String> {
        let (mut state, mut derivation) = (State::new(self.formula.clone()), Vec::new());
        let _ = within(WORK, || {
            for _ in 0..MAX_STEPS {
                let Ok(next) = step(&state, settings, Request::default()) else { break };
                derivation.extend(next.derivation);
                state = next.state;
            }
        });
        let compared = self.compare(Formula::constant(true), state.formula.clone());
        compared
            .and_then(|()| self.check(&claims(&derivation), STEP_CHECK_WORK))
            .map_err(|reason| format!("by :step: {reason}"))
    }

    fn find_witness(&mut self, settings: &Settings) -> Result<(), String> {
        let budget = Budget { work: Some(WORK), ..Budget::default() };
        match budget.run(|| witness(&self.formula, settings)) {
            Ok(Ok(Some(mut model))) => {
                let body =
                    model.vars.iter().fold(self.formula.clone(), |body, &x| unbind(&body, x));
                let holds = within(WORK, || decide(&body, &mut model.point));
                self.tally.witnesses += usize::from(holds == Ok(true));
                if holds == Ok(false) {
                    Err(":witness gives values that do not satisfy it".into())
                } else {
                    Ok(())
                }
            }
            Ok(Ok(None)) => {
                let compared = self.compare(Formula::constant(true), Formula::constant(false));
                compared.map_err(|reason| format!(":witness finds no values: {reason}"))
            }
            // A contest rounds its shares down, so it can stop a few units short of the limit.
            _ if budget.monitor.work() + 20 < WORK => {
                Err(":witness gives up with work to spare".into())
            }
            _ => Ok(()),
        }
    }

    /// Holds a result against the first answer, or against the input until there is one.
    fn compare(&mut self, context: Formula, result: Formula) -> Result<(), String> {
        self.tally.runs += 1;
        self.tally.answered_runs += usize::from(result.is_quantifier_free());
        let before = self.reference.clone().unwrap_or_else(|| self.formula.clone());
        if result.is_quantifier_free() && context.is_true() {
            self.reference.get_or_insert(result.clone());
        }
        if self.seen.contains(&(context.clone(), result.clone())) {
            return Ok(());
        }
        self.seen.push((context.clone(), result.clone()));
        self.check(
            &[Claim { context, before, after: result, label: "whole run" }],
            RESULT_CHECK_WORK,
        )
    }

    fn check(&mut self, claims: &[Claim], work: u64) -> Result<(), String> {
        let report =
            within(work, || check(claims, Effort::Quick)).expect("the checker catches a stop");
        self.tally.claims_decided += report.decided;
        self.tally.claims_sampled += report.sampled;
        self.tally.claims_skipped += report.skipped();
        report.fault.map_or(Ok(()), |fault| Err(fault.describe(&self.names)))
    }

    fn ask(&mut self, z3: &mut Z3) -> Result<(), String> {
        let Some(answer) = &self.reference else { return Ok(()) };
        let differ =
            format!("(xor {} {})", self.prop.smt(), print(answer, &self.names, Notation::Smt2));
        let names: Vec<String> = NAMES.iter().chain(&BOOLEANS).map(char::to_string).collect();
        match z3.solve(&names, &differ, Z3_LIMIT) {
            Verdict::Sat => return Err(format!("Z3 refutes {}", show(answer, &self.names))),
            Verdict::Unsat => self.tally.z3_agreed += 1,
            Verdict::Unknown => self.tally.z3_gave_up += 1,
        }
        Ok(())
    }

    fn script(&self, settings: &Settings, reason: &str) -> Failure {
        let mut script: String = reason.lines().map(|line| format!("# {line}\n")).collect();
        let seed = if let Order::Random(seed) = settings.order {
            format!(" {seed}")
        } else {
            String::new()
        };
        let _ = writeln!(
            script,
            ":strategy {}\n:order {}{seed}",
            settings.strategy.name(),
            settings.order.name()
        );
        let _ = writeln!(script, ":set simplify {}", settings.level.name());
        for technique in Technique::all().into_iter().filter(|&t| !settings.techniques.has(t)) {
            let _ = writeln!(script, ":set {} off", technique.name);
        }
        if settings.generic {
            script += ":set generic on\n";
        }
        let _ = writeln!(script, "{}", self.prop);
        if !settings.assumptions.is_true() {
            let _ = writeln!(script, ":assume {}", show(&settings.assumptions, &self.names));
        }
        script + ":run"
    }
}

fn random_settings(strategy: Strategy, rng: &mut Rng) -> Settings {
    let order = match &Order::NAMED[rng.usize(..Order::NAMED.len())] {
        Order::Random(_) => Order::Random(rng.u64(..100)),
        order => order.clone(),
    };
    let level = if rng.bool() {
        SimplifyLevel::default()
    } else {
        SimplifyLevel::ALL[rng.usize(..SimplifyLevel::ALL.len())]
    };
    let recording = if rng.u32(..4) == 0 { Recording::Bounded } else { Recording::Off };
    let mut settings = Settings { strategy, order, level, recording, ..Settings::default() };
    let odds = [1, 4, 8][rng.usize(..3)];
    Technique::all()
        .into_iter()
        .for_each(|technique| settings.techniques.set(technique, rng.u32(..16) >= odds));
    settings
}
