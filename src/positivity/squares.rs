//! Sums of squares, with products of the hypotheses as multipliers (Parrilo, 2003). The problem is homogeneous.

use super::coordinates::{Grading, UNIT};
use super::gram::{Block, decompose};
use super::ideal::{Reducer, balanced, divisor};
use super::problem::{Aim, Lemmas, Problem, by_terms};
use super::symmetry::{Group, permuted};
use super::thinning::thinned;
use super::{Argument, Fact, Summand};
use crate::algebra::{Monomial, Poly, Rat, Signs, Var};
use crate::budget::tick;

/// What the claim is multiplied by.
#[derive(Clone, Copy, Debug)]
pub enum Multiplier {
    /// This power of the sum of the variables, or of their squares.
    Fixed(u32),
    /// That, plus squares that are to be found.
    Free(u32),
    /// This power of the last variable, if that is positive, plus such squares. It may vanish at infinity.
    Strict(u32),
}

/// The monomials of this weight in `vars`, but for those that an equation reduces.
pub fn monomials(
    vars: &[Var],
    weight: u32,
    grading: &Grading,
    equations: &[Poly],
) -> Vec<Monomial> {
    let Some((&x, others)) = vars.split_last() else {
        return Vec::from_iter((weight == 0).then(Monomial::default));
    };
    let powers = (0..).map(|n| (n * grading.of_var(x), Monomial::power(x, n)));
    let powers =
        powers.take_while(|(own, power)| *own <= weight && divisor(equations, power).is_none());
    let all = powers.flat_map(|(own, power)| {
        monomials(others, weight - own, grading, equations)
            .into_iter()
            .map(move |m| m.times(&power))
    });
    all.inspect(|_| tick(10)).filter(|m| divisor(equations, m).is_none()).collect()
}

/// A form that is positive except at the origin, with the variables that it has.
fn unit(problem: &Problem) -> Poly {
    let vars = problem.plain_vars();
    let sum = |n| vars.iter().fold(Poly::zero(), |sum, &x| sum + Poly::var(x).pow(n));
    sum(if vars.iter().all(|&x| problem.is_nonnegative(x)) { 1 } else { 2 })
}

/// Refutes `unit ≤ 0`: then all variables vanish, and so does the claim.
fn off_origin(problem: &Problem, unit: &Poly) -> Option<Argument> {
    let positive = Fact::new(unit.clone(), Signs::GT);
    by_terms(&problem.facts, &positive).or_else(|| {
        let (mut scope, mut lemmas) = (problem.facts.with(&positive.negated()), Lemmas::default());
        let sources = problem
            .plain_vars()
            .into_iter()
            .map(|x| (x, unit.clone()))
            .chain(problem.radicals().into_iter().map(|own| (own.x, own.equation)));
        for (x, source) in sources {
            let identity: Vec<Summand> =
                Summand::terms(&source).chain([Summand::new(-1, [&source])]).collect();
            let zero = Fact::new(Poly::var(x), Signs::EQ);
            if scope.with(&zero.negated()).contradicts(&identity) {
                scope.assume(&zero);
                lemmas.add(zero, Argument::Identity(identity));
            }
        }
        by_terms(&scope, &problem.claim).map(|last| lemmas.then(last))
    })
}

/// Products of distinct signed variables and of hypotheses, up to this weight.
fn products(
    problem: &Problem,
    hypotheses: &[Fact],
    grading: &Grading,
    most: u32,
) -> Vec<(u32, Vec<Poly>)> {
    let mut all = vec![(0, Vec::new())];
    let mut extend = |p: &Poly, fits: &dyn Fn(&[Poly]) -> bool| {
        let longer =
            all.iter().filter(|(own, factors)| own + grading.top(p) <= most && fits(factors));
        let longer: Vec<_> = longer
            .map(|(own, factors)| {
                (own + grading.top(p), [factors, std::slice::from_ref(p)].concat())
            })
            .collect();
        tick(10 * longer.len() as u64);
        all.extend(longer);
    };
    hypotheses.iter().for_each(|fact| extend(&fact.poly, &|factors| factors.len() < 2));
    problem
        .vars()
        .into_iter()
        .filter(|&x| problem.is_nonnegative(x))
        .for_each(|x| extend(&Poly::var(x), &|_| true));
    all
}

