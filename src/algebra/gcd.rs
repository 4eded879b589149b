//! Greatest common divisors and square-free parts.
//!
//! One image modulo a prime bounds the gcd's degree in each variable, which settles most cases.
//! The rest are interpolated from images (Brown, 1971) and confirmed by division.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::modular::{Field, Grid, Image, Remainders, large_primes, trimmed};
use super::{Int, Monomial, Poly, Sign, Term, Var, subresultants};
use crate::budget::{limited, tick};

/// Up to this many points, interpolation is cheap enough not to try subresultants first.
const SMALL_GRID: u64 = 2000;
const MAX_GRID: u64 = 1 << 20;

/// With a positive first term and the gcd of the integer contents; zero only if both are.
pub fn gcd(a: &Poly, b: &Poly) -> Poly {
    if a.is_zero() || b.is_zero() {
        let other = a + b;
        return if other.leading_sign() == Sign::Negative { -other } else { other };
    }
    let (s, t) = (a.monomial_content(), b.monomial_content());
    let common = Poly::term(a.content().gcd(&b.content()), s.gcd(&t));
    if a.terms().len() == 1 || b.terms().len() == 1 || !a.mask().may_meet(b.mask()) {
        return common;
    }
    common
        * primitive_gcd(&a.without_monomial(&s).normalized(), &b.without_monomial(&t).normalized())
}

/// The normalised gcd of some polynomials, not all zero.
fn gcd_of_all(mut polys: Vec<Poly>) -> Poly {
    polys.retain(|p| !p.is_zero());
    polys.sort_by_key(|p| p.terms().len());
    let mut common = polys[0].normalized();
    for p in &polys[1..] {
        if common.is_constant() {
            break;
        }
        common = gcd(&common, p);
    }
    common
}

impl Poly {
    /// The quotient by a known divisor.
    pub fn exact_quotient(&self, divisor: &Poly) -> Poly {
        self.divided_by(divisor).expect("the divisor is a factor")
    }

    pub(super) fn without_monomial(&self, divisor: &Monomial) -> Poly {
        if divisor.is_one() {
            return self.clone();
        }
        self.exact_quotient(&Poly::term(Int::ONE, divisor.clone()))
    }

    /// The normalised gcd of the coefficients in `x`. The polynomial must not be zero.
    pub fn content_in(&self, x: Var) -> Poly {
        gcd_of_all(self.coefficients(x))
    }

    /// Normalised, and without factors that lack `x`.
    pub(super) fn primitive_in(&self, x: Var) -> Poly {
        self.exact_quotient(&self.content_in(x)).normalized()
    }

    /// Yun's decomposition of a normalised polynomial whose factors all mention `x`: coprime
    /// square-free parts, each with its multiplicity.
    pub(super) fn square_free_parts(&self, x: Var) -> Vec<(Poly, u32)> {
        let derivative = self.derivative(x);
        let repeated = gcd(self, &derivative);
        if repeated.is_constant() {
            return vec![(self.clone(), 1)];
        }
        let mut rest = self.exact_quotient(&repeated);
        let mut slope = derivative.exact_quotient(&repeated);
        let (mut parts, mut multiplicity) = (Vec::new(), 0);
        while !rest.is_constant() {
            multiplicity += 1;
            slope = slope - rest.derivative(x);
            let part = gcd(&rest, &slope);
            if !part.is_constant() {
                (rest, slope) = (rest.exact_quotient(&part), slope.exact_quotient(&part));
                parts.push((part, multiplicity));
            }
        }
        parts
    }
}

/// Both are normalised and have no monomial factor.
fn primitive_gcd(a: &Poly, b: &Poly) -> Poly {
    if a == b {
        return a.clone();
    }
    let bounds = degree_bounds(a, b);
    if bounds.is_empty() {
        return Poly::one();
    }
    for (small, large) in [(a, b), (b, a)] {
        if small.degrees() == bounds && large.divided_by(small).is_some() {
            return small.clone();
        }
    }
    if bounds.len() < a.vars().len().max(b.vars().len()) {
        return gcd_of_all([a, b].iter().flat_map(|p| coefficients_within(p, &bounds)).collect());
    }
    let lead_terms = |x| [a, b].map(|p| p.leading_coefficient(x).terms().len()).into_iter().min();
    let simplest = bounds.iter().min_by_key(|&&(x, n)| (lead_terms(x), std::cmp::Reverse(n)));
    let &(x, degree) = simplest.unwrap_or(&bounds[0]);
    let content = gcd_of_all([a.coefficients(x), b.coefficients(x)].concat());
    content * gcd_in(a, b, x, degree, &bounds)
}

/// The variables that the gcd may have, each with a bound on its degree.
fn degree_bounds(a: &Poly, b: &Poly) -> Vec<(Var, u32)> {
    let Some(field) = large_primes().next() else { return Vec::new() };
    let values = [a, b].map(|p| term_values(field, p));
    let bound = |x: Var| {
        let (f, g) = (image_in(field, a, &values[0], x), image_in(field, b, &values[1], x));
        let (n, m) = (a.degree(x), b.degree(x));
        let keeps_degree = f.len() > n as usize || g.len() > m as usize;
        (x, if keeps_degree { n.min(m).min(field.gcd(f, g).len() as u32 - 1) } else { n.min(m) })
    };
    a.vars().filter(|&x| b.mentions(x)).map(bound).filter(|&(_, degree)| degree > 0).collect()
}

