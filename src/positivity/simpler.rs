//! Makes a problem simpler: solves equations, which clears denominators, and cancels factors of known sign.

use super::problem::{Lemmas, Problem, Radical, by_terms};
use super::search::prove;
use super::{Argument, Fact, Summand};
use crate::algebra::{Poly, Sign, Signs, Var, factor};
use crate::budget::{self, tuning};

/// A problem, and the lemmas that lead to it from an earlier one.
pub struct Work {
    pub problem: Problem,
    pub lemmas: Lemmas,
}

impl From<Problem> for Work {
    fn from(problem: Problem) -> Work {
        Work { problem, lemmas: Lemmas::default() }
    }
}

impl Work {
    pub fn finish(self, solve: impl FnOnce(Problem) -> Option<Argument>) -> Option<Argument> {
        Some(self.lemmas.then(solve(self.problem)?))
    }

    pub fn learn(&mut self, fact: Fact, refutation: Argument) {
        self.problem.facts.assume(&fact);
        self.lemmas.add(fact, refutation);
    }

    /// Proves a fact on the side.
    pub fn establish(&mut self, fact: Fact) -> Option<()> {
        let refutation = prove(self.problem.claiming(fact.poly.clone(), fact.signs))?;
        self.learn(fact, refutation);
        Some(())
    }

    /// Goes on with `claim`, by whose denial the identity refutes that of the present one.
    pub fn reduce_to(&mut self, claim: Fact, identity: Vec<Summand>) {
        self.lemmas.add(claim.negated(), Argument::Identity(identity));
        self.problem.claim = Fact::new(claim.poly.primitive(), claim.signs).upwards();
    }

    /// The sign of `p`, but for zeros, if that is known or its terms show it.
    fn evident_sign(&mut self, p: &Poly) -> Option<Sign> {
        let (fact, refutation) =
            [Signs::GT, Signs::LT, Signs::GE, Signs::LE].into_iter().find_map(|signs| {
                let fact = Fact::new(p.clone(), signs);
                by_terms(&self.problem.facts, &fact).map(|refutation| (fact, refutation))
            })?;
        let sign = (fact.signs & Signs::NE).single();
        self.learn(fact, refutation);
        sign
    }

    /// The same, by a proof if need be. That leaves out the facts about `unknown`.
    pub fn sign(&mut self, p: &Poly, unknown: Option<Var>) -> Option<Sign> {
        self.evident_sign(p).or_else(|| {
            let mut side = self.problem.claiming(p.clone(), Signs::GE);
            side.facts.retain(|fact| unknown.is_none_or(|x| !fact.poly.mentions(x)));
            side.drop_idle();
            let sign = side.sampled().sign(p)?;
            let fact = Fact::new(p.clone(), Signs::GE * sign);
            let refutation = budget::limited(tuning::SIDE_CONDITION, || {
                prove(side.claiming(p.clone(), fact.signs))
            })??;
            self.learn(fact, refutation);
            Some(sign)
        })
    }

    /// Replaces each fact that has `x` by its remainder modulo `equation`. Fails unless the leading
    /// coefficient is known not to vanish.
    pub fn eliminate(&mut self, x: Var, equation: &Poly) -> Option<()> {
        let lead = equation.leading_coefficient(x);
        self.sign(&lead, Some(x));
        let signs =
            Some(self.problem.facts.signs(&lead)).filter(|signs| signs.implies(Signs::NE))?;
        let remainder = |fact: &Fact| {
            let power = if fact.poly.as_var().is_some() { equation.degree(x) } else { 1 };
            let (mut rest, mut count) = fact.poly.pow(power).pseudo_remainder(equation, x);
            if count % 2 == 1 && signs == Signs::NE && fact.is_inequality() {
                (rest, count) = (rest * &lead, count + 1);
            }
            let cofactor =
                (lead.pow(count) * fact.poly.pow(power) - &rest).exact_quotient(equation);
            let scaled = Summand::new(1, []).times(&fact.poly, power).times(&lead, count);
            let identity =
                vec![scaled, Summand::new(-1, [&cofactor, equation]), Summand::new(-1, [&rest])];
            (Fact::new(rest, fact.signs.pow(power) * signs.pow(count)), identity)
        };
        let old = self.problem.facts.clone();
        for fact in
            old.facts().iter().filter(|fact| fact.poly.mentions(x) && fact.poly != *equation)
        {
            let (new, identity) = remainder(fact);
            self.learn(new, Argument::Identity(identity));
        }
        if self.problem.claim.poly.mentions(x) {
            let (denial, identity) = remainder(&self.problem.claim.negated());
            self.reduce_to(denial.negated(), identity);
        }
        self.problem.facts.retain(|fact| !fact.poly.mentions(x));
        Some(())
    }

    /// Eliminates a variable that an equation defines, if that spoils no symmetry.
    pub fn solve_one(&mut self) -> Option<()> {
        let mut equations = self.problem.equations();
        equations.sort_by_key(|own| std::cmp::Reverse(own.main_var()));
        equations.iter().find_map(|equation| {
            let (x, problem) = (equation.main_var()?, &self.problem);
            let is_unsigned =
                equation.degree(x) == 1 && problem.facts.signs_of_var(x) == Signs::ANY;
            let fits = |degree| {
                problem.polys().all(|p| {
                    p.as_var().is_some() && *p != problem.claim.poly
                        || p.terms().iter().all(|term| term.monomial.degree(x) % degree == 0)
                })
            };
            (is_unsigned || Radical::of(equation).is_some_and(|own| fits(own.degree)))
                .then(|| self.eliminate(x, equation))?
        })
    }

