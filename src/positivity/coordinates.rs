//! Changes of variables. An argument in the new ones is pulled back to the old.

use num_integer::Integer;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::argument::substituted;
use super::problem::{Problem, Radical};
use super::search::prove;
use super::simpler::Work;
use super::{Argument, Fact};
use crate::algebra::{Int, Monomial, Poly, Signs, Var, kernel};

/// The weight of a plain variable. That of a square, cube or fourth root of one is whole too.
pub const UNIT: u32 = 12;
/// Among more linear facts, no coordinates are looked for.
const MAX_FACETS: usize = 12;

/// Weights under which the equation of each radical can be homogeneous.
#[derive(Default)]
pub struct Grading(FxHashMap<Var, u32>);

impl Grading {
    pub fn of(problem: &Problem) -> Option<Grading> {
        let mut grading = Grading(FxHashMap::default());
        for Radical { x, degree, lead, rest, .. } in problem.radicals() {
            let (weight, left) =
                grading.top(&rest).checked_sub(grading.top(&lead))?.div_rem(&degree);
            grading.0.insert(x, Some(weight).filter(|_| left == 0)?);
        }
        Some(grading)
    }

    pub fn of_var(&self, x: Var) -> u32 {
        self.0.get(&x).copied().unwrap_or(UNIT)
    }

    pub fn weight(&self, monomial: &Monomial) -> u32 {
        monomial.powers().map(|(x, n)| n * self.of_var(x)).sum()
    }

    pub fn top(&self, p: &Poly) -> u32 {
        p.terms().iter().map(|term| self.weight(&term.monomial)).max().unwrap_or(0)
    }

    /// The greatest common divisor of what the terms lack. It is 0 if the problem is homogeneous.
    pub fn lack(&self, problem: &Problem) -> u32 {
        let of_poly = |p: &Poly| {
            let top = self.top(p);
            p.terms().iter().fold(0, |gcd: u32, term| gcd.gcd(&(top - self.weight(&term.monomial))))
        };
        problem.polys().map(of_poly).fold(0, |gcd, own| gcd.gcd(&own))
    }
}

/// With a new variable `t` for 1, and a root of it if weights are not whole. They stand between the plain
/// variables and the radicals, so that an equation such as `a + b = 1` defines `t`.
pub fn homogenized(problem: &Problem, grading: &Grading) -> Option<Argument> {
    let (plain, step) = (problem.plain_vars(), grading.lack(problem).gcd(&UNIT));
    let old: Vec<Option<Var>> = plain
        .iter()
        .map(|&x| Some(x))
        .chain([None, None])
        .chain(problem.radicals().iter().map(|own| Some(own.x)))
        .collect();
    let new = |x| Var::new(old.iter().position(|&own| own == Some(x)).unwrap_or_default());
    let (t, root) = (Var::new(plain.len()), Var::new(plain.len() + 1));
    let mut image = problem.mapped(|p| {
        let top = grading.top(p);
        p.map_monomials(|m| {
            let (whole, part) = (top - grading.weight(m)).div_rem(&UNIT);
            Monomial::from_powers(
                m.powers().map(|(x, n)| (new(x), n)).chain([(t, whole), (root, part / step)]),
            )
        })
    });
    image.facts.assume(&Fact::new(Poly::var(t), Signs::GT));
    if step < UNIT {
        image.facts.assume(&Fact::new(Poly::var(root), Signs::GT));
        image.facts.assume(&Fact::new(Poly::var(root).pow(UNIT / step) - Poly::var(t), Signs::EQ));
    }
    // A radical that has become part of an ordinary equation could make this go on for ever.
    Grading::of(&image).filter(|own| own.lack(&image) == 0)?;
    Some(
        prove(image)?
            .pulled_back(&|x| old.get(x.index()).copied().flatten().map_or(Poly::one(), Poly::var)),
    )
}

/// `√(n/d)` gives way to `d·√(n/d)`, which is the root of a polynomial.
pub fn integral(problem: Problem, Radical { x, lead, .. }: &Radical) -> Option<Argument> {
    let (y, mut work) = (Var::new(problem.vars().last()?.index() + 1), Work::from(problem));
    let scaled = Poly::var(*x)
        * lead.scaled(
            &work
                .sign(lead, Some(*x))
                .map(|sign| if sign == crate::algebra::Sign::Negative { -1 } else { 1 })?
                .into(),
        );
    let definition = (Poly::var(y) - &scaled).normalized();
    work.problem.facts.assume(&Fact::new(definition.clone(), Signs::EQ));
    work.eliminate(*x, &definition)?;
    work.cancel();
    let argument = work.finish(|problem| {
        let problem = problem.mapped(|p| p.renamed(|z| if z == y { *x } else { z }));
        let is_done = problem.radicals().iter().all(|own| own.x != *x || own.lead.is_constant());
        Some(
            is_done
                .then(|| prove(problem))??
                .pulled_back(&|z| Poly::var(if z == *x { y } else { z })),
        )
    })?;
    Some(argument.pulled_back(&|z| if z == y { scaled.clone() } else { Poly::var(z) }))
}

