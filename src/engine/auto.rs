//! The portfolios of the `auto` strategy. Substitution can make a problem harder for a decomposition,
//! so a run has several configurations compete. Steps follow one, until they have cost too much.

use super::portfolio::Portfolio;
use super::state::SteppingCost;
use super::step::plain_step;
use super::strategy::{
    AFTER_AFFINE, AFTER_ALL, AFTER_EXPLICIT, AFTER_LINEAR, AFTER_RATIONAL, AFTER_SHADOWS, COVERING,
    EXPLICIT, IDENTITY, LEARNING, Sweep, VS_THEN_CAD,
};
use super::{Engine, NoStep, Request, Settings, State, Step, Strategy, Summary, eliminate};
use crate::algebra::Signs;
use crate::budget::{self, tuning};
use crate::derivation::Disjunct;
use crate::linear::Constraint;
use crate::logic::{Formula, Kind, case_count};
use crate::methods::cases::is_solvable;
use crate::methods::{cover, identity, learn};
use crate::order::Projection::{Brown, Gmods, Triangular};

/// In the order of [`tuning::SENTENCE_WEIGHTS`].
const FOR_SENTENCES: [Sweep; 5] = [
    VS_THEN_CAD,
    AFTER_AFFINE.projecting(Gmods),
    AFTER_AFFINE.projecting(Triangular),
    AFTER_LINEAR.projecting(Brown),
    AFTER_RATIONAL.projecting(Gmods),
];

/// In the order of [`tuning::PARAMETER_WEIGHTS`].
const FOR_PARAMETERS: [Sweep; 5] = [
    VS_THEN_CAD,
    AFTER_RATIONAL.projecting(Gmods),
    AFTER_LINEAR.projecting(Triangular),
    AFTER_ALL.projecting(Gmods),
    AFTER_EXPLICIT.projecting(Triangular),
];

