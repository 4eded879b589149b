//! A refutation that is purely Boolean, but for bounds on one polynomial, and may be long: clause learning
//! at the first unique implication point (Marques-Silva and Sakallah, 1999), with a step for each clause.

use std::collections::BTreeSet;

use super::{Goal, Search};
use crate::budget::tick;
use crate::certificate::derivation::{ClauseId, Derivation, Premise};
use crate::certificate::table::{Literal, NodeId};

/// Each conflict counts this much more than the one before it.
const RECENCY: f64 = 1.05;
const CONFLICTS_TO_A_RESTART: usize = 200;

/// For each formula, its part in recent conflicts, and the value that it had last.
struct Activity(Vec<(f64, bool)>);

impl Search {
    pub fn resolve(&mut self, proof: &mut Derivation, goal: Goal) -> Option<ClauseId> {
        if let Some(trivial) = self.start(proof, goal, u32::MAX, u32::MAX) {
            return Some(trivial);
        }
        let (mut activity, mut decisions) =
            (Activity(vec![(0.0, false); self.slots.len()]), Vec::new());
        let mut conflicts = 0;
        loop {
            let Some(conflict) = self.propagate(proof) else {
                decisions.push(self.trail.len());
                self.assign(self.most_active(&activity)?, None);
                continue;
            };
            // A bound can settle an atom late, so the conflict may lie at an earlier level.
            let latest = self.places(&self.clauses[conflict].literals).max().unwrap_or(0);
            decisions.retain(|&place| place <= latest);
            let Some(&level) = decisions.last() else {
                return self.learn(proof, conflict, &|_, _, _| true);
            };
            let point = self.implication_point(conflict, level, &mut activity);
            let learnt = self.learn(proof, conflict, &|_, _, place| place > point)?;
            conflicts += 1;
            let others = self.places(proof.clause(learnt)).filter(|&place| place != point).max();
            let needed = others.filter(|_| conflicts % CONFLICTS_TO_A_RESTART != 0);
            let kept = decisions.partition_point(|&place| needed.is_some_and(|last| place <= last));
            self.trail.iter().for_each(|literal| {
                activity.0[literal.node().0 as usize].1 = literal.is_positive()
            });
            self.undo(decisions[kept]);
            decisions.truncate(kept);
            self.watch(proof.clause(learnt).into(), Premise::Derived(learnt));
            self.fails(self.clauses.len() - 1);
        }
    }

    fn places(&self, literals: &[Literal]) -> impl Iterator<Item = usize> {
        literals.iter().filter_map(|literal| Some(self.slot(literal.node()).value?.1))
    }

    /// The latest place on the trail through which all of the conflict goes, from `level` on.
    fn implication_point(&self, conflict: usize, level: usize, activity: &mut Activity) -> usize {
        self.used.iter().for_each(|node| activity.0[node.0 as usize].0 /= RECENCY);
        let (mut pending, mut clause, mut last) = (BTreeSet::new(), conflict, usize::MAX);
        loop {
            let literals = &self.clauses[clause].literals;
            tick(3 * literals.len() as u64);
            literals.iter().for_each(|literal| activity.0[literal.node().0 as usize].0 += 1.0);
            pending.extend(self.places(literals).filter(|place| (level..last).contains(place)));
            last = pending.pop_last().unwrap_or(level);
            match self.slot(self.trail[last].node()).cause {
                Some(cause) if !pending.is_empty() => clause = cause,
                _ => return last,
            }
        }
    }

    fn most_active(&self, Activity(all): &Activity) -> Option<Literal> {
        tick(self.used.len() as u64 / 4);
        let of = |node: NodeId| all[node.0 as usize];
        let open = self.used.iter().copied().filter(|&node| self.slot(node).value.is_none());
        let node = open.max_by(|&a, &b| of(a).0.total_cmp(&of(b).0))?;
        Some(Literal::from(node).signed(of(node).1))
    }
}
