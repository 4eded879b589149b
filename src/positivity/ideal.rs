//! Polynomials up to multiples of some equations, and up to a symmetry. The equations are used as they
//! come: where they are no Gröbner basis, some identities are missed.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_integer::Integer;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::argument::{Expanded, Horner, Summand};
use super::symmetry::Group;
use crate::algebra::{Int, Monomial, Poly, Rat, Term};
use crate::budget::tick;

/// Not in lowest terms, where that saves a division.
pub fn sum(a: &Rat, b: &Rat) -> Rat {
    if a.denom() == b.denom() {
        Rat::new_raw(a.numer() + b.numer(), a.denom().clone())
    } else {
        a + b
    }
}

/// The first equation whose leading monomial divides this one, and the quotient.
pub fn divisor(equations: &[Poly], monomial: &Monomial) -> Option<(usize, Monomial)> {
    equations
        .iter()
        .enumerate()
        .find_map(|(i, own)| Some((i, monomial.divided_by(&own.terms()[0].monomial)?)))
}

fn as_summand(terms: Vec<(Monomial, Rat)>, scale: &Rat) -> Summand {
    let below = terms.iter().fold(Int::ONE, |lcm, (_, c)| lcm.lcm(c.denom()));
    let whole = |(monomial, c): (Monomial, Rat)| Term {
        coefficient: &below / c.denom() * c.numer(),
        monomial,
    };
    Summand {
        weight: scale / &below,
        factors: vec![(Poly::from_terms(terms.into_iter().map(whole).collect()), 1)],
    }
}

/// Completes `summands` to a sum that is zero: by multiples of the equations, and last by minus a
/// positive multiple of the remainder, which is returned.
pub fn balanced(mut summands: Vec<Summand>, equations: &[Poly]) -> (Vec<Summand>, Poly) {
    summands = Summand::collected(summands);
    let scale = Rat::new(-Int::ONE, Summand::denominator(&summands));
    let total = Expanded.sum(&summands);
    let mut rest: BTreeMap<Monomial, Rat> = total
        .terms()
        .iter()
        .map(|term| (term.monomial.clone(), term.coefficient.clone().into()))
        .collect();
    let (mut cofactors, mut remainder) = (vec![Vec::new(); equations.len()], Vec::new());
    while let Some((monomial, c)) = rest.pop_last() {
        match divisor(equations, &monomial) {
            _ if c.is_zero() => {}
            None => remainder.push((monomial, c)),
            Some((i, quotient)) => {
                let factor = c / &equations[i].terms()[0].coefficient;
                for term in &equations[i].terms()[1..] {
                    tick(40);
                    let own = rest.entry(term.monomial.times(&quotient)).or_default();
                    *own = &*own - &factor * &term.coefficient;
                }
                cofactors[i].push((quotient, factor));
            }
        }
    }
    summands.extend(
        cofactors
            .into_iter()
            .zip(equations)
            .map(|(terms, equation)| as_summand(terms, &scale).times(equation, 1)),
    );
    let last = as_summand(remainder, &scale);
    let remainder = last.factors[0].0.clone();
    summands.push(last);
    (summands, remainder)
}

type Vector = Vec<(usize, Rat)>;

/// Gives each polynomial coordinates, which are all zero if the sum of its images is a combination of the equations.
pub struct Reducer<'a> {
    equations: &'a [Poly],
    group: &'a Group,
    known: FxHashMap<Monomial, Rc<Vector>>,
    dimension: usize,
}

impl<'a> Reducer<'a> {
    pub fn new(equations: &'a [Poly], group: &'a Group) -> Reducer<'a> {
        Reducer { equations, group, known: FxHashMap::default(), dimension: 0 }
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Those of `p·monomial`.
    pub fn image(&mut self, p: &Poly, monomial: &Monomial) -> Vector {
        self.combination(p.terms(), monomial, &Int::ONE)
    }

    fn combination(&mut self, terms: &[Term], monomial: &Monomial, below: &Int) -> Vector {
        let mut all = Vec::new();
        for term in terms {
            let part = self.of_monomial(term.monomial.times(monomial));
            tick(8 + 8 * part.len() as u64);
            all.extend(part.iter().map(|(i, c)| {
                (*i, Rat::new_raw(c.numer() * &term.coefficient, c.denom().clone()))
            }));
        }
        all.sort_by_key(|(i, _)| *i);
        all.dedup_by(|later, kept| {
            (later.0 == kept.0).then(|| kept.1 = sum(&kept.1, &later.1)).is_some()
        });
        all.retain(|(_, c)| !c.is_zero());
        if *below != Int::ONE {
            all.iter_mut().for_each(|(_, c)| *c = Rat::new(c.numer().clone(), c.denom() * below));
        }
        all
    }

    fn of_monomial(&mut self, monomial: Monomial) -> Rc<Vector> {
        if let Some(known) = self.known.get(&monomial) {
            return known.clone();
        }
        let least = self.group.least(&monomial);
        let vector = match divisor(self.equations, &monomial) {
            _ if least != monomial => self.of_monomial(least),
            Some((i, quotient)) => {
                let terms = self.equations[i].terms();
                self.combination(&terms[1..], &quotient, &-&terms[0].coefficient).into()
            }
            None => {
                self.dimension += 1;
                vec![(self.dimension - 1, Int::ONE.into())].into()
            }
        };
        self.known.insert(monomial, Rc::clone(&vector));
        vector
    }
}
