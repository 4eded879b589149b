//! What shows an answer to be right, where that is cheap: a counterexample, values, the place of an optimum.

use std::sync::Arc;

use super::range::print_place;
use super::solved::Inquiry;
use super::{Session, Shortfall};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, tuning};
use crate::logic::{Formula, Kind, Quantifier, Sort};
use crate::syntax::{Extreme, Notation};

/// The variables of the outermost block of `q`, and its body.
fn peeled(formula: &Formula, q: Quantifier) -> (Vec<Var>, &Formula) {
    let (mut all, mut rest) = (Vec::new(), formula);
    while let Kind::Quantified(own, vars, body) = rest.kind()
        && *own == q
    {
        all.extend(vars.iter());
        rest = body;
    }
    (all, rest)
}

impl Session {
    /// `None` if it takes much more than the `work` of the answer. No stop takes that answer back.
    fn cheaply<T>(
        &self,
        work: u64,
        ask: impl FnOnce(&mut Inquiry) -> Result<T, Shortfall>,
    ) -> Option<T> {
        let inquire = || self.clone().unchecked().inquire(ask).result.ok();
        budget::attempt(|| budget::limited(tuning::EVIDENCE + 2 * work, inquire))
            .ok()
            .flatten()
            .flatten()
    }

    /// Values at which `question` is true, or false if that is its `verdict`.
    pub(super) fn witness(&self, question: &Formula, verdict: bool, work: u64) -> Option<String> {
        let shown = if verdict { question.clone() } else { question.negated() };
        let (bound, body) = peeled(&shown, Quantifier::Exists);
        let vars = [shown.free_vars(), bound.clone()].concat();
        let there = Formula::and([self.settings.assumptions.clone(), body.clone()]);
        let point = self.cheaply(work, |inquiry| {
            if bound.is_empty() { Ok(None) } else { inquiry.instance(&there, &vars) }
        })??;
        let point = print_place(&point, &self.names, Notation::Text);
        Some(format!("{} {point}", if verdict { "it holds at" } else { "a counterexample is" }))
    }

    /// Whether `claim` is soon seen to hold for all values.
    pub(super) fn is_valid(&self, claim: &Formula) -> bool {
        let denial = Formula::and([self.settings.assumptions.clone(), claim.negated()]);
        self.cheaply(4 * tuning::EVIDENCE, |inquiry| inquiry.session.decide(&denial).result)
            == Some(false)
    }

    /// Where the extreme is attained, by cases. `values` is the answer to `question`, in `v`.
    pub(super) fn place(
        &self,
        question: &Formula,
        values: &Formula,
        v: Var,
        extreme: Extreme,
        work: u64,
    ) -> Option<String> {
        let (over, body) = peeled(question, Quantifier::Exists);
        let mut session = self.clone();
        // A solved form names its variables, so they must be free.
        let names = Arc::make_mut(&mut session.names);
        let free: Vec<Var> = over
            .iter()
            .map(|&x| names.free(self.names.name(x), Sort::Real).ok())
            .collect::<Option<_>>()?;
        let body = body.renamed(&|x| over.iter().position(|&y| y == x).map_or(x, |i| free[i]));
        let other = names.fresh("other", Sort::Real).ok()?;
        let beyond = if extreme == Extreme::Least { Signs::LT } else { Signs::GT };
        let better = Formula::and([
            Formula::atom(&(Poly::var(other) - Poly::var(v)), beyond),
            values.renamed(&|x| if x == v { other } else { x }),
        ]);
        let best = Formula::exists(
            vec![v],
            Formula::and([body, Formula::exists(vec![other], better).negated()]),
        );
        let cases = session.cheaply(work, |inquiry| {
            inquiry.eliminate(&best).and_then(|best| inquiry.solve(&best, &free))
        })?;
        let cases: Vec<String> =
            cases.iter().map(|case| case.print(&session.names, Notation::Text)).collect();
        (!cases.is_empty() && !over.is_empty())
            .then(|| format!("it is attained where {}", cases.join(" or ")))
    }
}
