//! Features that project the polynomials: `sotd` (Dolzmann, Seidl and Sturm, 2004), `ndrr`
//! (Bradford, Davenport, England and Wilson, 2013) and `logmods` (del Río and England, 2022).
//!
//! They were stated for whole orders. Here they judge an order's first variable, and the lowest sum
//! of degrees picks the later ones. A value that takes too long is infinite, and so ranks last.

use std::collections::BTreeSet;

use super::Profile;
use crate::algebra::{Poly, Tower, Var, discriminant, factor, resultant};
use crate::budget::{self, tuning};

/// Irreducible polynomials.
struct Level(BTreeSet<Poly>);

impl Level {
    fn of<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Level {
        let factors = polys.into_iter().filter(|p| !p.is_constant()).map(|p| factor(p).factors);
        Level(factors.flat_map(|all| all.to_vec()).map(|(p, _)| p).collect())
    }

    /// By Brown's operator: leading coefficients, discriminants and resultants.
    fn project(&self, x: Var) -> Level {
        let (own, others): (Vec<&Poly>, Vec<&Poly>) = self.0.iter().partition(|p| p.mentions(x));
        let mut made = Vec::new();
        for (i, p) in own.iter().enumerate() {
            made.extend([p.leading_coefficient(x), discriminant(p, x)]);
            made.extend(own[..i].iter().map(|q| resultant(p, q, x)));
        }
        Level::of(made.iter().chain(others))
    }

    fn degree_sum(&self, x: Var) -> u32 {
        self.0.iter().map(|p| p.degree(x)).sum()
    }

    /// The variables of `block` go before the others.
    fn next(&self, block: &[Var]) -> Option<Var> {
        let vars: BTreeSet<Var> = self.0.iter().flat_map(Poly::vars).collect();
        vars.into_iter().rev().min_by_key(|x| (!block.contains(x), self.degree_sum(*x)))
    }
}

/// Each level with the variable that it loses, down to one in a single variable.
fn levels(x: &Profile) -> impl Iterator<Item = (Level, Var)> {
    let lower = |(level, y): &(Level, Var)| {
        let is_last = level.0.iter().flat_map(Poly::vars).all(|z| z == *y);
        let lower = (!is_last).then(|| level.project(*y))?;
        lower.next(&x.disjunct().vars).map(|next| (lower, next))
    };
    std::iter::successors(Some((Level::of(x.polys()), x.var)), lower)
}

fn bounded(compute: impl FnOnce() -> f64) -> f64 {
    budget::limited(tuning::PROJECTED_FEATURE, compute).unwrap_or(f64::INFINITY)
}

pub fn sotd(x: &Profile) -> f64 {
    bounded(|| {
        let Level(polys) = Level::of(x.polys()).project(x.var);
        let terms = polys.iter().flat_map(Poly::terms);
        terms.fold(0.0, |sum, term| sum + f64::from(term.monomial.total_degree()))
    })
}

/// Distinct irreducible polynomials share no root.
pub fn ndrr(x: &Profile) -> f64 {
    let roots = |p: &Poly| Tower::default().roots(&p.renamed(|_| Var::new(0)));
    bounded(|| {
        let last = levels(x).last().into_iter().flat_map(|(level, _)| level.0);
        last.filter(|p| p.vars().len() == 1).filter_map(|p| roots(&p)).flatten().count() as f64
    })
}

pub fn logmods(x: &Profile) -> f64 {
    let share = |(level, y): (Level, Var)| 2.0 * f64::from(level.degree_sum(y) + 1).log10() + 1.0;
    bounded(|| levels(x).map(share).product())
}
