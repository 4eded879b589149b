//! The permutations of the variables that leave a problem as it is.

use rustc_hash::FxHashMap;

use super::problem::Problem;
use super::{Fact, Scope};
use crate::algebra::{Monomial, Poly, Signs, Var};
use crate::budget::tick;

/// Of more variables, only the rotations are tried.
const ALL_PERMUTED: usize = 5;

pub type Permutation = FxHashMap<Var, Var>;

pub struct Group(Vec<Permutation>);

pub fn permuted(p: &Poly, permutation: &Permutation) -> Poly {
    p.renamed(|x| permutation.get(&x).copied().unwrap_or(x))
}

fn permutations(vars: &[Var]) -> Vec<Vec<Var>> {
    if vars.len() > ALL_PERMUTED {
        return (0..vars.len()).map(|i| [&vars[i..], &vars[..i]].concat()).collect();
    }
    let inserted = |x: Var, shorter: Vec<Var>| {
        (0..=shorter.len()).map(move |i| [&shorter[..i], &[x], &shorter[i..]].concat())
    };
    vars.iter().fold(vec![Vec::new()], |all, &x| {
        all.into_iter().flat_map(|own| inserted(x, own)).collect()
    })
}

impl Group {
    pub fn trivial() -> Group {
        Group(vec![Permutation::default()])
    }

    /// It keeps each of `fixed`, and permutes the signs, the hypotheses and the equations with their leading monomials. A
    /// radical goes where its equation does.
    pub fn of(problem: &Problem, hypotheses: &[Fact], fixed: &[&Poly]) -> Group {
        let basic = problem
            .facts
            .facts()
            .iter()
            .filter(|fact| fact.poly.as_var().is_some() || fact.signs == Signs::EQ);
        let weak = basic
            .chain(hypotheses)
            .map(|fact| Fact::new(fact.poly.clone(), fact.signs | Signs::EQ));
        let facts: Scope = weak.filter(|fact| fact.signs != Signs::ANY).collect();
        let (radicals, plain) = (problem.radicals(), problem.plain_vars());
        let leads: Vec<Poly> = problem
            .equations()
            .iter()
            .map(|own| Poly::term(1.into(), own.terms()[0].monomial.clone()))
            .collect();
        let symmetry = |images: Vec<Var>| {
            let mut map: Permutation = plain.iter().copied().zip(images).collect();
            for radical in &radicals {
                let equation = permuted(&radical.equation, &map);
                let is_image = |y: Var| {
                    !map.values().any(|&own| own == y)
                        && radicals.iter().any(|own| {
                            own.x == y
                                && own.equation
                                    == equation
                                        .renamed(|z| if z == radical.x { y } else { z })
                                        .normalized()
                        })
                };
                map.insert(radical.x, radicals.iter().map(|own| own.x).find(|&y| is_image(y))?);
            }
            let holds = |fact: &Fact| {
                facts.truth(&Fact::new(permuted(&fact.poly, &map), fact.signs)) == Some(true)
            };
            let keeps = facts.facts().iter().all(holds)
                && leads.iter().all(|lead| leads.contains(&permuted(lead, &map)));
            (keeps && fixed.iter().all(|&p| permuted(p, &map) == *p)).then_some(map)
        };
        Some(Group(permutations(&plain).into_iter().filter_map(symmetry).collect()))
            .filter(|group| !group.0.is_empty())
            .unwrap_or_else(Group::trivial)
    }

    pub fn members(&self) -> &[Permutation] {
        &self.0
    }

    /// The least monomial of its orbit.
    pub fn least(&self, monomial: &Monomial) -> Monomial {
        tick(10 * self.0.len() as u64);
        let image = |map: &Permutation| {
            Monomial::from_powers(
                monomial.powers().map(|(x, n)| (map.get(&x).copied().unwrap_or(x), n)),
            )
        };
        self.0.iter().map(image).min().unwrap_or_default()
    }

    pub fn is_least(&self, p: &Poly) -> bool {
        self.0.iter().all(|map| permuted(p, map) >= *p)
    }
}
