//! What a user can choose about an elimination.

use super::{SimplifyLevel, Strategy};
use crate::derivation::Recording;
use crate::logic::Formula;
use crate::methods::{self, Generic, Technique, Techniques};
use crate::order::{Order, Watch};
use crate::simplify;
use crate::vs::{self, RootForm};

#[derive(Clone, Debug)]
pub struct Settings {
    pub strategy: Strategy,
    pub order: Order,
    pub level: SimplifyLevel,
    pub techniques: Techniques,
    /// A quantifier-free condition on the free variables that the answer may rely on.
    pub assumptions: Formula,
    /// Assume that leading coefficients in the parameters are not zero.
    pub generic: bool,
    pub recording: Recording,
    /// Is told of each choice that the order makes.
    pub watch: Option<std::sync::Arc<Watch>>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            strategy: Strategy::default(),
            order: Order::default(),
            level: SimplifyLevel::default(),
            techniques: Techniques::default(),
            assumptions: Formula::constant(true),
            generic: false,
            recording: Recording::Off,
            watch: None,
        }
    }
}

impl Settings {
    /// Whether a technique that goes beyond the paper is in use.
    pub(super) fn uses(&self, technique: Technique) -> bool {
        !self.strategy.is_from_paper() && self.techniques.has(technique)
    }

    /// The same, for one that has no proof.
    pub(super) fn uses_unproved(&self, technique: Technique) -> bool {
        self.strategy != Strategy::Certified && self.uses(technique)
    }

    pub(super) fn for_methods(&self, problem: &Formula) -> methods::Options {
        let generic =
            || Generic { parameters: problem.free_vars(), given: self.assumptions.clone() };
        methods::Options {
            techniques: self.techniques.clone(),
            simplifier: self.simplifier(),
            rules: self.rules(),
            knows_signs: self.generic || !self.strategy.is_from_paper(),
            needs_proof: self.strategy == Strategy::Certified,
            generic: self.generic.then(generic),
            recording: self.recording,
        }
    }

    pub fn simplifier(&self) -> simplify::Options {
        simplify::Options {
            level: self.level,
            unpower: self.techniques.has(Technique::UNPOWER),
            factor: self.uses(Technique::FACTOR),
            deduce: self.techniques.has(Technique::DEDUCE),
            intervals: self.techniques.has(Technique::DEDUCE)
                && self.strategy != Strategy::Certified,
            reduce: self.uses(Technique::REDUCE),
            linear: self.uses_unproved(Technique::LINEAR),
        }
    }

    fn rules(&self) -> vs::Options {
        if self.strategy.is_from_paper() {
            return vs::Options::default();
        }
        vs::Options {
            factor: self.uses(Technique::FACTOR),
            reduce: self.uses(Technique::REDUCE),
            gauss: self.uses(Technique::GAUSS),
            bounds: self.uses(Technique::BOUNDS),
            structural: self.uses(Technique::STRUCTURAL),
            roots: match self.strategy {
                Strategy::Certified => RootForm::Single,
                _ if self.uses(Technique::CLUSTERS) => RootForm::Clustered,
                _ => RootForm::BySign,
            },
            cubic: false,
        }
    }
}