/// Linear forms to serve as the variables.
pub struct Basis {
    forms: FxHashMap<Var, Poly>,
    /// Each old variable in the new ones, times `scale`.
    inverse: FxHashMap<Var, Poly>,
    scale: Int,
}

impl Basis {
    pub fn new(vars: &[Var], forms: &[Poly]) -> Option<Basis> {
        let relation = |&x: &Var| match &kernel([forms, &[Poly::var(x)]].concat())[..] {
            [only] if !only[forms.len()].is_zero() => Some(only.clone()),
            _ => None,
        };
        let relations: Vec<Vec<Int>> = vars.iter().map(relation).collect::<Option<_>>()?;
        let scale = relations.iter().fold(Int::ONE, |lcm, own| lcm.lcm(&own[forms.len()].abs()));
        let image = |own: &Vec<Int>| {
            vars.iter().zip(own).fold(Poly::zero(), |sum, (&y, c)| {
                sum - Poly::var(y).scaled(&(c * &scale / &own[forms.len()]))
            })
        };
        let inverse = vars.iter().copied().zip(relations.iter().map(image)).collect();
        Some(Basis {
            forms: vars.iter().copied().zip(forms.iter().cloned()).collect(),
            inverse,
            scale,
        })
    }

    /// The problem must be homogeneous, so that the scale does not matter.
    pub fn image(&self, problem: &Problem, grading: &Grading) -> Problem {
        let step = problem.vars().into_iter().fold(UNIT, |gcd, x| gcd.gcd(&grading.of_var(x)));
        let image = |x| match self.inverse.get(&x) {
            Some(own) => own.scaled(&self.scale.pow(UNIT / step - 1)),
            None => Poly::var(x).scaled(&self.scale.pow(grading.of_var(x) / step)),
        };
        problem.mapped(|p| substituted(p, &image))
    }

    pub fn pulled_back(&self, argument: &Argument) -> Argument {
        argument.pulled_back(&|x| self.forms.get(&x).cloned().unwrap_or(Poly::var(x)))
    }

    /// One in which fewer linear facts say more than the signs of the variables, as after Ravi's substitution.
    pub fn of_cone(problem: &Problem) -> Option<Basis> {
        let vars = problem.plain_vars();
        let is_linear = |p: &Poly| p.total_degree() == 1 && p.vars().all(|x| vars.contains(&x));
        let facts = problem
            .facts
            .facts()
            .iter()
            .filter(|fact| fact.is_inequality() && is_linear(&fact.poly));
        let signed: Vec<Poly> = facts.map(|fact| fact.upwards().poly).collect();
        let count = |basis: &Basis| {
            let is_signed = |y: Option<Var>| y.is_some_and(|y| signed.contains(&basis.forms[&y]));
            let is_evident = |p: &Poly| {
                substituted(p, &|x| basis.inverse[&x].clone()).terms().iter().all(|term| {
                    term.coefficient.is_positive()
                        && is_signed(term.monomial.powers().next().map(|(y, _)| y))
                })
            };
            signed.iter().filter(|p| !is_evident(p)).count()
        };
        let units: Vec<Poly> = vars.iter().map(|&x| Poly::var(x)).collect();
        let present = count(&Basis::new(&vars, &units)?);
        let is_evident = |p: &&Poly| {
            p.as_var().is_none()
                && p.terms().iter().all(|term| {
                    term.coefficient.is_positive()
                        && term.monomial.powers().all(|(x, _)| problem.is_nonnegative(x))
                })
        };
        let forms: Vec<&Poly> = signed
            .iter()
            .filter(|p| !is_evident(p))
            .chain(units.iter().filter(|p| !signed.contains(p)))
            .collect();
        let choices = (0..1_u32
            << Some(forms.len()).filter(|&n| n <= MAX_FACETS && present > 0)?)
            .filter(|mask| mask.count_ones() as usize == vars.len());
        let bases = choices.filter_map(|mask| {
            Basis::new(
                &vars,
                &Vec::from_iter(
                    (0..forms.len()).filter(|i| mask >> i & 1 == 1).map(|i| forms[i].clone()),
                ),
            )
        });
        bases
            .map(|basis| (count(&basis), basis))
            .filter(|(left, _)| *left < present)
            .min_by_key(|(left, _)| *left)
            .map(|(_, basis)| basis)
    }
}
