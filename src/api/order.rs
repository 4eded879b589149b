//! A variable order written as a Rust function.

use std::fmt;
use std::panic::{AssertUnwindSafe, RefUnwindSafe};
use std::sync::Arc;

use super::Polynomial;
use crate::budget::without_yielding;
use crate::logic::Names;
use crate::order::{Feature, Heuristic, Profile, Score};

/// A variable that could be eliminated next, measured in the disjunct at hand.
#[derive(Clone, Copy)]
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
    source: &'a (dyn Source + 'a),
}

/// Keeps [`Candidate`] covariant, and free to cross threads and unwinding.
trait Source: Sync + RefUnwindSafe {
    fn feature(&self, feature: Feature) -> f64;
    fn polynomials(&self) -> Vec<Polynomial>;
}

impl Source for AssertUnwindSafe<(&Profile<'_>, &Arc<Names>)> {
    fn feature(&self, feature: Feature) -> f64 {
        self.0.0.get(feature)
    }

    fn polynomials(&self) -> Vec<Polynomial> {
        let (profile, names) = self.0;
        profile.polys().iter().map(|p| Polynomial::new(p, names)).collect()
    }
}

impl Candidate<'_> {
    /// Any feature that `:order by` has. It is computed at the first call, within the limits of the run.
    ///
    /// ```
    /// use offroot::{Eliminator, Feature::*};
    ///
    /// let brown = Eliminator::new().order_by(|x| [Degree, TermDegree, Terms].map(|f| x.feature(f)));
    /// assert_eq!(brown.eliminate(&"exists x y. x^2 < y < a".parse()?)?.to_string(), "a > 0");
    /// # Ok::<(), offroot::Error>(())
    /// ```
    pub fn feature(&self, feature: Feature) -> f64 {
        self.source.feature(feature)
    }

    /// The distinct polynomials of the disjunct, whether or not they hold this variable.
    pub fn polynomials(&self) -> Vec<Polynomial> {
        self.source.polynomials()
    }
}

impl fmt::Debug for Candidate<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Candidate { name, degree, atoms, terms, equations, points, position, .. } = self;
        f.debug_struct("Candidate")
            .field("name", name)
            .field("degree", degree)
            .field("atoms", atoms)
            .field("terms", terms)
            .field("equations", equations)
            .field("points", points)
            .field("position", position)
            .finish_non_exhaustive()
    }
}

pub(super) type Scorer = Arc<dyn Fn(&Candidate) -> Vec<f64> + Send + Sync>;

pub(super) struct Custom {
    pub scorer: Scorer,
    pub names: Arc<Names>,
}

impl Heuristic for Custom {
    fn score(&self, variable: &Profile) -> Score {
        use Feature::*;
        let [degree, atoms, terms, equations, points, position] =
            [Degree, Atoms, Terms, Equations, Points, Position].map(|f| variable.get(f) as usize);
        let (name, source) =
            (self.names.name(variable.var), &AssertUnwindSafe((variable, &self.names)));
        let candidate =
            Candidate { name, degree, atoms, terms, equations, points, position, source };
        Score(without_yielding(|| (self.scorer)(&candidate)))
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
