//! A record of the choices that an order makes in one run, and a way to overrule one of them.
//!
//! A run depends on its order only through these choices. So all fixed orders that agree with a
//! record give the very same run, and a search for the best order needs to try only one of them.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::Choice;
use crate::algebra::Var;
use crate::budget;
use crate::derivation::{Disjunct, Rule};
use crate::logic::Formula;
use crate::methods::{MethodSet, View};

/// A run keeps no more forks than this: nobody could run them all again.
const MAX_FORKS: usize = 2000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    /// How many choices the run had made, this one included.
    pub step: usize,
    pub taken: Var,
    /// Never empty.
    pub passed_over: Vec<Var>,
}

/// A choice, with all that it takes to find it again in another run and to measure its variables.
#[derive(Clone, Debug)]
pub struct Fork {
    /// With their rules; the first was taken.
    pub rivals: Vec<(Var, &'static Rule)>,
    /// Counted before it.
    pub work: u64,
    pub disjunct: Disjunct,
    pub context: Formula,
    pub methods: MethodSet,
}

impl Fork {
    pub fn variables(&self) -> usize {
        self.disjunct.vars.len()
    }
}

#[derive(Debug, Default)]
pub struct Watch {
    role: Role,
    record: Mutex<Record>,
}

#[derive(Debug, Default)]
enum Role {
    #[default]
    Counting,
    KeepingForks,
    /// At this fork, the rival at this index goes.
    Overruling(Fork, usize),
}

#[derive(Debug, Default)]
struct Record {
    steps: usize,
    decisions: Vec<Decision>,
    preferences: FxHashSet<(Var, Var)>,
    forks: Vec<Fork>,
}

impl Watch {
    pub fn keeping_forks() -> Watch {
        Watch { role: Role::KeepingForks, ..Watch::default() }
    }

    pub fn overruling(fork: &Fork, index: usize) -> Watch {
        Watch { role: Role::Overruling(fork.clone(), index), ..Watch::default() }
    }

    /// The choices that preferred some variable to another for the first time, in order.
    pub fn decisions(&self) -> Vec<Decision> {
        self.record().decisions.clone()
    }

    /// The distinct choices, in order, if they are kept.
    pub fn forks(&self) -> Vec<Fork> {
        self.record().forks.clone()
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note(&self, taken: Var, passed_over: Vec<Var>) {
        let mut record = self.record();
        let known = record.preferences.len();
        record.steps += 1;
        record.preferences.extend(passed_over.iter().map(|&y| (taken, y)));
        if record.preferences.len() > known {
            let decision = Decision { step: record.steps, taken, passed_over };
            record.decisions.push(decision);
        }
    }

    /// The index of the one that goes. `ranked` holds those that were in the running, the best first.
    pub(super) fn choose<'c>(
        &self,
        view: &View,
        ranked: impl Iterator<Item = &'c Choice>,
    ) -> usize {
        let rivals: Vec<_> = ranked.filter_map(|own| Some((own.var, own.rule()?))).collect();
        if rivals.len() < 2 {
            return 0;
        }
        self.note(rivals[0].0, rivals[1..].iter().map(|rival| rival.0).collect());
        let is_here = |fork: &Fork| fork.disjunct == *view.disjunct && fork.rivals == rivals;
        match &self.role {
            Role::Overruling(fork, index) if is_here(fork) => return *index,
            Role::KeepingForks => {
                let forks = &mut self.record().forks;
                if forks.len() < MAX_FORKS && !forks.iter().any(is_here) {
                    let (disjunct, context) = (view.disjunct.clone(), view.context.clone());
                    forks.push(Fork {
                        rivals,
                        work: budget::work(),
                        disjunct,
                        context,
                        methods: view.methods,
                    });
                }
            }
            Role::Counting | Role::Overruling(..) => {}
        }
        0
    }
}
