//! Radicals, and what becomes of an atom where a radicand is negative.
//!
//! SMT-LIB has no square root, and Z3 does not say what `(^ x 0.5)` is for a negative `x`. So a
//! script gets only the answers that hold whatever it is, by one encoding from each side.

use super::fraction::Fraction;
use super::value::{Case, Value};
use super::{Division, Lowered, Lowering};
use crate::algebra::Signs;
use crate::logic::Formula;

/// What holds where a radicand is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Imaginary {
    /// The atom is false, and its negation true.
    Guarded,
    /// Each atom chooses the value that suits it. The result follows from the input.
    Weakened,
    /// Neither the atom nor its negation holds. The result implies the input.
    Strengthened,
}

impl From<Division> for Imaginary {
    fn from(division: Division) -> Imaginary {
        match division {
            Division::Guarded => Imaginary::Guarded,
            Division::Weakened => Imaginary::Weakened,
            Division::Affine => Imaginary::Strengthened,
        }
    }
}

impl Lowering {
    /// Tools disagree on whether (−8)^(1/3) is real, so no degree has a root of a negative number.
    pub(super) fn radical(&mut self, radicand: &Value, degree: u32) -> Lowered<Value> {
        let key: Vec<_> =
            radicand.cases.iter().map(|case| (case.guard.clone(), case.fraction.clone())).collect();
        let key = (degree, key);
        let x = self.radicals.get(&key).copied().map_or_else(|| self.helper("r"), Ok)?;
        self.radicals.insert(key, x);
        let (root, is_weakened) = (Fraction::from(x), self.imaginary == Imaginary::Weakened);
        let power = self.raise(&root, degree)?;
        let mut result = radicand.map(|a| {
            let real = [root.has(Signs::GE), power.minus(a).has(Signs::EQ)];
            let any = is_weakened.then(|| a.has(Signs::LT));
            [Case::new(Formula::or([Formula::and(real)].into_iter().chain(any)), root.clone())]
        });
        result.helpers.push(x);
        if !radicand.satisfies(|a| a.has(Signs::LT)).is_false() {
            result.partial |= !is_weakened;
            self.open_radicand |= self.imaginary != Imaginary::Guarded;
        }
        Ok(result)
    }

    /// Whether some radicand may be negative, where that leaves the root unspecified.
    pub fn has_open_radicand(&self) -> bool {
        self.open_radicand
    }

    /// From now on, a term has a value only if that does not depend on such a root.
    pub fn strengthen_radicands(&mut self) {
        debug_assert!(self.preserves_solutions());
        self.imaginary = Imaginary::Strengthened;
    }
}
