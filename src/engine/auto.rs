//! The `auto` strategy. Substitution can make a problem harder for a decomposition, and nothing
//! tells beforehand; so several courses compete, and the one with the least counted work wins.

use super::Engine;
use super::decompose::Projection::{self, Brown, Gmods};
use super::strategy::Preparation::{Affine, Equations, Everything, Explicit, Rational};
use super::strategy::Sweep::{self, Prepared, VsThenCad};
use crate::budget::{self, Entrant};
use crate::logic::Formula;

/// Most problems take less work than this, and need no threads.
const HEAD_START: u64 = 30_000;
const HEAD_START_AN_ATOM: u64 = 2_500;
const LONG: u64 = 200;

/// Each course's sweep, and its handicap. A sentence needs only one point, which sampling finds best
/// while the degrees are low.
const FOR_SENTENCES: [(Sweep, u64); 5] = [
    (VsThenCad, 2),
    (Prepared(Affine, Gmods), 2),
    (Prepared(Affine, Projection::Triangular), 3),
    (Prepared(Equations, Brown), 6),
    (Prepared(Rational, Gmods), 8),
];

/// With parameters every cell is needed, so each variable that substitution saves counts for more.
const FOR_PARAMETERS: [(Sweep, u64); 5] = [
    (VsThenCad, 2),
    (Prepared(Rational, Gmods), 5),
    (Prepared(Equations, Projection::Triangular), 5),
    (Prepared(Everything, Gmods), 8),
    (Prepared(Explicit, Projection::Triangular), 10),
];

impl Engine<'_> {
    pub(super) fn compete(&mut self, formula: &Formula) -> Formula {
        if formula.is_quantifier_free() {
            return formula.clone();
        }
        let is_sentence = formula.free_vars().is_empty();
        let (courses, quick) = if is_sentence { (FOR_SENTENCES, 2) } else { (FOR_PARAMETERS, 1) };
        let allowance = head_start(formula.size() as u64);
        let start = &*self;
        let early = courses.iter().zip([allowance, 2 * allowance]).take(quick).find_map(
            |(&(sweep, _), allowance)| {
                budget::attempt(|| budget::limited(allowance, || start.course(formula, sweep)))
                    .ok()?
            },
        );
        let entrant =
            |(sweep, handicap)| Entrant::new(handicap, move || Some(start.course(formula, sweep)));
        let Some((result, winner)) = early.or_else(|| budget::contest(courses.map(entrant).into()))
        else {
            return formula.clone();
        };
        *self = winner;
        result
    }

    /// The result of one course, and the books that it kept.
    fn course(&self, formula: &Formula, sweep: Sweep) -> (Formula, Self) {
        let mut engine = self.clone();
        let opening = (!sweep.is_outermost_first()).then_some(Sweep::LINEAR);
        let result = engine.follow(formula, opening, &[sweep]);
        if let Some(stop) = engine.stopped {
            budget::halt(stop);
        }
        (result, engine)
    }
}

/// A long formula takes long even when it is easy, and no other course would be quicker then.
fn head_start(atoms: u64) -> u64 {
    HEAD_START + HEAD_START_AN_ATOM * (atoms + 3 * atoms.saturating_sub(LONG))
}
