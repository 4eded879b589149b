//! Sparse multivariate polynomials over the integers.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::{Arc, OnceLock};

use num_integer::Integer;
use num_traits::{One, Zero};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Int, Monomial, Rat, Sign, Var, VarMask, product};
use crate::budget::tick;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    pub monomial: Monomial,
    pub coefficient: Int,
}

/// Immutable and cheap to clone. Terms are non-zero, in descending lexicographic order.
#[derive(Clone)]
pub struct Poly(Arc<Shared>);

struct Shared {
    terms: Vec<Term>,
    summary: OnceLock<Summary>,
}

/// What is asked of a polynomial again and again. Intermediate results never need it.
struct Summary {
    hash: u64,
    mask: VarMask,
    total_degree: u32,
    degrees: SmallVec<[(Var, u32); 4]>,
}

impl Summary {
    fn of(terms: &[Term]) -> Summary {
        let mut degrees: SmallVec<[(Var, u32); 4]> = SmallVec::new();
        // Backwards, new variables tend to arrive in ascending order.
        for (x, exponent) in terms.iter().rev().flat_map(|term| term.monomial.powers().rev()) {
            match degrees.binary_search_by_key(&x, |&(y, _)| y) {
                Ok(i) => degrees[i].1 = degrees[i].1.max(exponent),
                Err(i) => degrees.insert(i, (x, exponent)),
            }
        }
        let mask = VarMask::of(degrees.iter().map(|&(x, _)| x));
        let total_degree = terms.iter().map(|term| term.monomial.total_degree()).max().unwrap_or(0);
        Summary { hash: FxBuildHasher.hash_one(terms), mask, total_degree, degrees }
    }
}

impl Poly {
    /// The terms must already be non-zero, distinct and descending.
    pub fn from_sorted(terms: Vec<Term>) -> Poly {
        debug_assert!(terms.is_sorted_by(|a, b| a.monomial > b.monomial));
        debug_assert!(terms.iter().all(|term| !term.coefficient.is_zero()));
        tick(6 + 2 * terms.len() as u64);
        Poly(Arc::new(Shared { terms, summary: OnceLock::new() }))
    }

