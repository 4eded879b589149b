//! The simplex as a theory of the SAT solver: it follows the trail, and refutes it as soon as it can.

use batsat::{Lit, Theory, TheoryArg};

use crate::budget::{tick, tuning};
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
    /// The count of work at which the search will stop, so a long check may too.
    pub until: u64,
    /// The last solution.
    pub point: Option<Coordinates>,
    /// The conflicts so far as clauses, if they are wanted.
    pub lemmas: Option<Vec<Formula>>,
}

impl Arithmetic {
    /// Only between searches.
    pub fn mean(&mut self, literal: Lit, constraint: Constraint) {
        let index = literal.idx() as usize;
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
            let index = literal.idx() as usize;
            if let Some(Some((.., bound))) = self.meanings.get(index) {
                self.system.impose(bound, Reason(index))?;
            }
            self.seen += 1;
        }
        self.system.check_until(until)
    }

    fn check(&mut self, search: &mut TheoryArg, until: u64) {
        let Err(conflict) = self.follow(search.model(), until) else { return };
        tick(300 + 30 * conflict.len() as u64);
        let causes = || conflict.iter().filter_map(|(reason, _)| self.meanings[reason.0].as_ref());
        let is_kept = conflict.len() <= tuning::KEPT_LEMMA_ATOMS;
        search
            .raise_conflict(&causes().map(|(literal, ..)| !*literal).collect::<Vec<_>>(), is_kept);
        if let Some(lemmas) = &mut self.lemmas {
            lemmas.push(Formula::or(causes().map(|(_, cause, _)| cause.formula().negated())));
        }
    }
}

impl Theory for Arithmetic {
    fn partial_check(&mut self, search: &mut TheoryArg) {
        self.check(search, self.until);
    }

    fn final_check(&mut self, search: &mut TheoryArg) {
        self.check(search, u64::MAX);
        self.point = search.is_ok().then(|| self.system.point());
    }

    fn create_level(&mut self) {
        self.levels.push((self.system.mark(), self.seen));
    }

    fn pop_levels(&mut self, count: usize) {
        let first = self.levels.len() - count;
        if let Some((mark, seen)) = self.levels.drain(first..).next() {
            self.system.restore(mark);
            self.seen = seen;
        }
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    /// It propagates nothing.
    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        &[]
    }
}
