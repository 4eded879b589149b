//! The one engine. A block's body is a frontier of disjuncts, and `expand` takes one of them a move
//! further, by one of the methods. Two schedulers call it: `step` goes once across the open
//! disjuncts, and `search` goes depth first to the end. A portfolio shares out work between runs.
//!
//! A universal block is `not exists not`.

mod auto;
mod certified;
mod expand;
mod focus;
mod forecast;
mod frontier;
mod host;
mod incremental;
mod moves;
mod obstacle;
mod portfolio;
mod preview;
mod run;
mod search;
mod settings;
mod shorten;
mod state;
mod stats;
mod step;
mod strategy;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use auto::step;
pub(crate) use certified::{Reduced, Reduction, by_identity, reduce};
pub(crate) use forecast::{Forecast, Growth, forecast};
pub(crate) use host::{full_cad, lifting_order, measure};
pub(crate) use incremental::{decide_incrementally, learns};
pub(crate) use moves::{By, Offer, moves};
pub(crate) use obstacle::{Cause, Obstacle};
pub(crate) use portfolio::Portfolio;
pub(crate) use preview::{choices, offer, upcoming};
pub(crate) use run::{End, Run, eliminate};
pub(crate) use settings::Settings;
pub(crate) use shorten::minimize;
pub(crate) use state::{Case, CaseId, Focus, Origin, State, Status};
pub(crate) use stats::Stats;
pub(crate) use step::{NoStep, Request, Step, Summary};
pub(crate) use strategy::Strategy;
pub(crate) use witness::{Model, open, witness};

pub(crate) use crate::simplify::SimplifyLevel;

use std::sync::Arc;

use crate::budget::Stop;
use crate::derivation::{Disjunct, Grounds, Inference, Move, Recorder};
use crate::logic::{Atom, Claim, Formula};
use crate::methods::{self, Method, View};
use crate::order::{Ranker, Rules};

/// Simplifies at the level, and under the assumptions, of `settings`.
pub(crate) fn simplify(formula: &Formula, settings: &Settings) -> Formula {
    crate::simplify::simplify(formula, &settings.assumptions, settings.simplifier())
}

/// What one run or step knows and has recorded.
#[derive(Clone)]
struct Engine<'a> {
    settings: &'a Settings,
    options: methods::Options,
    sweep: strategy::Sweep,
    /// What generic elimination has assumed.
    assumed: Vec<Atom>,
    /// Atoms that hold wherever the present block matters.
    ambient: Vec<Formula>,
    record: Recorder,
    stats: Stats,
    obstacle: Option<Obstacle>,
    stopped: Option<Stop>,
    unshortened: Option<Stop>,
    /// The truth of independent groups without parameters, and its derivation if that is needed again.
    decided: rustc_hash::FxHashMap<Disjunct, (Formula, Vec<Inference>)>,
}

impl<'a> Engine<'a> {
    fn new(formula: &Formula, settings: &'a Settings) -> Self {
        Engine {
            settings,
            options: settings.for_methods(formula),
            sweep: settings.strategy.fullest_sweep(),
            assumed: Vec::new(),
            ambient: Vec::new(),
            record: Recorder::new(settings.recording),
            stats: Stats::default(),
            obstacle: None,
            stopped: None,
            unshortened: None,
            decided: Default::default(),
        }
    }

    fn view<'v>(&'v self, disjunct: &'v Disjunct) -> View<'v> {
        View::new(disjunct, self.context(), self.sweep.methods, &self.options, self)
    }

    fn ranker<'v>(&'v self, view: &'v View) -> Ranker<'v> {
        let Settings { strategy, order, watch, .. } = self.settings;
        let rules = if *strategy == Strategy::Adaptive { Rules::Ranked } else { Rules::Alike };
        Ranker { view, order, rules, watch: watch.as_deref() }
    }

    fn may_use(&self, method: &Method) -> bool {
        self.sweep.methods.contains(method) && self.options.allow(method)
    }

    /// All that may be relied on at the present place.
    fn context(&self) -> Formula {
        context(self.settings, &self.assumed, &self.ambient)
    }

    /// Simplifies, as an inference of its own.
    fn tidy(&mut self, formula: &Formula) -> Formula {
        self.record.simplify(formula, self.context(), self.options.simplifier)
    }

    /// Where the parts of the next inference will start.
    fn mark(&self) -> usize {
        self.record.open.len()
    }

    /// Records an inference whose parts are those from `mark` on.
    fn infer(
        &mut self,
        mark: usize,
        label: &'static str,
        grounds: fn(Arc<[Inference]>) -> Grounds,
        sides: impl FnOnce() -> (Formula, Formula),
    ) {
        self.record.add(mark, |parts| {
            let (context, (before, after)) =
                (context(self.settings, &self.assumed, &self.ambient), sides());
            Inference { claim: Claim { context, before, after, label }, grounds: grounds(parts) }
        });
    }

    fn conclude(&mut self, mark: usize, sides: impl FnOnce() -> (Formula, Formula)) {
        self.infer(mark, "logic", Grounds::Logic, sides);
    }

    /// Records a move, and what it assumes.
    fn accept(&mut self, made: Move) -> Arc<Move> {
        for atom in &made.assumed {
            if !self.assumed.contains(atom) {
                self.assumed.push(atom.clone());
            }
        }
        let (made, context) =
            (Arc::new(made), || context(self.settings, &self.assumed, &self.ambient));
        self.record.moved(context, &made, self.options.simplifier);
        made
    }
}

fn context(settings: &Settings, assumed: &[Atom], ambient: &[Formula]) -> Formula {
    let assumed = assumed.iter().cloned().map(Formula::from);
    Formula::and(
        [settings.assumptions.clone()].into_iter().chain(assumed).chain(ambient.iter().cloned()),
    )
}
