//! The steps for a refutation that was learnt from conflicts. Each of its lemmas is proved by itself,
//! a linear one by Farkas' multipliers, and the rest is resolution.

use super::derivation::ClauseId;
use super::prover::Prover;
use super::search::Goal;
use super::table::Literal;
use crate::learn::{Instance, Refutation};
use crate::logic::Formula;

impl Prover {
    /// `claim` starts with the block that is refuted.
    pub(super) fn of_lemmas(
        &mut self,
        refutation: &Refutation,
        claim: &[Literal],
    ) -> Option<ClauseId> {
        let Refutation { premises, instances, lemmas, .. } = refutation;
        let mut known = Vec::new();
        for lemma in lemmas {
            let denial = self.proof.table.conjuncts(&lemma.negated());
            known.push(self.by_logic(&[], &denial, &[]).ok()?);
        }
        let facts: Vec<Literal> = premises.iter().map(|premise| self.literal(premise)).collect();
        let goal = Goal { context: &[], claim: &facts, lemmas: &known, identities: &[] };
        let mut found = vec![self.search.resolve(&mut self.proof, goal)?];
        for Instance { requirement, formula, .. } in instances {
            let denial = [requirement, &formula.negated()].map(|part: &Formula| self.literal(part));
            found.push(self.by_logic(&[], &denial, &[]).ok()?);
        }
        self.by_logic(&[], claim, &found).ok()
    }
}
