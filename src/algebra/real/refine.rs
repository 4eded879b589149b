//! Approximations to any precision, by quadratic interval refinement (Abbott, 2006).

use std::borrow::Cow;

use num_traits::Signed;
use smallvec::SmallVec;

use super::ball::{Ball, evaluate};
use super::number::{Interval, Root, Value};
use super::tower::Base;
use crate::algebra::{Int, Poly, Var};

impl Base<'_> {
    /// The coefficients of `p` in the next variable, from coordinates that have `precision` bits.
    pub fn balls(&mut self, p: &Poly, precision: usize) -> Vec<Ball> {
        let next = self.next_var();
        let lower = p.degrees().iter().rev().filter(|&&(x, _)| x != next);
        let powers: SmallVec<[(Var, Vec<Ball>); 4]> =
            lower.map(|&(x, degree)| (x, self.powers(x, degree, precision))).collect();
        let one = Ball::exact(&Int::ONE << precision);
        let mut balls = vec![Ball::default(); p.degree(next) as usize + 1];
        for term in p.terms() {
            let power =
                |(x, n): (Var, u32)| Some(&powers.iter().find(|(y, _)| x == *y)?.1[n as usize - 1]);
            let mut factors = term.monomial.powers().filter_map(power);
            let first = Cow::Borrowed(factors.next().unwrap_or(&one));
            let product = factors.fold(first, |p, ball| Cow::Owned(p.times(ball, precision)));
            balls[term.monomial.degree(next) as usize].add_multiple(&term.coefficient, &product);
        }
        balls
    }

    /// From the first power up.
    fn powers(&mut self, x: Var, degree: u32, precision: usize) -> Vec<Ball> {
        let (mut base, coordinate) = self.split(x);
        if let Value::Root(root) = &mut coordinate.value.0 {
            base.refine(root, precision);
        }
        let mut powers = vec![coordinate.value.ball(precision)];
        (1..degree as usize).for_each(|i| powers.push(powers[i - 1].times(&powers[0], precision)));
        powers
    }

    /// Narrows the interval to a width of at most `2^-bits`.
    pub fn refine(&mut self, root: &mut Root, bits: usize) {
        while root.interval.accuracy() < bits as isize {
            // Rounded, so that the coordinates below are not refined again for every few bits.
            let coefficients = self.balls(&root.poly, (bits + root.guard).next_multiple_of(16));
            if Refinement::new(root, &coefficients).run(bits).is_none() {
                root.guard *= 2;
            }
        }
    }
}

struct Refinement<'a> {
    root: &'a mut Root,
    coefficients: &'a [Ball],
    /// About how far the polynomial is from zero at each end.
    heights: [Int; 2],
}

impl<'a> Refinement<'a> {
    fn new(root: &'a mut Root, coefficients: &'a [Ball]) -> Self {
        let Interval { low, high, scale } = &root.interval;
        let heights = [low, high].map(|end| evaluate(coefficients, end, *scale).center.abs());
        Refinement { root, coefficients, heights }
    }

    /// `None` if the coefficients are too rough.
    fn run(mut self, bits: usize) -> Option<()> {
        while self.root.interval.accuracy() < bits as isize {
            let (guess, step) = self.secant(bits);
            self.probe(&guess);
            self.probe(&(&guess - &step))?;
            self.probe(&(&guess + &step))?;
            let Root { interval, pace, .. } = self.root;
            let hit = &interval.high - &interval.low <= &step << 1;
            *pace = if hit { 2 * *pace } else { *pace / 2 }.clamp(2, bits.max(2));
        }
        Some(())
    }

    /// Lays a grid over the interval. Returns its inner point nearest to the secant's root, and its step.
    fn secant(&mut self, bits: usize) -> (Int, Int) {
        let Root { interval, pace, .. } = self.root;
        let now = interval.accuracy();
        let wanted = (now + *pace as isize).min(bits as isize).max(now + 2);
        if wanted > interval.scale as isize {
            let (low, high) = interval.ends_at(wanted as usize);
            *interval = Interval { low, high, scale: wanted as usize };
        }
        let shift = (interval.scale as isize - wanted) as usize;
        let (first, last) =
            ((&interval.low >> shift) + Int::ONE, &(&interval.high - &Int::ONE) >> shift);
        let [left, right] = &self.heights;
        let offset = (&interval.high - &interval.low) * left / (left + right + Int::ONE);
        let nearest = &((&(&(offset + &interval.low) << 1) >> shift) + Int::ONE) >> 1;
        (&nearest.clamp(first, last) << shift, &Int::ONE << shift)
    }

    /// Moves an end to `point` if that is inside; `None` if the sign there does not show.
    fn probe(&mut self, point: &Int) -> Option<()> {
        let Root { interval, below, .. } = self.root;
        if interval.low < *point && *point < interval.high {
            let value = evaluate(self.coefficients, point, interval.scale);
            let sign = value.sign()?;
            let end = if sign == *below { &mut interval.low } else { &mut interval.high };
            *end = point.clone();
            self.heights[usize::from(sign != *below)] = value.center.abs();
        }
        Some(())
    }
}
