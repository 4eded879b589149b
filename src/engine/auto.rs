//! The `auto` strategy. Substitution can make a problem harder for a decomposition, and nothing
//! tells beforehand; so several courses compete, and the one with the least counted work wins.

use super::Engine;
use super::decompose::Projection;
use super::strategy::Sweep;
use crate::budget::{self, Entrant};
use crate::logic::Formula;

/// Most problems take less than this, and need no threads.
const HEAD_START: u64 = 80_000;
const HEAD_START_AN_ATOM: u64 = 4_000;

/// Each course's sweep, and its handicap.
const COURSES: [(Sweep, u64); 4] = [
    (Sweep::VsThenCad, 2),
    (Sweep::LinearThenCad(Projection::Brown), 2),
    (Sweep::LinearThenCad(Projection::Equations), 4),
    (Sweep::LinearThenCad(Projection::Gmods), 4),
];

impl Engine<'_> {
    pub(super) fn compete(&mut self, formula: &Formula) -> Formula {
        let start = &*self;
        let course = |sweep: Sweep| {
            let mut engine = start.clone();
            let opening = (!sweep.is_outermost_first()).then_some(Sweep::Linear);
            let result = engine.follow(formula, opening, &[sweep]);
            if let Some(stop) = engine.stopped {
                budget::halt(stop);
            }
            Some((result, engine))
        };
        let early = budget::attempt(|| {
            budget::limited(HEAD_START + HEAD_START_AN_ATOM * formula.size() as u64, || {
                course(COURSES[0].0)
            })
        });
        let entrants =
            || COURSES.map(|(sweep, handicap)| Entrant::new(handicap, move || course(sweep)));
        let Some((result, winner)) =
            early.ok().flatten().flatten().or_else(|| budget::contest(entrants().into()))
        else {
            return formula.clone();
        };
        *self = winner;
        result
    }
}