    /// Gives the roots of odd degree their signs.
    pub fn sign_radicals(&mut self) {
        for Radical { x, degree, lead, rest, equation } in self.problem.radicals() {
            let known = self.problem.facts.signs_of_var(x);
            if known == Signs::GT || degree % 2 == 0 && known != Signs::GE {
                continue;
            }
            for p in [&lead, &rest] {
                if known == Signs::GE {
                    self.evident_sign(p)
                } else {
                    self.sign(p, Some(x))
                };
            }
            let identity = vec![
                Summand::new(1, [&lead]).times(&Poly::var(x), degree),
                Summand::new(1, [&rest]),
                Summand::new(-1, [&equation]),
            ];
            let mut facts =
                [Signs::GT, Signs::GE].into_iter().map(|signs| Fact::new(Poly::var(x), signs));
            if let Some(fact) =
                facts.find(|fact| self.problem.facts.with(&fact.negated()).contradicts(&identity))
            {
                self.learn(fact, Argument::Identity(identity));
            }
        }
    }

    /// Cancels factors in the facts and in the claim. A long claim is only divided by the facts' factors.
    pub fn cancel(&mut self) {
        let is_short = |p: &&Poly| p.terms().len() <= tuning::FACTORED_TERMS;
        let facts = self.problem.facts.facts().to_vec();
        let known = facts.iter().map(|fact| &fact.poly).filter(is_short).flat_map(factors);
        let mut divisors: Vec<Poly> =
            known.chain(self.problem.vars().into_iter().map(Poly::var)).collect();
        divisors.sort();
        divisors.dedup();
        facts
            .iter()
            .filter(|fact| fact.signs != Signs::NE)
            .for_each(|fact| self.cancel_in_fact(fact, &divisors));
        self.cancel_in_claim(&divisors);
        let own = Some(&self.problem.claim.poly).filter(is_short).map(factors);
        self.cancel_in_claim(&own.unwrap_or_default());
    }

    fn cancel_in_fact(&mut self, fact: &Fact, divisors: &[Poly]) {
        let Some((rest, identity)) = self.cancelled(fact, divisors, Work::evident_sign) else {
            return;
        };
        if !fact.signs.contains(Sign::Zero) {
            for (p, _) in &identity[1].factors {
                self.learn(Fact::new(p.clone(), Signs::NE), Argument::Identity(identity.clone()));
            }
        }
        // An inequality whose terms have one sign is no multiplier, so it can stay for the sign of a divisor.
        let has_one_sign = rest
            .poly
            .terms()
            .iter()
            .all(|term| term.coefficient.sign() == rest.poly.leading_sign());
        self.problem
            .facts
            .retain(|own| own.poly != fact.poly || own.signs != Signs::EQ && has_one_sign);
        self.learn(rest, Argument::Identity(identity));
    }

    fn cancel_in_claim(&mut self, divisors: &[Poly]) {
        let denial = self.problem.claim.negated();
        if let Some((rest, identity)) =
            self.cancelled(&denial, divisors, |work, p| work.sign(p, None))
        {
            self.reduce_to(rest.negated(), identity);
        }
    }

    /// What `fact` says of the rest of its polynomial, if some of `divisors` can go.
    fn cancelled(
        &mut self,
        fact: &Fact,
        divisors: &[Poly],
        sign: fn(&mut Work, &Poly) -> Option<Sign>,
    ) -> Option<(Fact, Vec<Summand>)> {
        let (mut rest, mut product, is_strict) =
            (fact.clone(), Summand::new(-1, []), !fact.signs.contains(Sign::Zero));
        for divisor in divisors {
            let mut quotients = vec![rest.poly.clone()];
            while let Some(next) =
                quotients.last()?.divided_by(divisor).filter(|next| !next.is_constant())
            {
                quotients.push(next);
            }
            let mut count = quotients.len() - 1;
            if count % 2 == 1 || count > 0 && !is_strict {
                // A proof for the larger factor would be no side matter.
                let is_lesser = divisor.terms().len() <= quotients[count].terms().len();
                let found =
                    if is_lesser { sign(self, divisor) } else { self.evident_sign(divisor) };
                count -= usize::from(found.is_none() && fact.is_inequality()) * (count % 2);
            }
            let signs = self.problem.facts.signs(divisor).pow(count as u32);
            if count > 0 && (is_strict || signs.implies(Signs::NE)) {
                rest = Fact::new(quotients.swap_remove(count), rest.signs * (signs & Signs::NE));
                product = product.times(divisor, count as u32);
            }
        }
        let identity = vec![Summand::new(1, [&fact.poly]), product.times(&rest.poly, 1)];
        (rest.poly != fact.poly).then_some((rest, identity))
    }
}

pub fn factors(p: &Poly) -> Vec<Poly> {
    let found = budget::limited(tuning::BRIEF_FACTORING, || {
        factor(p).factors.iter().map(|(own, _)| own.clone()).collect()
    });
    found.unwrap_or_else(|| vec![p.normalized()])
}
