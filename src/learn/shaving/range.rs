//! Closed intervals in floating point. Each end is rounded outwards, so the true value stays inside.

use crate::algebra::{Int, Signs};

/// `low` is never +∞, and `high` never −∞.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

/// A lower bound. A result that needs no rounding stays, so that a sign is not lost.
fn sum_below(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { a + b } else { (a + b).next_down() }
}

/// The same, where an infinite end stands for finite values.
fn product_below(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { (a * b).next_down() }
}

impl Range {
    pub const ALL: Range = Range { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const ZERO: Range = Range { low: 0.0, high: 0.0 };

    pub fn around(n: &Int) -> Range {
        let nearest = n.to_f64();
        Range { low: nearest.next_down(), high: nearest.next_up() }
    }

    /// The closure of the values with these signs, and of any between them.
    pub fn of(signs: Signs) -> Range {
        let end = |side, far| if signs.implies(side) { 0.0 } else { far };
        Range { low: end(Signs::GE, Range::ALL.low), high: end(Signs::LE, Range::ALL.high) }
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn has_zero(self) -> bool {
        self.low <= 0.0 && 0.0 <= self.high
    }

    pub fn meet(self, other: Range) -> Option<Range> {
        let both = Range { low: self.low.max(other.low), high: self.high.min(other.high) };
        (both.low <= both.high).then_some(both)
    }

    pub fn hull(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn negated(self) -> Range {
        Range { low: -self.high, high: -self.low }
    }

    pub fn plus(self, other: Range) -> Range {
        Range { low: sum_below(self.low, other.low), high: -sum_below(-self.high, -other.high) }
    }

    pub fn times(self, other: Range) -> Range {
        let least = |own: Range| {
            let by = |a| product_below(a, other.low).min(product_below(a, other.high));
            by(own.low).min(by(own.high))
        };
        Range { low: least(self), high: -least(self.negated()) }
    }

    pub fn squared(self) -> Range {
        let (near, far) = (self.low.max(-self.high).max(0.0), self.high.max(-self.low));
        Range { low: product_below(near, near).max(0.0), high: -product_below(-far, far) }
    }

    /// Holds every `x` whose product with some value of `divisor` lies in here.
    pub fn over(self, divisor: Range) -> Range {
        if divisor.low < 0.0 {
            return if divisor.high <= 0.0 {
                self.negated().over(divisor.negated())
            } else {
                Range::ALL
            };
        }
        if divisor.low == 0.0 && self.has_zero() || divisor.high == 0.0 {
            return Range::ALL;
        }
        let (low, high) =
            (divisor.high.recip().next_down().max(0.0), divisor.low.abs().recip().next_up());
        self.times(Range { low, high })
    }

    /// Those of its values whose squares may be in `squares`.
    pub fn with_square_in(self, squares: Range) -> Option<Range> {
        let Range { low, high } = squares.meet(Range::of(Signs::GE))?;
        let roots = Range { low: low.sqrt().next_down(), high: high.sqrt().next_up() };
        [roots, roots.negated()].into_iter().filter_map(|own| self.meet(own)).reduce(Range::hull)
    }

    /// Whether a part of it is so much smaller that it is worth going on from there.
    pub fn gains_by(self, part: Range) -> bool {
        let width = self.high - self.low;
        let has_moved = |old: f64, new: f64| {
            old != new && (old.is_infinite() || (new - old).abs() > width.min(old.abs()) / 16.0)
        };
        has_moved(self.low, part.low) || has_moved(self.high, part.high)
    }

    /// `2^halvings` parts that cover it. Away from zero, their ends have equal ratios.
    pub fn slices(self, halvings: u32) -> Vec<Range> {
        let Range { low, high } = self;
        let middle = match self.has_zero() {
            true => low / 2.0 + high / 2.0,
            false => (low.abs().sqrt() * high.abs().sqrt()).copysign(low),
        };
        if halvings == 0 || !(low < middle && middle < high) {
            return vec![self];
        }
        [Range { low, high: middle }, Range { low: middle, high }]
            .map(|own| own.slices(halvings - 1))
            .concat()
    }
}