/// The value of each term at one fixed point in general position.
fn term_values(field: Field, p: &Poly) -> Vec<u64> {
    tick((p.terms().len() * (1 + p.vars().len().min(6))) as u64);
    let coordinate = |x: Var| fastrand::Rng::with_seed(x.index() as u64).u64(1..field.prime);
    let times = |value, (x, n): (Var, u32)| field.mul(value, field.pow(coordinate(x), n.into()));
    p.terms().iter().map(|t| t.monomial.powers().fold(field.int(&t.coefficient), times)).collect()
}

/// The image in `x` through that point, with `x` scaled by its coordinate.
fn image_in(field: Field, p: &Poly, values: &[u64], x: Var) -> Image {
    tick(3 + values.len() as u64 / 2);
    let mut image = vec![0; p.degree(x) as usize + 1];
    for (term, &value) in p.terms().iter().zip(values) {
        let slot = &mut image[term.monomial.degree(x) as usize];
        *slot = field.add(*slot, value);
    }
    trimmed(image)
}

/// The coefficients of `p` as a polynomial in the variables that `kept` lacks.
fn coefficients_within(p: &Poly, kept: &[(Var, u32)]) -> Vec<Poly> {
    tick(10 * p.terms().len() as u64);
    let mut groups = BTreeMap::<Monomial, Vec<Term>>::new();
    for Term { monomial, coefficient } in p.terms() {
        let part = |inside: bool| {
            let chosen = |&(x, _): &(Var, u32)| kept.iter().any(|&(y, _)| x == y) == inside;
            Monomial::from_powers(monomial.powers().filter(chosen))
        };
        let term = Term { monomial: part(true), coefficient: coefficient.clone() };
        groups.entry(part(false)).or_default().push(term);
    }
    groups.into_values().map(Poly::from_sorted).collect()
}

/// The product of the common factors that mention `x`; its degree in `x` is at most `degree`.
fn gcd_in(a: &Poly, b: &Poly, x: Var, degree: u32, bounds: &[(Var, u32)]) -> Poly {
    // The images are scaled to lead with `lead`, a multiple of the gcd's leading coefficient.
    let lead = gcd(&a.leading_coefficient(x), &b.leading_coefficient(x));
    let scaled = |&(y, n): &(Var, u32)| (y, (n + lead.degree(y)).min(a.degree(y).min(b.degree(y))));
    let bounds: Vec<_> = bounds.iter().filter(|&&(y, _)| y != x).map(scaled).collect();
    let total = degree + (a.total_degree() - a.degree(x)).min(b.total_degree() - b.degree(x));
    let by_chain = || {
        let lower = if a.degree(x) < b.degree(x) { a } else { b };
        subresultants(a, b, x).first().unwrap_or(lower).primitive_in(x)
    };
    let size = Grid::size(&bounds, total);
    let allowance = if size > MAX_GRID { u64::MAX } else { 20 * size };
    let sparse = (size > SMALL_GRID).then(|| limited(allowance, by_chain)).flatten();
    sparse.unwrap_or_else(|| {
        // The first polynomial carries `lead` above its own coefficients, to be evaluated with them.
        let carrier = a + &lead * Poly::term(Int::ONE, Monomial::power(x, a.degree(x) + 1));
        interpolate_gcd(&Grid::new([&carrier, b], x, &bounds, total), [a, b], x, degree)
    })
}

fn interpolate_gcd(grid: &Grid, polys: [&Poly; 2], x: Var, mut degree: u32) -> Poly {
    let (mut primes, mut remainders) = (large_primes(), Remainders::default());
    while let Some(field) = primes.next().filter(|_| degree > 0) {
        let (mut values, mut leads, mut scales) = (Vec::new(), Vec::new(), Vec::new());
        let complete = grid.evaluate(field, |a, b| {
            scales.push(a.pop().filter(|&lead| lead != 0)?);
            let image = field.gcd(trimmed(a.clone()), trimmed(b.clone()));
            leads.push(*image.last()?);
            if image.len() <= degree as usize {
                (degree, remainders) = (image.len() as u32 - 1, Remainders::default());
                return None;
            }
            (image.len() == degree as usize + 1).then(|| values.extend(image))
        });
        if complete.is_none() {
            continue;
        }
        field.invert_all(&mut leads);
        for (i, image) in values.chunks_mut(degree as usize + 1).enumerate() {
            let scale = field.mul(scales[i], leads[i]);
            image.iter_mut().for_each(|c| *c = field.mul(*c, scale));
        }
        grid.interpolate(field, &mut values);
        remainders.add(field, &values);
        if remainders.look_settled() {
            let candidate = grid.poly(&remainders.values).primitive_in(x);
            if polys.iter().all(|p| p.divided_by(&candidate).is_some()) {
                return candidate;
            }
        }
    }
    Poly::one()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{poly, random_poly};
    use super::*;

    #[test]
    fn keeps_integer_and_monomial_factors() {
        assert_eq!(gcd(&poly("6aab - 6ab"), &poly("-4aaa + 4a")), poly("2aa - 2a"));
        assert_eq!(gcd(&poly("0"), &poly("-2a")), poly("2a"));
        assert_eq!(gcd(&poly("a + b"), &poly("a - b")), poly("1"));
    }

    #[test]
    fn finds_a_planted_common_factor() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (vars, degree, bits) in
            [(1, 9, 200), (2, 5, 70), (3, 3, 4), (6, 3, 4), (14, 6, 3)].repeat(30)
        {
            let [common, a, b] = [0; 3].map(|_| random_poly(&mut rng, vars, degree, 5, bits));
            // Whatever divides two neighbours divides 1.
            let (a, b) = (&a * &b + Poly::one(), b);
            assert_eq!(gcd(&(&common * a), &(&common * b)), gcd(&common, &Poly::zero()));
        }
    }
}
