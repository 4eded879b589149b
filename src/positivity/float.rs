//! Floating-point numbers of two precisions, and the symmetric matrices of them that `sdp` needs.

use std::ops::{Add, Div, Index, IndexMut, Mul, Neg, Sub};

use num_traits::Zero;

use crate::algebra::{Int, Rat};
use crate::budget::tick;

pub trait Float:
    Copy
    + Default
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + From<f64>
    + Into<Wide>
{
    /// The least gap that an interior-point method can reach.
    const GAP: f64;
    /// Products and sums that take one unit of work.
    const SPEED: u64;
    fn rounded(self) -> f64;
    fn of(wide: Wide) -> Self;
    fn sqrt(self) -> Self;

    /// Counts that many products and sums.
    fn spend(count: usize) {
        tick(1 + count as u64 / Self::SPEED);
    }
}

impl Float for f64 {
    const GAP: f64 = 1e-11;
    const SPEED: u64 = 12;
    fn rounded(self) -> f64 {
        self
    }
    fn of(wide: Wide) -> f64 {
        wide.0
    }
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }
}

/// The sum of two `f64`, which has twice their digits (Dekker, 1971).
#[derive(Clone, Copy, Debug, Default)]
pub struct Wide(f64, f64);

fn two_sum(a: f64, b: f64) -> Wide {
    let sum = a + b;
    let part = sum - a;
    Wide(sum, (a - (sum - part)) + (b - part))
}

/// For `|a| ≥ |b|`.
fn quick_sum(a: f64, b: f64) -> Wide {
    let sum = a + b;
    Wide(sum, b - (sum - a))
}

fn halves(a: f64) -> (f64, f64) {
    let spread = 134_217_729.0 * a;
    let high = spread - (spread - a);
    (high, a - high)
}

impl From<f64> for Wide {
    fn from(value: f64) -> Wide {
        Wide(value, 0.0)
    }
}

impl Add for Wide {
    type Output = Wide;
    fn add(self, other: Wide) -> Wide {
        let Wide(sum, error) = two_sum(self.0, other.0);
        quick_sum(sum, error + (self.1 + other.1))
    }
}

impl Neg for Wide {
    type Output = Wide;
    fn neg(self) -> Wide {
        Wide(-self.0, -self.1)
    }
}

impl Sub for Wide {
    type Output = Wide;
    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;
    fn mul(self, other: Wide) -> Wide {
        let ((a, b), (c, d), product) = (halves(self.0), halves(other.0), self.0 * other.0);
        let error = (a * c - product) + a * d + b * c + b * d;
        quick_sum(product, error + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Wide {
    type Output = Wide;
    fn div(self, other: Wide) -> Wide {
        let first = self.0 / other.0;
        quick_sum(first, (self - other * first.into()).0 / other.0)
    }
}

impl Float for Wide {
    const GAP: f64 = 1e-22;
    const SPEED: u64 = 2;
    fn rounded(self) -> f64 {
        self.0
    }
    fn of(wide: Wide) -> Wide {
        wide
    }
    fn sqrt(self) -> Wide {
        let root = Wide::from(self.0.sqrt());
        quick_sum(root.0, (self - root * root).0 / (2.0 * root.0))
    }
}

/// The nearest whole number; zero if there is none.
pub fn whole(value: f64) -> Int {
    let shift = if value.is_finite() {
        (value.abs().log2() - 60.0).max(0.0) as usize
    } else {
        return Int::ZERO;
    };
    &Int::from((value / 2f64.powi(shift as i32)).round() as i64) << shift
}

impl Wide {
    pub fn of_int(n: &Int) -> Wide {
        let high = n.to_f64();
        quick_sum(high, (n - &whole(high)).to_f64())
    }

    pub fn of_rat(value: &Rat) -> Wide {
        let shift = value.denom().bits().saturating_sub(400);
        Wide::of_int(&(value.numer() >> shift)) / Wide::of_int(&(value.denom() >> shift))
    }

    pub fn nearest(self) -> Int {
        whole(self.0) + whole((self.0 - self.0.round()) + self.1)
    }
}

/// The fraction with the least denominator among the convergents within `tolerance`.
pub fn simple_fraction(value: f64, tolerance: f64) -> Rat {
    let (mut rest, mut last, mut next) = (value, (Int::ZERO, Int::ONE), (Int::ONE, Int::ZERO));
    for _ in 0..40 {
        let part = whole(rest.floor());
        (last, next) = (next.clone(), (&part * &next.0 + last.0, &part * &next.1 + last.1));
        if next.1.is_zero() || (next.0.to_f64() / next.1.to_f64() - value).abs() <= tolerance {
            break;
        }
        rest = 1.0 / (rest - rest.floor());
    }
    if next.1.is_zero() { Rat::zero() } else { Rat::new(next.0, next.1) }
}

pub fn dot<T: Float>(a: &[T], b: &[T]) -> T {
    // Four sums, so that none waits for another.
    let (mut sums, (fours, rest)) = ([T::default(); 4], a.as_chunks::<4>());
    for (x, y) in fours.iter().zip(b.as_chunks::<4>().0) {
        (0..4).for_each(|i| sums[i] = sums[i] + x[i] * y[i]);
    }
    let tail = rest.iter().zip(&b[4 * fours.len()..]);
    tail.fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, (&x, &y)| sum + x * y)
}

pub fn add_multiple<T: Float>(sum: &mut [T], factor: T, row: &[T]) {
    sum.iter_mut().zip(row).for_each(|(own, &x)| *own = *own + factor * x);
}

#[derive(Clone, Debug)]
pub struct Square<T> {
    pub size: usize,
    pub entries: Vec<T>,
}

impl<T> Index<usize> for Square<T> {
    type Output = [T];
    fn index(&self, row: usize) -> &[T] {
        &self.entries[row * self.size..][..self.size]
    }
}

impl<T> IndexMut<usize> for Square<T> {
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.entries[row * self.size..][..self.size]
    }
}

impl<T> Square<T> {
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> T) -> Square<T> {
        Square { size, entries: (0..size * size).map(|k| entry(k / size, k % size)).collect() }
    }
}

