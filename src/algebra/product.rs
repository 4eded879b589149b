//! Products and exact quotients of polynomials.
//!
//! Where the exponents of one operation fit a word, monomials become integers (Kronecker's
//! substitution), and multiplying two of them is one addition.

use std::collections::BTreeMap;

use num_integer::Integer;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::{Int, Monomial, Poly, Term, Var};
use crate::budget::tick;

/// Below this many term products, sorting them is faster than packing.
const SMALL_PRODUCT: usize = 24;
const MAX_DENSE_SLOTS: u64 = 1 << 22;

/// Mixed-radix positions for the variables, lowest first, which keeps the lexicographic order.
struct Packing {
    strides: Vec<(Var, u64)>,
    size: u64,
}

impl Packing {
    /// Room for the product of `factors`.
    fn of(factors: &[&Poly]) -> Option<Packing> {
        let mut vars: Vec<Var> = factors.iter().flat_map(|p| p.vars()).collect();
        vars.sort_unstable();
        vars.dedup();
        let mut packing = Packing { strides: Vec::with_capacity(vars.len()), size: 1 };
        for x in vars {
            let degree: u32 = factors.iter().map(|p| p.degree(x)).sum();
            packing.strides.push((x, packing.size));
            packing.size = packing.size.checked_mul(u64::from(degree) + 1)?;
        }
        Some(packing)
    }

    fn pack<'a>(&self, p: &'a Poly) -> Vec<(u64, &'a Int)> {
        let stride = |x| self.strides[self.strides.partition_point(|&(y, _)| y < x)].1;
        let key = |m: &Monomial| m.powers().map(|(x, n)| stride(x) * u64::from(n)).sum();
        p.terms().iter().map(|term| (key(&term.monomial), &term.coefficient)).collect()
    }

    fn unpack(&self, mut key: u64) -> Monomial {
        Monomial::from_powers(self.strides.iter().rev().map(|&(x, stride)| {
            let exponent = key / stride;
            key %= stride;
            (x, exponent as u32)
        }))
    }

    fn is_dense_for(&self, products: usize) -> bool {
        self.size <= MAX_DENSE_SLOTS.min(4 * products as u64)
    }
}

pub fn multiply(a: &Poly, b: &Poly) -> Poly {
    let (a, b) = if a.terms().len() <= b.terms().len() { (a, b) } else { (b, a) };
    match a.terms() {
        [] => a.clone(),
        [s] if s.monomial.is_one() => b.scaled(&s.coefficient),
        [s] => Poly::from_sorted(b.terms().iter().map(|t| term_product(s, t)).collect()),
        terms if terms.len() * b.terms().len() <= SMALL_PRODUCT => multiply_unpacked(a, b),
        _ => match Packing::of(&[a, b]) {
            Some(packing) => multiply_packed(a, b, &packing),
            None => multiply_unpacked(a, b),
        },
    }
}

fn term_product(s: &Term, t: &Term) -> Term {
    Term { monomial: s.monomial.times(&t.monomial), coefficient: &s.coefficient * &t.coefficient }
}

fn multiply_unpacked(a: &Poly, b: &Poly) -> Poly {
    let mut terms = Vec::new();
    for s in a.terms() {
        tick(3 * b.terms().len() as u64);
        terms.extend(b.terms().iter().map(|t| term_product(s, t)));
    }
    Poly::from_terms(terms)
}

fn multiply_packed(a: &Poly, b: &Poly, packing: &Packing) -> Poly {
    let (left, right) = (packing.pack(a), packing.pack(b));
    let mut sums: Vec<(u64, Int)> = if packing.is_dense_for(left.len() * right.len()) {
        let mut slots = vec![Int::ZERO; packing.size as usize];
        for &(i, c) in &left {
            tick(1 + right.len() as u64 / 2);
            right.iter().for_each(|&(j, d)| slots[(i + j) as usize] += &(c * d));
        }
        (0..).zip(slots).filter(|(_, sum)| !sum.is_zero()).collect()
    } else {
        let mut slots = FxHashMap::<u64, Int>::default();
        slots.reserve(2 * (left.len() + right.len()));
        for &(i, c) in &left {
            // A table that has outgrown the cache costs several times as much.
            tick(right.len() as u64 * if slots.len() > 1 << 15 { 8 } else { 2 });
            right.iter().for_each(|&(j, d)| *slots.entry(i + j).or_default() += &(c * d));
        }
        slots.into_iter().filter(|(_, sum)| !sum.is_zero()).collect()
    };
    tick(6 * sums.len() as u64);
    sums.sort_unstable_by_key(|&(key, _)| std::cmp::Reverse(key));
    let term = |(key, coefficient)| Term { monomial: packing.unpack(key), coefficient };
    Poly::from_sorted(sums.into_iter().map(term).collect())
}

