//! Signs from floating point, where a rigorous bound on the error allows it.

use num_traits::{Signed, Zero};

use super::number::{Real, Value};
use super::tower::Base;
use crate::algebra::{Poly, Sign, Var};
use crate::budget::tick;

/// Coordinates are refined to this many significant bits.
const SIGNIFICANT_BITS: isize = 48;
/// Covers the relative error of one factor and of the operation that brings it in, twice over.
const ERROR: f64 = 1.0 / (1u64 << 46) as f64;

impl Base<'_> {
    /// `None` on too much cancellation, and on any overflow or underflow.
    pub fn filter(&mut self, p: &Poly, place: impl Fn(Var) -> Var) -> Option<Sign> {
        tick(2 + 2 * p.terms().len() as u64);
        let (mut sum, mut size, mut degree) = (0.0, 0.0, 0);
        'terms: for term in p.terms() {
            let mut value = term.coefficient.to_f64();
            for (x, n) in term.monomial.powers() {
                let coordinate = self.float(place(x));
                if coordinate == 0.0 {
                    continue 'terms;
                }
                let power = power(coordinate, n);
                value *= power;
                if !power.is_normal() || !value.is_normal() {
                    return None;
                }
            }
            (sum, size) = (sum + value, size + value.abs());
            degree = degree.max(term.monomial.total_degree());
        }
        let error = size * (f64::from(degree + 1) * ERROR + p.terms().len() as f64 * f64::EPSILON);
        match sum {
            _ if size == 0.0 => Some(Sign::Zero),
            _ if sum.abs() > error + f64::MIN_POSITIVE => {
                Some(if sum > 0.0 { Sign::Positive } else { Sign::Negative })
            }
            _ => None,
        }
    }

    #[inline]
    fn float(&mut self, x: Var) -> f64 {
        self.0[x.index()].float.unwrap_or_else(|| {
            let (mut base, coordinate) = self.split(x);
            *coordinate.float.insert(base.approximate(&mut coordinate.value))
        })
    }

    /// Right to [`SIGNIFICANT_BITS`]; not a number if it is out of range.
    pub fn approximate(&mut self, value: &mut Real) -> f64 {
        let (numerator, scale) = match &mut value.0 {
            Value::Rational(value) if value.is_zero() => return 0.0,
            Value::Rational(value) => {
                let scale = (64 + value.denom().bits()).saturating_sub(value.numer().bits());
                match (value.numer().to_i64(), value.denom().to_i64()) {
                    (Some(numerator), Some(denominator)) => {
                        return numerator as f64 / denominator as f64;
                    }
                    _ => ((value.numer() << scale) / value.denom(), scale),
                }
            }
            Value::Root(root) => loop {
                let interval = &root.interval;
                let nearer = interval.low.abs().min(interval.high.abs());
                let wanted =
                    SIGNIFICANT_BITS + 1 + interval.scale as isize - nearer.bits() as isize;
                if !nearer.is_zero() && interval.accuracy() >= wanted {
                    break (interval.low.clone(), interval.scale);
                }
                self.refine(root, wanted.max(0) as usize);
            },
        };
        let excess = numerator.bits().saturating_sub(62);
        let exponent = excess as isize - scale as isize;
        let unit =
            power(if exponent < 0 { 0.5 } else { 2.0 }, exponent.unsigned_abs().min(2000) as u32);
        Some((&numerator >> excess).to_f64() * unit).filter(|x| x.is_normal()).unwrap_or(f64::NAN)
    }
}

/// Unlike `powi`, this has a known error: that of fewer than `exponent` products.
#[inline]
fn power(base: f64, exponent: u32) -> f64 {
    match exponent {
        0 => 1.0,
        1 => base,
        _ => power(base * base, exponent / 2) * if exponent % 2 == 1 { base } else { 1.0 },
    }
}
