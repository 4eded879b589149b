//! Proposes coefficients that make some inequalities hold everywhere, such as those of a Lyapunov function
//! or of a barrier. Where the coefficients occur linearly, they are just further unknowns of a programme.

use num_traits::Zero;

use super::coordinates::{Grading, UNIT};
use super::gram::{Block, Squares, decompose};
use super::ideal::Reducer;
use super::squares::monomials;
use super::symmetry::Group;
use super::{Fact, Scope, Values};
use crate::algebra::{Int, Poly, Rat, Signs, Var};
use crate::budget::tuning;
use crate::logic::{Formula, case_count, dnf};

/// `claim ≥ 0` is wanted wherever the hypotheses are not negative; or `claim = 0`, if there are none, not even 1.
#[derive(PartialEq)]
struct Condition {
    claim: Poly,
    hypotheses: Vec<Poly>,
}

/// A hypothesis with unknowns, as in `B = 0 → B′ < 0`, gets the number `rate` for its multiplier.
fn condition(case: &Formula, unknowns: &[Var], rate: i32) -> Option<Condition> {
    let scope = Scope::of(case);
    let (mut open, known): (Vec<Fact>, Vec<Fact>) = scope
        .facts()
        .iter()
        .map(Fact::upwards)
        .partition(|fact| unknowns.iter().any(|&c| fact.poly.mentions(c)));
    open.sort_by_key(|fact| {
        (fact.signs != Signs::EQ, fact.poly.total_degree(), fact.poly.terms().len())
    });
    let denial = open.pop().filter(|fact| fact.signs != Signs::EQ)?;
    let claim = open.iter().fold(-&denial.poly, |sum, fact| {
        sum - fact.poly.scaled(&if fact.signs == Signs::EQ { rate } else { rate.abs() }.into())
    });
    let halves = |fact: Fact| {
        [
            (fact.signs != Signs::NE).then(|| fact.poly.clone()),
            (fact.signs == Signs::EQ).then(|| -fact.poly),
        ]
    };
    let hypotheses = known
        .into_iter()
        .flat_map(halves)
        .flatten()
        .chain([Poly::one()])
        .filter(|_| denial.signs != Signs::NE)
        .collect();
    let is_linear = claim
        .terms()
        .iter()
        .all(|term| unknowns.iter().map(|&c| term.monomial.degree(c)).sum::<u32>() <= 1);
    is_linear.then_some(Condition { claim, hypotheses })
}

/// Values of `unknowns` at which `denial` seems to have no solution. It has no quantifier.
pub fn propose(denial: &Formula, unknowns: &[Var]) -> impl Iterator<Item = Values> {
    let cases = (case_count(denial) <= tuning::TEMPLATE_CASES).then(|| dnf(denial));
    let mut tried = Vec::new();
    [0, 1].into_iter().flat_map(|extra| [0, 1, -1].map(|rate| (extra, rate))).filter_map(
        move |(extra, rate)| {
            let mut all: Vec<Condition> = cases
                .as_ref()?
                .disjuncts()
                .iter()
                .map(|case| condition(case, unknowns, rate))
                .collect::<Option<_>>()?;
            all.dedup();
            let key = (extra, Vec::from_iter(all.iter().map(|own| own.claim.clone())));
            (!tried.contains(&key)).then(|| tried.push(key))?;
            solve(&all, unknowns, extra)
        },
    )
}

/// Condition k is multiplied by the k-th power of a spare variable, which makes one identity of them all.
/// An unknown is the difference of two squares.
fn solve(conditions: &[Condition], unknowns: &[Var], extra: u32) -> Option<Values> {
    let marked = |k: usize, p: &Poly| p * Poly::var(Var::SPARE).pow(k as u32);
    let whole = conditions
        .iter()
        .enumerate()
        .fold(Poly::zero(), |sum, (k, own)| sum - marked(k, &own.claim));
    let number = |multiplier| Block { multiplier, basis: vec![Poly::one()] };
    let mut blocks =
        vec![number(unknowns.iter().fold(whole.clone(), |rest, &c| rest.coefficient(c, 0)))];
    blocks.extend(
        unknowns
            .iter()
            .flat_map(|&c| [whole.coefficient(c, 1), -whole.coefficient(c, 1)])
            .map(number),
    );
    for (k, Condition { claim, hypotheses }) in conditions.iter().enumerate() {
        let mut vars: Vec<Var> = hypotheses
            .iter()
            .chain([claim])
            .flat_map(Poly::vars)
            .filter(|x| !unknowns.contains(x))
            .collect();
        vars.sort();
        vars.dedup();
        let terms = hypotheses.iter().chain([claim]).flat_map(Poly::terms);
        let degree = terms
            .map(|term| vars.iter().map(|&x| term.monomial.degree(x)).sum::<u32>())
            .max()?
            .next_multiple_of(2)
            + 2 * extra;
        for hypothesis in hypotheses {
            let basis = (0..=(degree - hypothesis.total_degree()) / 2)
                .flat_map(|n| monomials(&vars, n * UNIT, &Grading::default(), &[]));
            blocks.push(Block {
                multiplier: marked(k, hypothesis),
                basis: basis.map(|m| Poly::term(Int::ONE, m)).collect(),
            });
        }
    }
    let found = decompose(blocks, &mut Reducer::new(&[], &Group::trivial()))?.squares;
    let value = |squares: &Squares| {
        squares.iter().fold(Rat::zero(), |sum, (weight, p)| sum + weight * p.constant_term().pow(2))
    };
    Some(
        unknowns
            .iter()
            .zip(found[1..].chunks(2))
            .map(|(&c, pair)| (c, (value(&pair[0]) - value(&pair[1])) / value(&found[0])))
            .collect(),
    )
}