/// The variables that all terms of `p` have become factors of their own, whose signs are known.
fn squared(start: &Summand, weight: &Rat, p: &Poly) -> Summand {
    let common = p.monomial_content();
    let rest = Summand { weight: weight.clone(), ..start.clone() }
        .times(&p.exact_quotient(&Poly::term(1.into(), common.clone())), 2);
    common.powers().fold(rest, |product, (x, n)| product.times(&Poly::var(x), 2 * n))
}

pub fn by_squares(
    problem: &Problem,
    hypotheses: &[Fact],
    grading: &Grading,
    multiplier: Multiplier,
) -> Option<Argument> {
    let (Multiplier::Fixed(power) | Multiplier::Free(power) | Multiplier::Strict(power)) =
        multiplier;
    let last = || {
        problem.vars().into_iter().rev().find(|&x| {
            problem.facts.signs_of_var(x) == Signs::GT
                && grading.of_var(x) == UNIT
                && problem.equations().iter().all(|own| own.mentions(x))
        })
    };
    let unit =
        if let Multiplier::Strict(_) = multiplier { Poly::var(last()?) } else { unit(problem) };
    let (denial, equations) = (-&problem.claim.poly, problem.equations());
    let origin = if power == 0 { Argument::Evident } else { off_origin(problem, &unit)? };
    let vars = problem.vars();
    let group = Group::of(problem, hypotheses, &[&denial, &unit]);
    let extra = power * grading.top(&unit);
    let mut blocks =
        vec![Block { multiplier: &denial * unit.pow(power), basis: vec![Poly::one()] }];
    let mut summands = vec![Summand::new(1, [&denial]).times(&unit, power)];
    let is_free = !matches!(multiplier, Multiplier::Fixed(_));
    for (weight, first) in [(extra + grading.top(&denial), Poly::one())]
        .into_iter()
        .chain(is_free.then(|| (extra, denial.clone())))
    {
        for (own, factors) in products(problem, hypotheses, grading, weight)
            .into_iter()
            .filter(|(own, _)| (weight - own) % 2 == 0)
        {
            let product = factors.iter().fold(Poly::one(), |product, p| product * p);
            let mut basis: Vec<Poly> = monomials(&vars, (weight - own) / 2, grading, &equations)
                .into_iter()
                .map(|m| Poly::term(1.into(), m))
                .collect();
            // The last square of a block is of its last monomial alone, which can make a claim strict.
            basis.sort_by_key(|p| {
                p.vars().all(|x| problem.facts.signs_of_var(x).implies(Signs::NE))
            });
            if !basis.is_empty() && group.is_least(&product) {
                blocks.push(Block { multiplier: product * &first, basis });
                summands.push(Summand::new(1, factors.iter().chain([&first])));
            }
        }
    }

    let mut reducer = Reducer::new(&equations, &group);
    let found = decompose(blocks, &mut reducer)?;
    // The squares that make a claim strict might go.
    let is_thinned = problem.aim == Aim::Readable && problem.claim.signs == Signs::GE;
    let found = if is_thinned { thinned(found, &mut reducer) } else { found.squares };
    let each = summands
        .iter()
        .zip(&found)
        .flat_map(|(start, squares)| squares.iter().map(|(weight, p)| squared(start, weight, p)));
    let mut identity = Summand::collected(each.flat_map(|own| {
        Vec::from_iter(group.members().iter().map(|map| own.mapped(|p| permuted(p, map))))
    }));
    if !equations.is_empty() {
        identity = Some(balanced(identity, &equations)).filter(|(_, rest)| rest.is_zero())?.0;
    }
    let positive = Fact::new(unit.pow(power.min(1)), Signs::GT);
    let is_valid =
        problem.facts.with(&positive).with(&problem.claim.negated()).contradicts(&identity);
    is_valid.then(|| Argument::cases(positive, origin, Argument::Identity(identity)))
}
