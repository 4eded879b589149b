//! The variables of one problem, with the names that the user gave them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Formula;
use crate::algebra::{MAX_VARS, Var};

/// Half of all ids stay free for [`Temporaries`].
const CAPACITY: usize = MAX_VARS / 2;

/// In a point, a Boolean variable has a number too: a positive one for true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Real,
    Bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("more variables than the limit of {CAPACITY}")]
pub struct TooManyVariables;

/// Variables without a name, for a method's own use. None of them occurs in a problem.
#[derive(Clone, Debug)]
pub struct Temporaries(std::ops::Range<usize>);

impl Temporaries {
    /// Those above all that `formula` has already.
    pub fn beyond(formula: &Formula) -> Temporaries {
        let last = formula.vars().map(|x| x.index() + 1).fold(CAPACITY, usize::max);
        Temporaries(last..Var::SPARE.index())
    }

    pub fn take(&mut self) -> Result<Var, TooManyVariables> {
        self.0.next().map(Var::new).ok_or(TooManyVariables)
    }

    pub fn includes(x: Var) -> bool {
        x.index() >= CAPACITY
    }
}

/// Ids count up from 0, so they depend on the input alone. Every binder has an id of its own, and
/// several ids may share a name: the printer tells them apart where that matters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    /// Copies share both until one of them changes: a script makes a copy for each command.
    entries: Arc<Vec<(Arc<str>, Sort)>>,
    free: Arc<FxHashMap<Arc<str>, Var>>,
    /// The Boolean variables that a Coq text has declared as `bool`, and not as `Prop`.
    bools: Vec<Var>,
}

impl Names {
    /// The free variable of this name, made on first use.
    pub fn free(&mut self, name: &str, sort: Sort) -> Result<Var, TooManyVariables> {
        if let Some(x) = self.find_free(name) {
            return Ok(x);
        }
        let x = self.fresh(name, sort)?;
        Arc::make_mut(&mut self.free).insert(self.entries[x.index()].0.clone(), x);
        Ok(x)
    }

    /// As [`Names::free`], but a variable of another sort gives up the name to a new one.
    pub fn declare(&mut self, name: &str, sort: Sort) -> Result<Var, TooManyVariables> {
        if self.find_free(name).is_some_and(|x| self.sort(x) != sort) {
            Arc::make_mut(&mut self.free).remove(name);
        }
        self.free(name, sort)
    }

    /// A new variable, for a binder.
    pub fn fresh(&mut self, name: &str, sort: Sort) -> Result<Var, TooManyVariables> {
        if self.entries.len() >= CAPACITY {
            return Err(TooManyVariables);
        }
        Arc::make_mut(&mut self.entries).push((name.into(), sort));
        Ok(Var::new(self.entries.len() - 1))
    }

    pub fn find_free(&self, name: &str) -> Option<Var> {
        self.free.get(name).copied()
    }

    /// False for the variable of a binder.
    pub fn is_free(&self, x: Var) -> bool {
        self.find_free(self.name(x)) == Some(x)
    }

    pub fn name(&self, x: Var) -> &str {
        &self.entries[x.index()].0
    }

    pub fn sort(&self, x: Var) -> Sort {
        self.entries[x.index()].1
    }

    pub fn mark_as_bool(&mut self, x: Var) {
        if !self.is_bool(x) {
            self.bools.push(x);
        }
    }

    pub fn is_bool(&self, x: Var) -> bool {
        self.bools.contains(&x)
    }

    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + use<> {
        (0..self.entries.len()).map(Var::new)
    }
}
