//! The projection of a polyhedron, with one inequality a facet. Fourier–Motzkin combines the bounds on
//! one variable after another; where that would make too many, `shadow` finds the facets directly.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::cone::{Cone, unit};
use super::redundancy::needed;
use super::shadow::{self, coordinates};
use super::system::{Constraint, Coordinates, System};
use crate::algebra::{Int, Monomial, Poly, Sign, Signs, Var, kernel};
use crate::budget::{tick, tuning};
use crate::logic::Formula;

/// `∃ vars. constraints`, which hold those variables only as terms of degree 1. `None` if it is false.
pub fn project(constraints: Vec<Constraint>, vars: &[Var]) -> Option<Vec<Constraint>> {
    let gone: Vec<Monomial> = vars.iter().map(|&x| Monomial::power(x, 1)).collect();
    System::of(&constraints).ok()?;
    if coordinates(&constraints, &gone).len() == 1 {
        return Some(Vec::new());
    }
    let (mut equations, body, inside) = affine_hull(constraints, &gone);
    equations.extend(facets(body, &gone, &inside)?);
    Some(equations)
}

/// A result of [`project`] as a formula.
pub fn shadow_formula(facets: Option<&[Constraint]>) -> Formula {
    facets.map_or(Formula::constant(false), |all| Formula::and(all.iter().map(Constraint::formula)))
}

/// The equations among the other variables; the inequalities with all equations solved and put in;
/// and a point that satisfies those strictly. The polyhedron must not be empty.
fn affine_hull(
    mut rest: Vec<Constraint>,
    gone: &[Monomial],
) -> (Vec<Constraint>, Vec<Constraint>, Coordinates) {
    let mut equations = Vec::new();
    loop {
        rest.retain(|constraint| !constraint.poly.is_constant());
        if let Some(index) = rest.iter().position(Constraint::is_equation) {
            let equation = rest.remove(index);
            let own = gone.iter().find(|x| !equation.weight(x).is_zero());
            let pivot = own.unwrap_or(&equation.poly.terms()[0].monomial);
            rest.iter_mut().for_each(|other| other.poly = cancel(other, &equation, pivot));
            equations.extend(own.is_none().then(|| equation.clone()));
            continue;
        }
        let strict: Vec<_> = rest.iter().map(|c| c.with_signs(Signs::GT)).collect();
        match System::of(&strict) {
            Ok(system) => return (equations, rest, system.point()),
            // They add up to zero, so each is zero.
            Err(flat) => flat.iter().for_each(|(reason, _)| rest[reason.0].signs = Signs::EQ),
        }
    }
}

/// A positive multiple of `kept`, and that multiple of `used` which takes `x` out of it.
fn cancel(kept: &Constraint, used: &Constraint, x: &Monomial) -> Poly {
    let (a, b) = (kept.weight(x), used.weight(x));
    if a.is_zero() {
        return kept.poly.clone();
    }
    (kept.poly.scaled(&b.abs()) - used.poly.scaled(&(a * b.signum()))).primitive()
}

impl Constraint {
    /// Of a lower and an upper bound on `x`.
    pub fn sum_without(&self, upper: &Constraint, x: Var) -> Constraint {
        opposed(self, upper, &Monomial::power(x, 1))
    }
}

fn opposed(lower: &Constraint, upper: &Constraint, x: &Monomial) -> Constraint {
    Constraint { poly: cancel(lower, upper, x), signs: lower.signs & upper.signs }
}

/// An inequality, and those of an earlier system that it is a sum of.
struct Sum {
    constraint: Constraint,
    parts: FixedBitSet,
}

fn afresh(constraints: Vec<Constraint>) -> Vec<Sum> {
    let count = constraints.len();
    let sum = |(index, constraint)| {
        let mut parts = FixedBitSet::with_capacity(count);
        parts.insert(index);
        Sum { constraint, parts }
    };
    constraints.into_iter().enumerate().map(sum).collect()
}

fn constraints(sums: &[Sum]) -> Vec<Constraint> {
    sums.iter().map(|sum| sum.constraint.clone()).collect()
}

