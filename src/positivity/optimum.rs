//! Where a variable seems to be least or greatest, as conditions that cut a formula down to few variables.

use super::Scope;
use super::float::simple_fraction;
use super::numeric::Region;
use crate::algebra::{Int, Poly, Sign, Signs, Var};
use crate::logic::Formula;

/// A coordinate this close to a simple fraction, or to another, is taken for that.
const NEAR: f64 = 2e-3;

/// Conjunctions of linear equations in `free`, of which one is likely to hold where `value` goes furthest
/// towards `direction`. `formula` has no quantifier.
pub fn likely_places(formula: &Formula, free: &[Var], value: Var, direction: Sign) -> Vec<Formula> {
    let region = Region::new(formula.free_vars(), &Scope::of(formula));
    let objective = if direction == Sign::Positive { -Poly::var(value) } else { Poly::var(value) };
    let found = region.samples(8).into_iter().filter_map(|at| region.lowest(&objective, at));
    let Some((_, best)) = found.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Vec::new() };
    let point: Vec<(Var, f64)> = region
        .vars
        .iter()
        .copied()
        .zip(region.values(&best))
        .filter(|(x, _)| free.contains(x))
        .collect();
    let pin = |x, near: f64, tolerance| {
        Formula::atom(&Poly::var(x).minus(&simple_fraction(near, tolerance)), Signs::EQ)
    };
    let tie = |(i, &(x, near)): (usize, &(Var, f64))| {
        let twin = point[..i].iter().find(|(_, other)| (other - near).abs() < NEAR * near.abs());
        twin.map(|&(y, _)| Formula::atom(&(Poly::var(x) - Poly::var(y)), Signs::EQ))
    };
    let is_simple = |near: f64| *simple_fraction(near, NEAR / 10.0).denom() <= Int::from(12);
    let simple = point.iter().enumerate().filter_map(|own @ (_, &(x, near))| {
        tie(own).or_else(|| is_simple(near).then(|| pin(x, near, NEAR / 10.0)))
    });
    let ties = point.iter().enumerate().filter_map(tie);
    // An end that is not attained may lie along an axis.
    let line = |&(kept, _): &(Var, f64)| {
        Formula::and(
            point
                .iter()
                .filter(|(x, _)| *x != kept)
                .map(|&(x, near)| pin(x, near, 0.3 * near.abs())),
        )
    };
    [Formula::and(simple), Formula::and(ties)]
        .into_iter()
        .chain(point.iter().map(line))
        .filter(|place| !place.is_true())
        .collect()
}
