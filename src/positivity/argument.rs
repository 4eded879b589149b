//! Why some facts cannot all hold: case distinctions, and in each case a sum that is zero as a
//! polynomial although the signs of its parts say otherwise. All else in this layer only searches.

use std::sync::Arc;

use num_integer::Integer;
use num_traits::Zero;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Fact, Scope};
use crate::algebra::{Int, Poly, Rat, Var};
use crate::budget::tick;
use crate::logic::Formula;

/// A number times powers of polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summand {
    pub weight: Rat,
    pub factors: Vec<(Poly, u32)>,
}

#[derive(Clone, Debug)]
pub enum Argument {
    /// The facts leave the formula false.
    Evident,
    Identity(Vec<Summand>),
    /// If the first is short, the fact is a lemma for the second.
    Cases {
        fact: Fact,
        fails: Arc<Argument>,
        holds: Arc<Argument>,
    },
}

impl Summand {
    pub fn new<'a>(weight: impl Into<Int>, factors: impl IntoIterator<Item = &'a Poly>) -> Summand {
        Summand {
            weight: Rat::from_integer(weight.into()),
            factors: factors.into_iter().map(|p| (p.clone(), 1)).collect(),
        }
    }

    pub fn times(mut self, p: &Poly, exponent: u32) -> Summand {
        self.factors.extend((exponent > 0).then(|| (p.clone(), exponent)));
        self
    }

    /// One for each term of `p`.
    pub fn terms(p: &Poly) -> impl Iterator<Item = Summand> {
        p.terms().iter().map(|term| Summand {
            weight: Rat::from_integer(term.coefficient.clone()),
            factors: term.monomial.powers().map(|(x, n)| (Poly::var(x), n)).collect(),
        })
    }

    pub fn mapped(&self, mut map: impl FnMut(&Poly) -> Poly) -> Summand {
        Summand {
            weight: self.weight.clone(),
            factors: self.factors.iter().map(|(p, n)| (map(p), *n)).collect(),
        }
    }

    /// Its factors are normalised, not constant, sorted and distinct.
    pub fn normalized(&self) -> Summand {
        let (mut weight, mut factors) = (self.weight.clone(), Vec::<(Poly, u32)>::new());
        for (p, n) in &self.factors {
            let normal = if p.is_constant() { Poly::one() } else { p.normalized() };
            let lead =
                |p: &Poly| p.terms().first().map_or(Int::ZERO, |term| term.coefficient.clone());
            if normal != *p {
                weight = weight * Rat::from_integer((lead(p) / lead(&normal)).pow(*n));
            }
            match factors.iter_mut().find(|(own, _)| *own == normal) {
                Some((_, exponent)) => *exponent += n,
                None => factors.extend((!p.is_constant()).then_some((normal, *n))),
            }
        }
        factors.sort();
        Summand { weight, factors }
    }

    /// Normalised, with like summands added up.
    pub fn collected(all: impl IntoIterator<Item = Summand>) -> Vec<Summand> {
        let (mut places, mut sum) = (FxHashMap::default(), Vec::<Summand>::new());
        for own in all.into_iter().map(|own| own.normalized()) {
            tick(20);
            match *places.entry(own.factors.clone()).or_insert(sum.len()) {
                place if place < sum.len() => sum[place].weight = &sum[place].weight + own.weight,
                _ => sum.push(own),
            }
        }
        sum.retain(|own| !own.weight.is_zero());
        sum
    }

    /// The least common denominator of the weights.
    pub fn denominator(all: &[Summand]) -> Int {
        all.iter().fold(Int::ONE, |lcm, own| lcm.lcm(own.weight.denom()))
    }
}

