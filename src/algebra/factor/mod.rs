//! Factorisation over the integers.
//!
//! The product of the factors is always exact, and they are always square-free and pairwise coprime.
//! They are irreducible too, except where the search for a split would explode: after a counted
//! amount of work such a piece is returned whole. Nothing may rest on irreducibility but speed.

mod finite;
mod hensel;
mod lifting;
mod multivariate;
#[cfg(test)]
mod tests;
mod univariate;

use std::sync::Arc;

use super::{Poly, Sign, Var};
use crate::budget::{Memo, tick};

/// A polynomial is `sign`, times a positive integer, times the product of these powers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factors {
    pub sign: Sign,
    /// Normalised, not constant, and sorted.
    pub factors: Arc<[(Poly, u32)]>,
}

thread_local! {
    static KNOWN: Memo<Poly, Arc<[(Poly, u32)]>> = Memo::default();
}

pub fn factor(p: &Poly) -> Factors {
    tick(3);
    let factors = KNOWN.with(|known| {
        known.get_or(p, || {
            let mut found = split(&p.normalized());
            found.sort();
            if found.len() > 1 || found.iter().any(|(f, _)| f != p) {
                found.iter().for_each(|(f, _)| known.insert(f.clone(), [(f.clone(), 1)].into()));
            }
            found.into()
        })
    });
    Factors { sign: p.leading_sign(), factors }
}

/// Factors a normalised polynomial, by the cheapest way to break it first.
fn split(p: &Poly) -> Vec<(Poly, u32)> {
    if p.is_constant() {
        return Vec::new();
    }
    let monomial = p.monomial_content();
    if !monomial.is_one() {
        let powers = monomial.powers().map(|(x, n)| (Poly::var(x), n));
        return powers.chain(factor(&p.without_monomial(&monomial)).factors.to_vec()).collect();
    }
    // With no content in a variable of degree one, there is nothing left to split.
    let linear = p.degrees().iter().find(|&&(_, degree)| degree == 1).map(|&(x, _)| x);
    let mut vars = p.vars().filter(|&x| linear.is_none_or(|y| x == y));
    if let Some(content) = vars.find_map(|x| proper_content(p, x)) {
        let parts = [p.exact_quotient(&content), content];
        return parts.iter().flat_map(|part| factor(part).factors.to_vec()).collect();
    }
    if linear.is_some() {
        return vec![(p.clone(), 1)];
    }
    let x = multivariate::main_variable(p);
    match &p.square_free_parts(x)[..] {
        [(_, 1)] => split_square_free(p, x).into_iter().map(|f| (f, 1)).collect(),
        parts => {
            let powers = |(part, n): &(Poly, u32)| {
                factor(part).factors.iter().map(|(f, _)| (f.clone(), *n)).collect::<Vec<_>>()
            };
            parts.iter().flat_map(powers).collect()
        }
    }
}

/// The content in `x` of a polynomial without a monomial factor, unless it is 1.
fn proper_content(p: &Poly, x: Var) -> Option<Poly> {
    tick(2 + p.terms().len() as u64 / 2);
    let mut counts = vec![0u32; p.degree(x) as usize + 1];
    p.terms().iter().for_each(|term| counts[term.monomial.degree(x) as usize] += 1);
    if counts.contains(&1) {
        return None;
    }
    Some(p.content_in(x)).filter(|content| !content.is_constant())
}

/// `p` is square-free, and each of its factors has all of its variables.
fn split_square_free(p: &Poly, x: Var) -> Vec<Poly> {
    if p.vars().len() == 1 { univariate::split(p, x) } else { multivariate::split(p, x) }
}

/// Steps to the next set of indices below `count` of the same size, in lexicographic order.
fn next_subset(subset: &mut [usize], count: usize) -> bool {
    let size = subset.len();
    let Some(i) = (0..size).rfind(|&i| subset[i] + size - i < count) else { return false };
    let first = subset[i] + 1;
    subset[i..].iter_mut().zip(first..).for_each(|(index, next)| *index = next);
    true
}

/// Splits `p` by trying subsets of `pieces`, the factors of an image, smallest first. `divisor`
/// gives the factor of what is left that a subset belongs to. At most `tries` subsets are tried.
fn recombine<T>(
    p: &Poly,
    mut pieces: Vec<T>,
    mut tries: u64,
    mut divisor: impl FnMut(&Poly, &[T], &[usize]) -> Option<Poly>,
) -> Vec<Poly> {
    let (mut rest, mut factors, mut subset) = (p.clone(), Vec::new(), vec![0]);
    while 2 * subset.len() <= pieces.len() && tries > 0 {
        tick(2);
        tries -= 1;
        let found = divisor(&rest, &pieces, &subset);
        if let Some((quotient, f)) = found.and_then(|f| Some((rest.divided_by(&f)?, f))) {
            rest = quotient;
            factors.push(f);
            subset.iter().rev().for_each(|&i| drop(pieces.remove(i)));
            subset = (0..subset.len()).collect();
        } else if !next_subset(&mut subset, pieces.len())
            || (2 * subset.len() == pieces.len() && subset[0] > 0)
        {
            subset = (0..=subset.len()).collect();
        }
    }
    factors.push(rest);
    factors
}
