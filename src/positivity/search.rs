//! Brings a problem into homogeneous form, and shares the work out between the methods.

use super::Argument;
use super::coordinates::{Basis, Grading, homogenized, integral};
use super::differences::by_differences;
use super::holder::by_holder;
use super::problem::{Aim, Problem, by_terms};
use super::radicals::by_conjugates;
use super::simpler::Work;
use super::squares::Multiplier::{Fixed, Free, Strict};
use super::squares::by_squares;
use crate::budget::{self, tuning};

/// Refutes the denial of the claim.
pub fn prove(problem: Problem) -> Option<Argument> {
    let depth = Some(problem.depth + 1).filter(|&depth| depth <= tuning::REDUCTIONS)?;
    let mut work = Work::from(Problem { depth, ..problem });
    loop {
        if work.problem.facts.is_contradictory() {
            return work.finish(|_| Some(Argument::Evident));
        } else if let Some(evident) = by_terms(&work.problem.facts, &work.problem.claim) {
            return work.finish(|_| Some(evident));
        }
        work.problem.drop_idle();
        work.sign_radicals();
        if work.solve_one().is_none() {
            let before = work.problem.clone();
            work.cancel();
            if work.problem.claim == before.claim && work.problem.equations() == before.equations()
            {
                return work.finish(normalize);
            }
        }
    }
}

fn normalize(problem: Problem) -> Option<Argument> {
    if let Some(evident) = by_terms(&problem.facts, &problem.claim) {
        return Some(evident);
    }
    if let Some(radical) = problem.radicals().iter().find(|own| !own.lead.is_constant()) {
        return integral(problem, radical);
    }
    let grading = Grading::of(&problem)?;
    if grading.lack(&problem) > 0 {
        return homogenized(&problem, &grading);
    }
    match Basis::of_cone(&problem) {
        Some(basis) => Some(basis.pulled_back(&prove(basis.image(&problem, &grading))?)),
        None => {
            problem.sampled().allow(&problem.claim.poly).then(|| compete(&problem, &grading))?
        }
    }
}

/// Solves an equation although that spoils a symmetry.
fn by_elimination(problem: &Problem) -> Option<Argument> {
    let plain = problem.plain_vars();
    problem
        .equations()
        .iter()
        .find_map(|equation| {
            let x =
                equation.vars().rev().find(|&x| equation.degree(x) == 1 && plain.contains(&x))?;
            let mut work = Work::from(problem.clone());
            work.eliminate(x, equation).map(|()| work)
        })?
        .finish(prove)
}

/// Each method gets the same allowance, and those that use it up get a larger one in the next round.
/// Within a round, those come first whose arguments are the easiest to read.
fn compete(problem: &Problem, grading: &Grading) -> Option<Argument> {
    let hypotheses = &problem.hypotheses();
    let squares = |multiplier| move || by_squares(problem, hypotheses, grading, multiplier);
    let in_case = |case: &Problem| by_squares(case, &case.hypotheses(), grading, Fixed(0));
    let is_polynomial = problem.equations().is_empty();
    let methods: [&dyn Fn() -> Option<Argument>; _] = [
        &squares(Fixed(0)),
        &squares(Fixed(1)),
        &|| {
            is_polynomial
                .then(|| by_differences(problem, grading, tuning::DIFFERENCE_DEPTH, &|_| None))?
        },
        &|| by_holder(problem, hypotheses),
        &|| by_conjugates(problem),
        &|| by_elimination(problem),
        &squares(Free(1)),
        &|| is_polynomial.then(|| by_differences(problem, grading, 1, &in_case))?,
        &squares(Strict(1)),
        &squares(Free(2)),
        &squares(Strict(2)),
        &squares(Free(3)),
    ];
    let (mut open, mut allowance) = (
        methods.to_vec(),
        if problem.aim == Aim::Readable {
            tuning::READABLE_IDENTITY
        } else {
            tuning::FIRST_IDENTITY
        },
    );
    while !open.is_empty() {
        for method in std::mem::take(&mut open) {
            match budget::limited(allowance, method) {
                Some(None) => {}
                None => open.push(method),
                Some(found) => return found,
            }
        }
        allowance = allowance.saturating_mul(tuning::IDENTITY_GROWTH);
    }
    None
}