impl Engine<'_> {
    /// `formula` is the `question`, simplified.
    pub(super) fn compete(&mut self, formula: &Formula, question: &Formula) -> Formula {
        if formula.is_quantifier_free() {
            return formula.clone();
        }
        let Some((result, winner)) = self.portfolio(formula, question).run() else {
            return formula.clone();
        };
        *self = winner;
        result
    }

    fn portfolio<'p>(
        &'p self,
        formula: &'p Formula,
        question: &'p Formula,
    ) -> Portfolio<'p, (Formula, Self)> {
        let (is_sentence, mut atoms) = (formula.free_vars().is_empty(), formula.size() as u64);
        let (sweeps, weights, quick) = match is_sentence {
            true => (FOR_SENTENCES, tuning::SENTENCE_WEIGHTS, 2),
            false => (FOR_PARAMETERS, tuning::PARAMETER_WEIGHTS, 1),
        };
        let mut all: Vec<(Sweep, u64)> = sweeps.into_iter().zip(weights).collect();
        if is_sentence
            && self.options.allow(&learn::METHOD)
            && learn::is_large(formula)
            && learn::applies(formula)
        {
            if let Some(more) = enumeration_weight(formula) {
                all.iter_mut().for_each(|(_, weight)| *weight *= more);
                // Few atoms mostly go in the head start of another configuration.
                all.insert(
                    if formula.size() < tuning::LEARNT_ATOMS { quick } else { 0 },
                    (LEARNING, 1),
                );
                // What a head start has learnt is lost, so this one is short.
                atoms = atoms.min(tuning::LONG_FORMULA);
            } else {
                all.push((LEARNING, tuning::LEARNING_WEIGHT));
            }
        } else if self.can_cover(formula) {
            all.push((COVERING, tuning::COVERING_WEIGHT));
        }
        if is_sentence
            && self.options.allow(&learn::METHOD)
            && learn::is_large(formula)
            && compares_shadows(formula)
        {
            // A decomposition gains nothing from linearity.
            all.retain(|(sweep, _)| [LEARNING, VS_THEN_CAD].contains(sweep));
            all.iter_mut().for_each(|(_, weight)| *weight = tuning::MAX_ENUMERATION_WEIGHT);
            all.push((AFTER_SHADOWS, 1));
        }
        if !is_sentence && formula.size() as u64 > tuning::LONG_FORMULA && formula.is_linear() {
            // The others differ only in how they decompose. The last takes nested blocks as one polyhedron.
            let useful = [COVERING, VS_THEN_CAD, AFTER_EXPLICIT.projecting(Triangular)];
            all.retain(|(sweep, _)| useful.contains(sweep));
        }
        if !is_sentence && has_finite_fibres(formula) {
            let triangular = all.iter_mut().find(|(sweep, _)| sweep.projection == Triangular);
            triangular.into_iter().for_each(|(_, weight)| *weight = tuning::TRIANGULAR_WEIGHT);
        }
        let task = |sweep| move || Some(self.configured(formula, sweep));
        let early = all[..quick].iter().zip(1..);
        let portfolio = early.fold(Portfolio::new(), |p, (&(sweep, _), n)| {
            p.head_start(n * head_start(atoms), task(sweep))
        });
        let portfolio =
            all.into_iter().fold(portfolio, |p, (sweep, weight)| p.weighted(weight, task(sweep)));
        // Simplifying can hide the symmetry of an inequality.
        match self.options.allow(&identity::METHOD) && identity::applies(question) {
            true => portfolio.weighted(tuning::IDENTITY_WEIGHT, || self.by_identity(question)),
            false => portfolio,
        }
    }

    /// The truth of a long linear sentence, if a search in it as it stands finds that. Simplifying
    /// mostly takes longer than the search, and copies the parts that its clauses would share.
    pub(super) fn learnt_at_once(&mut self, question: &Formula) -> Option<Formula> {
        let Kind::Quantified(quantifier, vars, body) = question.kind() else { return None };
        let is_apt = self.settings.strategy == Strategy::Auto
            && self.options.allow(&learn::METHOD)
            && body.size() as u64 > tuning::LONG_FORMULA
            && body.is_linear()
            && body
                .subformulas()
                .all(|f| !matches!(f.kind(), Kind::Quantified(q, ..) if q != quantifier))
            && question.free_vars().is_empty();
        let disjunct = is_apt.then(|| Disjunct::new(vars, quantifier.flip(body)))?;
        // Simplifying tightens the bounds of such a programme, on which its search depends.
        if crate::learn::is_mixed_integer(&disjunct.body) {
            return None;
        }
        let made = budget::limited(tuning::FIRST_SEARCH, || learn::make(&self.view(&disjunct)))??;
        self.stats.count(&made);
        Some(quantifier.flip(&self.accept(made).result()))
    }

    /// The truth of a sentence that is one block, and the engine that has recorded it.
    pub(super) fn by_identity(&self, sentence: &Formula) -> Option<(Formula, Self)> {
        let Kind::Quantified(quantifier, vars, body) = sentence.kind() else { return None };
        let (mut engine, disjunct) = (
            Engine { sweep: IDENTITY, ..self.clone() },
            Disjunct::new(vars, quantifier.flip(body)),
        );
        let made = identity::make(&engine.view(&disjunct))?;
        engine.stats.count(&made);
        let truth = quantifier.flip(&engine.accept(made).result());
        Some((truth, engine))
    }

    fn can_cover(&self, formula: &Formula) -> bool {
        let has_many = |part: &Formula| match part.kind() {
            Kind::Quantified(q, _, body) if body.is_quantifier_free() => {
                cover::has_many_cases(&q.flip(body))
            }
            _ => false,
        };
        self.options.allow(&cover::METHOD)
            && !self.settings.generic
            && formula.subformulas().any(has_many)
    }

    /// The result of one configuration, and the engine that has recorded it.
    pub(super) fn configured(&self, formula: &Formula, sweep: Sweep) -> (Formula, Self) {
        let mut engine = self.clone();
        let opening = (!sweep.is_outermost_first()).then_some(EXPLICIT);
        let result = engine.follow(formula, opening, &[sweep]);
        engine.stopped.inspect(|&stop| budget::halt(stop));
        (result, engine)
    }
}

