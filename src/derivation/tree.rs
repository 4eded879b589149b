//! The tree of a run's moves, which is kept only when somebody asks, and its claims for the checker.

use std::sync::Arc;

use super::Move;
use crate::budget;
use crate::logic::{Claim, Formula, Kind};
use crate::simplify;

/// A bounded record keeps no more inferences than this, or checking a long run would exhaust memory.
const MAX_INFERENCES: usize = 50_000;

/// A node of the tree.
#[derive(Clone, Debug)]
pub struct Inference {
    pub claim: Claim,
    pub grounds: Grounds,
}

#[derive(Clone, Debug)]
pub enum Grounds {
    /// It follows from these by logic, in the order in which they were made.
    Logic(Arc<[Inference]>),
    /// The same, but by enough bookkeeping to lose a disjunct. So the checker tests the whole too.
    Assembly(Arc<[Inference]>),
    Simplifier(simplify::Options),
    /// With the simplifier that its children went through.
    Move(Arc<Move>, simplify::Options),
    Shortening,
    /// It was made outside the engine.
    Unknown,
}

impl Inference {
    pub fn parts(&self) -> &[Inference] {
        match &self.grounds {
            Grounds::Logic(parts) | Grounds::Assembly(parts) => parts,
            Grounds::Move(made, _) => &made.parts,
            Grounds::Simplifier(_) | Grounds::Shortening | Grounds::Unknown => &[],
        }
    }

    fn own_claims(&self) -> Vec<Claim> {
        let claim = self.claim.clone();
        match &self.grounds {
            Grounds::Logic(_) => Vec::new(),
            Grounds::Move(made, _) => made.justification.claims(made, &claim),
            // The simplifier only moves quantifiers, so the second holds too, and is far easier to test.
            Grounds::Simplifier(_) if !claim.before.is_quantifier_free() => {
                let (before, after) = (matrix(&claim.before), matrix(&claim.after));
                vec![claim.clone(), Claim { before, after, ..claim }]
            }
            _ => vec![claim],
        }
    }
}

/// All that the checker is to test of these trees.
pub fn claims(inferences: &[Inference]) -> Vec<Claim> {
    let of = |inference: &Inference| [claims(inference.parts()), inference.own_claims()];
    inferences.iter().flat_map(of).flatten().filter(|claim| claim.before != claim.after).collect()
}

/// The formula with its quantifiers struck out.
fn matrix(formula: &Formula) -> Formula {
    match formula.kind() {
        _ if formula.is_quantifier_free() => formula.clone(),
        Kind::Quantified(_, _, body) => matrix(body),
        _ => formula.map_children(matrix),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recording {
    #[default]
    Off,
    /// Enough for the checker, which can do without some.
    Bounded,
    /// For a witness or a proof.
    Whole,
}

/// Builds the tree from its leaves up. Its work is not counted, so that asking for a record changes
/// no choice between methods.
#[derive(Clone, Default)]
pub struct Recorder {
    recording: Recording,
    /// Those that are not yet part of a larger one.
    pub open: Vec<Inference>,
    made: usize,
}

impl Recorder {
    pub fn new(recording: Recording) -> Recorder {
        Recorder { recording, ..Recorder::default() }
    }

    pub fn moved(
        &mut self,
        context: impl FnOnce() -> Formula,
        made: &Arc<Move>,
        simplifier: simplify::Options,
    ) {
        self.add(self.open.len(), |_| {
            let after = Formula::or(made.disjuncts().map(|child| child.formula()));
            let claim = Claim {
                context: context(),
                before: made.from.formula(),
                after,
                label: made.rule.name,
            };
            Inference { claim, grounds: Grounds::Move(made.clone(), simplifier) }
        });
    }

    /// Simplifies, as an inference of its own.
    pub fn simplify(
        &mut self,
        formula: &Formula,
        context: Formula,
        options: simplify::Options,
    ) -> Formula {
        let simpler = simplify::simplify(formula, &context, options);
        self.add(self.open.len(), |_| {
            let claim = Claim {
                context,
                before: formula.clone(),
                after: simpler.clone(),
                label: "simplify",
            };
            Inference { claim, grounds: Grounds::Simplifier(options) }
        });
        simpler
    }

    /// `make` gets the inferences from `mark` on, as the parts of its own.
    pub fn add(&mut self, mark: usize, make: impl FnOnce(Arc<[Inference]>) -> Inference) {
        if self.recording == Recording::Off {
            return;
        }
        self.made += usize::from(mark == self.open.len());
        if mark < self.open.len() || self.dropped() == 0 {
            let inference = budget::uncounted(|| make(self.open.drain(mark..).collect()));
            self.open.extend(Some(inference).filter(|own| own.claim.before != own.claim.after));
        }
    }

    /// The leaves that were too many to keep.
    pub fn dropped(&self) -> usize {
        if self.recording == Recording::Whole {
            0
        } else {
            self.made.saturating_sub(MAX_INFERENCES)
        }
    }
}
