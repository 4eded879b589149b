//! Orders: which variable of a block goes next. The lowest score wins; ties go to the innermost.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::{Disjunct, Features};
use crate::algebra::Var;

/// Compared number by number.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Score(pub Vec<f64>);

impl Score {
    pub(super) fn of(counts: impl IntoIterator<Item = usize>) -> Score {
        Score(counts.into_iter().map(|count| count as f64).collect())
    }

    pub fn compare(&self, other: &Score) -> Ordering {
        // Adding zero makes −0 and 0 a tie.
        let mut pairs = self.0.iter().zip(&other.0).map(|(a, b)| (a + 0.0).total_cmp(&(b + 0.0)));
        pairs.find(|order| order.is_ne()).unwrap_or(self.0.len().cmp(&other.0.len()))
    }
}

/// A user's own order.
pub trait Heuristic: Debug + Send + Sync {
    fn score(&self, var: Var, features: &Features) -> Score;
    /// How the order is shown and saved.
    fn name(&self) -> String;
}

#[derive(Clone, Debug, Default)]
pub enum Order {
    Identity,
    Brown,
    Occurrences,
    Points,
    Gmods,
    Lookahead,
    Random(u64),
    #[default]
    Auto,
    /// These first, in this order; the others after them.
    Explicit(Vec<Var>),
    Custom(Arc<dyn Heuristic>),
}

/// What scoring may ask about one variable, beyond its features.
pub(super) struct Probe<'a> {
    pub var: Var,
    pub disjunct: &'a Disjunct,
    /// The size of the result, when the move is tried.
    pub trial: &'a dyn Fn() -> usize,
    /// The engine's own estimate.
    pub estimate: &'a dyn Fn() -> Score,
}

impl Order {
    pub const NAMED: [Order; 8] = [
        Order::Identity,
        Order::Brown,
        Order::Occurrences,
        Order::Points,
        Order::Gmods,
        Order::Lookahead,
        Order::Random(0),
        Order::Auto,
    ];

    pub fn name(&self) -> &'static str {
        self.entry().0
    }

    /// What the chosen variable has.
    pub fn help(&self) -> &'static str {
        self.entry().1
    }

    fn entry(&self) -> (&'static str, &'static str) {
        match self {
            Order::Identity => ("identity", "the innermost position"),
            Order::Brown => ("brown", "the lowest degree, then term degree, then the fewest terms"),
            Order::Occurrences => ("occurrences", "the fewest atoms"),
            Order::Points => ("points", "the fewest test points"),
            Order::Gmods => ("gmods", "the lowest sum of degrees"),
            Order::Lookahead => ("lookahead", "the smallest result when the step is tried"),
            Order::Random(_) => ("random", "the lowest seeded draw"),
            Order::Auto => ("auto", "the cheapest rule, then the least expected growth"),
            Order::Explicit(_) => ("explicit", "the first place in your list"),
            Order::Custom(_) => ("custom", "the lowest score"),
        }
    }

    pub(super) fn score(&self, f: &Features, probe: &Probe) -> Score {
        match self {
            Order::Identity => Score::of([f.position]),
            Order::Brown => Score::of([f.degree, f.term_degree, f.terms]),
            Order::Occurrences => Score::of([f.atoms]),
            Order::Points => Score::of([f.points]),
            Order::Gmods => Score::of([f.degree_sum]),
            Order::Lookahead => Score::of([(probe.trial)()]),
            Order::Random(seed) => {
                let key = FxBuildHasher.hash_one((seed, probe.var, probe.disjunct));
                Score::of([fastrand::Rng::with_seed(key).usize(..1000)])
            }
            Order::Auto => (probe.estimate)(),
            Order::Explicit(list) => {
                Score::of([list.iter().position(|&x| x == probe.var).unwrap_or(list.len())])
            }
            Order::Custom(heuristic) => heuristic.score(probe.var, f),
        }
    }
}
