//! What the engine does for a method: it solves a subproblem, and orders the variables of a decomposition.

use rustc_hash::FxHashMap;

use super::strategy::Sweep;
use super::{Engine, Settings};
use crate::algebra::Var;
use crate::budget::{self, Stop};
use crate::cad::{CadProblem, FullCad};
use crate::derivation::{Disjunct, Inference};
use crate::logic::{Formula, Prenex, Temporaries};
use crate::methods::cad::{self, Stride};
use crate::methods::{Host, Subproblem, View};
use crate::order::{self, Choice, Feature, Fork, Order, Projection};

/// The search recurses once for each variable.
const MAX_LEVELS: usize = 20_000;

impl Host for Engine<'_> {
    fn solve(
        &self,
        Subproblem { formula, context, methods, recording, leading }: Subproblem,
    ) -> (Formula, Vec<Inference>) {
        let mut settings =
            Settings { assumptions: context, generic: false, recording, ..self.settings.clone() };
        // The user's order knows variables by their names.
        if !leading.is_empty() {
            (settings.order, settings.watch) = (Order::Explicit(leading), None);
        } else if formula.vars().any(Temporaries::includes) {
            (settings.order, settings.watch) = (Order::default(), None);
        }
        let mut engine = Engine::new(&formula, &settings);
        let simpler = engine.tidy(&formula);
        let result = engine.follow(&simpler, None, &[Sweep::of(methods)]);
        engine.stopped.inspect(|&stop| budget::halt(stop));
        (result, engine.record.open)
    }

    fn ordered(&self, formula: &Formula) -> CadProblem {
        self.ranked_problem(formula, self.sweep.projection).0
    }
}

/// All stages of a decomposition. `None` if the formula has no variable.
pub fn full_cad(formula: &Formula, settings: &Settings) -> Option<FullCad> {
    let (engine, whole) = (Engine::new(formula, settings), Disjunct::new(&[], formula.clone()));
    let (problem, _) = engine.ranked_problem(formula, Projection::default());
    (!problem.levels.is_empty())
        .then(|| cad::advance(&engine.view(&whole), &problem, None, Stride::Whole).0)
}

/// The variables of a block in the order in which a decomposition lifts them.
pub fn lifting_order(vars: &[Var], body: &Formula, projection: Projection) -> Vec<Var> {
    let (settings, block) = (Settings::default(), Disjunct::new(vars, body.clone()));
    let engine = Engine::new(body, &settings);
    let choices = engine.ranker(&engine.view(&block)).rank_for_projection(projection);
    choices.into_iter().rev().map(|choice| choice.var).collect()
}

/// For each variable that stood to choose at a fork, the values that an order would get there.
pub fn measure(fork: &Fork, features: &[Feature], settings: &Settings) -> Vec<Vec<f64>> {
    let engine = Engine::new(&fork.disjunct.body, settings);
    let view =
        View::new(&fork.disjunct, fork.context.clone(), fork.methods, &engine.options, &engine);
    let plan = |x, rule| if rule == &cad::METHOD.rule { None } else { view.plan(x) };
    fork.rivals
        .iter()
        .map(|&(x, rule)| order::measure(&view, x, plan(x, rule).as_ref(), features))
        .collect()
}

impl Engine<'_> {
    /// The variable table of a decomposition, in the order of projection. Each variable is there once.
    pub(super) fn projection_order(&self, formula: &Formula) -> Vec<Choice> {
        let (problem, choices) = self.ranked_problem(formula, self.sweep.projection);
        choices
            .into_iter()
            .rev()
            .filter(|choice| !problem.originals.contains_key(&choice.var))
            .collect()
    }

    /// With a choice for each level.
    pub(super) fn ranked_problem(
        &self,
        formula: &Formula,
        projection: Projection,
    ) -> (CadProblem, Vec<Choice>) {
        let (mut spare, mut originals) = (Temporaries::beyond(formula), FxHashMap::default());
        let prenex = Prenex::of(formula, &mut |x| {
            let copy = spare.take()?;
            originals.insert(copy, originals.get(&x).copied().unwrap_or(x));
            Ok(copy)
        });
        let Prenex { prefix, matrix } = prenex.unwrap_or_else(|_| budget::halt(Stop::Memory));
        let free = formula.free_vars();
        if free.len() + formula.quantifiers() > MAX_LEVELS {
            budget::halt(Stop::Memory);
        }
        let relevant =
            |fact: &&Formula| fact.free_vars().iter().all(|x| free.binary_search(x).is_ok());
        let care = Formula::and(self.context().conjuncts().iter().filter(relevant).cloned());
        let blocks = std::iter::once((None, free))
            .chain(prefix.into_iter().map(|(q, vars)| (Some(q), vars)));
        // An order knows variables by their names, so the copies of a binder are ranked as that binder.
        let original = |x| originals.get(&x).copied().unwrap_or(x);
        let named = if originals.is_empty() { matrix.clone() } else { matrix.renamed(&original) };
        let ranked = |(q, vars): (_, Vec<Var>)| {
            let (mut copies, mut block) = (FxHashMap::<Var, Vec<Var>>::default(), Vec::new());
            for x in vars {
                let own = copies.entry(original(x)).or_default();
                block.extend(own.is_empty().then(|| original(x)));
                own.push(x);
            }
            let block = Disjunct { vars: block, body: named.clone() };
            let choices =
                self.ranker(&self.view(&block)).rank_for_projection(projection).into_iter().rev();
            choices.flat_map(move |own| {
                copies[&own.var]
                    .clone()
                    .into_iter()
                    .map(move |var| ((var, q), Choice { var, ..own.clone() }))
            })
        };
        let (levels, choices) = blocks.flat_map(ranked).unzip();
        (CadProblem { levels, matrix, care, originals }, choices)
    }
}
