//! Integers of any size that stay inline while they fit a machine word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Shl, Shr, Sub, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, SquareRoot, UnsignedAbs};
use num_integer::Integer;
use num_traits::{Num, One, Signed, Zero};

use super::Sign;
use crate::budget::tick;

pub type Rat = num_rational::Ratio<Int>;

/// Cross-multiplies: `Ratio`'s own comparison divides repeatedly.
pub fn compare(a: &Rat, b: &Rat) -> Ordering {
    if a.denom() == b.denom() {
        return a.numer().cmp(b.numer());
    }
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}

/// `/` and `%` truncate; `>>` rounds down. Work on big values is counted here.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits `Small`, so equality and hashing can be derived.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(IBig),
}
use Repr::{Big, Small};

impl Int {
    pub const ZERO: Int = Int(Small(0));
    pub const ONE: Int = Int(Small(1));

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(n) => Some(n),
            Big(_) => None,
        }
    }

    /// The nearest float, or an infinity. Nothing may take it for the exact value.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(n) => *n as f64,
            Big(n) => n.to_f64().value(),
        }
    }

    #[inline]
    pub fn sign(&self) -> Sign {
        match &self.0 {
            Small(n) => n.cmp(&0).into(),
            Big(n) if n.sign() == dashu_int::Sign::Negative => Sign::Negative,
            Big(_) => Sign::Positive,
        }
    }

    /// The length of the absolute value in binary.
    pub fn bits(&self) -> usize {
        match &self.0 {
            Small(n) => 64 - n.unsigned_abs().leading_zeros() as usize,
            Big(n) => {
                let words = n.as_sign_words().1;
                (words.len() - 1) * dashu_int::Word::BITS as usize
                    + words[words.len() - 1].bit_len()
            }
        }
    }

    /// `None` for zero.
    pub fn trailing_zeros(&self) -> Option<usize> {
        match &self.0 {
            Small(n) => (*n != 0).then(|| n.trailing_zeros() as usize),
            Big(n) => n.trailing_zeros(),
        }
    }

    pub fn pow(&self, exponent: u32) -> Int {
        match exponent {
            0 => Int::ONE,
            1 => self.clone(),
            _ if exponent % 2 == 1 => self.pow(exponent - 1) * self,
            _ => (self * self).pow(exponent / 2),
        }
    }

    /// Of the absolute value, rounded down.
    pub fn sqrt(&self) -> Int {
        match &self.0 {
            Small(n) => n.unsigned_abs().isqrt().into(),
            Big(n) => IBig::from(n.unsigned_abs().sqrt()).into(),
        }
    }

    /// The non-negative number with this square, if there is one.
    pub fn exact_sqrt(&self) -> Option<Int> {
        let root = self.sqrt();
        (&root * &root == *self).then_some(root)
    }

    /// The remainder in `0..modulus`.
    pub fn residue(&self, modulus: u64) -> u64 {
        match &self.0 {
            Small(n) if *n >= 0 => *n as u64 % modulus,
            Small(n) => (modulus - n.unsigned_abs() % modulus) % modulus,
            Big(n) => {
                tick(3 + self.words() / 3);
                let rest = i128::try_from(n % IBig::from(modulus)).unwrap_or_default();
                rest.rem_euclid(modulus.into()) as u64
            }
        }
    }

    fn words(&self) -> u64 {
        match &self.0 {
            Small(_) => 1,
            Big(n) => n.as_sign_words().1.len() as u64,
        }
    }

    fn big(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Small(n) => Cow::Owned(IBig::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    fn into_big(self) -> IBig {
        match self.0 {
            Small(n) => IBig::from(n),
            Big(n) => n,
        }
    }
}

fn linear_cost(a: &Int, b: &Int) -> u64 {
    3 + (a.words() + b.words()) / 12
}

/// Schoolbook for short operands, a little better than that for long ones.
fn product_cost(a: &Int, b: &Int) -> u64 {
    let (short, long) = (a.words().min(b.words()), a.words().max(b.words()));
    4 + long * short.min(6 * short.isqrt()) / 8
}

impl From<IBig> for Int {
    #[inline]
    fn from(n: IBig) -> Self {
        Int(i64::try_from(&n).map_or(Big(n), Small))
    }
}

macro_rules! from_primitive {
    ($($type:ty),*) => {$(
        impl From<$type> for Int {
            #[inline]
            fn from(n: $type) -> Self {
                Int(i64::try_from(n).map_or_else(|_| Big(IBig::from(n)), Small))
            }
        }
    )*};
}
from_primitive!(i32, u32, i64, u64, usize, i128);

macro_rules! operator {
    ($trait:ident, $method:ident, $checked:ident, $cost:ident) => {
        impl $trait<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                #[inline(never)]
                fn slow(a: &Int, b: &Int) -> Int {
                    tick($cost(a, b));
                    a.big().as_ref().$method(b.big().as_ref()).into()
                }
                match (&self.0, &other.0) {
                    (Small(a), Small(b)) => {
                        a.$checked(*b).map_or_else(|| slow(self, other), Int::from)
                    }
                    _ => slow(self, other),
                }
            }
        }
        impl $trait<&Int> for Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let Small(_) = self.0 {
                    return (&self).$method(other);
                }
                tick($cost(&self, other));
                self.into_big().$method(other.big().as_ref()).into()
            }
        }
        impl $trait<Int> for Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: Int) -> Int {
                self.$method(&other)
            }
        }
    };
}
operator!(Add, add, checked_add, linear_cost);
operator!(Sub, sub, checked_sub, linear_cost);
operator!(Mul, mul, checked_mul, product_cost);
operator!(Div, div, checked_div, product_cost);
operator!(Rem, rem, checked_rem, product_cost);

