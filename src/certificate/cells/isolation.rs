//! The real roots of a polynomial whose coefficients are balls, with the evidence that `Isolation.v`
//! asks for. The real roots must be simple. `None` means that the balls are too wide.

use num_traits::{Signed, Zero};

use super::ball::Ball;
use crate::algebra::{Int, Rat, Sign, Signs};

/// Roots that are this hard to tell apart would be too dear to check.
const MAX_CUTS: usize = 2_000;

#[derive(Clone, Default)]
pub enum Cuts {
    #[default]
    Uncut,
    /// At two to this power.
    Cut(i64, Box<[Cuts; 2]>),
}

#[derive(Clone, Default)]
pub struct Isolation {
    pub pivot: i64,
    /// Left and right of the pivot.
    pub cuts: [Cuts; 2],
    pub balls: Vec<Ball>,
}

/// An interval with one root.
pub struct Bracket {
    pub ends: [Rat; 2],
    /// The polynomial's sign above the root.
    above: Sign,
}

pub struct Roots {
    /// From the constant one on.
    coefficients: Vec<Ball>,
    pivot: i64,
    cuts: [Cuts; 2],
    /// In order and apart, with dyadic ends.
    pub brackets: Vec<Bracket>,
}

/// The images of zero and of infinity under a Möbius map, each as a numerator and a denominator.
type Piece = [[Int; 2]; 2];

impl Roots {
    pub fn of(coefficients: Vec<Ball>) -> Option<Roots> {
        let lead = coefficients.last()?.strict_sign()?;
        let at = |pivot| {
            if pivot == 0 { coefficients.clone() } else { translated(&coefficients, pivot) }
        };
        let pivots = (0..=coefficients.len() as i64).flat_map(|n| [n, -n - 1]);
        let (pivot, right) =
            pivots.map(|n| (n, at(n))).find(|(_, moved)| moved[0].strict_sign().is_some())?;
        let (left, mut pieces) = (stretched(&right, &Ball::exactly(-1, 0), 1), Vec::new());
        let half = |direction: i32| [[pivot.into(), Int::ONE], [direction.into(), Int::ZERO]];
        let cuts = [
            descartes(&left, half(-1), 0, &mut pieces)?,
            descartes(&right, half(1), 0, &mut pieces)?,
        ];
        let far = power_of_two(root_bound(&coefficients, |_| true).unwrap_or(0).max(0) + 1);
        let finite = |[n, d]: [Int; 2]| match d.is_zero() {
            true => (&far + Rat::from(Int::from(pivot.abs()))) * Rat::from(n.signum()),
            false => Rat::new(n, d),
        };
        let mut spans: Vec<[Rat; 2]> = pieces.into_iter().map(|piece| piece.map(finite)).collect();
        spans.iter_mut().for_each(|ends| ends.sort());
        spans.sort();
        let mut roots = Roots { coefficients, pivot, cuts, brackets: Vec::new() };
        let count = spans.len();
        for (i, outer) in spans.into_iter().enumerate() {
            let above = if (count - i) % 2 == 1 { lead } else { -lead };
            roots.brackets.push(Bracket { ends: outer.clone(), above });
            while (0..2).any(|side| roots.brackets[i].ends[side] == outer[side]) {
                roots.bisect(i)?;
            }
        }
        Some(roots)
    }

    fn signs_at(&self, point: &Ball) -> Signs {
        let terms = self.coefficients.iter();
        terms.rfold(Ball::default(), |rest, c| c + &(point * &rest)).signs()
    }

    pub fn width(&self, index: usize) -> Rat {
        let [low, high] = &self.brackets[index].ends;
        high - low
    }

    /// `None` also if the root is known exactly.
    pub fn bisect(&mut self, index: usize) -> Option<()> {
        let (low, width) = (&self.brackets[index].ends[0], self.width(index));
        let eighths = |n: i32| low + &width * Rat::new(n.into(), 8.into());
        // The middle may be too close to the root to have a sign.
        let ranges = [(2, 6), (1, 2), (6, 7)].into_iter().filter(|_| !width.is_zero());
        let (point, sign) =
            ranges.map(|(a, b)| shortest(&eighths(a), &eighths(b))).find_map(|point| {
                self.signs_at(&Ball::of_dyadic(&point)).single().map(|sign| (point, sign))
            })?;
        let bracket = &mut self.brackets[index];
        match sign {
            Sign::Zero => bracket.ends = [point.clone(), point],
            _ => bracket.ends[usize::from(sign == bracket.above)] = point,
        }
        Some(())
    }

    pub fn ball(&self, index: usize) -> Ball {
        let [low, high] = &self.brackets[index].ends;
        Ball::spanning(low, high)
    }

