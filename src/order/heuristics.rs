//! Orders: which variable of a block goes next. The lowest score wins; ties go to the innermost.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::{Feature, Features, Profile};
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
    fn score(&self, variable: &Profile) -> Score;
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

/// How the `auto` order ranks variables for projection. No one way suits all problems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Projection {
    #[default]
    Own,
    Brown,
    Gmods,
    /// Towards a triangular system: each variable the highest of one equation.
    Triangular,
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
            Order::Auto => ("auto", "the lowest weighted degrees"),
            Order::Explicit(_) => ("explicit", "the first place in your list"),
            Order::Custom(_) => ("custom", "the lowest score"),
        }
    }

    pub(super) fn score(&self, x: &Profile) -> Score {
        use Feature::*;
        match self {
            Order::Identity => x.score([Position]),
            Order::Brown => x.score([Degree, TermDegree, Terms]),
            Order::Occurrences => x.score([Atoms]),
            Order::Points if !x.is_projected() => x.score([Points]),
            // Test points mean nothing in a projection; the roots to expect are the nearest thing.
            Order::Points | Order::Gmods => x.score([DegreeSum]),
            Order::Lookahead => x.score([Lookahead]),
            Order::Random(seed) => {
                let key = FxBuildHasher.hash_one((seed, x.var, x.disjunct()));
                Score::of([fastrand::Rng::with_seed(key).usize(..1000)])
            }
            Order::Auto if x.is_projected() => x.score([Pinned, Terms, Degree]),
            Order::Auto => {
                Score(vec![AUTO.iter().map(|&(f, weight)| weight * bits(x.get(f))).sum()])
            }
            Order::Explicit(list) => {
                Score::of([list.iter().position(|&y| y == x.var).unwrap_or(list.len())])
            }
            Order::Custom(heuristic) => heuristic.score(x),
        }
    }
}

impl Order {
    /// How `auto` comes to its score in a substitution: each feature, its weight, and the term that it adds.
    pub fn terms(&self, features: &Features) -> Option<Vec<(Feature, f64, f64)>> {
        let term = |&(feature, weight): &(Feature, f64)| {
            Some((feature, weight, weight * bits(features.get(feature)?)))
        };
        if matches!(self, Order::Auto) { AUTO.iter().map(term).collect() } else { None }
    }
}

/// The weights of `auto` in a substitution; `docs/orders.md` says what they were fitted on.
const AUTO: [(Feature, f64); 6] = [
    (Feature::DegreeSum, 3.0),
    (Feature::TermDegree, 3.0),
    (Feature::Degree, 2.0),
    (Feature::PivotDegree, 1.5),
    (Feature::Exponents, 1.0),
    (Feature::Weight, 0.5),
];

/// `log2(1 + count)`, rounded so that no machine's logarithm breaks a tie its own way.
fn bits(count: f64) -> f64 {
    (64.0 * (1.0 + count).log2()).round() / 64.0
}