/// Of a polyhedron of full dimension.
fn facets(
    body: Vec<Constraint>,
    gone: &[Monomial],
    inside: &Coordinates,
) -> Option<Vec<Constraint>> {
    let (kept, all) = (coordinates(&body, gone).len() - 1, coordinates(&body, &[]).len() - 1);
    let is_deep = all - kept >= tuning::DEEP_PROJECTION.max(2 * kept);
    let is_low = kept <= tuning::MAX_SHADOW_DIMENSION || is_deep;
    let is_orthant = body.len() <= all + 1 && is_simplicial(&body);
    if let Some(found) = by_multipliers(&body, gone) {
        return if is_orthant { Some(found) } else { pruned(found, inside) };
    }
    let (mut sums, mut steps, mut is_pruned) = (afresh(body.clone()), 0, is_orthant);
    while let Some((pairs, x)) = cheapest(&sums, gone) {
        if is_low && (pairs > tuning::MAX_PAIRS || is_deep && !is_orthant) {
            // Its numbers are shorter than those of the sums.
            return shadow_of(body, gone, inside);
        }
        steps += 1;
        sums = combine(sums, x, steps);
        if !is_orthant {
            let kept = pruned(constraints(&sums), inside)?;
            // The rules of `combine` rely on every sum that they have let through.
            if kept.len() < sums.len() {
                (sums, steps) = (afresh(kept), 0);
            }
            is_pruned = true;
        }
    }
    sums.retain(|sum| !sum.constraint.poly.is_constant());
    if is_pruned { Some(constraints(&sums)) } else { pruned(constraints(&sums), inside) }
}

/// Whether it is an orthant or a simplex. There, no sum with a minimal set of parts follows from the others.
fn is_simplicial(body: &[Constraint]) -> bool {
    match &kernel(body.iter().map(|c| c.poly.clone()).chain([Poly::one()]).collect())[..] {
        [] => true,
        [weights] => weights.split_last().is_some_and(|(one, rest)| {
            !one.is_zero() && rest.iter().all(|own| own.sign() != one.sign())
        }),
        _ => false,
    }
}

/// Where each variable has a bound of its own and few constraints are left, as in the hull of many points,
/// the multipliers of those few form a cone of low dimension. Its rays give the shadow (Balas, 1998).
fn by_multipliers(body: &[Constraint], gone: &[Monomial]) -> Option<Vec<Constraint>> {
    let (mut bounds, mut coupling, mut found) = (BTreeMap::new(), Vec::new(), Vec::new());
    let gone: BTreeSet<&Monomial> = gone.iter().collect();
    let held = |own: &Constraint| -> Vec<&Monomial> {
        own.poly.terms().iter().filter_map(|term| gone.get(&term.monomial).copied()).collect()
    };
    for constraint in body {
        tick(constraint.poly.terms().len() as u64);
        match held(constraint)[..] {
            [] => found.push(constraint.clone()),
            [x] if !bounds.contains_key(x) => _ = bounds.insert(x, constraint),
            _ => coupling.push(constraint),
        }
    }
    if coupling.len() > bounds.len() + bounds.len() / 2
        || !coupling.iter().flat_map(|own| held(own)).all(|x| bounds.contains_key(x))
    {
        return None;
    }
    let mut cone = Cone::whole(coupling.len());
    (0..coupling.len()).for_each(|i| cone.cut(unit(i, coupling.len())));
    for (x, bound) in &bounds {
        cone.cut(coupling.iter().map(|own| -own.weight(x) * bound.weight(x).signum()).collect());
    }
    for ray in cone.into_rays() {
        let sum = combination(coupling.iter().copied().zip(ray));
        let scale = bounds.iter().fold(Int::ONE, |scale, (x, bound)| scale.lcm(&bound.weight(x)));
        let cancelling =
            bounds.iter().map(|(x, &bound)| (bound, -(sum.weight(x) * &scale / &bound.weight(x))));
        found.push(combination(cancelling.chain([(&sum, scale.clone())])));
    }
    found.retain(|own| !own.poly.is_constant());
    Some(found)
}

/// No weight is negative.
fn combination<'a>(parts: impl Iterator<Item = (&'a Constraint, Int)>) -> Constraint {
    let (mut terms, mut signs) = (Vec::new(), Signs::GE);
    for (own, weight) in parts.filter(|(_, weight)| !weight.is_zero()) {
        terms.extend_from_slice(own.poly.scaled(&weight).terms());
        signs = signs & own.signs;
    }
    Constraint { poly: Poly::from_terms(terms).primitive(), signs }
}

