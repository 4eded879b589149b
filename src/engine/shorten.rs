//! Makes a quantifier-free answer shorter: by a new formula from a decomposition where the variables
//! are few, and otherwise by dropping the atoms that their context makes redundant.

use super::{Engine, Settings, SimplifyLevel};
use crate::budget::{self, Progress, tuning};
use crate::derivation::Grounds;
use crate::linear::{self, Constraint};
use crate::logic::{Connective, Formula, Kind};
use crate::methods::{Technique, cad};
use crate::order::Projection;
use crate::simplify::simplify;

/// As the shortening of a final answer, with far more effort.
pub fn minimize(formula: &Formula, settings: &Settings) -> Formula {
    let mut engine = Engine::new(formula, settings);
    let simple = engine.gather(vec![formula.clone()]);
    if simple.is_quantifier_free() {
        engine.shorten_within(&simple, tuning::MINIMIZE_EFFORT * tuning::SHORTENING)
    } else {
        simple
    }
}

impl Engine<'_> {
    fn shortens(&self) -> bool {
        self.settings.uses_unproved(Technique::SHORTEN)
            && self.settings.level == SimplifyLevel::Full
    }

    /// A stop here only leaves the answer longer.
    pub(super) fn shorten(&mut self, formula: &Formula) -> Formula {
        if !self.shortens() {
            return formula.clone();
        }
        let shorter = budget::attempt(|| self.shorten_within(formula, tuning::SHORTENING));
        self.unshortened = shorter.as_ref().err().copied();
        shorter.unwrap_or_else(|_| formula.clone())
    }

    /// What inner blocks leave is often far longer than need be, and every atom costs the next block dearly.
    pub(super) fn shorten_between_blocks(&mut self, formula: &Formula, spent: u64) -> Formula {
        let worthwhile = formula.is_quantifier_free()
            && formula.size() >= tuning::BETWEEN_BLOCKS_ATOMS
            && formula.free_vars().len() <= tuning::BETWEEN_BLOCKS_VARS;
        let allowance = tuning::SHORTENING / 10 + tuning::BETWEEN_BLOCKS_EFFORT * spent;
        let found =
            if worthwhile && self.shortens() { self.refit(formula, allowance) } else { None };
        self.adopt(formula, found)
    }

    fn shorten_within(&mut self, formula: &Formula, allowance: u64) -> Formula {
        if formula.size() <= 1 && formula.is_linear() && self.context().is_linear() {
            return formula.clone();
        }
        let found = self.facets(formula).or_else(|| self.refit(formula, allowance)).or_else(|| {
            let mut pruner = Pruner {
                engine: self,
                question: allowance / tuning::QUESTION_SHARE,
                end: budget::work() + allowance,
            };
            (formula.size() <= tuning::MAX_PRUNED_ATOMS)
                .then(|| pruner.prune(formula, &mut Vec::new()))
        });
        self.adopt(formula, found)
    }

    /// No formula for a polyhedron is shorter than its equations and facets.
    fn facets(&self, formula: &Formula) -> Option<Formula> {
        let applies = formula.is_linear()
            && self.settings.uses_unproved(Technique::LINEAR)
            && self.context().is_true();
        let given = Constraint::all_of(formula).filter(|_| applies)?;
        let facets = budget::limited(tuning::SHORTENING, || linear::project(given.clone(), &[]));
        Some(linear::shadow_formula(facets.unwrap_or(Some(given)).as_deref()))
    }

    fn refit(&self, formula: &Formula, allowance: u64) -> Option<Formula> {
        if formula.free_vars().len() > tuning::MAX_REFITTED_VARS {
            return None;
        }
        budget::limited(allowance, || {
            self.ranked_problem(formula, Projection::default()).0.shorten()
        })?
    }

    fn adopt(&mut self, formula: &Formula, found: Option<Formula>) -> Formula {
        let Some(shorter) = found.filter(|found| found.size() < formula.size()) else {
            return formula.clone();
        };
        let shorter = cad::unless_longer(
            simplify(&shorter, &self.context(), self.options.simplifier),
            shorter,
        );
        self.infer(
            self.mark(),
            "shorten",
            |_| Grounds::Shortening,
            || (formula.clone(), shorter.clone()),
        );
        shorter
    }
}

/// After Dillig, Dillig and Aiken (2010). An unanswered question keeps its atom.
struct Pruner<'a> {
    engine: &'a Engine<'a>,
    question: u64,
    /// The counted work at which it asks no more.
    end: u64,
}

impl Pruner<'_> {
    /// `matters` is where the value of `formula` decides that of the whole.
    fn prune(&mut self, formula: &Formula, matters: &mut Vec<Formula>) -> Formula {
        match formula.kind() {
            _ if budget::work() >= self.end => formula.clone(),
            Kind::Junction(connective, parts) => self.junction(*connective, parts.clone(), matters),
            _ if self.excludes(matters, formula.negated()) => Formula::constant(true),
            _ if self.excludes(matters, formula.clone()) => Formula::constant(false),
            _ => formula.clone(),
        }
    }

    /// The last parts are the longest, so they get the first chance to go.
    fn junction(
        &mut self,
        connective: Connective,
        mut parts: Vec<Formula>,
        matters: &mut Vec<Formula>,
    ) -> Formula {
        for i in (0..parts.len()).rev() {
            if budget::work() >= self.end {
                break;
            }
            let part = parts.remove(i);
            let others = Formula::junction(connective, parts.iter().cloned());
            budget::report(Progress::Shortening { atoms: others.size() + part.size() });
            matters.push(if connective == Connective::And { others } else { others.negated() });
            parts.insert(i, self.prune(&part, matters));
            matters.pop();
        }
        Formula::junction(connective, parts)
    }

    fn excludes(&self, matters: &[Formula], case: Formula) -> bool {
        let all = Formula::and(matters.iter().cloned().chain([case, self.engine.context()]));
        let is_false = || {
            let sentence = Formula::exists(all.free_vars(), all);
            self.engine.ranked_problem(&sentence, Projection::Gmods).0.eliminate().0.is_false()
        };
        budget::limited(self.question, is_false) == Some(true)
    }
}
