//! The sizes that a run reports.

use crate::algebra::Var;
use crate::derivation::{Effect, Move, Rule};
use crate::methods::local;

const MAX_GROWTH_SAMPLES: usize = 256;
/// The variables of a run that are worth listing.
const MAX_SEQUENCE: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Stats {
    /// The most atoms that a block's disjuncts had at one time.
    pub peak_atoms: usize,
    pub expansions: usize,
    /// The variables in the order in which each was first chosen.
    pub sequence: Vec<Var>,
    /// Atoms after evenly spaced expansions.
    pub growth: Vec<usize>,
    /// The distinct rules that have been used.
    pub rules: Vec<&'static Rule>,
    /// Inferences that were made but not kept.
    pub unrecorded: usize,
    /// `growth` has one sample for two to this power of expansions.
    pub(super) thinning: u32,
}

impl Stats {
    pub(super) fn count(&mut self, made: &Move) {
        if !self.rules.contains(&made.rule) {
            self.rules.push(made.rule);
        }
        if *made.rule == local::METHOD.rule {
            made.target.vars().iter().for_each(|&x| self.count_one(Some(x)));
        } else if made.rule.effect != Effect::Groups {
            // Groups alone are no progress.
            self.count_one(made.target.var());
        }
    }

    fn count_one(&mut self, var: Option<Var>) {
        self.expansions += 1;
        let is_new = |x: &Var| self.sequence.len() < MAX_SEQUENCE && !self.sequence.contains(x);
        let new = var.filter(is_new);
        self.sequence.extend(new);
    }

    pub(super) fn observe(&mut self, atoms: usize) {
        self.peak_atoms = self.peak_atoms.max(atoms);
        if self.expansions.is_multiple_of(1 << self.thinning) {
            self.growth.push(atoms);
        }
        if self.growth.len() > MAX_GROWTH_SAMPLES {
            self.growth = self.growth.iter().copied().step_by(2).collect();
            self.thinning += 1;
        }
    }
}
