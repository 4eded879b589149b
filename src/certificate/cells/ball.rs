//! Interval arithmetic that rounds exactly as `Balls.v` does, so that what is found here passes there.
//! The engine's own balls have one fixed scale, which would make Coq multiply far longer numbers.

use std::ops::{Add, Mul, Neg};

use num_traits::{Signed, Zero};

use crate::algebra::{Int, Poly, Rat, Sign, Signs, Var};
use crate::budget::{tick, tuning};

/// What is left of a radius after rounding.
const RADIUS_BITS: usize = 11;

/// The reals within `radius · 2^exponent` of `centre · 2^exponent`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ball {
    pub centre: Int,
    pub radius: Int,
    pub exponent: i64,
}

impl Ball {
    pub fn exactly(centre: impl Into<Int>, exponent: i64) -> Ball {
        Ball { centre: centre.into(), radius: Int::ZERO, exponent }
    }

    /// The denominator must be a power of two.
    pub fn of_dyadic(value: &Rat) -> Ball {
        Ball::exactly(value.numer().clone(), 1 - value.denom().bits() as i64)
    }

    /// From one dyadic number to another.
    pub fn spanning(low: &Rat, high: &Rat) -> Ball {
        let (low, high) = (Ball::of_dyadic(low), Ball::of_dyadic(high));
        let (sum, width) = (&low + &high, &high + &-&low);
        match width.centre.is_zero() {
            true => low,
            false => Ball { radius: width.centre, exponent: sum.exponent - 1, ..sum },
        }
    }

    pub fn ends(&self) -> [Ball; 2] {
        [&self.centre - &self.radius, &self.centre + &self.radius]
            .map(|end| Ball::exactly(end, self.exponent))
    }

    pub fn signs(&self) -> Signs {
        match self.centre.abs().cmp(&self.radius) {
            std::cmp::Ordering::Less => Signs::ANY,
            std::cmp::Ordering::Equal => Signs::from(self.centre.sign()) | Signs::EQ,
            std::cmp::Ordering::Greater => self.centre.sign().into(),
        }
    }

    /// If it is sure to be negative, or to be positive.
    pub fn strict_sign(&self) -> Option<Sign> {
        self.signs().single().filter(|&sign| sign != Sign::Zero)
    }

    /// Its numbers are less than two to this power.
    pub fn magnitude(&self) -> i64 {
        (self.centre.abs() + &self.radius).bits() as i64 + self.exponent
    }

    /// Of `p` in Horner's form.
    pub fn enclosing(p: &Poly, value: &impl Fn(Var) -> Ball) -> Ball {
        let Some(x) = p.main_var() else { return Ball::exactly(p.constant_term(), 0) };
        let (at, all) = (value(x), p.coefficients(x));
        let highest_first = all.iter().rev().map(|c| Ball::enclosing(c, value));
        highest_first.reduce(|rest, c| &(&at * &rest) + &c).unwrap_or_default()
    }
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: &Ball) -> Ball {
        let (coarse, fine) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let shift = (coarse.exponent - fine.exponent) as usize;
        charge(20 + shift + fine.centre.bits());
        Ball {
            centre: &fine.centre + &(&coarse.centre << shift),
            radius: &fine.radius + &(&coarse.radius << shift),
            exponent: fine.exponent,
        }
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: &Ball) -> Ball {
        let radius = &other.radius * &self.centre.abs()
            + &self.radius * &(other.centre.abs() + &other.radius);
        let (centre, exponent) = (&self.centre * &other.centre, self.exponent + other.exponent);
        charge(20 + (self.centre.bits() + self.radius.bits()) * other.centre.bits() / 2);
        match radius.bits().saturating_sub(RADIUS_BITS) {
            0 => Ball { centre, radius, exponent },
            n => Ball {
                centre: &centre >> n,
                radius: (&radius >> n) + Int::from(2),
                exponent: exponent + n as i64,
            },
        }
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { centre: -&self.centre, ..self.clone() }
    }
}

/// Coq computes bit by bit. Its share counts as work, so that a proof which is quick to check wins.
pub fn charge(bit_operations: usize) {
    tick(1 + bit_operations as u64 / tuning::COQ_BITS_A_UNIT);
}
