//! Shares out work between several ways to one result. Nothing tells beforehand which is the quickest,
//! so they take turns by counted work, and the same one wins on every machine.

use crate::budget::{self, Contender};

/// One way to the result. It returns `None` to withdraw.
type Configuration<'a, T> = Box<dyn FnOnce() -> Option<T> + Send + 'a>;

pub struct Portfolio<'a, T> {
    head_starts: Vec<(u64, Configuration<'a, T>)>,
    weighted: Vec<(u64, Configuration<'a, T>)>,
}

impl<'a, T: Send> Portfolio<'a, T> {
    pub fn new() -> Self {
        Portfolio { head_starts: Vec::new(), weighted: Vec::new() }
    }

    /// These go first, one after the other, and each is given up after its allowance.
    pub fn head_start(
        mut self,
        allowance: u64,
        task: impl FnOnce() -> Option<T> + Send + 'a,
    ) -> Self {
        self.head_starts.push((allowance, Box::new(task)));
        self
    }

    /// Then these compete. The work of each counts `weight` times, so it gets that much less.
    pub fn weighted(mut self, weight: u64, task: impl FnOnce() -> Option<T> + Send + 'a) -> Self {
        self.weighted.push((weight, Box::new(task)));
        self
    }

    pub fn run(mut self) -> Option<T> {
        let early =
            |(allowance, task)| budget::attempt(|| budget::limited(allowance, task)).ok()??;
        self.head_starts.into_iter().find_map(early).or_else(|| match self.weighted.len() {
            ..2 => self.weighted.pop()?.1(),
            _ => budget::contest(
                self.weighted
                    .into_iter()
                    .map(|(weight, task)| Contender::new(weight, task))
                    .collect(),
            ),
        })
    }
}
