//! Variables and their power products.

use smallvec::SmallVec;

use crate::budget::{Stop, halt};

pub(crate) use crate::budget::MAX_DEGREE;

const EXPONENT_BITS: u32 = MAX_DEGREE.count_ones();
pub const MAX_VARS: usize = 1 << (32 - EXPONENT_BITS);

/// An index into a problem's table of names, below [`MAX_VARS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// No problem has it, so a method may use it for as long as it keeps it to itself.
    pub const SPARE: Var = Var(MAX_VARS as u32 - 1);

    pub fn new(index: usize) -> Var {
        debug_assert!(index < MAX_VARS);
        Var(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A superset of some variables in one word: a quick way to see that one does not occur.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct VarMask(u64);

impl VarMask {
    pub fn of(vars: impl IntoIterator<Item = Var>) -> VarMask {
        VarMask(vars.into_iter().fold(0, |bits, x| bits | 1 << (x.0 % 64)))
    }

    pub fn union(self, other: VarMask) -> VarMask {
        VarMask(self.0 | other.0)
    }

    pub fn may_meet(self, other: VarMask) -> bool {
        self.0 & other.0 != 0
    }

    pub fn may_hold(self, x: Var) -> bool {
        self.may_meet(VarMask::of([x]))
    }
}

/// Each word packs a variable above its exponent, highest variable first. So the derived order is
/// lexicographic, with the highest variable the most significant.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(SmallVec<[u32; 4]>);

impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Monomial(SmallVec::from_slice(&self.0))
    }
}

#[inline]
fn pack(x: Var, exponent: u32) -> u32 {
    if exponent > MAX_DEGREE {
        halt(Stop::Degree);
    }
    x.0 << EXPONENT_BITS | exponent
}

#[inline]
fn unpack(word: u32) -> (Var, u32) {
    (Var(word >> EXPONENT_BITS), word & MAX_DEGREE)
}

impl Monomial {
    pub fn power(x: Var, exponent: u32) -> Monomial {
        Monomial::from_powers([(x, exponent)])
    }

    /// Their order is free, and powers of one variable are multiplied.
    pub fn from_powers(powers: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        let present = powers.into_iter().filter(|&(_, exponent)| exponent > 0);
        let mut words: SmallVec<_> = present.map(|(x, exponent)| pack(x, exponent)).collect();
        words.sort_unstable_by(|a: &u32, b| b.cmp(a));
        if words.windows(2).any(|pair| unpack(pair[0]).0 == unpack(pair[1]).0) {
            let powers = words.iter().map(|&word| Monomial(SmallVec::from_slice(&[word])));
            return powers.fold(Monomial::default(), |product, power| product.times(&power));
        }
        Monomial(words)
    }

    /// Highest variable first.
    #[inline]
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (Var, u32)> + ExactSizeIterator + '_ {
        self.0.iter().map(|&word| unpack(word))
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn degree(&self, x: Var) -> u32 {
        self.powers().find(|&(y, _)| y == x).map_or(0, |(_, exponent)| exponent)
    }

    pub fn total_degree(&self) -> u32 {
        self.powers().map(|(_, exponent)| exponent).sum()
    }

    pub fn without(&self, x: Var) -> Monomial {
        Monomial(self.0.iter().copied().filter(|&word| unpack(word).0 != x).collect())
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        let mut words = SmallVec::new();
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            let ((x, m), (y, n)) = (unpack(*a), unpack(*b));
            words.push(if x == y { pack(x, m + n) } else { *a.max(b) });
            left = if x >= y { left_rest } else { left };
            right = if y >= x { right_rest } else { right };
        }
        words.extend_from_slice(left);
        words.extend_from_slice(right);
        Monomial(words)
    }

    pub fn divided_by(&self, divisor: &Monomial) -> Option<Monomial> {
        let divides = divisor.powers().all(|(x, exponent)| self.degree(x) >= exponent);
        divides
            .then(|| Monomial::from_powers(self.powers().map(|(x, n)| (x, n - divisor.degree(x)))))
    }

    pub fn gcd(&self, other: &Monomial) -> Monomial {
        Monomial::from_powers(self.powers().map(|(x, n)| (x, n.min(other.degree(x)))))
    }
}
