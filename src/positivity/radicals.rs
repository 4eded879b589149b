//! Takes a radical out of a claim, by its conjugates. Samples tell which side conditions to prove.

use num_integer::Integer;

use super::ideal::balanced;
use super::problem::{Problem, Radical};
use super::search::prove;
use super::simpler::Work;
use super::{Argument, Fact, Summand};
use crate::algebra::{Poly, Sign, Signs};

impl Work {
    /// Goes on with the remainder of `−Σ summands`. They are not negative if the claim fails, and one is positive.
    pub fn reduce_by(&mut self, summands: Vec<Summand>, equations: &[Poly]) {
        let (identity, rest) = balanced(summands, equations);
        self.reduce_to(Fact::new(-rest, self.problem.claim.signs), identity);
    }
}

pub fn by_conjugates(problem: &Problem) -> Option<Argument> {
    let radicals = problem.radicals();
    let Radical { x, degree, equation, .. } =
        radicals.iter().rev().find(|own| problem.claim.poly.mentions(own.x))?;
    let equations: Vec<Poly> = radicals.iter().rev().map(|own| own.equation.clone()).collect();
    let mut work = Work::from(Some(problem.clone()).filter(|own| own.claim.signs == Signs::GE)?);
    if problem.claim.poly.degree(*x) >= *degree {
        work.reduce_by(
            vec![Summand::new(-1, [&problem.claim.poly])],
            std::slice::from_ref(equation),
        );
        return work.finish(prove);
    }
    let (p, stride) = (&problem.claim.poly, problem.claim.poly.stride(*x).gcd(degree));
    let part = |keeps: &dyn Fn(u32) -> bool| {
        Poly::from_sorted(
            p.terms()
                .iter()
                .filter(|term| keeps(term.monomial.degree(*x) / stride))
                .cloned()
                .collect(),
        )
    };
    match degree / stride {
        3 if part(&|n| n == 1).is_zero() || part(&|n| n == 2).is_zero() => {
            // 4(a³ + y³) = p³ + 3p(a − y)², where p = a + y.
            let difference = part(&|n| n == 0) - part(&|n| n > 0);
            work.reduce_by(
                vec![Summand::new(-1, []).times(p, 3), Summand::new(-3, [p]).times(&difference, 2)],
                &equations,
            );
        }
        order if order % 2 == 0 && (stride % 2 == 0 || problem.is_nonnegative(*x)) => {
            let power = Poly::var(*x).pow(stride);
            let (a, b) = (part(&|n| n % 2 == 0), part(&|n| n % 2 == 1).exact_quotient(&power));
            let (samples, conjugate) = (problem.sampled(), &a - &b * &power);
            let root = |weight: i32| Summand::new(weight, [&b]).times(&Poly::var(*x), stride);
            match (samples.sign(&a), samples.sign(&b)) {
                (Some(Sign::Positive), Some(Sign::Positive)) => {
                    work.establish(Fact::new(a.clone(), Signs::GE))?;
                    work.establish(Fact::new(b.clone(), Signs::GE))?;
                    return work.finish(|_| {
                        Some(Argument::Identity(vec![
                            Summand::new(1, [&a]),
                            root(1),
                            Summand::new(-1, [p]),
                        ]))
                    });
                }
                // a² − (b·x)² = 2a·p − p², and its opposite is 2b·x·p − p².
                (Some(Sign::Positive), _) if samples.allow(&conjugate) => {
                    work.establish(Fact::new(a.clone(), Signs::GE))?;
                    work.reduce_by(
                        vec![Summand::new(-2, [&a, p]), Summand::new(1, []).times(p, 2)],
                        &equations,
                    );
                }
                (_, Some(Sign::Positive)) if samples.allow(&-conjugate) => {
                    work.establish(Fact::new(b.clone(), Signs::GE))?;
                    work.reduce_by(
                        vec![root(-2).times(p, 1), Summand::new(1, []).times(p, 2)],
                        &equations,
                    );
                }
                (of_a, of_b) => {
                    let fact = Fact::new(
                        if of_b.is_none() { b } else { of_a.is_none().then_some(a)? },
                        Signs::GE,
                    );
                    problem.facts.truth(&fact).is_none().then_some(())?;
                    let fails = prove(problem.with(&fact.negated()))?;
                    return Some(Argument::cases(fact.clone(), fails, prove(problem.with(&fact))?));
                }
            }
        }
        _ => return None,
    }
    work.finish(prove)
}
