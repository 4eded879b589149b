//! Prime fields whose elements fit a word, in Montgomery's form.

use std::cell::RefCell;

use crate::algebra::Int;
use crate::budget::tick;

/// Primes stay below this, so that a sum of [`DOT_CHUNK`] products fits two words.
const PRIME_LIMIT: u64 = 1 << 61;
const DOT_CHUNK: usize = 32;

/// The integers modulo an odd prime. The element `a` is stored as `a · 2⁶⁴`; zero is `0`.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub prime: u64,
    pub one: u64,
    /// `1 / prime` modulo `2⁶⁴`.
    reciprocal: u64,
    /// `2¹²⁸` modulo the prime.
    square: u64,
}

impl Field {
    fn new(prime: u64) -> Field {
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
        let one = (u64::MAX % prime + 1) % prime;
        let square = (u128::from(one).pow(2) % u128::from(prime)) as u64;
        Field { prime, one, reciprocal: (0..5).fold(prime, newton), square }
    }

    /// `wide / 2⁶⁴`, for `wide < prime · 2⁶⁴`.
    #[inline(always)]
    fn reduce(self, wide: u128) -> u64 {
        let multiple = u128::from((wide as u64).wrapping_mul(self.reciprocal));
        self.sub((wide >> 64) as u64, (multiple.wrapping_mul(self.prime as u128) >> 64) as u64)
    }

    #[inline]
    pub fn word(self, n: u64) -> u64 {
        self.mul(n, self.square)
    }

    #[inline]
    pub fn int(self, n: &Int) -> u64 {
        match n.to_i64() {
            Some(n) if n < 0 => self.neg(self.word(n.unsigned_abs())),
            Some(n) => self.word(n as u64),
            None => self.word(n.residue(self.prime)),
        }
    }

    /// The representative nearest to zero.
    pub fn lift(self, a: u64) -> Int {
        let n = self.reduce(a.into());
        Int::from(if n > self.prime / 2 { n as i64 - self.prime as i64 } else { n as i64 })
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.prime))
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(wide(a, b))
    }

    /// `a·b + c·d` with one reduction.
    #[inline(always)]
    pub fn mul_add(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.reduce(wide(a, b).wrapping_add(wide(c, d)))
    }

    /// `Σ a[i] · b[n-1-i]` for slices of one length `n`: a coefficient of a product.
    #[inline]
    pub fn convolve(self, a: &[u64], b: &[u64]) -> u64 {
        let mut total = 0;
        for (a, b) in a.chunks(DOT_CHUNK).zip(b.rchunks(DOT_CHUNK)) {
            let products = a.iter().zip(b.iter().rev());
            let sum = products.fold(0u128, |sum, (&a, &b)| sum.wrapping_add(wide(a, b)));
            // The high word is below four times the prime.
            let mut high = (sum >> 64) as u64;
            high = high.min(high.wrapping_sub(2 * self.prime));
            high = high.min(high.wrapping_sub(self.prime));
            total = self.add(total, self.reduce(u128::from(high) << 64 | u128::from(sum as u64)));
        }
        total
    }

    #[inline]
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = if exponent & 1 == 1 { base } else { self.one };
        while exponent > 1 {
            (base, exponent) = (self.mul(base, base), exponent >> 1);
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    pub fn powers(self, base: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(self.one), move |&power| Some(self.mul(power, base)))
    }

    pub fn inverse(self, a: u64) -> u64 {
        debug_assert!(a != 0);
        if a == self.one {
            return a;
        }
        tick(u64::from(self.prime.ilog2()) / 2);
        self.pow(a, self.prime - 2)
    }

    /// Inverts non-zero elements for the price of one inversion.
    pub fn invert_all(self, values: &mut [u64]) {
        tick(values.len() as u64);
        let mut product = self.one;
        let mut extend = |&a: &u64| {
            let before = product;
            product = self.mul(product, a);
            before
        };
        let prefixes: Vec<u64> = values.iter().map(&mut extend).collect();
        let mut inverse = self.inverse(product);
        for (a, prefix) in values.iter_mut().zip(prefixes).rev() {
            (*a, inverse) = (self.mul(inverse, prefix), self.mul(inverse, *a));
        }
    }

    /// Miller and Rabin's test; these bases decide it for every word.
    fn is_prime(self) -> bool {
        let twos = (self.prime - 1).trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let first = self.pow(self.word(base), (self.prime - 1) >> twos);
            let squares = std::iter::successors(Some(first), |&a| Some(self.mul(a, a)));
            first == self.one || squares.take(twos as usize).any(|a| a == self.neg(self.one))
        })
    }
}

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a).wrapping_mul(u128::from(b))
}

/// Primes of 61 bits, always in the same order.
pub fn large_primes() -> impl Iterator<Item = Field> {
    thread_local! {
        // Finding them is not counted as work, so the table may outlive a budget.
        static FOUND: RefCell<Vec<Field>> = const { RefCell::new(Vec::new()) };
    }
    (0..).map(|index| {
        FOUND.with_borrow_mut(|found| {
            let mut candidate = found.last().map_or(PRIME_LIMIT - 1, |field| field.prime);
            while found.len() <= index {
                candidate -= 2;
                if [3, 5, 7, 11, 13].iter().all(|&d| !candidate.is_multiple_of(d)) {
                    found.extend(Some(Field::new(candidate)).filter(|field| field.is_prime()));
                }
            }
            found[index]
        })
    })
}

/// The primes from 23 up. Smaller ones divide too many discriminants to be worth a try.
pub fn small_primes() -> impl Iterator<Item = Field> {
    let odd = (23u64..).step_by(2);
    odd.filter(|&n| (3..=n.isqrt()).all(|d| !n.is_multiple_of(d))).map(Field::new)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_the_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for field in large_primes().take(3).chain(small_primes().take(3)) {
            let (a, b) = (Int::from(rng.i64(..)).pow(3), Int::from(rng.i64(..)));
            let (x, y) = (field.int(&a), field.int(&b));
            assert_eq!(field.lift(x).residue(field.prime), a.residue(field.prime));
            assert_eq!(field.mul(x, y), field.int(&(&a * &b)));
            assert_eq!(field.sub(x, y), field.int(&(&a - &b)));
            assert_eq!(field.mul(field.word(6), field.inverse(field.word(3))), field.word(2));
            let top = [field.prime - 1; 100];
            let square = field.mul(top[0], top[0]);
            assert_eq!(field.convolve(&top, &top), field.mul(square, field.word(100)));
        }
    }
}
