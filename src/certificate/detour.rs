//! A step whose own argument has no proof, such as one by intervals or by a decomposition, is proved
//! anew: its denial is refuted by cells, or else by substitution.

use rustc_hash::FxHashSet;

use super::derivation::ClauseId;
use super::prover::Prover;
use super::routes::Route;
use super::table::Literal;
use crate::algebra::Var;
use crate::budget::{self, tuning};
use crate::engine::{self, Reduction, Settings};
use crate::logic::Formula;
use crate::order::Projection;

impl Prover {
    pub(super) fn detour(&mut self, context: &[Literal], claim: &[Literal]) -> Option<ClauseId> {
        if self.is_on_detour {
            return None;
        }
        let context = self.relevant(context, claim);
        let route = Route { reduction: Reduction::Substitution, projection: Projection::Gmods };
        self.is_on_detour = true;
        // Neither is the quicker on all steps, so they take turns.
        let found = [tuning::DETOUR / 256, tuning::DETOUR / 16, tuning::DETOUR]
            .into_iter()
            .find_map(|allowance| {
                let by_rules = budget::limited(allowance, || {
                    self.by_denial(&context, claim, route, &Settings::default())
                });
                by_rules.flatten().or_else(|| {
                    budget::limited(allowance, || self.by_cells(&context, claim, route.projection))?
                })
            });
        self.is_on_detour = false;
        found
    }

    pub(super) fn conjunction(&self, context: &[Literal], claim: &[Literal]) -> Formula {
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
