//! Runs whose derivations can be proved. Each goes as far as its methods reach, and may leave
//! quantifiers for a proof by cells.

use super::strategy::{AFFINE, EXPLICIT, LEARNING, LINEAR, Sweep, WITHOUT_RADICALS};
use super::{End, Engine, Run, Settings, Strategy, witness};
use crate::budget;
use crate::derivation::{Disjunct, Inference, Recording};
use crate::logic::{Formula, Kind};
use crate::methods::{Plan, identity, learn};

/// The methods that go before the cells. Each substitution saves a variable, but raises the degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    AffineEquations,
    LinearEquations,
    RationalPoints,
    /// The strategy `certified`.
    Substitution,
    /// These take only a sentence.
    Values,
    Identity,
    Learning,
}

pub struct Reduced {
    pub formula: Formula,
    pub derivation: Vec<Inference>,
}

impl Reduction {
    pub fn applies(self, formula: &Formula, settings: &Settings) -> bool {
        let is_sentence =
            matches!(formula.kind(), Kind::Quantified(..)) && formula.free_vars().is_empty();
        let has = |switch| is_sentence && settings.techniques.has(switch);
        match self {
            Reduction::Values => is_sentence,
            Reduction::Identity => has(identity::SWITCH) && identity::applies(formula),
            Reduction::Learning => {
                has(learn::SWITCH) && learn::is_large(formula) && learn::applies(formula)
            }
            _ => true,
        }
    }
}

/// An equivalent formula where the assumptions hold. `None` if a method for sentences has found nothing.
pub fn reduce(formula: &Formula, reduction: Reduction, settings: &Settings) -> Option<Reduced> {
    let (strategy, recording) = (Strategy::Certified, Recording::Whole);
    let settings = &Settings { strategy, recording, generic: false, ..settings.clone() };
    let by = |opening, sweeps: &[Sweep]| {
        let mut engine = Engine::new(formula, settings);
        let simpler = engine.tidy(formula);
        let result = engine.follow(&simpler, opening, sweeps);
        engine.stopped.inspect(|&stop| budget::halt(stop));
        Some(engine.reduced(formula, result))
    };
    match reduction {
        Reduction::AffineEquations => by(None, &[AFFINE]),
        Reduction::LinearEquations => by(Some(EXPLICIT), &[LINEAR]),
        Reduction::RationalPoints => by(Some(EXPLICIT), &[WITHOUT_RADICALS]),
        Reduction::Substitution => by(strategy.opening(), strategy.sweeps()),
        Reduction::Values => by_values(formula, settings),
        Reduction::Identity => by_identity(formula, settings)
            .map(|Run { formula, derivation, .. }| Reduced { formula, derivation }),
        Reduction::Learning => by_learning(formula, settings),
    }
}

impl Engine<'_> {
    fn reduced(mut self, question: &Formula, formula: Formula) -> Reduced {
        self.conclude(0, || (question.clone(), formula.clone()));
        Reduced { formula, derivation: self.record.open }
    }
}

/// Only a refutation: a model is better put in as values.
fn by_learning(sentence: &Formula, settings: &Settings) -> Option<Reduced> {
    let Kind::Quantified(quantifier, vars, body) = sentence.kind() else { return None };
    // The search may ask any method about a few atoms, since each of its lemmas is proved anew.
    let settings = &Settings { strategy: Strategy::Auto, ..settings.clone() };
    let mut engine = Engine { sweep: LEARNING, ..Engine::new(sentence, settings) };
    let made = learn::make(&engine.view(&Disjunct::new(vars, quantifier.flip(body))))?;
    let result = Some(engine.accept(made).result()).filter(Formula::is_false)?;
    Some(engine.reduced(sentence, quantifier.flip(&result)))
}

/// A run of that one method, if it finds something.
pub fn by_identity(sentence: &Formula, settings: &Settings) -> Option<Run> {
    let (formula, mut engine) = Engine::new(sentence, settings).by_identity(sentence)?;
    engine.conclude(0, || (sentence.clone(), formula.clone()));
    let Engine { stats, record, assumed, .. } = engine;
    Some(Run {
        formula,
        end: End::Answered,
        strategy: settings.strategy,
        assumed,
        stats,
        derivation: record.open,
        unshortened: None,
    })
}

/// An example for an existential sentence, or a counterexample for a universal one, whichever method
/// has found it. Variables whose values are irrational stay.
fn by_values(sentence: &Formula, settings: &Settings) -> Option<Reduced> {
    let Kind::Quantified(quantifier, vars, body) = sentence.kind() else { return None };
    let mut disjunct = Disjunct::new(vars, quantifier.flip(body));
    let model = witness(&disjunct.formula(), settings).unwrap_or_else(|stop| budget::halt(stop))?;
    let mut engine = Engine::new(sentence, settings);
    for x in disjunct.vars.clone() {
        let Some(value) = model.point.value(x).as_rational() else { continue };
        if disjunct.vars.contains(&x) {
            let made = engine.view(&disjunct).carry_out(&Plan::at(x, value))?;
            disjunct = engine.accept(made).child(0);
        }
    }
    let rest = reduce(&disjunct.formula(), Reduction::LinearEquations, settings)?;
    engine.record.open.extend(rest.derivation);
    Some(engine.reduced(sentence, quantifier.flip(&rest.formula)))
}
