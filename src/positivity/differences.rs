//! Successive difference substitution (Yang, 2005). Where `0 ≤ a ≤ b ≤ c`, the differences `a`, `b − a` and
//! `c − b` are variables that are not negative, and in those a polynomial often has no negative coefficient.

use rustc_hash::FxHashMap;

use super::coordinates::{Basis, Grading};
use super::problem::{Problem, by_terms};
use super::{Argument, Fact};
use crate::algebra::{Poly, Signs, Var};

pub struct Differences<'a> {
    vars: Vec<Var>,
    grading: &'a Grading,
    /// For a case that is left mixed at the greatest depth.
    last_resort: &'a dyn Fn(&Problem) -> Option<Argument>,
    /// Symmetric cases have the same problem.
    known: FxHashMap<Problem, Argument>,
}

/// Orders the variables `depth` times at most. They must not be negative.
pub fn by_differences(
    problem: &Problem,
    grading: &Grading,
    depth: usize,
    last_resort: &dyn Fn(&Problem) -> Option<Argument>,
) -> Option<Argument> {
    let vars = problem.plain_vars();
    let applies = vars.len() > 1 && vars.iter().all(|&x| problem.is_nonnegative(x));
    applies.then(|| {
        Differences { vars, grading, last_resort, known: FxHashMap::default() }
            .solve(problem, depth)
    })?
}

impl Differences<'_> {
    fn solve(&mut self, problem: &Problem, depth: usize) -> Option<Argument> {
        if let Some(known) =
            by_terms(&problem.facts, &problem.claim).or_else(|| self.known.get(problem).cloned())
        {
            return Some(known);
        }
        let is_empty = |fact: &Fact| {
            by_terms(&problem.facts, &fact.negated()).filter(|_| fact.poly.as_var().is_none())
        };
        let found = match problem.facts.facts().iter().find_map(is_empty) {
            Some(refutation) => refutation,
            None if depth == 0 => (self.last_resort)(problem)?,
            None => self.sorted(problem, &[self.vars[0]], 0, depth)?,
        };
        self.known.insert(problem.clone(), found.clone());
        Some(found)
    }

    /// Finds the place of the next variable among those of `order`, from place `from` upwards.
    fn sorted(
        &mut self,
        problem: &Problem,
        order: &[Var],
        from: usize,
        depth: usize,
    ) -> Option<Argument> {
        let Some(&x) = self.vars.get(order.len()) else {
            return self.substituted(problem, order, depth);
        };
        let inserted = [&order[..from], &[x], &order[from..]].concat();
        let Some(&y) = order.get(from) else { return self.sorted(problem, &inserted, 0, depth) };
        let above = Fact::new(Poly::var(x) - Poly::var(y), Signs::GE);
        let fails = self.sorted(problem, &inserted, 0, depth)?;
        Some(Argument::cases(above, fails, self.sorted(problem, order, from + 1, depth)?))
    }

    fn substituted(&mut self, problem: &Problem, order: &[Var], depth: usize) -> Option<Argument> {
        let difference = |pair: &[Var]| Poly::var(pair[1]) - Poly::var(pair[0]);
        let forms: Vec<Poly> =
            [Poly::var(order[0])].into_iter().chain(order.windows(2).map(difference)).collect();
        let (basis, mut ordered) = (Basis::new(&self.vars, &forms)?, problem.clone());
        let hypotheses = problem.hypotheses();
        ordered.facts.retain(|fact| {
            fact.signs == Signs::EQ
                || hypotheses.contains(&fact.upwards())
                || fact.poly.as_var().is_some_and(|x| x == order[0] || !self.vars.contains(&x))
        });
        forms.iter().for_each(|form| ordered.facts.assume(&Fact::new(form.clone(), Signs::GE)));
        let mut image = basis.image(&ordered, self.grading);
        let mut facts = image.facts.facts().to_vec();
        facts.sort_by(|a, b| a.poly.cmp(&b.poly));
        image.facts = facts.into_iter().collect();
        Some(basis.pulled_back(&self.solve(&image, depth - 1)?))
    }
}
