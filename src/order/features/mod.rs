//! What an order may know about a variable: the one table of features.
//!
//! A few are counted for all variables in one pass. Each of the others is computed when an order
//! first asks for it, and its work counts as the order's.

mod bounds;
mod counts;
mod graph;
mod projection;
mod rule;

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashSet;

pub(super) use counts::{Counts, count};
pub(super) use rule::{load, load_left};

use super::Score;
use crate::algebra::{Poly, Var};
use crate::budget::tick;
use crate::derivation::Disjunct;
use crate::methods::{Plan, View};

/// Where the value of a feature comes from.
#[derive(Clone, Copy)]
enum Source {
    Counted(fn(&Counts) -> usize),
    /// Far cheaper than a move.
    Computed(fn(&Profile) -> usize),
    /// As dear as a move, or dearer.
    Tried(fn(&Profile) -> f64),
}

macro_rules! features {
    ($($variant:ident, $name:literal, $short:literal, $source:expr, $help:literal;)*) => {
        /// Something that is known of a variable in its disjunct. `:order by` calls it by its
        /// [name](Feature::name).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Feature { $(#[doc = $help] $variant),* }

        impl Feature {
            /// Later releases may have more.
            pub const ALL: &'static [Feature] = &[$(Feature::$variant),*];

            /// As in `term_degree`.
            pub fn name(self) -> &'static str {
                match self { $(Feature::$variant => $name),* }
            }

            /// A heading for narrow tables.
            pub(crate) fn short(self) -> &'static str {
                match self { $(Feature::$variant => $short),* }
            }

            pub(crate) fn help(self) -> &'static str {
                match self { $(Feature::$variant => $help),* }
            }

            fn source(self) -> Source {
                use Source::*;
                match self { $(Feature::$variant => $source),* }
            }
        }
    };
}

features! {
    Degree, "degree", "deg", Counted(|c| c.degree), "its highest degree";
    Points, "points", "pts", Counted(|c| c.points),
        "the test points or cases of its rule; 0 in a decomposition";
    Atoms, "atoms", "atoms", Counted(|c| c.atoms), "the atoms that hold it";
    Terms, "terms", "terms", Counted(|c| c.terms),
        "the terms that hold it, over the distinct polynomials";
    Equations, "equations", "eqs", Counted(|c| c.equations),
        "the equations among the conjuncts that hold it";
    Lucky, "lucky", "lucky", Counted(|c| c.lucky),
        "those of degree 1 or 2 with a non-zero number for a coefficient";
    TermDegree, "term_degree", "tdeg", Counted(|c| c.term_degree),
        "the highest total degree of a term that holds it";
    DegreeSum, "degree_sum", "sum", Counted(|c| c.degree_sum),
        "the sum of its degrees over the distinct polynomials";
    Position, "position", "pos", Counted(|c| c.position),
        "its place in the block; the innermost is 0";
    Exponents, "exponents", "exps", Counted(|c| c.exponents),
        "the sum of its exponents over all terms";
    Weight, "weight", "wt", Computed(rule::weight),
        "its test points, each weighed by its roots and infinitesimals; 0 in a decomposition";
    Pivot, "pivot", "piv", Computed(rule::pivot),
        "its degree in the equation that its rule solves; 0 without one";
    PivotDegree, "pivot_degree", "pdeg", Computed(rule::pivot_degree),
        "the total degree of that equation";
    LeadDegree, "lead_degree", "ldeg", Computed(bounds::lead_degree),
        "the highest total degree of its leading coefficients";
    LeadZero, "lead_zero", "lzero", Computed(bounds::lead_zero),
        "its leading coefficients that may be zero, for all that is known";
    LeadOpen, "lead_open", "lopen", Computed(bounds::lead_open),
        "those that may be positive and may be negative";
    Below, "below", "below", Computed(bounds::below),
        "the inequalities that may bound it from below";
    Above, "above", "above", Computed(bounds::above),
        "those that may bound it from above";
    Neighbours, "neighbours", "nbrs", Computed(graph::neighbours),
        "the variables that share a polynomial with it";
    Fill, "fill", "fill", Computed(graph::fill),
        "the pairs of those that share none yet";
    Alone, "alone", "alone", Computed(graph::alone),
        "the distinct polynomials that hold no other variable";
    Pinned, "pinned", "pin", Computed(graph::pinned),
        "0, unless equations fix it one variable at a time; then it is higher the sooner they do";
    Lookahead, "lookahead", "look", Tried(rule::lookahead),
        "the atoms of the result when its step is tried; in a decomposition, a bound on the projection";
    Load, "load", "load", Tried(rule::load_after),
        "over the atoms of that result, their terms times the squared degrees of the block's variables";
    Sotd, "sotd", "sotd", Tried(projection::sotd),
        "the sum of the total degrees of all terms, once it is projected";
    Ndrr, "ndrr", "ndrr", Tried(projection::ndrr),
        "the real roots at the last level of a projection that starts with it";
    Logmods, "logmods", "logmods", Tried(projection::logmods),
        "the product of 2 log10(d + 1) + 1 over the degree sums d of that projection's levels";
}

