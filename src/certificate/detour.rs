//! A step whose own argument has no proof, such as one by intervals, may still be right for reasons
//! that have: a certified run is asked to refute its denial.

use rustc_hash::FxHashSet;

use super::derivation::ClauseId;
use super::prover::Prover;
use super::table::Literal;
use crate::algebra::Var;
use crate::budget::{self, tuning};
use crate::derivation::Recording;
use crate::engine::{self, End, Settings, Strategy};
use crate::logic::Formula;

impl Prover {
    pub(super) fn detour(&mut self, context: &[Literal], claim: &[Literal]) -> Option<ClauseId> {
        if self.is_on_detour {
            return None;
        }
        let context = self.relevant(context, claim);
        let denial = self.conjunction(&context, claim);
        let sentence = Formula::exists(denial.free_vars(), denial);
        let settings = Settings {
            strategy: Strategy::Certified,
            recording: Recording::Whole,
            ..Settings::default()
        };
        self.is_on_detour = true;
        let found = budget::limited(tuning::DETOUR, || {
            let run = engine::eliminate(&sentence, &settings);
            if let End::Stopped(stop) = run.end {
                budget::halt(stop);
            }
            let refuted = [run.formula.is_false().then(|| self.literal(&sentence))?];
            let lemma = self.by_inferences(&[], &refuted, &run.derivation).ok()?;
            self.by_logic(&context, claim, &[lemma]).ok()
        });
        self.is_on_detour = false;
        found.flatten()
    }

    fn conjunction(&self, context: &[Literal], claim: &[Literal]) -> Formula {
        Formula::and(context.iter().chain(claim).map(|&literal| self.proof.table.formula(literal)))
    }

    /// The facts that variables link to the claim, less those that the simplifier can do without.
    fn relevant(&self, context: &[Literal], claim: &[Literal]) -> Vec<Literal> {
        let free = |literal: &Literal| self.proof.table.free_vars(literal.node()).iter().copied();
        let mut vars: FxHashSet<Var> = claim.iter().flat_map(free).collect();
        let (mut linked, mut rest) = (Vec::new(), context.to_vec());
        while let Some(i) = rest.iter().position(|fact| free(fact).any(|x| vars.contains(&x))) {
            vars.extend(free(&rest[i]));
            linked.push(rest.remove(i));
        }
        let is_refuted = |facts: &[Literal]| {
            engine::simplify(&self.conjunction(facts, claim), &Settings::default()).is_false()
        };
        for i in (0..if is_refuted(&linked) { linked.len() } else { 0 }).rev() {
            let fact = linked.remove(i);
            if !is_refuted(&linked) {
                linked.insert(i, fact);
            }
        }
        linked
    }
}