/// The variable with the fewest pairs of a lower and an upper bound.
fn cheapest<'a>(sums: &[Sum], gone: &'a [Monomial]) -> Option<(usize, &'a Monomial)> {
    tick(2 * (sums.len() * gone.len()) as u64);
    let pairs = |x: &'a Monomial| {
        let count = |sign| sums.iter().filter(|s| s.constraint.weight(x).sign() == sign).count();
        let (lower, upper) = (count(Sign::Positive), count(Sign::Negative));
        (lower + upper > 0).then_some((lower * upper, x))
    };
    gone.iter().filter_map(pairs).min()
}

/// The same among `vars`, if one of them occurs.
pub fn cheapest_variable(all: &[Constraint], vars: &[Var]) -> Option<Var> {
    let gone: Vec<Monomial> = vars.iter().map(|&x| Monomial::power(x, 1)).collect();
    Some(cheapest(&afresh(all.to_vec()), &gone)?.1.powers().next()?.0)
}

/// One step of Fourier and Motzkin. After `steps` of them, a sum is needed only if it has at most one
/// more part than that (Chernikov), and no other sum has only parts of it (Kohler).
fn combine(sums: Vec<Sum>, x: &Monomial, steps: usize) -> Vec<Sum> {
    let having = |sign| -> Vec<&Sum> {
        sums.iter().filter(|sum| sum.constraint.weight(x).sign() == sign).collect()
    };
    let (lowers, uppers, mut new) = (having(Sign::Positive), having(Sign::Negative), Vec::new());
    for (lower, upper) in lowers.iter().flat_map(|l| uppers.iter().map(move |u| (l, u))) {
        tick(2);
        if lower.parts.union_count(&upper.parts) > steps + 1 {
            continue;
        }
        let parts = &lower.parts | &upper.parts;
        if steps > 1 {
            tick(sums.len() as u64);
            if sums.iter().filter(|sum| sum.parts.is_subset(&parts)).nth(2).is_some() {
                continue;
            }
        }
        new.push(Sum { constraint: opposed(&lower.constraint, &upper.constraint, x), parts });
    }
    sums.into_iter().filter(|sum| sum.constraint.weight(x).is_zero()).chain(new).collect()
}

/// Those nearest to a point inside are the likeliest facets, so they go first.
fn pruned(mut all: Vec<Constraint>, inside: &Coordinates) -> Option<Vec<Constraint>> {
    all.retain(|constraint| !constraint.poly.is_constant());
    let distance = |c: &Constraint| {
        let slopes = c.poly.terms().iter().filter(|term| !term.monomial.is_one());
        let norm = slopes.fold(Int::ZERO, |sum, term| sum + term.coefficient.pow(2));
        (inside.value(&c.poly).to_f64() / norm.to_f64().sqrt()).to_bits()
    };
    all.sort_by_cached_key(distance);
    Some(needed(&all)?.into_iter().map(|index| all[index].clone()).collect())
}

/// A shadow is found for a closed polyhedron, so `p > 0` becomes `p ≥ margin` for a positive margin.
pub(super) fn shadow_of(
    body: Vec<Constraint>,
    gone: &[Monomial],
    inside: &Coordinates,
) -> Option<Vec<Constraint>> {
    if let Some(first) = body.first().filter(|first| body.iter().all(|c| c.signs == first.signs)) {
        let found = shadow::facets(&body, gone, inside);
        return Some(
            found.into_iter().map(|poly| Constraint { poly, signs: first.signs }).collect(),
        );
    }
    let margin = Poly::var(Var::SPARE);
    let less = |c: &Constraint| if c.is_strict() { &c.poly - &margin } else { c.poly.clone() };
    let polys = body.iter().map(less).chain([margin.clone()]);
    let open: Vec<_> = polys.map(|poly| Constraint { poly, signs: Signs::GT }).collect();
    let found = shadow::facets(&open, gone, &System::of(&open).ok()?.point());
    let at_zero = |poly: Poly| Constraint {
        signs: if poly.mentions(Var::SPARE) { Signs::GT } else { Signs::GE },
        poly: poly.coefficient(Var::SPARE, 0).primitive(),
    };
    // A smaller margin will always do, so only `margin ≥ 0` bounds it from below.
    let is_cap = |poly: &Poly| poly.coefficient(Var::SPARE, 1).leading_sign() != Sign::Positive;
    pruned(found.into_iter().filter(is_cap).map(at_zero).collect(), inside)
}
