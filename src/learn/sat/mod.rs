//! A SAT solver that learns from conflicts (Eén and Sörensson, 2003). Its theory refutes assignments,
//! and also steers decisions, for which batsat has no hook.

mod activity;
mod analysis;
mod store;
#[cfg(test)]
mod tests;

use std::ops::Not;

use crate::budget::{self, tick, tuning};
use activity::Activity;
use store::{ClauseId, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    /// Dense over all literals.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    fn var(self) -> usize {
        self.index() / 2
    }

    /// Itself for `true`, and its complement for `false`.
    pub fn signed(self, value: bool) -> Lit {
        if value { self } else { !self }
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

pub trait Theory {
    /// An error is a clause that holds in the theory, and that the trail falsifies. A check may be
    /// broken off at the count of work `until`.
    fn check(&mut self, trail: &[Lit], until: u64) -> Result<(), Vec<Lit>>;
    /// Whether its present solution would have to change for this literal.
    fn breaks(&self, literal: Lit) -> bool;
    /// The trail is complete, and has passed its check.
    fn accept(&mut self);
    fn open_level(&mut self);
    fn back_to(&mut self, level: usize);
}

#[derive(Debug, PartialEq, Eq)]
pub enum Status {
    Satisfied,
    /// With the assumptions that cannot hold together, sorted.
    Refuted(Vec<Lit>),
    Unfinished,
}

#[derive(Clone, Copy)]
struct Variable {
    level: usize,
    reason: Option<ClauseId>,
    /// The literal that held last, and is tried first.
    phase: Lit,
    is_seen: bool,
}

#[derive(Default)]
pub struct Sat {
    store: Store,
    variables: Vec<Variable>,
    /// By literal, as is the model.
    holds: Vec<bool>,
    model: Vec<bool>,
    trail: Vec<Lit>,
    /// Where each decision stands in the trail.
    levels: Vec<usize>,
    propagated: usize,
    activity: Activity,
    is_refuted: bool,
    pub conflicts: u64,
    restarts: u32,
    next_restart: u64,
}

impl Sat {
    /// A new variable's literal, which is first tried as false.
    pub fn fresh(&mut self) -> Lit {
        let literal = Lit(self.holds.len() as u32);
        self.variables.push(Variable { level: 0, reason: None, phase: !literal, is_seen: false });
        self.holds.extend([false; 2]);
        self.store.add_variable();
        self.activity.add_variable();
        literal
    }

    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// In the last solution.
    pub fn is_in_model(&self, literal: Lit) -> bool {
        self.model.get(literal.index()) == Some(&true)
    }

    /// Only between searches.
    pub fn add(&mut self, mut clause: Vec<Lit>) {
        clause.retain(|&literal| !self.is_true(!literal));
        clause.sort_unstable();
        clause.dedup();
        let is_trivial = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        match clause[..] {
            _ if is_trivial || clause.iter().any(|&literal| self.is_true(literal)) => {}
            [] => self.is_refuted = true,
            [unit] => self.assign(unit, None),
            _ => _ = self.store.attach(&clause, None),
        }
    }

    /// It stops at about the count of work `until`, and can be taken up again.
    pub fn solve(&mut self, theory: &mut impl Theory, assumed: &[Lit], until: u64) -> Status {
        let status = self.search(theory, assumed, until);
        self.back_to(0, theory);
        status
    }

    fn search(&mut self, theory: &mut impl Theory, assumed: &[Lit], until: u64) -> Status {
        while !self.is_refuted {
            if let Some(conflict) = self.propagate() {
                self.learn_from_clause(conflict, theory);
                continue;
            }
            let is_complete = self.trail.len() == self.len() && self.levels.len() >= assumed.len();
            if let Err(lemma) =
                theory.check(&self.trail, if is_complete { u64::MAX } else { until })
            {
                self.learn_from_lemma(lemma, theory);
            } else if is_complete {
                theory.accept();
                self.model.clone_from(&self.holds);
                return Status::Satisfied;
            } else if budget::work() >= until {
                return Status::Unfinished;
            } else if self.conflicts >= self.next_restart {
                self.restart(theory);
            } else if let Err(failed) = self.decide(assumed, theory) {
                return Status::Refuted(self.blame(failed));
            }
        }
        Status::Refuted(Vec::new())
    }

    fn is_true(&self, literal: Lit) -> bool {
        self.holds[literal.index()]
    }

    fn assign(&mut self, literal: Lit, reason: Option<ClauseId>) {
        self.holds[literal.index()] = true;
        self.variables[literal.var()] =
            Variable { level: self.levels.len(), reason, phase: literal, is_seen: false };
        self.trail.push(literal);
    }

    /// The clause that has become false, if any.
    fn propagate(&mut self) -> Option<ClauseId> {
        let Sat { store, holds, variables, trail, levels, propagated, .. } = self;
        while let Some(&literal) = trail.get(*propagated) {
            *propagated += 1;
            let conflict = store.visit(!literal, holds, |unit, clause| {
                let (level, reason) = (levels.len(), Some(clause));
                variables[unit.var()] = Variable { level, reason, phase: unit, is_seen: false };
                trail.push(unit);
            });
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// The assumptions come first, a level each. An error has one that is false.
    fn decide(&mut self, assumed: &[Lit], theory: &mut impl Theory) -> Result<(), Lit> {
        let next = match assumed.get(self.levels.len()) {
            Some(&literal) if self.is_true(!literal) => return Err(literal),
            Some(&literal) => Some(literal).filter(|&literal| !self.is_true(literal)),
            None => self.most_active().map(|phase| phase.signed(!theory.breaks(phase))),
        };
        self.levels.push(self.trail.len());
        theory.open_level();
        next.into_iter().for_each(|literal| self.assign(literal, None));
        Ok(())
    }

    fn most_active(&mut self) -> Option<Lit> {
        let mut phases = std::iter::from_fn(|| Some(self.variables[self.activity.pop()?].phase));
        phases.find(|phase| !self.holds[phase.index()])
    }

    fn back_to(&mut self, level: usize, theory: &mut impl Theory) {
        let Some(&start) = self.levels.get(level) else { return };
        for literal in self.trail.drain(start..) {
            self.holds[literal.index()] = false;
            self.activity.insert(literal.var());
        }
        self.levels.truncate(level);
        self.propagated = start;
        theory.back_to(level);
    }

    fn restart(&mut self, theory: &mut impl Theory) {
        self.back_to(0, theory);
        self.restarts += 1;
        self.next_restart = self.conflicts + tuning::RESTART_CONFLICTS * luby(self.restarts);
        if self.store.is_crowded() {
            tick(self.store.len() as u64);
            self.trail.iter().for_each(|literal| self.variables[literal.var()].reason = None);
            self.store.forget(&self.holds);
        }
    }
}

/// 1, 1, 2, 1, 1, 2, 4, and so on, from `n = 1` (Luby, Sinclair and Zuckerman, 1993).
fn luby(n: u32) -> u64 {
    let bits = n.ilog2();
    if (n + 1).is_power_of_two() { 1 << bits } else { luby(n + 1 - (1 << bits)) }
}
