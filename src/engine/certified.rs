//! Runs whose derivations can be proved. Besides the strategy `certified`, a sentence may be settled by
//! values that any method has found, since putting them in is a move that has a proof.

use super::portfolio::Portfolio;
use super::{End, Engine, Run, Settings, Strategy, eliminate, witness};
use crate::budget::{self, tuning};
use crate::derivation::{Disjunct, Recording};
use crate::logic::{Formula, Kind};
use crate::methods::{Plan, identity};

/// Its derivation is one inference from `formula` to its result, unless they are the same.
pub fn certify(formula: &Formula, settings: &Settings) -> Run {
    let settings = &Settings {
        strategy: Strategy::Certified,
        recording: Recording::Whole,
        ..settings.clone()
    };
    let is_sentence =
        matches!(formula.kind(), Kind::Quantified(..)) && formula.free_vars().is_empty();
    if !is_sentence {
        return eliminate(formula, settings);
    }
    let stuck = std::sync::OnceLock::new();
    let by_rules = || match eliminate(formula, settings) {
        run @ Run { end: End::Answered, .. } => Some(run),
        Run { end: End::Stopped(stop), .. } => budget::halt(stop),
        run => stuck.set(run).ok().and(None),
    };
    let by_values = || by_values(formula, settings);
    let is_inequality = identity::applies(formula) && settings.techniques.has(identity::SWITCH);
    // The search for values has an entrant for identities too, which would only repeat the work of this one.
    let weight = if is_inequality { tuning::CERTIFIED_WEIGHT } else { 1 };
    let mut portfolio = Portfolio::new()
        .weighted(weight, by_values)
        .weighted(weight * tuning::CERTIFIED_WEIGHT, by_rules);
    if is_inequality {
        portfolio = portfolio.weighted(tuning::IDENTITY_WEIGHT, || by_identity(formula, settings));
    }
    let answered = portfolio.run();
    answered.or(stuck.into_inner()).unwrap_or_else(|| eliminate(formula, settings))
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

/// An example for an existential sentence, or a counterexample for a universal one. Variables whose
/// values are irrational are left to the rules.
fn by_values(sentence: &Formula, settings: &Settings) -> Option<Run> {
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
    let rest = eliminate(&disjunct.formula(), settings);
    if let End::Stopped(stop) = rest.end {
        budget::halt(stop);
    }
    let formula = quantifier.flip(&rest.formula);
    engine.record.open.extend(rest.derivation);
    engine.conclude(0, || (sentence.clone(), formula.clone()));
    rest.formula.is_true().then_some(Run { formula, derivation: engine.record.open, ..rest })
}
