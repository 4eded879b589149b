//! The simplex as a theory of the SAT solver: it follows the trail, and refutes it as soon as it can.

use super::sat::{Lit, Theory};
use crate::budget::tick;
use crate::linear::{Bound, Conflict, Constraint, Coordinates, Mark, Reason, System};
use crate::logic::Formula;

#[derive(Default)]
pub struct Arithmetic {
    system: System,
    /// By literal. One that the formula never needs has no meaning, so it can cause no conflict.
    meanings: Vec<Option<(Lit, Constraint, Bound)>>,
    /// How much of the trail the simplex has seen.
    seen: usize,
    levels: Vec<(Mark, usize)>,
    /// The last solution.
    pub point: Option<Coordinates>,
    /// The conflicts so far as clauses, if they are wanted.
    pub lemmas: Option<Vec<Formula>>,
}

impl Arithmetic {
    /// Only between searches.
    pub fn mean(&mut self, literal: Lit, constraint: Constraint) {
        let index = literal.index();
        if self.meanings.len() <= index {
            self.meanings.resize_with(index + 1, || None);
        }
        if self.meanings[index].is_none() {
            let bound = self.system.prepare(&constraint);
            // The literal may be on the trail already.
            (self.meanings[index], self.seen) = (Some((literal, constraint, bound)), 0);
        }
    }

    fn follow(&mut self, trail: &[Lit], until: u64) -> Result<(), Conflict> {
        tick(10 + 8 * (trail.len() - self.seen) as u64);
        while let Some(literal) = trail.get(self.seen) {
            let index = literal.index();
            if let Some(Some((.., bound))) = self.meanings.get(index) {
                self.system.impose(bound, Reason(index))?;
            }
            self.seen += 1;
        }
        self.system.check_until(until)
    }
}

impl Theory for Arithmetic {
    fn check(&mut self, trail: &[Lit], until: u64) -> Result<(), Vec<Lit>> {
        let Err(conflict) = self.follow(trail, until) else { return Ok(()) };
        tick(300 + 30 * conflict.len() as u64);
        let causes = || conflict.iter().filter_map(|(reason, _)| self.meanings[reason.0].as_ref());
        if let Some(lemmas) = &mut self.lemmas {
            lemmas.push(Formula::or(causes().map(|(_, cause, _)| cause.formula().negated())));
        }
        Err(causes().map(|(literal, ..)| !*literal).collect())
    }

    fn breaks(&self, literal: Lit) -> bool {
        let meaning = self.meanings.get(literal.index()).and_then(Option::as_ref);
        meaning.is_some_and(|(.., bound)| self.system.seems_to_break(bound))
    }

    fn accept(&mut self) {
        self.point = Some(self.system.point());
    }

    fn open_level(&mut self) {
        self.levels.push((self.system.mark(), self.seen));
    }

    fn back_to(&mut self, level: usize) {
        if let Some((mark, seen)) = self.levels.drain(level..).next() {
            self.system.restore(mark);
            self.seen = seen;
        }
    }
}
