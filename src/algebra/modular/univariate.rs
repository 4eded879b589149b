//! Dense polynomials in one variable over a prime field.

use super::Field;
use crate::algebra::Int;
use crate::budget::tick;

/// Coefficients from the constant up, with no zero on top.
pub type Image = Vec<u64>;

pub fn trimmed(mut a: Image) -> Image {
    trim(&mut a);
    a
}

#[inline]
fn trim(a: &mut Image) {
    while a.last() == Some(&0) {
        a.pop();
    }
}

impl Field {
    pub fn image(self, coefficients: &[Int]) -> Image {
        tick(2 + coefficients.len() as u64 / 2);
        trimmed(coefficients.iter().map(|c| self.int(c)).collect())
    }

    pub fn scaled(self, mut a: Image, factor: u64) -> Image {
        a.iter_mut().for_each(|c| *c = self.mul(*c, factor));
        trimmed(a)
    }

    pub fn monic(self, a: Image) -> Image {
        let inverse = a.last().map_or(0, |&lead| self.inverse(lead));
        self.scaled(a, inverse)
    }

    pub fn derivative(self, a: &[u64]) -> Image {
        trimmed((1..a.len()).map(|i| self.mul(a[i], self.word(i as u64))).collect())
    }

    /// `sum += factor · a`.
    pub fn add_multiple(self, sum: &mut Image, factor: u64, a: &[u64]) {
        tick(1 + a.len() as u64 / 5);
        sum.resize(sum.len().max(a.len()), 0);
        sum.iter_mut().zip(a).for_each(|(s, &c)| *s = self.add(*s, self.mul(factor, c)));
        trim(sum);
    }

    /// `rest -= a · b`.
    pub fn subtract_product(self, rest: &mut Image, a: &[u64], b: &[u64]) {
        if a.is_empty() || b.is_empty() {
            return;
        }
        let length = a.len() + b.len() - 1;
        tick((2 + length / 2 + a.len() * b.len() / 12) as u64);
        rest.resize(rest.len().max(length), 0);
        for (k, c) in rest[..length].iter_mut().enumerate() {
            *c = self.sub(*c, self.product_coefficient(a, b, k));
        }
        trim(rest);
    }

    #[inline]
    fn product_coefficient(self, a: &[u64], b: &[u64], k: usize) -> u64 {
        let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
        self.convolve(&a[first..end], &b[k + 1 - end..k + 1 - first])
    }

    pub fn product(self, a: &[u64], b: &[u64]) -> Image {
        let mut product = Vec::new();
        self.subtract_product(&mut product, a, b);
        product.iter_mut().for_each(|c| *c = self.neg(*c));
        product
    }

    /// The quotient and the remainder.
    pub fn divide(self, mut a: Image, b: &[u64]) -> (Image, Image) {
        let degree = b.len() - 1;
        if a.len() <= degree {
            return (Vec::new(), a);
        }
        tick((3 + a.len() / 2 + (a.len() - degree) * degree / 12) as u64);
        let (inverse, mut quotient) = (self.inverse(b[degree]), a.split_off(degree));
        for k in (0..quotient.len()).rev() {
            let n = degree.min(quotient.len() - 1 - k);
            let known = self.convolve(&quotient[k + 1..k + 1 + n], &b[degree - n..degree]);
            quotient[k] = self.mul(self.sub(quotient[k], known), inverse);
        }
        for (k, c) in a.iter_mut().enumerate() {
            *c = self.sub(*c, self.product_coefficient(&quotient, b, k));
        }
        (quotient, trimmed(a))
    }

    pub fn product_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Image {
        self.divide(self.product(a, b), modulus).1
    }

    pub fn power_modulo(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Image {
        (0..exponent.ilog2()).rev().fold(base.to_vec(), |power, bit| {
            let square = self.product_modulo(&power, &power, modulus);
            if exponent >> bit & 1 == 1 {
                self.product_modulo(&square, base, modulus)
            } else {
                square
            }
        })
    }

    /// Replaces `a` by its remainder times `lᵏ`, where `l` leads `b`, and returns `k`. No inverse is
    /// needed, which for small degrees would cost more than all the rest.
    #[inline]
    fn pseudo_reduce(self, a: &mut Image, b: &[u64]) -> u64 {
        let (degree, mut steps) = (b.len() - 1, 0);
        let lead = b[degree];
        while a.len() > degree {
            let top = self.neg(a.pop().unwrap_or(0));
            let shift = a.len() - degree;
            let (low, high) = a.split_at_mut(shift);
            low.iter_mut().for_each(|c| *c = self.mul(*c, lead));
            high.iter_mut().zip(b).for_each(|(c, &d)| *c = self.mul_add(*c, lead, top, d));
            trim(a);
            steps += 1;
        }
        steps
    }

    /// A greatest common divisor, not made monic.
    pub fn gcd(self, mut a: Image, mut b: Image) -> Image {
        tick((3 + a.len().max(b.len()).pow(2) / 5) as u64);
        while b.len() > 1 {
            self.pseudo_reduce(&mut a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        if b.is_empty() { a } else { b }
    }

    pub fn is_square_free(self, a: &[u64]) -> bool {
        self.gcd(a.to_vec(), self.derivative(a)).len() == 1
    }

    /// The inverse of `a` modulo `modulus`, if they are coprime.
    pub fn inverse_modulo(self, a: &[u64], modulus: &[u64]) -> Option<Image> {
        let (mut older, mut newer) = ((modulus.to_vec(), Vec::new()), (a.to_vec(), vec![self.one]));
        while newer.0.len() > 1 {
            let (quotient, rest) = self.divide(older.0, &newer.0);
            self.subtract_product(&mut older.1, &quotient, &newer.1);
            (older, newer) = (newer, (rest, older.1));
        }
        Some(self.scaled(newer.1, self.inverse(*newer.0.first()?)))
    }

    /// The subresultant `Sⱼ` of two polynomials of degree above `j`, as a fraction: the numerator is left
    /// in `b` with `j + 1` coefficients, and the denominator is returned.
    pub fn subresultant(self, a: &mut Image, b: &mut Image, j: usize) -> u64 {
        tick((3 * (a.len() + b.len()) / 2 + a.len().max(b.len()).pow(2) / 5) as u64);
        let (mut numerator, mut denominator) = (self.one, self.one);
        while b.len() > j + 1 {
            let (n, m, lead) = (a.len() - 1, b.len() - 1, b[b.len() - 1]);
            let scaled = (m - j) as u64 * self.pseudo_reduce(a, b);
            a.resize(a.len().max(j + 1), 0);
            let dropped = (n + 1 - a.len()) as u64;
            let side = if dropped > scaled { &mut numerator } else { &mut denominator };
            *side = self.mul(*side, self.pow(lead, dropped.abs_diff(scaled)));
            if (n - j) * (m - j) % 2 == 1 {
                numerator = self.neg(numerator);
            }
            std::mem::swap(a, b);
        }
        let scale = self.mul(numerator, self.pow(b[j], (a.len() - j - 2) as u64));
        b.iter_mut().for_each(|c| *c = self.mul(*c, scale));
        denominator
    }
}