impl Feature {
    /// It costs as much as a move, or more.
    pub(crate) fn is_dear(self) -> bool {
        matches!(self.source(), Source::Tried(_))
    }

    pub(crate) fn cheap() -> Vec<Feature> {
        Feature::ALL.iter().copied().filter(|feature| !feature.is_dear()).collect()
    }
}

/// The values for `x`, which goes by `plan`, or else in a decomposition.
pub fn measure(view: &View, x: Var, plan: Option<&Plan>, features: &[Feature]) -> Vec<f64> {
    let (Disjunct { vars, body }, scene) = (view.disjunct, Scene::new(view));
    let counts = vars.iter().zip(count(vars, body)).find(|own| *own.0 == x).map(|own| own.1);
    let profile = Profile::new(x, counts.unwrap_or_default(), plan, &scene);
    features.iter().map(|&feature| profile.get(feature)).collect()
}

/// What the variables of one disjunct share.
pub(super) struct Scene<'a> {
    view: &'a View<'a>,
    polys: OnceLock<Vec<Poly>>,
    graph: OnceLock<graph::Graph>,
    pinned: OnceLock<Vec<Var>>,
}

impl<'a> Scene<'a> {
    pub fn new(view: &'a View<'a>) -> Scene<'a> {
        Scene { view, polys: OnceLock::new(), graph: OnceLock::new(), pinned: OnceLock::new() }
    }

    fn polys(&self) -> &[Poly] {
        self.polys.get_or_init(|| {
            let (body, mut seen) = (self.view.body(), FxHashSet::default());
            tick(2 * body.size() as u64);
            body.atoms().map(|atom| atom.poly()).filter(|&p| seen.insert(p)).cloned().collect()
        })
    }
}

/// One variable of a disjunct, as an order sees it.
pub struct Profile<'a> {
    pub var: Var,
    scene: &'a Scene<'a>,
    /// `None` in a decomposition.
    plan: Option<&'a Plan>,
    known: Mutex<Features>,
}

impl<'a> Profile<'a> {
    pub(super) fn new(var: Var, counts: Counts, plan: Option<&'a Plan>, scene: &'a Scene) -> Self {
        let counts = Counts { points: plan.map_or(0, |plan| plan.branches.len()), ..counts };
        Profile { var, scene, plan, known: Mutex::new(Features { counts, asked: Vec::new() }) }
    }

    pub fn get(&self, feature: Feature) -> f64 {
        if let Some(value) = self.known().asked(feature) {
            return value;
        }
        let value = match feature.source() {
            Source::Counted(read) => read(&self.known().counts) as f64,
            Source::Computed(compute) => compute(self) as f64,
            Source::Tried(compute) => compute(self),
        };
        self.known().asked.push((feature, value));
        value
    }

    pub(super) fn score<const N: usize>(&self, keys: [Feature; N]) -> Score {
        Score(keys.map(|feature| self.get(feature)).into())
    }

    pub(super) fn is_projected(&self) -> bool {
        self.plan.is_none()
    }

    /// The distinct polynomials of the disjunct, whether or not they hold the variable.
    pub fn polys(&self) -> &[Poly] {
        self.scene.polys()
    }

    fn holding(&self) -> impl Iterator<Item = &Poly> {
        tick(self.polys().len() as u64);
        self.polys().iter().filter(|p| p.mentions(self.var))
    }

    fn known(&self) -> MutexGuard<'_, Features> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn disjunct(&self) -> &Disjunct {
        self.scene.view.disjunct
    }

    pub(super) fn into_features(self) -> Features {
        self.known.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The features of a variable that are known once it has been scored.
#[derive(Clone, Debug, Default)]
pub struct Features {
    counts: Counts,
    /// In the order in which they were asked for.
    asked: Vec<(Feature, f64)>,
}

impl Features {
    fn asked(&self, feature: Feature) -> Option<f64> {
        self.asked.iter().find(|known| known.0 == feature).map(|known| known.1)
    }

    pub fn get(&self, feature: Feature) -> Option<f64> {
        match feature.source() {
            Source::Counted(read) => Some(read(&self.counts) as f64),
            _ => self.asked(feature),
        }
    }

    /// For one that has overruled the score, or could have.
    pub(super) fn lead_with(&mut self, feature: Feature, value: f64) {
        self.asked.insert(0, (feature, value));
    }

    pub fn points(&self) -> usize {
        self.counts.points
    }

    /// Those that the score is made of come first.
    pub fn known(&self) -> impl Iterator<Item = Feature> {
        let is_further = |&f: &Feature| self.asked(f).is_none() && self.get(f).is_some();
        let asked = self.asked.iter().map(|known| known.0);
        asked.chain(Feature::ALL.iter().copied().filter(is_further))
    }
}