pub fn divide(dividend: &Poly, divisor: &Poly) -> Option<Poly> {
    match divisor.terms() {
        [] => None,
        _ if dividend.is_zero() => Some(dividend.clone()),
        [only] => {
            let terms = dividend.terms().iter().map(|term| term_quotient(term, only));
            terms.collect::<Option<_>>().map(Poly::from_sorted)
        }
        _ if divisor.degrees().iter().any(|&(x, n)| n > dividend.degree(x)) => None,
        terms => {
            term_quotient(dividend.terms().last()?, terms.last()?)?;
            match Packing::of(&[dividend]) {
                Some(packing) if packing.is_dense_for(8 * dividend.terms().len()) => {
                    divide_dense(dividend, divisor, &packing)
                }
                Some(packing) => divide_packed(dividend, divisor, &packing),
                None => divide_unpacked(dividend, divisor),
            }
        }
    }
}

fn term_quotient(term: &Term, divisor: &Term) -> Option<Term> {
    let monomial = term.monomial.divided_by(&divisor.monomial)?;
    let (coefficient, rest) = term.coefficient.div_rem(&divisor.coefficient);
    rest.is_zero().then_some(Term { monomial, coefficient })
}

/// The next term of the quotient, if it keeps the product within the dividend's degrees.
fn next_term(lead: &Term, dividend: &Poly, divisor: &Poly) -> Option<Term> {
    let term = term_quotient(lead, &divisor.terms()[0])?;
    let fits = term.monomial.powers().all(|(x, n)| n + divisor.degree(x) <= dividend.degree(x));
    fits.then_some(term)
}

fn divide_dense(dividend: &Poly, divisor: &Poly, packing: &Packing) -> Option<Poly> {
    let (packed, mut quotient) = (packing.pack(divisor), Vec::new());
    tick(packing.size / 4);
    let mut rest = vec![Int::ZERO; packing.size as usize];
    packing.pack(dividend).into_iter().for_each(|(key, c)| rest[key as usize] = c.clone());
    while let Some(coefficient) = rest.pop() {
        if coefficient.is_zero() {
            continue;
        }
        tick(10 + packed.len() as u64 / 2);
        let key = rest.len() as u64;
        let term =
            next_term(&Term { monomial: packing.unpack(key), coefficient }, dividend, divisor)?;
        for &(j, d) in &packed[1..] {
            rest[(key - packed[0].0 + j) as usize] -= &(&term.coefficient * d);
        }
        quotient.push(term);
    }
    Some(Poly::from_sorted(quotient))
}

fn divide_packed(dividend: &Poly, divisor: &Poly, packing: &Packing) -> Option<Poly> {
    let packed = packing.pack(divisor);
    let mut rest: BTreeMap<u64, Int> =
        packing.pack(dividend).into_iter().map(|(key, c)| (key, c.clone())).collect();
    let mut quotient = Vec::new();
    while let Some((key, coefficient)) = rest.pop_last() {
        if coefficient.is_zero() {
            continue;
        }
        tick(10 + 4 * packed.len() as u64);
        let term =
            next_term(&Term { monomial: packing.unpack(key), coefficient }, dividend, divisor)?;
        for &(j, d) in &packed[1..] {
            *rest.entry(key - packed[0].0 + j).or_default() -= &(&term.coefficient * d);
        }
        quotient.push(term);
    }
    Some(Poly::from_sorted(quotient))
}

fn divide_unpacked(dividend: &Poly, divisor: &Poly) -> Option<Poly> {
    let (mut rest, mut quotient) = (dividend.clone(), Vec::new());
    while let Some(lead) = rest.terms().first() {
        let term = next_term(lead, dividend, divisor)?;
        rest = rest - Poly::from_sorted(vec![term.clone()]) * divisor;
        quotient.push(term);
    }
    Some(Poly::from_sorted(quotient))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_poly(rng: &mut fastrand::Rng, vars: usize) -> Poly {
        let term = |_| Term {
            monomial: Monomial::from_powers((0..vars).map(|x| (Var::new(x), rng.u32(0..3)))),
            coefficient: Int::from(rng.i64(1..9)).pow(rng.u32(1..30)) - Int::from(2),
        };
        Poly::from_terms((0..12).map(term).collect())
    }

    #[test]
    fn dense_sparse_and_unpacked_products_agree_and_divide_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for vars in [1, 2, 3, 8, 150].repeat(10) {
            let (a, b) = (random_poly(&mut rng, vars), random_poly(&mut rng, vars));
            let product = &a * &b;
            assert_eq!(product, multiply_unpacked(&a, &b));
            assert_eq!(product.divided_by(&b), Some(a));
            assert_eq!((product + Poly::one()).divided_by(&b), None);
        }
    }
}