/// Something that a sum of products can be worked out in.
pub trait Horner {
    type Value;
    fn number(&mut self, n: Int) -> Self::Value;
    fn power(&mut self, p: &Poly, exponent: u32) -> Self::Value;
    fn plus(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn times(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// The sum times its [denominator](Summand::denominator). Common factors are multiplied in once,
    /// and no square is torn apart.
    fn sum(&mut self, summands: &[Summand]) -> Self::Value {
        let scale = Rat::from_integer(Summand::denominator(summands));
        let whole =
            summands.iter().map(|own| ((&own.weight * &scale).to_integer(), own.factors.clone()));
        factored(self, whole.collect())
    }
}

type Product = (Int, Vec<(Poly, u32)>);

fn factored<H: Horner + ?Sized>(ring: &mut H, mut rest: Vec<Product>) -> H::Value {
    // Longer factors go further out. An odd exponent gives up one factor, and an even one two.
    let key = |(_, factors): &Product| {
        let step = |(p, n): &(Poly, u32)| (p.terms().len() <= 3, p.clone(), 2 - n % 2);
        factors.iter().map(step).max()
    };
    rest.sort_by_cached_key(key);
    let mut parts = Vec::new();
    for group in rest.chunk_by(|a, b| key(a) == key(b)) {
        tick(10 * group.len() as u64);
        let Some((_, p, step)) = key(&group[0]) else {
            parts.push(ring.number(group.iter().fold(Int::ZERO, |sum, (n, _)| sum + n)));
            continue;
        };
        let lowered = |(weight, factors): &Product| {
            let factors =
                factors.iter().map(|(q, n)| (q.clone(), if *q == p { n - step } else { *n }));
            (weight.clone(), factors.filter(|(_, n)| *n > 0).collect())
        };
        let (power, inner) =
            (ring.power(&p, step), factored(ring, group.iter().map(lowered).collect()));
        parts.push(ring.times(inner, power));
    }
    // In pairs, so that no long sum is copied for each of its summands.
    while parts.len() > 1 {
        let mut all = std::mem::take(&mut parts).into_iter();
        while let Some(a) = all.next() {
            parts.push(match all.next() {
                Some(b) => ring.plus(a, b),
                None => a,
            });
        }
    }
    parts.pop().unwrap_or_else(|| ring.number(Int::ZERO))
}

pub struct Expanded;

impl Horner for Expanded {
    type Value = Poly;

    fn number(&mut self, n: Int) -> Poly {
        Poly::constant(n)
    }
    fn power(&mut self, p: &Poly, exponent: u32) -> Poly {
        p.pow(exponent)
    }
    fn plus(&mut self, a: Poly, b: Poly) -> Poly {
        a + b
    }
    fn times(&mut self, a: Poly, b: Poly) -> Poly {
        a * b
    }
}

/// `p` with all variables replaced at once.
pub fn substituted(p: &Poly, image: &dyn Fn(Var) -> Poly) -> Poly {
    let Some(x) = p.main_var() else { return p.clone() };
    let value = image(x);
    p.coefficients(x).iter().rfold(Poly::zero(), |sum, c| sum * &value + substituted(c, image))
}

impl Argument {
    pub fn cases(fact: Fact, fails: Argument, holds: Argument) -> Argument {
        Argument::Cases { fact, fails: fails.into(), holds: holds.into() }
    }

    /// The same argument about the images of its variables.
    pub fn pulled_back(&self, image: &dyn Fn(Var) -> Poly) -> Argument {
        let mut known = FxHashMap::default();
        self.mapped(&mut |p| {
            known.entry(p.clone()).or_insert_with(|| substituted(p, image)).clone()
        })
    }

    fn mapped(&self, map: &mut dyn FnMut(&Poly) -> Poly) -> Argument {
        tick(10);
        match self {
            Argument::Evident => Argument::Evident,
            Argument::Identity(all) => Argument::Identity(
                all.iter().map(|own| own.mapped(&mut *map)).inspect(|_| tick(10)).collect(),
            ),
            Argument::Cases { fact, fails, holds } => Argument::cases(
                Fact::new(map(&fact.poly), fact.signs),
                fails.mapped(map),
                holds.mapped(map),
            ),
        }
    }

    /// If it refutes `formula`, which has no quantifier: the same, normalised and without idle cases.
    pub fn checked(&self, formula: &Formula) -> Option<Argument> {
        self.check(&Scope::of(formula), formula).map(|(argument, _)| argument)
    }

    /// With the polynomials whose signs it may need.
    fn check(&self, scope: &Scope, formula: &Formula) -> Option<(Argument, FxHashSet<Poly>)> {
        match self {
            Argument::Evident => (scope.is_contradictory() || scope.rest_of(formula).is_false())
                .then(|| {
                    (
                        Argument::Evident,
                        formula.atoms().map(|atom| atom.poly().normalized()).collect(),
                    )
                }),
            Argument::Identity(all) => {
                let all = Summand::collected(all.iter().cloned());
                let used =
                    all.iter().flat_map(|own| &own.factors).map(|(p, _)| p.clone()).collect();
                match all.is_empty() {
                    true => Argument::Evident.check(scope, formula),
                    false => (scope.contradicts(&all) && Expanded.sum(&all).is_zero())
                        .then_some((Argument::Identity(all), used)),
                }
            }
            Argument::Cases { fact, fails, holds } => {
                if let Some(truth) = scope.truth(fact) {
                    return if truth { holds } else { fails }.check(scope, formula);
                }
                let fact = fact.normalized();
                let (holds, mut used) = holds.check(&scope.with(&fact), formula)?;
                if !used.contains(&fact.poly) {
                    return Some((holds, used));
                }
                let (fails, also) = fails.check(&scope.with(&fact.negated()), formula)?;
                if !also.contains(&fact.poly) {
                    return Some((fails, also));
                }
                used.extend(also);
                Some((Argument::cases(fact, fails, holds), used))
            }
        }
    }
}
