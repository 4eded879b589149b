//! The clauses. The first two literals of each are watched, so it is looked at only when one turns false.

use super::Lit;
use crate::budget::tuning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseId(u32);

#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    end: u32,
    /// For one that may be forgotten, the number of the last conflict that used it.
    used: Option<u64>,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Another of its literals. While that holds, the clause need not be read.
    blocker: Lit,
    is_binary: bool,
}

#[derive(Default)]
pub struct Store {
    literals: Vec<Lit>,
    clauses: Vec<Clause>,
    watches: Vec<Vec<Watch>>,
    learnt: usize,
    /// How many more may be learnt before some are forgotten than at first.
    room: usize,
}

impl Store {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    pub fn len(&self) -> usize {
        self.literals.len()
    }

    pub fn literals(&self, id: ClauseId) -> &[Lit] {
        let Clause { start, end, .. } = self.clauses[id.0 as usize];
        &self.literals[start as usize..end as usize]
    }

    /// Of two literals or more. One that is learnt has the number of its conflict.
    pub fn attach(&mut self, literals: &[Lit], conflict: Option<u64>) -> ClauseId {
        let (clause, is_binary) = (ClauseId(self.clauses.len() as u32), literals.len() == 2);
        let (start, used) = (self.literals.len() as u32, conflict.filter(|_| !is_binary));
        self.literals.extend_from_slice(literals);
        self.clauses.push(Clause { start, end: self.literals.len() as u32, used });
        self.learnt += usize::from(used.is_some());
        for (own, blocker) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            self.watches[own.index()].push(Watch { clause, blocker, is_binary });
        }
        clause
    }

    pub fn note_use(&mut self, id: ClauseId, conflict: u64) {
        self.clauses[id.0 as usize].used.iter_mut().for_each(|used| *used = conflict);
    }

    /// Looks at the clauses that watch a literal which has turned false. Each literal that one of them
    /// forces is made to hold, and is reported. The result is a clause that is false.
    pub fn visit(
        &mut self,
        falsified: Lit,
        holds: &mut [bool],
        mut forced: impl FnMut(Lit, ClauseId),
    ) -> Option<ClauseId> {
        let (mut watches, mut conflict) =
            (std::mem::take(&mut self.watches[falsified.index()]), None);
        watches.retain_mut(|watch| {
            if holds[watch.blocker.index()] || conflict.is_some() {
                return true;
            }
            if !watch.is_binary && self.rewatch(watch, falsified, holds) {
                return false;
            }
            if holds[(!watch.blocker).index()] {
                conflict = Some(watch.clause);
            } else if !std::mem::replace(&mut holds[watch.blocker.index()], true) {
                forced(watch.blocker, watch.clause);
            }
            true
        });
        self.watches[falsified.index()] = watches;
        conflict
    }

    /// Whether the watch has gone to a literal that is not false. Its blocker becomes the other watched one.
    #[inline]
    fn rewatch(&mut self, watch: &mut Watch, falsified: Lit, holds: &[bool]) -> bool {
        let Clause { start, end, .. } = self.clauses[watch.clause.0 as usize];
        let [first, second, rest @ ..] = &mut self.literals[start as usize..end as usize] else {
            return false;
        };
        if *first == falsified {
            std::mem::swap(first, second);
        }
        watch.blocker = *first;
        if holds[first.index()] {
            return false;
        }
        let Some(open) = rest.iter_mut().find(|own| !holds[(!**own).index()]) else { return false };
        std::mem::swap(second, open);
        self.watches[second.index()].push(*watch);
        true
    }

    pub fn is_crowded(&self) -> bool {
        self.learnt > tuning::KEPT_CLAUSES + self.room
    }

    /// Drops the clauses that hold for good, and the half of the learnt ones that was used longest ago.
    /// Those that stay get new ids.
    pub fn forget(&mut self, holds: &[bool]) {
        let mut uses: Vec<u64> = self.clauses.iter().filter_map(|clause| clause.used).collect();
        let median = *uses.select_nth_unstable(self.learnt / 2).1;
        let (literals, clauses) =
            (std::mem::take(&mut self.literals), std::mem::take(&mut self.clauses));
        self.watches.iter_mut().for_each(Vec::clear);
        (self.learnt, self.room) = (0, self.room + tuning::KEPT_CLAUSES / 10);
        for Clause { start, end, used } in clauses {
            let own = &literals[start as usize..end as usize];
            if used.is_none_or(|used| used >= median) && !own.iter().any(|l| holds[l.index()]) {
                self.attach(own, used);
            }
        }
    }
}
