//! A polynomial that factors over the sample, though it does not in general. The same holds wherever
//! the coefficients of a remainder are zero and some leading coefficients are not.

use rustc_hash::FxHashMap;

use super::lemmas::{Lemma, Multiple};
use super::search::Search;
use crate::algebra::{Poly, Sign, Var, subresultants};
use crate::cad::{Id, Lifting};

pub type Splits = FxHashMap<Id, Split>;

/// `scale · whole = product + rest`
pub struct Split {
    whole: Id,
    scale: Poly,
    product: Poly,
    /// Multiples of factors that are zero at the sample.
    rest: Vec<(Poly, Id)>,
    /// The factors of the product that hold the line's variable, if it has been factored.
    pub parts: Vec<Id>,
    /// Its other factors, and those of the scale. None is zero at the sample.
    units: Vec<Id>,
}

fn axis(lifting: &Lifting) -> Var {
    Var::new(lifting.depth())
}

fn keeps_degree(p: &Poly, lifting: &mut Lifting) -> bool {
    let lead = p.leading_coefficient(axis(lifting));
    lifting.tower.sign(&lead) != Sign::Zero
}

/// Over the sample, where both keep their degrees.
fn common_divisor(a: &Poly, b: &Poly, lifting: &mut Lifting) -> Poly {
    let x = axis(lifting);
    let lowest = subresultants(a, b, x).into_iter().find(|s| keeps_degree(s, lifting));
    let divisor = lowest.unwrap_or_else(|| if a.degree(x) < b.degree(x) { a } else { b }.clone());
    divisor.exact_quotient(&divisor.content_in(x))
}

impl Split {
    /// `None` unless `rest` vanishes over the sample.
    fn new(whole: Id, scale: Poly, rest: &Poly, lifting: &mut Lifting) -> Option<Split> {
        let x = axis(lifting);
        let mut by_zero: Vec<(Poly, Id)> = Vec::new();
        for (c, n) in rest.coefficients(x).iter().zip(0..).filter(|(c, _)| !c.is_zero()) {
            (lifting.tower.sign(c) == Sign::Zero).then_some(())?;
            let known = by_zero
                .iter()
                .map(|&(_, id)| id)
                .find(|&id| c.divided_by(lifting.poly(id)).is_some());
            let zero = known.or_else(|| {
                let factors = lifting.intern(c);
                lifting.zero_factor(&factors)
            })?;
            let cofactor = c.exact_quotient(lifting.poly(zero)) * Poly::var(x).pow(n);
            match by_zero.iter_mut().find(|(_, id)| *id == zero) {
                Some((sum, _)) => *sum = &*sum + cofactor,
                None => by_zero.push((cofactor, zero)),
            }
        }
        let product = &scale * lifting.poly(whole) - rest;
        let units = lifting.intern(&scale).into_iter().map(|(id, _)| id).collect();
        Some(Split { whole, scale, product, rest: by_zero, parts: Vec::new(), units })
    }

    /// The product must be that of `factors`, or zero.
    fn factored(mut self, factors: &[Poly], lifting: &mut Lifting) -> (Id, Split) {
        for factor in factors.iter().filter(|factor| !factor.is_zero()) {
            for (id, _) in lifting.intern(factor) {
                let list = if lifting.level(id) == lifting.depth() {
                    &mut self.parts
                } else {
                    &mut self.units
                };
                list.extend(Some(id).filter(|id| !list.contains(id)));
            }
        }
        (self.whole, self)
    }

    /// Without the leading terms that vanish.
    pub fn truncation(id: Id, lifting: &mut Lifting) -> Option<(Id, Split)> {
        let (whole, x) = (lifting.poly(id).clone(), axis(lifting));
        let mut kept = whole.clone();
        while !kept.is_zero() && !keeps_degree(&kept, lifting) {
            kept = kept.reductum(x);
        }
        Some(Split::new(id, Poly::one(), &(whole - &kept), lifting)?.factored(&[kept], lifting))
    }

    fn by_divisor(id: Id, divisor: &Poly, lifting: &mut Lifting) -> Option<Split> {
        let x = axis(lifting);
        let (rest, steps) = lifting.poly(id).pseudo_remainder(divisor, x);
        Split::new(id, divisor.leading_coefficient(x).pow(steps), &rest, lifting)
    }

    /// That one polynomial is a multiple of another over the sample, if it is.
    pub fn remainder(id: Id, divisor: Id, lifting: &mut Lifting) -> Option<Split> {
        Split::by_divisor(id, &lifting.poly(divisor).clone(), lifting)
    }

    fn divided(id: Id, divisor: Poly, lifting: &mut Lifting) -> Option<(Id, Split)> {
        let split = Split::by_divisor(
            id,
            &Some(&divisor).filter(|p| p.mentions(axis(lifting)))?.clone(),
            lifting,
        )?;
        let quotient = split.product.divided_by(&divisor)?;
        Some(split.factored(&[divisor, quotient], lifting))
    }

    pub fn at_multiple_root(id: Id, lifting: &mut Lifting) -> Option<(Id, Split)> {
        let p = lifting.poly(id).clone();
        Split::divided(id, common_divisor(&p, &p.derivative(axis(lifting)), lifting), lifting)
    }

    /// Splits one of the two. Each part has a lower degree, or else is simpler, so splitting ends.
    pub fn at_common_root(a: Id, b: Id, lifting: &mut Lifting) -> Option<(Id, Split)> {
        let x = axis(lifting);
        let mut pair = [a, b].map(|id| (id, lifting.poly(id).clone()));
        if let Some((id, _)) = pair.iter().find(|(_, p)| !keeps_degree(p, lifting)) {
            return Split::truncation(*id, lifting);
        }
        pair.sort_by_key(|(id, p)| (p.degree(x), p.terms().len(), *id));
        let [(simpler, p), (other, q)] = pair;
        match common_divisor(&q, &p, lifting) {
            divisor if divisor.degree(x) < p.degree(x) => Split::divided(simpler, divisor, lifting),
            _ => Split::divided(other, p, lifting),
        }
    }

    /// The rest, and the factors that must not be zero.
    fn given(&self, search: &Search, needs: &mut Vec<Id>) -> (Vec<Multiple>, Vec<Poly>) {
        needs.extend(self.rest.iter().map(|(_, zero)| zero).chain(&self.units));
        let rest =
            self.rest.iter().map(|(cofactor, zero)| [search.own(cofactor), search.factor(*zero)]);
        (rest.collect(), self.units.iter().map(|&id| search.factor(id)).collect())
    }

    /// The whole is not zero where no part is.
    pub fn is_nonzero(&self, search: &Search, needs: &mut Vec<Id>) -> Lemma {
        let (mut sum, mut nonzero) = self.given(search, needs);
        sum.push([-search.own(&self.scale), search.factor(self.whole)]);
        nonzero.extend(self.parts.iter().map(|&id| search.factor(id)));
        Lemma::Combination { sum, nonzero }
    }

    /// The whole is zero where this factor of the product is; without one, the product must be zero.
    pub fn is_zero(&self, part: Option<Id>, search: &Search, needs: &mut Vec<Id>) -> Lemma {
        let (mut sum, mut nonzero) = self.given(search, needs);
        let factor = part.map(|id| search.factor(id));
        sum.extend(factor.map(|p| [search.own(&self.product).exact_quotient(&p), p]));
        nonzero.push(search.factor(self.whole));
        Lemma::Combination { sum, nonzero }
    }
}