impl<T: Float> Square<T> {
    pub fn diagonal(size: usize, value: f64) -> Square<T> {
        let mut all = Square { size, entries: vec![T::default(); size * size] };
        (0..size).for_each(|i| all[i][i] = value.into());
        all
    }

    pub fn plus(&self, factor: T, other: &Square<T>) -> Square<T> {
        let mut sum = self.clone();
        add_multiple(&mut sum.entries, factor, &other.entries);
        sum
    }

    pub fn times(&self, other: &Square<T>) -> Square<T> {
        T::spend(40 + self.size.pow(3));
        let mut product = Square::diagonal(self.size, 0.0);
        for i in 0..self.size {
            (0..self.size).for_each(|k| add_multiple(&mut product[i], self[i][k], &other[k]));
        }
        product
    }

    pub fn symmetrized(&self) -> Square<T> {
        Square::from_fn(self.size, |i, j| (self[i][j] + self[j][i]) * 0.5.into())
    }

    /// The lower triangular `L` with `L·Lᵀ` as this, of which only the lower half is read.
    pub fn cholesky(&self) -> Option<Square<T>> {
        let mut lower = Square::<T>::diagonal(self.size, 0.0);
        for i in 0..self.size {
            T::spend(10 + i * i / 2 + 8 * i);
            for j in 0..i {
                lower[i][j] = (self[i][j] - dot(&lower[i][..j], &lower[j][..j])) / lower[j][j];
            }
            let pivot = self[i][i] - dot(&lower[i][..i], &lower[i][..i]);
            lower[i][i] = Some(pivot).filter(|pivot| pivot.rounded() > 0.0)?.sqrt();
        }
        Some(lower)
    }

    /// Solves `L·Lᵀ·x = b`, where this is `L`.
    pub fn solve(&self, mut b: Vec<T>) -> Vec<T> {
        T::spend(self.entries.len());
        for i in 0..self.size {
            b[i] = (b[i] - dot(&self[i][..i], &b[..i])) / self[i][i];
        }
        for i in (0..self.size).rev() {
            b[i] = b[i] / self[i][i];
            let factor = -b[i];
            add_multiple(&mut b[..i], factor, &self[i]);
        }
        b
    }

    pub fn inverse(&self) -> Option<Square<T>> {
        let (lower, identity) = (self.cholesky()?, Square::<T>::diagonal(self.size, 1.0));
        Some(Square {
            size: self.size,
            entries: (0..self.size).flat_map(|i| lower.solve(identity[i].to_vec())).collect(),
        })
    }

    /// Vectors that span its range, as far as its pivots are above `least`. No entry exceeds 1.
    pub fn range(&self, least: f64) -> Vec<Vec<T>> {
        let (mut rest, mut found) = (self.clone(), Vec::new());
        loop {
            T::spend(self.entries.len());
            let best = (0..self.size)
                .max_by(|&i, &j| rest[i][i].rounded().total_cmp(&rest[j][j].rounded()));
            let Some(k) = best.filter(|&k| rest[k][k].rounded() > least && found.len() < self.size)
            else {
                return found;
            };
            let row = rest[k].to_vec();
            let vector: Vec<T> = row.iter().map(|&x| x / row[k]).collect();
            (0..self.size).for_each(|i| add_multiple(&mut rest[i], -row[i], &vector));
            found.push(vector);
        }
    }
}
