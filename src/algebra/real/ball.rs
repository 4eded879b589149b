//! Fixed-point numbers with a bound on their error.

use num_traits::{Signed, Zero};

use crate::algebra::{Int, Sign};
use crate::budget::tick;

/// A number within `radius` of `center`. The caller keeps the scale: both count units of `2^-scale`.
#[derive(Clone, Debug, Default)]
pub struct Ball {
    pub center: Int,
    pub radius: Int,
}

impl Ball {
    pub fn exact(center: Int) -> Ball {
        Ball { center, radius: Int::ZERO }
    }

    /// The sign, if it is certainly not zero.
    pub fn sign(&self) -> Option<Sign> {
        exceeds(&self.center, &self.radius).then(|| self.center.sign())
    }

    pub fn is_zero(&self) -> bool {
        self.center.is_zero() && self.radius.is_zero()
    }

    pub fn times(&self, other: &Ball, scale: usize) -> Ball {
        tick(3);
        let spread =
            self.center.abs() * &other.radius + (other.center.abs() + &other.radius) * &self.radius;
        Ball {
            center: &(&self.center * &other.center) >> scale,
            radius: (&spread >> scale) + Int::from(2),
        }
    }

    /// `self += factor · other`.
    pub fn add_multiple(&mut self, factor: &Int, other: &Ball) {
        tick(1);
        self.center += &(factor * &other.center);
        self.radius += &(factor * &other.radius).abs();
    }
}

/// Whether `|value| > bound`.
pub fn exceeds(value: &Int, bound: &Int) -> bool {
    let (length, limit) = (value.bits(), bound.bits());
    length > limit || (length == limit && value.abs() > *bound)
}

/// A polynomial's value at `point / 2^scale`.
pub fn evaluate(coefficients: &[Ball], point: &Int, scale: usize) -> Ball {
    tick(2 * coefficients.len() as u64);
    // The radius needs only a few bits of the point, rounded up.
    let coarse = scale.min(16);
    let size = (&point.abs() >> (scale - coarse)) + Int::ONE;
    coefficients.iter().rev().fold(Ball::default(), |value, c| Ball {
        center: (&(value.center * point) >> scale) + &c.center,
        radius: (&(value.radius * &size) >> coarse) + &c.radius + Int::from(2),
    })
}

/// The quotient of two polynomials, times a power of the divisor's leading coefficient.
pub fn pseudo_quotient(mut dividend: Vec<Ball>, divisor: &[Ball], scale: usize) -> Vec<Ball> {
    let degree = divisor.len() - 1;
    for k in (degree..dividend.len()).rev() {
        let top = dividend[k].clone();
        for (i, c) in dividend.iter_mut().enumerate().skip(degree).filter(|&(i, _)| i != k) {
            *c = c.times(&divisor[degree], scale);
            if i < k && i + degree >= k {
                c.add_multiple(&Int::from(-1), &top.times(&divisor[i + degree - k], scale));
            }
        }
    }
    dividend.split_off(degree)
}