    pub fn isolation(self) -> Option<Isolation> {
        let balls: Vec<Ball> = (0..self.brackets.len()).map(|index| self.ball(index)).collect();
        let changes_sign = |(ball, bracket): (&Ball, &Bracket)| {
            let [low, high] = ball.ends().map(|end| self.signs_at(&end) * bracket.above);
            low.implies(Signs::LE) && high.implies(Signs::GE)
        };
        let is_shown = balls.iter().zip(&self.brackets).all(changes_sign);
        is_shown.then_some(Isolation { pivot: self.pivot, cuts: self.cuts, balls })
    }
}

fn power_of_two(exponent: i64) -> Rat {
    let power = Rat::from(&Int::ONE << exponent.unsigned_abs() as usize);
    if exponent < 0 { power.recip() } else { power }
}

/// A dyadic number with as few digits as any from `low` to `high`, which must differ.
pub fn shortest(low: &Rat, high: &Rat) -> Rat {
    if !low.is_positive() && !high.is_negative() {
        return Rat::zero();
    }
    let width = high - low;
    let mut step = power_of_two(width.numer().bits() as i64 - width.denom().bits() as i64 + 1);
    loop {
        let point = (low / &step).ceil() * &step;
        if point <= *high {
            return point;
        }
        step = step * power_of_two(-1);
    }
}

/// `p(v + shift)`
fn translated(p: &[Ball], shift: i64) -> Vec<Ball> {
    let (shift, mut moved) = (Ball::exactly(shift, 0), Vec::<Ball>::new());
    for coefficient in p.iter().rev() {
        let mut lower = coefficient.clone();
        for own in &mut moved {
            let sum = &lower + &(&shift * own);
            lower = std::mem::replace(own, sum);
        }
        moved.push(lower);
    }
    moved
}

/// `scale · p(factor · v)`
fn stretched(p: &[Ball], factor: &Ball, scale: i32) -> Vec<Ball> {
    let powers = std::iter::successors(Some(Ball::exactly(scale, 0)), |power| Some(factor * power));
    p.iter().zip(powers).map(|(c, power)| &power * c).collect()
}

/// The roots that are due to the coefficients which pass `counts` are less than two to this power.
fn root_bound(p: &[Ball], counts: impl Fn(&Ball) -> bool) -> Option<i64> {
    let (lead, rest) = p.split_last()?;
    let least = (lead.centre.abs() - &lead.radius).bits() as i64 - 1 + lead.exponent;
    let terms = rest.iter().rev().zip(1..).filter(|(c, _)| c.signs() != Signs::EQ && counts(c));
    terms.map(|(c, distance)| (c.magnitude() - least).div_euclid(distance) + 2).max()
}

/// The number of positive roots, if the signs change once at most.
fn by_signs(p: &[Ball]) -> Option<usize> {
    let turn = -p[0].strict_sign()?;
    let has = |signs| move |c: &&Ball| (c.signs() * turn).implies(signs);
    let falling = p.iter().take_while(has(Signs::LE)).count();
    let rising = p.iter().rev().take_while(has(Signs::GE)).count();
    if falling == p.len() { Some(0) } else { (falling + rising + 1 >= p.len()).then_some(1) }
}

/// Cuts the positive numbers until each piece has one root or none, and keeps the former.
fn descartes(p: &[Ball], piece: Piece, depth: usize, found: &mut Vec<Piece>) -> Option<Cuts> {
    let (first, last) = (p[0].strict_sign()?, p.last()?.strict_sign()?);
    if let Some(count) = by_signs(p) {
        found.extend((count == 1).then_some(piece));
        return Some(Cuts::Uncut);
    }
    let reversed = |p: &[Ball]| p.iter().rev().cloned().collect::<Vec<_>>();
    let against = |sign: Sign| move |c: &Ball| c.signs().contains(-sign);
    let middle = (root_bound(p, against(last))? - root_bound(&reversed(p), against(first))?) / 2;
    let cut_at = |k| {
        let scaled = stretched(p, &Ball::exactly(1, k), 1);
        let upper = translated(&scaled, 1);
        upper[0].strict_sign().map(|_| (k, translated(&reversed(&scaled), 1), upper))
    };
    let offsets = (0..p.len() as i64).flat_map(|n| [n, -n - 1]).filter(|_| depth < MAX_CUTS);
    let (k, lower, upper) = offsets.map(|offset| middle + offset).find_map(cut_at)?;
    let scaled = |end: &[Int; 2], k: i64| end.each_ref().map(|n| n << k.max(0) as usize);
    let (zero, infinity) = (scaled(&piece[0], -k), scaled(&piece[1], k));
    let cut = [&zero[0] + &infinity[0], &zero[1] + &infinity[1]];
    let low = descartes(&lower, [cut.clone(), zero], depth + 1, found)?;
    let high = descartes(&upper, [cut, infinity], depth + 1, found)?;
    Some(Cuts::Cut(k, [low, high].into()))
}
