//! From a conflict to the clause that is learnt: resolution back to the first literal of the last level
//! through which all of the conflict runs (Zhang, Madigan, Moskewicz and Malik, 2001).

use std::cmp::Reverse;

use super::{ClauseId, Lit, Sat, Theory};
use crate::budget::{tick, tuning};

/// A longer chain of reasons seldom shows a literal to be needless.
const MAX_DEPTH: usize = 30;

impl Sat {
    fn level(&self, literal: Lit) -> usize {
        self.variables[literal.var()].level
    }

    /// Goes back to the highest level among the literals. Those come first, to be watched.
    fn back_to_latest(&mut self, literals: &mut [Lit], theory: &mut impl Theory) {
        literals.sort_unstable_by_key(|&literal| (Reverse(self.level(literal)), literal));
        self.back_to(literals.first().map_or(0, |&last| self.level(last)), theory);
    }

    pub(super) fn learn_from_clause(&mut self, conflict: ClauseId, theory: &mut impl Theory) {
        self.store.note_use(conflict, self.conflicts);
        self.learn(self.store.literals(conflict).to_vec(), theory);
    }

    /// The lemma may have been false since an earlier level.
    pub(super) fn learn_from_lemma(&mut self, mut lemma: Vec<Lit>, theory: &mut impl Theory) {
        self.back_to_latest(&mut lemma, theory);
        lemma.dedup();
        // With one literal of the last level, it is itself what is learnt.
        let is_resolved = lemma.get(1).is_some_and(|&own| self.level(own) == self.levels.len());
        if is_resolved && lemma.len() <= tuning::KEPT_LEMMA_ATOMS {
            self.store.attach(&lemma, Some(self.conflicts));
        }
        self.learn(lemma, theory);
    }

    fn learn(&mut self, conflict: Vec<Lit>, theory: &mut impl Theory) {
        self.conflicts += 1;
        if self.levels.is_empty() {
            self.is_refuted = true;
            return;
        }
        let (unit, earlier) = self.resolve(conflict);
        let mut clause = self.minimised(earlier);
        tick(50 + 10 * clause.len() as u64);
        self.back_to_latest(&mut clause, theory);
        clause.insert(0, unit);
        let reason = (clause.len() > 1).then(|| self.store.attach(&clause, Some(self.conflicts)));
        self.assign(unit, reason);
        self.activity.decay();
    }

    /// The one literal of the last level that is left, and the others, which are marked as seen.
    fn resolve(&mut self, mut clause: Vec<Lit>) -> (Lit, Vec<Lit>) {
        let (mut earlier, mut open, mut place) = (Vec::new(), 0, self.trail.len());
        loop {
            for literal in clause.drain(..) {
                let own = &mut self.variables[literal.var()];
                if own.level > 0 && !std::mem::replace(&mut own.is_seen, true) {
                    self.activity.bump(literal.var());
                    if own.level == self.levels.len() { open += 1 } else { earlier.push(literal) }
                }
            }
            let is_seen = |literal: &Lit| self.variables[literal.var()].is_seen;
            place =
                self.trail[..place].iter().rposition(is_seen).expect("one is of the last level");
            let (pivot, own) = (self.trail[place], &mut self.variables[self.trail[place].var()]);
            (own.is_seen, open) = (false, open - 1);
            let Some(reason) = own.reason.filter(|_| open > 0) else { return (!pivot, earlier) };
            self.store.note_use(reason, self.conflicts);
            clause.extend(self.store.literals(reason).iter().filter(|&&other| other != pivot));
        }
    }

    /// Without the literals that the others imply. All marks are taken off.
    fn minimised(&mut self, mut clause: Vec<Lit>) -> Vec<Lit> {
        let levels = clause.iter().fold(0, |all, &literal| all | 1 << (self.level(literal) % 64));
        let mut marked = clause.clone();
        clause.retain(|&literal| !self.is_implied(literal, levels, MAX_DEPTH, &mut marked));
        marked.iter().for_each(|literal| self.variables[literal.var()].is_seen = false);
        clause
    }

    /// Whether its reasons all lead to seen literals. `levels` has a bit for the level of each of those.
    fn is_implied(
        &mut self,
        literal: Lit,
        levels: u64,
        depth: usize,
        marked: &mut Vec<Lit>,
    ) -> bool {
        let Some(reason) = self.variables[literal.var()].reason else { return false };
        (0..self.store.literals(reason).len()).all(|i| {
            let cause = self.store.literals(reason)[i];
            let own = self.variables[cause.var()];
            if own.is_seen || own.level == 0 || cause.var() == literal.var() {
                return true;
            }
            let may_be = depth > 0 && levels >> (own.level % 64) & 1 == 1;
            let is_implied = may_be && self.is_implied(cause, levels, depth - 1, marked);
            if is_implied {
                self.variables[cause.var()].is_seen = true;
                marked.push(cause);
            }
            is_implied
        })
    }

    /// An assumption that is false, and the earlier ones that have made it so.
    pub(super) fn blame(&mut self, failed: Lit) -> Vec<Lit> {
        let (mut core, mut is_needed) = (vec![failed], vec![false; self.len()]);
        is_needed[failed.var()] = true;
        let start = self.levels.first().map_or(self.trail.len(), |&start| start);
        for &literal in self.trail[start..].iter().rev() {
            match self.variables[literal.var()].reason {
                _ if !is_needed[literal.var()] => {}
                Some(id) => self.store.literals(id).iter().for_each(|l| is_needed[l.var()] = true),
                None => core.push(literal),
            }
        }
        core.sort_unstable();
        core
    }
}