/// Whether it has several bound variables, and as many equations of a degree beyond substitution.
fn has_finite_fibres(formula: &Formula) -> bool {
    let equations =
        formula.atoms().filter(|atom| atom.signs() == Signs::EQ && atom.poly().total_degree() > 2);
    formula.quantifiers() > 1 && equations.count() >= formula.quantifiers()
}

/// Whether there are blocks within a block, and each of those is one polyhedron.
fn compares_shadows(sentence: &Formula) -> bool {
    let Kind::Quantified(_, _, body) = sentence.kind() else {
        return sentence.children().iter().any(compares_shadows);
    };
    let is_convex = |part: &Formula| match part.kind() {
        Kind::Quantified(q, _, own) => Constraint::all_of(&q.flip(own)).is_some(),
        _ => true,
    };
    !body.is_quantifier_free() && body.is_linear() && body.subformulas().all(is_convex)
}

/// How much less the other configurations get than learning, unless they are the likelier to win.
fn enumeration_weight(sentence: &Formula) -> Option<u64> {
    let by_length =
        tuning::ENUMERATION_WEIGHT * (sentence.size() as u64).div_ceil(tuning::LONG_FORMULA);
    let weight = by_length.clamp(tuning::ENUMERATION_WEIGHT, tuning::MAX_ENUMERATION_WEIGHT);
    let body = match sentence.kind() {
        Kind::Quantified(q, _, body) if body.is_quantifier_free() => q.flip(body),
        _ => return Some(weight),
    };
    if body.is_linear() {
        return Some(tuning::MAX_ENUMERATION_WEIGHT);
    }
    let is_simple =
        body.size() as u64 <= tuning::LONG_FORMULA && case_count(&body) < tuning::COVERED_CASES;
    (!(is_simple && body.atoms().any(|atom| is_solvable(atom, |_| true)))).then_some(weight)
}

fn head_start(atoms: u64) -> u64 {
    let weighted = atoms + 3 * atoms.saturating_sub(tuning::LONG_FORMULA);
    tuning::HEAD_START + tuning::HEAD_START_AN_ATOM * weighted
}

/// Once the steps under `auto` have taken long, a run from their start gets one try, so that Enter
/// finishes what a run does. It is never tried against the user's own choice.
pub fn step(state: &State, settings: &Settings, request: Request) -> Result<Step, NoStep> {
    let is_free = settings.strategy == Strategy::Auto
        && request.is_free()
        && !state.formula.is_quantifier_free();
    let Some(cost) = state.cost.as_ref().filter(|_| is_free) else {
        return plain_step(state, settings, request);
    };
    let costing = |step: Step, cost| Step { state: State { cost, ..step.state }, ..step };
    let stepped = || {
        let start = budget::work();
        let taken = plain_step(state, settings, request);
        let (work, steps) = (cost.work + (budget::work() - start), cost.steps + 1);
        Some(taken.map(|step| {
            costing(step, Some(SteppingCost { start: cost.start.clone(), work, steps }))
        }))
    };
    let mut portfolio = Portfolio::new();
    if cost.work < 2 * tuning::LONG_STEPPING && cost.steps < tuning::MANY_STEPS {
        portfolio = portfolio.head_start(
            tuning::LONG_STEPPING.saturating_sub(cost.work).max(tuning::FORECAST),
            stepped,
        );
    }
    let ran = || Some(Ok(costing(shortcut(&cost.start, state, settings)?, None)));
    let taken = portfolio.head_start(tuning::SHORTCUT, ran).run();
    taken.unwrap_or_else(|| plain_step(state, settings, request).map(|step| costing(step, None)))
}

fn shortcut(start: &Formula, state: &State, settings: &Settings) -> Option<Step> {
    let assumptions = super::context(settings, &state.assumed, &[]);
    let run = eliminate(start, &Settings { assumptions, ..settings.clone() });
    let assumed = [state.assumed.clone(), run.assumed].concat();
    run.formula.is_quantifier_free().then(|| Step {
        state: State { assumed, ..state.with_formula(run.formula) },
        summary: Summary { is_shortcut: true, ..Summary::default() },
        derivation: run.derivation,
        unshortened: run.unshortened,
    })
}
