//! Large sentences, by learning from conflicts (Nieuwenhuis, Oliveras and Tinelli, 2006).
//!
//! A SAT solver picks atoms, and the simplex refutes its choices (`clauses`, `arithmetic`). Products are
//! unknowns of their own to the simplex, so several searches take turns to deal with them: `refine`
//! learns lemmas about them, `shaving` narrows their ranges, and the others look for a model, which is always confirmed exactly.

mod arithmetic;
mod cases;
mod clauses;
mod incremental;
mod intervals;
mod local;
mod model;
mod pump;
mod refine;
mod refutation;
mod relaxation;
mod sat;
mod shaving;
mod small;
mod subtropical;
mod templates;
#[cfg(test)]
mod tests;

pub(crate) use cases::Cases;
pub(crate) use incremental::IncrementalSolver;
pub(crate) use model::Model;
pub(crate) use refutation::{Instance, Lemmas, Refutation};
pub(crate) use templates::Template;

use crate::budget::{self, tuning};
use crate::logic::Formula;
use clauses::Clauses;
use local::LocalSearch;
use refine::Refinement;
use small::SmallValues;

#[derive(Clone)]
pub(crate) enum Verdict {
    Satisfied(Model),
    Refuted(Refutation),
}

impl Verdict {
    fn into_model(self) -> Option<Model> {
        if let Verdict::Satisfied(model) = self { Some(model) } else { None }
    }
}

/// A complete method for a conjunction of atoms: a model, or that it has none.
pub(crate) type Decider<'a> = &'a dyn Fn(&Formula) -> Option<Model>;

/// A search that can be broken off and taken up again.
trait Attempt {
    /// Works until about this count, which only a last check and a decision may pass by much.
    fn resume(&mut self, until: u64, decide: Decider) -> Option<Verdict>;
}

/// Gives each its turn, with twice the work in each round, until one has a verdict.
fn take_turns(attempts: &mut [Box<dyn Attempt + '_>], decide: Decider) -> Verdict {
    let mut share = tuning::FIRST_TURN;
    loop {
        for attempt in attempts.iter_mut() {
            budget::tick(100);
            if let Some(verdict) = attempt.resume(budget::work().saturating_add(share), decide) {
                return verdict;
            }
        }
        share = share.saturating_mul(2).min(tuning::LONGEST_TURN);
    }
}

/// Builds its search on its first turn, since most formulas are settled before.
struct Lazy<A, F>(Option<Option<A>>, F);

impl<A: Attempt, F: Fn() -> Option<A>> Attempt for Lazy<A, F> {
    fn resume(&mut self, until: u64, decide: Decider) -> Option<Verdict> {
        self.0.get_or_insert_with(&self.1).as_mut()?.resume(until, decide)
    }
}

fn lazy<'a, A: Attempt + 'a>(start: impl Fn() -> Option<A> + 'a) -> Box<dyn Attempt + 'a> {
    Box::new(Lazy(None, start))
}

/// Whether a linear formula is a programme in which some variables have only two values.
pub(crate) fn is_mixed_integer(formula: &Formula) -> bool {
    formula.is_quantifier_free() && relaxation::Relaxation::of(formula).is_some()
}

/// Whether a quantifier-free formula has a model.
fn solve(formula: &Formula, lemmas: Lemmas, decide: Decider) -> Verdict {
    let mut attempts = vec![lazy(|| Some(Refinement::of(formula, lemmas)))];
    if formula.is_linear() {
        attempts.push(lazy(|| pump::Pump::of(formula)));
    } else {
        attempts.extend([
            lazy(|| Some(SmallValues::of(formula, small::Preference::Frequent))),
            lazy(|| Some(SmallValues::of(formula, small::Preference::Bounded))),
            lazy(|| LocalSearch::of(formula)),
            lazy(|| subtropical::Subtropical::of(formula)),
            lazy(|| shaving::Shaving::of(formula, lemmas)),
        ]);
    }
    take_turns(&mut attempts, decide)
}
