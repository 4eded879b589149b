//! What one `check-sat` keeps for the next: the assertions as formulas, and what has been learnt of them.

use rustc_hash::FxHashMap;

use crate::budget;

use crate::engine::{decide_incrementally, learns};
use crate::learn::{IncrementalSolver, Verdict};
use crate::logic::{Formula, Names};
use crate::solver::values::Solution;
use crate::solver::{Outcome, Session};
use crate::syntax::{Division, Expr, Lowering, ReadError};

/// The formulas of one question.
#[derive(Clone, Debug)]
pub(super) struct Premises {
    /// No `pop` takes these back, and no core lists them.
    pub base: Vec<Expr>,
    pub scoped: Vec<Expr>,
    /// The size of the script.
    pub bytes: usize,
}

/// A solution, or the indices of scoped premises that have none.
pub(super) type Finding = Result<Solution, Vec<usize>>;

#[derive(Default)]
pub(super) struct Incremental {
    /// By where each premise starts in the script. `None` if it has a quantifier, or a term that may
    /// have no value.
    formulas: FxHashMap<usize, Option<Formula>>,
    solver: Option<IncrementalSolver>,
}

impl Incremental {
    /// `None` if the question needs a run of its own.
    pub fn decide(
        &mut self,
        premises: &Premises,
        session: &mut Session,
    ) -> Result<Option<Outcome<Finding>>, ReadError> {
        if !learns(session.settings()) {
            return Ok(None);
        }
        let Some(all) = self.lower(premises, session)? else { return Ok(None) };
        let ((base, scoped), start) = (all.split_at(premises.base.len()), budget::work());
        let Some((verdict, derivation)) =
            decide_incrementally(&mut self.solver, base, scoped, session.settings())
        else {
            return Ok(None);
        };
        let finding = match verdict {
            Verdict::Satisfied(model) => {
                Ok(Solution::at(model, Formula::and(all), lowering(premises)))
            }
            Verdict::Refuted(refutation) => Err(refutation.blamed),
        };
        let outcome =
            Outcome { derivation, work: budget::work() - start, ..session.outcome(Ok(finding)) };
        Ok(Some(session.concluded(outcome)))
    }

    fn lower(
        &mut self,
        premises: &Premises,
        session: &mut Session,
    ) -> Result<Option<Vec<Formula>>, ReadError> {
        let (mut lowering, known) = (lowering(premises), std::mem::take(&mut self.formulas));
        let mut all = Vec::new();
        for expr in premises.base.iter().chain(&premises.scoped) {
            let formula = match known.get(&expr.span.start()) {
                Some(formula) => formula.clone(),
                None => Some(session.lend(&mut lowering, |l| l.lower(expr))?)
                    .filter(|formula| formula.is_quantifier_free() && lowering.is_total()),
            };
            self.formulas.insert(expr.span.start(), formula.clone());
            let Some(formula) = formula else { return Ok(None) };
            all.push(formula);
        }
        Ok(Some(all))
    }
}

fn lowering(premises: &Premises) -> Lowering {
    Lowering::new(Names::default(), Division::Weakened, premises.bytes)
}
