//! Virtual substitution, as pure functions in the order of the proof: the test points
//! (`point`), which of them a formula needs (`test_set`), and what an atom says at one
//! (`substitute`). `lower` holds the rewrites that bring a degree down first, and `cubic` the next degree.

mod cubic;
mod lower;
mod point;
mod substitute;
mod test_set;

pub(crate) use cubic::{Cubic, ThomEncoding};
pub(crate) use lower::{lowered, reduced, shift_degree, shifted};
pub(crate) use point::{Root, Side, Slope, Surd, TestPoint};
pub(crate) use substitute::{Substitution, expand, just_above_zero};
pub(crate) use test_set::{Candidate, Search, Selection, TestSet};

/// Refinements of the paper's rules. The default, all off, is the paper.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub factor: bool,
    pub reduce: bool,
    pub gauss: bool,
    pub bounds: bool,
    pub structural: bool,
    pub roots: RootForm,
    /// Roots of degree 3 are test points too, and a `≠` atom may have any degree.
    pub cubic: bool,
}

/// How many cases a test point for a root of a quadratic stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum RootForm {
    /// One root, for one sign of the leading coefficient.
    BySign,
    /// One root, for either sign.
    #[default]
    Single,
    /// Also both roots at once, where only one atom tells them apart.
    Clustered,
}