macro_rules! assigning {
    ($($trait:ident, $method:ident, $plain:ident);*) => {$(
        impl $trait<&Int> for Int {
            #[inline]
            fn $method(&mut self, other: &Int) {
                *self = std::mem::take(self).$plain(other);
            }
        }
    )*};
}
assigning!(AddAssign, add_assign, add; SubAssign, sub_assign, sub; MulAssign, mul_assign, mul);

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        match self.0 {
            Small(n) => Int::from(-i128::from(n)),
            Big(n) => Int::from(-n),
        }
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -self.clone()
    }
}

impl Shl<usize> for &Int {
    type Output = Int;
    fn shl(self, bits: usize) -> Int {
        match self.0 {
            Small(n) if bits < 64 => Int::from(i128::from(n) << bits),
            _ => {
                tick(linear_cost(self, self) + bits as u64 / 512);
                (self.big().as_ref() << bits).into()
            }
        }
    }
}

impl Shr<usize> for &Int {
    type Output = Int;
    fn shr(self, bits: usize) -> Int {
        match &self.0 {
            Small(n) => Int::from(n >> bits.min(63)),
            Big(n) => {
                tick(linear_cost(self, self));
                (n >> bits).into()
            }
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Int {
    fn default() -> Self {
        Int::ZERO
    }
}

impl Zero for Int {
    fn zero() -> Self {
        Int::ZERO
    }
    #[inline]
    fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }
}

impl One for Int {
    fn one() -> Self {
        Int::ONE
    }
    #[inline]
    fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }
}

impl Num for Int {
    type FromStrRadixErr = <IBig as std::str::FromStr>::Err;
    fn from_str_radix(digits: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        IBig::from_str_radix(digits, radix).map(Int::from)
    }
}

impl Signed for Int {
    fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }
    fn abs_sub(&self, other: &Self) -> Self {
        (self - other).max(Int::ZERO)
    }
    fn signum(&self) -> Self {
        Int::from(self.sign() as i32 - 1)
    }
    fn is_positive(&self) -> bool {
        self.sign() == Sign::Positive
    }
    fn is_negative(&self) -> bool {
        self.sign() == Sign::Negative
    }
}

impl Integer for Int {
    fn div_floor(&self, other: &Self) -> Self {
        let (quotient, rest) = self.div_rem(other);
        if rest.sign() * other.sign() == Sign::Negative { quotient - Int::ONE } else { quotient }
    }
    fn mod_floor(&self, other: &Self) -> Self {
        let rest = self % other;
        if rest.sign() * other.sign() == Sign::Negative { rest + other } else { rest }
    }
    fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(1), _) | (_, Small(1)) => Int::ONE,
            (Small(a), Small(b)) => {
                tick(2);
                Integer::gcd(&a.unsigned_abs(), &b.unsigned_abs()).into()
            }
            _ => {
                let (a, b) = (self.words(), other.words());
                tick(10 + 25 * a.min(b) + a * b / 3);
                IBig::from(Gcd::gcd(self.big().as_ref(), other.big().as_ref())).into()
            }
        }
    }
    fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Int::ZERO } else { (self / &Integer::gcd(self, other) * other).abs() }
    }
    fn is_multiple_of(&self, other: &Self) -> bool {
        if other.is_zero() { self.is_zero() } else { (self % other).is_zero() }
    }
    fn is_even(&self) -> bool {
        match &self.0 {
            Small(n) => n & 1 == 0,
            Big(n) => n.as_sign_words().1[0] & 1 == 0,
        }
    }
    fn is_odd(&self) -> bool {
        !self.is_even()
    }
    fn div_rem(&self, other: &Self) -> (Self, Self) {
        if let (Small(_), Small(_)) = (&self.0, &other.0) {
            return (self / other, self % other);
        }
        tick(product_cost(self, other));
        let (quotient, rest) = Integer::div_rem(self.big().as_ref(), other.big().as_ref());
        (quotient.into(), rest.into())
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Small(n) => n.fmt(f),
            Big(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigInt;

    #[test]
    fn agrees_with_num_bigint_around_every_word_boundary() {
        let powers = [0, 1, 31, 62, 63, 64, 127, 128, 200].map(|bits| BigInt::from(2).pow(bits));
        let near = powers.iter().flat_map(|p| [p - 1, p.clone(), p + 1]);
        let values: Vec<BigInt> = near.flat_map(|n: BigInt| [-&n, n]).collect();
        let ours = |n: &BigInt| Int::from_str_radix(&n.to_string(), 10).unwrap();
        for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let (x, y) = (ours(a), ours(b));
            assert_eq!(&x + &y, ours(&(a + b)));
            assert_eq!(x.clone() - &y, ours(&(a - b)));
            assert_eq!(&x * &y, ours(&(a * b)));
            assert_eq!((-&x, &x << 63, &x >> 65), (ours(&-a), ours(&(a << 63)), ours(&(a >> 65))));
            assert_eq!((x.cmp(&y), x.bits() as u64), (a.cmp(b), a.bits()));
            assert_eq!(Integer::gcd(&x, &y), ours(&a.gcd(b)));
            assert_eq!(Int::from(x.residue(1009)), ours(&a.mod_floor(&1009.into())));
            if !b.is_zero() {
                assert_eq!(x.div_rem(&y), (ours(&(a / b)), ours(&(a % b))));
                assert_eq!(x.div_floor(&y), ours(&a.div_floor(b)));
                assert_eq!(x.mod_floor(&y), ours(&a.mod_floor(b)));
            }
        }
    }
}
