//! One coordinate of a tower.

use std::cmp::Ordering;

use num_integer::Integer;

use super::ball::Ball;
use crate::algebra::{Int, Poly, Rat, Sign, Var};

const FIRST_GUARD: usize = 16;

/// A real number that can be the next coordinate of the tower it came from.
#[derive(Clone, Debug)]
pub struct Real(pub(super) Value);

#[derive(Clone, Debug)]
pub(super) enum Value {
    Rational(Rat),
    Root(Root),
}

/// The only root of `poly` in the closed interval. It is simple, not zero, and not at an end.
#[derive(Clone, Debug)]
pub(super) struct Root {
    /// Its main variable is this coordinate's, with a leading coefficient that does not vanish.
    pub poly: Poly,
    /// Has zero at most as an end.
    pub interval: Interval,
    /// The sign of `poly` at the lower end.
    pub below: Sign,
    /// The bits that the next step of refinement will try to gain.
    pub pace: usize,
    /// The bits that evaluating `poly` has been found to lose.
    pub guard: usize,
    /// Other polynomials that vanish at it, normalised.
    pub zeros: Vec<Poly>,
}

/// From `low / 2^scale` to `high / 2^scale`.
#[derive(Clone, Debug)]
pub(super) struct Interval {
    pub low: Int,
    pub high: Int,
    pub scale: usize,
}

impl From<Rat> for Real {
    fn from(value: Rat) -> Real {
        Real(Value::Rational(value))
    }
}

impl Real {
    pub(super) fn root(poly: &Poly, interval: Interval, below: Sign) -> Real {
        Real(Value::Root(Root {
            poly: poly.clone(),
            interval,
            below,
            pace: 2,
            guard: FIRST_GUARD,
            zeros: Vec::new(),
        }))
    }

    /// The value, if it is known to be rational.
    pub fn as_rational(&self) -> Option<&Rat> {
        if let Value::Rational(value) = &self.0 { Some(value) } else { None }
    }

    /// The degree of the polynomial that defines it.
    pub fn degree(&self) -> u32 {
        if let Value::Root(root) = &self.0 { root.degree() } else { 1 }
    }

    /// Remembers that `p` vanishes here.
    pub(super) fn note_zero(&mut self, p: &Poly) {
        if let Value::Root(root) = &mut self.0 {
            root.zeros.push(p.normalized());
        }
    }

    /// Turns the root of a linear polynomial over the integers into a rational.
    pub(super) fn recognise(&mut self) {
        if let Value::Root(root) = &self.0
            && root.poly.degrees() == [(root.var(), 1)]
        {
            let lead = root.poly.terms()[0].coefficient.clone();
            *self = Rat::new(-root.poly.constant_term(), lead).into();
        }
    }

    /// Encloses the number as well as it is known.
    pub(super) fn ball(&self, scale: usize) -> Ball {
        match &self.0 {
            Value::Rational(value) => {
                let (center, rest) = (value.numer() << scale).div_rem(value.denom());
                Ball { center, radius: Int::from(u32::from(rest != Int::ZERO)) }
            }
            Value::Root(root) => {
                let (low, high) = root.interval.ends_at(scale);
                let center = &(low + &high) >> 1;
                Ball { radius: high - &center, center }
            }
        }
    }
}

impl Root {
    pub fn redefine(&mut self, poly: Poly, below: Sign) {
        self.zeros.push(self.poly.normalized());
        (self.poly, self.below, self.guard) = (poly, below, FIRST_GUARD);
    }

    pub fn is_known_zero(&self, p: &Poly) -> bool {
        *p == self.poly || self.zeros.contains(&p.normalized())
    }

    pub fn var(&self) -> Var {
        self.poly.main_var().unwrap_or(Var::new(0))
    }

    pub fn degree(&self) -> u32 {
        self.poly.degree(self.var())
    }
}

impl Interval {
    /// The width is at most `2^-accuracy`.
    pub fn accuracy(&self) -> isize {
        self.scale as isize - (&self.high - &self.low - Int::ONE).bits() as isize
    }

    /// The ends in units of `2^-scale`, rounded outwards.
    pub fn ends_at(&self, scale: usize) -> (Int, Int) {
        match scale.checked_sub(self.scale) {
            Some(more) => (&self.low << more, &self.high << more),
            None => (&self.low >> (self.scale - scale), -(&-&self.high >> (self.scale - scale))),
        }
    }

    pub fn ends(&self) -> [Rat; 2] {
        [&self.low, &self.high].map(|end| dyadic(end, self.scale))
    }

    /// How the inside compares with `value`, unless `value` is inside too.
    pub fn beside(&self, value: &Rat) -> Option<Ordering> {
        let scaled = value.numer() << self.scale;
        if &self.low * value.denom() >= scaled {
            return Some(Ordering::Greater);
        }
        (&self.high * value.denom() <= scaled).then_some(Ordering::Less)
    }

    /// How the insides compare, unless they overlap.
    pub fn apart_from(&self, other: &Interval) -> Option<Ordering> {
        let scale = self.scale.max(other.scale);
        let ((low, high), (other_low, other_high)) = (self.ends_at(scale), other.ends_at(scale));
        if low >= other_high {
            return Some(Ordering::Greater);
        }
        (high <= other_low).then_some(Ordering::Less)
    }
}

pub(super) fn dyadic(numerator: &Int, scale: usize) -> Rat {
    let common = numerator.trailing_zeros().map_or(scale, |zeros| zeros.min(scale));
    Rat::new_raw(numerator >> common, &Int::ONE << (scale - common))
}
