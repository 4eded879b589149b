//! Filters over the list of methods, each with the rules by which it selects among equations and
//! test points. Strategies and subproblems are made of these.

use super::equality::is_lucky;
use super::{Method, cad, general, groups, shift};
use crate::algebra::{Poly, Var};
use Family::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// One variable of degree 2 at most.
    Substitution,
    /// Takes a part of the conjuncts at a time.
    Partition,
    /// Uses the shape of a whole block.
    Structure,
    /// Makes long results, which an outer block may yet spare an inner one.
    HighDegree,
    /// Goes on where substitution is stuck, and no decomposition is at hand.
    Splitting,
    Decomposition,
    /// Learns from conflicts. It pays only on large blocks.
    Search,
    /// Proves inequalities. It does not always end.
    Identity,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MethodSet {
    families: &'static [Family],
    named: &'static [&'static Method],
    pub selection: Selection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selection {
    /// Such equations are solved before any method is tried on their variable, and such after all.
    pub first: &'static [Pivot],
    pub last: &'static [Pivot],
    pub points: Points,
    /// A disjunction is split if each of its parts has a linear equation, but not all in one variable.
    pub splits_solvable: bool,
}

/// A kind of equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pivot {
    /// Its coefficients are numbers.
    Luckiest,
    /// One coefficient is a number other than zero.
    Lucky,
    /// Of total degree 1, so solving it raises no degree.
    Affine,
    /// Of degree 1, with a number for its leading coefficient.
    Explicit,
    Linear,
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Points {
    Any,
    /// Only test sets without a square root.
    Rational,
}

impl Pivot {
    pub(super) fn accepts(self, p: &Poly, x: Var) -> bool {
        match self {
            Pivot::Luckiest => p.vars().len() == 1,
            Pivot::Lucky => is_lucky(p, x),
            Pivot::Affine => p.total_degree() == 1,
            Pivot::Explicit => p.degree(x) == 1 && p.leading_coefficient(x).is_constant(),
            Pivot::Linear => p.degree(x) == 1,
            Pivot::Any => true,
        }
    }
}

impl Selection {
    pub const LINEAR: Selection =
        Selection { splits_solvable: true, ..Selection::solving(&[Pivot::Linear]) };
    pub const RATIONAL: Selection = Selection { points: Points::Rational, ..Selection::LINEAR };

    pub const fn solving(first: &'static [Pivot]) -> Selection {
        Selection { first, last: &[], points: Points::Any, splits_solvable: false }
    }
}

impl MethodSet {
    pub const VS_QUADRATIC: MethodSet =
        MethodSet::of(&[Substitution, Partition, Structure, Splitting]);
    pub const VS: MethodSet =
        MethodSet::of(&[Substitution, Partition, Structure, Splitting, HighDegree]);
    pub const VS_THEN_CAD: MethodSet =
        MethodSet::of(&[Substitution, Partition, Structure, HighDegree, Decomposition]);
    pub const CAD: MethodSet =
        MethodSet::only(&[&groups::METHOD, &cad::METHOD], Selection::solving(&[]));
    /// Linear equations, and then a decomposition.
    pub const AFTER_LINEAR: MethodSet =
        MethodSet::of(&[Partition, Decomposition]).and(&[&shift::METHOD]);

    pub const fn of(families: &'static [Family]) -> MethodSet {
        MethodSet { families, named: &[], selection: Selection::LINEAR }
    }

    pub const fn only(named: &'static [&'static Method], selection: Selection) -> MethodSet {
        MethodSet { families: &[], named, selection }
    }

    /// Its families, and these.
    pub const fn and(self, named: &'static [&'static Method]) -> MethodSet {
        MethodSet { named, ..self }
    }

    pub const fn selecting(self, selection: Selection) -> MethodSet {
        MethodSet { selection, ..self }
    }

    pub fn contains(&self, method: &Method) -> bool {
        self.families.contains(&method.family) || self.named.contains(&method)
    }

    /// Whether it can do nothing for a block without an equation.
    pub fn needs_equation(&self) -> bool {
        !self.contains(&shift::METHOD)
            && !self.contains(&general::METHOD)
            && !self.contains(&cad::METHOD)
    }
}
