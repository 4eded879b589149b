//! One search for a series of questions that share most of their formulas.

use rustc_hash::FxHashSet;

use super::refine::Refinement;
use super::{Attempt, Decider, Lemmas, Model, Verdict};
use crate::budget::{self, tuning};
use crate::logic::Formula;

pub struct IncrementalSolver {
    search: Refinement,
    base: Vec<Formula>,
    /// All that has ever been assumed, and its atoms. Their clauses stay in the search.
    assumed: FxHashSet<Formula>,
    atoms: usize,
    lemmas: Lemmas,
    /// The last one found. A new search starts from it.
    model: Option<Model>,
}

fn atoms(formulas: &[Formula]) -> usize {
    formulas.iter().map(Formula::size).fold(0, usize::saturating_add)
}

impl IncrementalSolver {
    pub fn new(lemmas: Lemmas) -> IncrementalSolver {
        let search = Refinement::of(&Formula::constant(true), lemmas);
        IncrementalSolver {
            search,
            base: Vec::new(),
            assumed: FxHashSet::default(),
            atoms: 0,
            lemmas,
            model: None,
        }
    }

    /// False if some of its base has been taken back, or it is burdened with old assumptions.
    pub(super) fn suits(&self, base: &[Formula], assumed: &[Formula]) -> bool {
        let idle = self.atoms.saturating_sub(atoms(assumed));
        let bearable = atoms(base).saturating_add(atoms(assumed)) / tuning::IDLE_SHARE;
        base.starts_with(&self.base) && idle <= bearable.max(tuning::IDLE_ATOMS)
    }

    /// `None` if there is no verdict after about `allowance` of work.
    pub fn ask(
        &mut self,
        base: &[Formula],
        assumed: &[Formula],
        allowance: u64,
        decide: Decider,
    ) -> Option<Verdict> {
        let (until, mut start) = (budget::work().saturating_add(allowance), None);
        if !self.suits(base, assumed) {
            start = std::mem::replace(self, IncrementalSolver::new(self.lemmas)).model;
        }
        let more = &base[self.base.len()..];
        self.base.extend_from_slice(more);
        for formula in assumed {
            if self.assumed.insert(formula.clone()) {
                self.atoms = self.atoms.saturating_add(formula.size());
            }
        }
        self.search.pose(&Formula::and(more.iter().cloned()), assumed);
        start.iter_mut().for_each(|model| self.search.steer(model, until));
        let verdict = self.search.resume(until, decide)?;
        if let Verdict::Satisfied(model) = &verdict {
            self.model = Some(model.clone());
        }
        Some(verdict)
    }
}
