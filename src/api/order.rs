//! A variable order written as a Rust function.

use std::fmt;
use std::sync::Arc;

use crate::algebra::Var;
use crate::engine::{Features, Heuristic, Score};
use crate::logic::Names;

/// A variable that could be eliminated next, measured in the disjunct at hand.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Candidate<'a> {
    /// As it was written.
    pub name: &'a str,
    /// Its highest degree.
    pub degree: usize,
    /// Atoms that hold it.
    pub atoms: usize,
    /// Terms that hold it.
    pub terms: usize,
    /// Equations among the conjuncts that hold it.
    pub equations: usize,
    /// The test points or cases that eliminating it would make.
    pub points: usize,
    /// Its place in its block, 0 being the innermost.
    pub position: usize,
}

pub(super) type Scorer = Arc<dyn Fn(&Candidate) -> Vec<f64> + Send + Sync>;

pub(super) struct Custom {
    pub scorer: Scorer,
    pub names: Arc<Names>,
}

impl Heuristic for Custom {
    fn score(&self, var: Var, features: &Features) -> Score {
        let Features { degree, atoms, terms, equations, points, position, .. } = *features;
        let name = self.names.name(var);
        Score((self.scorer)(&Candidate { name, degree, atoms, terms, equations, points, position }))
    }

    fn name(&self) -> String {
        "custom".to_owned()
    }
}

impl fmt::Debug for Custom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Custom")
    }
}