    /// The sum of any terms.
    pub fn from_terms(mut terms: Vec<Term>) -> Poly {
        tick(terms.len() as u64 * u64::from(terms.len().max(1).ilog2()));
        terms.sort_by(|a, b| b.monomial.cmp(&a.monomial));
        terms.dedup_by(|next, kept| {
            let alike = next.monomial == kept.monomial;
            if alike {
                kept.coefficient += &next.coefficient;
            }
            alike
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Poly::from_sorted(terms)
    }

    pub fn term(coefficient: Int, monomial: Monomial) -> Poly {
        let zero = coefficient.is_zero();
        Poly::from_sorted(if zero { Vec::new() } else { vec![Term { monomial, coefficient }] })
    }

    pub fn constant(value: impl Into<Int>) -> Poly {
        Poly::term(value.into(), Monomial::default())
    }

    pub fn zero() -> Poly {
        Poly::constant(0)
    }

    pub fn one() -> Poly {
        Poly::constant(1)
    }

    pub fn var(x: Var) -> Poly {
        Poly::term(Int::ONE, Monomial::power(x, 1))
    }

    #[inline]
    pub fn terms(&self) -> &[Term] {
        &self.0.terms
    }

    #[inline]
    fn summary(&self) -> &Summary {
        self.0.summary.get_or_init(|| Summary::of(self.terms()))
    }

    pub fn is_zero(&self) -> bool {
        self.terms().is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.main_var().is_none()
    }

    pub fn as_constant(&self) -> Option<Int> {
        self.is_constant().then(|| self.constant_term())
    }

    /// The variable, if that is all there is.
    pub fn as_var(&self) -> Option<Var> {
        let [term] = self.terms() else { return None };
        self.main_var().filter(|_| term.coefficient.is_one() && term.monomial.total_degree() == 1)
    }

    pub fn constant_term(&self) -> Int {
        let last = self.terms().last().filter(|term| term.monomial.is_one());
        last.map_or(Int::ZERO, |term| term.coefficient.clone())
    }

    /// The sign of the first term's coefficient.
    pub fn leading_sign(&self) -> Sign {
        self.terms().first().map_or(Sign::Zero, |term| term.coefficient.sign())
    }

    /// The highest variable.
    pub fn main_var(&self) -> Option<Var> {
        Some(self.terms().first()?.monomial.powers().next()?.0)
    }

    /// Each variable with its degree, lowest variable first.
    pub fn degrees(&self) -> &[(Var, u32)] {
        &self.summary().degrees
    }

    /// Lowest first.
    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + '_ {
        self.degrees().iter().map(|&(x, _)| x)
    }

    pub fn mask(&self) -> VarMask {
        self.summary().mask
    }

    pub fn degree(&self, x: Var) -> u32 {
        let degrees = self.degrees();
        degrees.binary_search_by_key(&x, |&(y, _)| y).map_or(0, |i| degrees[i].1)
    }

    pub fn mentions(&self, x: Var) -> bool {
        self.mask().may_hold(x) && self.degree(x) > 0
    }

    pub fn total_degree(&self) -> u32 {
        self.summary().total_degree
    }

    /// About how many machine words its coefficients take.
    pub(super) fn words(&self) -> usize {
        self.terms().iter().map(|term| 1 + term.coefficient.bits() / 64).sum()
    }

    /// The non-negative gcd of the coefficients.
    pub fn content(&self) -> Int {
        let mut content = Int::ZERO;
        // The shortest coefficient first: it makes every later gcd cheap.
        let shortest = self.terms().iter().min_by_key(|term| term.coefficient.bits());
        for term in shortest.into_iter().chain(self.terms()) {
            content = content.gcd(&term.coefficient);
            if content.is_one() {
                break;
            }
        }
        content
    }

    /// Divided by its content, so with the same sign everywhere.
    pub fn primitive(&self) -> Poly {
        let content = self.content();
        if content <= Int::ONE { self.clone() } else { self.map_coefficients(|c| c / &content) }
    }

    /// Primitive with a positive first term: one representative for all its constant multiples.
    pub fn normalized(&self) -> Poly {
        if self.leading_sign() == Sign::Negative { -self.primitive() } else { self.primitive() }
    }

    /// The greatest monomial that divides every term.
    pub fn monomial_content(&self) -> Monomial {
        let mut monomials = self.terms().iter().rev().map(|term| &term.monomial);
        let last = monomials.next().cloned().unwrap_or_default();
        monomials.fold(last, |common, m| if common.is_one() { common } else { common.gcd(m) })
    }

    pub fn map_coefficients(&self, mut map: impl FnMut(&Int) -> Int) -> Poly {
        let mut terms = Vec::with_capacity(self.terms().len());
        for term in self.terms() {
            let coefficient = map(&term.coefficient);
            if !coefficient.is_zero() {
                terms.push(Term { monomial: term.monomial.clone(), coefficient });
            }
        }
        Poly::from_sorted(terms)
    }

    pub fn map_monomials(&self, mut map: impl FnMut(&Monomial) -> Monomial) -> Poly {
        let term =
            |t: &Term| Term { monomial: map(&t.monomial), coefficient: t.coefficient.clone() };
        Poly::from_terms(self.terms().iter().map(term).collect())
    }

    pub fn renamed(&self, rename: impl Fn(Var) -> Var) -> Poly {
        self.map_monomials(|m| Monomial::from_powers(m.powers().map(|(x, n)| (rename(x), n))))
    }

    pub fn scaled(&self, factor: &Int) -> Poly {
        if factor.is_one() { self.clone() } else { self.map_coefficients(|c| c * factor) }
    }

    /// A positive multiple of the difference from `value`.
    pub fn minus(&self, value: &Rat) -> Poly {
        self.scaled(value.denom()) - Poly::constant(value.numer().clone())
    }

    pub fn pow(&self, exponent: u32) -> Poly {
        (1..exponent).fold(if exponent == 0 { Poly::one() } else { self.clone() }, |p, _| p * self)
    }

    /// `None` unless `divisor` divides this polynomial over the integers.
    pub fn divided_by(&self, divisor: &Poly) -> Option<Poly> {
        product::divide(self, divisor)
    }

    /// Adds `other` with `signed` applied to its coefficients.
    fn merge(&self, other: &Poly, signed: impl Fn(&Int) -> Int) -> Poly {
        let (mut left, mut right) = (self.terms(), other.terms());
        let mut terms = Vec::with_capacity(left.len() + right.len());
        let copy =
            |t: &Term| Term { monomial: t.monomial.clone(), coefficient: signed(&t.coefficient) };
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            let order = a.monomial.cmp(&b.monomial);
            let mut term = if order.is_gt() { a.clone() } else { copy(b) };
            if order.is_eq() {
                term.coefficient += &a.coefficient;
            }
            if !term.coefficient.is_zero() {
                terms.push(term);
            }
            left = if order.is_ge() { left_rest } else { left };
            right = if order.is_le() { right_rest } else { right };
        }
        terms.extend_from_slice(left);
        terms.extend(right.iter().map(copy));
        Poly::from_sorted(terms)
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl $trait<&Poly> for &Poly {
            type Output = Poly;
            fn $method(self, $b: &Poly) -> Poly {
                let $a = self;
                $body
            }
        }
        operator!($trait, $method, Poly, &Poly; Poly, Poly; &Poly, Poly);
    };
    ($trait:ident, $method:ident, $($left:ty, $right:ty);*) => {$(
        impl $trait<$right> for $left {
            type Output = Poly;
            fn $method(self, other: $right) -> Poly {
                <&Poly as $trait<&Poly>>::$method(&self, &other)
            }
        }
    )*};
}
operator!(Add, add, |a, b| if a.is_zero() { b.clone() } else { a.merge(b, Int::clone) });
operator!(Sub, sub, |a, b| if b.is_zero() { a.clone() } else { a.merge(b, |c| -c) });
operator!(Mul, mul, |a, b| product::multiply(a, b));

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.map_coefficients(|c| -c)
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        -&self
    }
}

impl PartialEq for Poly {
    fn eq(&self, other: &Poly) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.terms() == other.terms()
    }
}

impl Eq for Poly {}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.summary().hash);
    }
}

/// Fewer terms first.
impl Ord for Poly {
    fn cmp(&self, other: &Poly) -> Ordering {
        (self.terms().len(), self.terms()).cmp(&(other.terms().len(), other.terms()))
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Poly) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (i, term) in self.terms().iter().enumerate() {
            write!(f, "{}{}", if i > 0 { " + " } else { "" }, term.coefficient)?;
            term.monomial.powers().try_for_each(|(x, n)| write!(f, "*v{}^{n}", x.index()))?;
        }
        if self.is_zero() { f.write_str("0") } else { Ok(()) }
    }
}
