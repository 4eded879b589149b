//! Root isolation by Descartes' rule of signs, on approximate coefficients in Bernstein's basis.

use num_traits::Signed;

use super::ball::{Ball, exceeds};
use super::number::{Interval, dyadic};
use crate::algebra::{Int, Rat, Sign};
use crate::budget::tick;

pub enum Isolated {
    Exactly(Rat),
    /// One simple root, and the sign before it.
    Within(Interval, Sign),
}

/// The real roots, ascending, of a polynomial whose first and last coefficients are not zero. `None`
/// if there is a multiple root, or the precision is too low. `is_root` is asked only about short
/// numbers at which the sign does not show.
pub fn isolate(
    coefficients: &[Ball],
    precision: usize,
    is_root: &mut dyn FnMut(&Rat) -> bool,
) -> Option<Vec<Isolated>> {
    let mut mirrored = coefficients.to_vec();
    mirrored.iter_mut().skip(1).step_by(2).for_each(|c| c.center = -&c.center);
    let negative = positive_roots(&mirrored, precision, &mut |x| is_root(&-x))?;
    let reflect = |root| match root {
        Isolated::Exactly(value) => Isolated::Exactly(-value),
        Isolated::Within(Interval { low, high, scale }, sign) => {
            Isolated::Within(Interval { low: -high, high: -low, scale }, -sign)
        }
    };
    let positive = positive_roots(coefficients, precision, is_root)?;
    Some(negative.into_iter().rev().map(reflect).chain(positive).collect())
}

fn positive_roots(
    coefficients: &[Ball],
    precision: usize,
    is_root: &mut dyn FnMut(&Rat) -> bool,
) -> Option<Vec<Isolated>> {
    let (first, last) = (coefficients.first()?.sign()?, coefficients.last()?.sign()?);
    let changes = most_changes(coefficients.iter().filter(|c| !c.is_zero()).map(Ball::sign));
    if changes == 0 {
        return Some(Vec::new());
    }
    let bound = root_bound(coefficients, last);
    let interval = Interval { low: Int::ZERO, high: &Int::ONE << bound, scale: 0 };
    if changes == 1 {
        return Some(vec![Isolated::Within(interval, first)]);
    }
    let (values, error) = bernstein(coefficients, bound, precision);
    let mut open = vec![Piece { interval, values, error, ends: [first, last] }];
    let mut roots = Vec::new();
    while let Some(piece) = open.pop() {
        match piece.most_roots() {
            0 if piece.ends[0] == Sign::Zero => {
                roots.push(Isolated::Exactly(dyadic(&piece.interval.low, piece.interval.scale)));
            }
            0 => {}
            1 if !piece.ends.contains(&Sign::Zero) => {
                roots.push(Isolated::Within(piece.interval, piece.ends[0]));
            }
            _ => open.extend(piece.halves(|x| x.denom().bits() <= precision / 8 && is_root(x))?),
        }
    }
    Some(roots)
}

/// The most sign changes that a sequence can have, where `None` may be any sign.
fn most_changes(signs: impl Iterator<Item = Option<Sign>>) -> i32 {
    const IMPOSSIBLE: i32 = i32::MIN / 2;
    let (negative, positive) = signs.fold((-1, -1), |(negative, positive): (i32, i32), sign| {
        (
            if sign == Some(Sign::Positive) { IMPOSSIBLE } else { negative.max(positive + 1) },
            if sign == Some(Sign::Negative) { IMPOSSIBLE } else { positive.max(negative + 1) },
        )
    });
    negative.max(positive).max(0)
}

/// The positive roots are below two to this power (Kioustelidis, 1986).
fn root_bound(coefficients: &[Ball], lead_sign: Sign) -> usize {
    let degree = coefficients.len() - 1;
    let lead = (coefficients[degree].center.abs() - &coefficients[degree].radius).bits();
    let opposed = coefficients.iter().enumerate().filter(|(_, c)| c.sign() != Some(lead_sign));
    let exponent = |(i, c): (usize, &Ball)| {
        ((c.center.abs() + &c.radius).bits() + 1).saturating_sub(lead).div_ceil(degree - i)
    };
    1 + opposed.map(exponent).max().unwrap_or(0)
}

/// The Bernstein coefficients on `[0, 2^bound]` at some scale, and one bound on all their errors.
fn bernstein(coefficients: &[Ball], bound: usize, precision: usize) -> (Vec<Int>, Int) {
    let degree = coefficients.len() - 1;
    let stretched = |(i, c): (usize, &Int)| c << (bound * i);
    let values: Vec<Int> =
        coefficients.iter().map(|c| &c.center).enumerate().map(stretched).collect();
    let radii = coefficients.iter().map(|c| &c.radius).enumerate().map(stretched);
    let error = radii.fold(Int::ZERO, |sum, radius| sum + radius);
    // Bits that are noise, or beyond the precision asked for, would only cost time.
    let surplus = values[0].bits().min(values[degree].bits()).saturating_sub(precision);
    let shift = surplus.max(error.bits().saturating_sub(8));
    let mut values: Vec<Int> = values.iter().map(|c| c >> shift).collect();
    for end in 0..degree {
        tick(1 + degree as u64 / 4);
        for i in 0..degree - end {
            let (done, rest) = values.split_at_mut(i + 1);
            rest[0] += &done[i];
        }
    }
    let mut binomial = Int::ONE;
    for (i, value) in values.iter_mut().enumerate().skip(1) {
        binomial = binomial * Int::from(degree + 1 - i) / Int::from(i);
        *value = &*value / &binomial;
    }
    (values, (&error >> shift) + Int::from(degree + 3))
}

/// The polynomial on one interval.
struct Piece {
    interval: Interval,
    values: Vec<Int>,
    error: Int,
    /// The exact signs at the ends.
    ends: [Sign; 2],
}

impl Piece {
    /// A bound on the roots inside, counted with multiplicity.
    fn most_roots(&self) -> i32 {
        let inner = &self.values[1..self.values.len() - 1];
        let inner = inner.iter().map(|c| exceeds(c, &self.error).then(|| c.sign()));
        let [first, last] = self.ends.map(|sign| (sign != Sign::Zero).then_some(Some(sign)));
        most_changes(first.into_iter().chain(inner).chain(last))
    }

    /// The right half and the left, by de Casteljau's scheme; `None` if the sign between is unknown.
    fn halves(self, mut is_root: impl FnMut(&Rat) -> bool) -> Option<[Piece; 2]> {
        let Piece { interval: Interval { low, high, scale }, values: mut right, error, ends } =
            self;
        let mut left = vec![right[0].clone()];
        for row in 1..right.len() {
            tick(2 + right.len() as u64 / 4);
            let end = right.len() - row;
            for i in 0..end {
                let (done, rest) = right.split_at_mut(i + 1);
                done[i] += &rest[0];
            }
            left.push(&right[0] >> row);
        }
        right.iter_mut().rev().enumerate().for_each(|(row, c)| *c = &*c >> row);
        let (error, middle) = (error + Int::ONE, &low + &high);
        let sign = match exceeds(&right[0], &error) {
            true => right[0].sign(),
            false => is_root(&dyadic(&middle, scale + 1)).then_some(Sign::Zero)?,
        };
        let piece = |low, high, values, ends| Piece {
            interval: Interval { low, high, scale: scale + 1 },
            values,
            error: error.clone(),
            ends,
        };
        Some([
            piece(middle.clone(), &high << 1, right, [sign, ends[1]]),
            piece(&low << 1, middle, left, [ends[0], sign]),
        ])
    }
}
