//! One inequality, under a conjunction of facts.

use super::numeric::{Coordinates, NOISE, Region};
use super::{Argument, Fact, Scope, Summand};
use crate::algebra::{Poly, Sign, Signs, Var};

const SAMPLES: usize = 16;

/// An argument for it may use the facts and the denial of the claim.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    pub facts: Scope,
    /// With `>` or `≥`.
    pub claim: Fact,
    pub aim: Aim,
    /// How many problems it is a part of.
    pub depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aim {
    Quick,
    /// Few and simple squares are worth more work.
    Readable,
}

/// `x` is the main variable of `equation`, which is `lead·x^degree + rest`.
#[derive(Clone, Debug)]
pub struct Radical {
    pub x: Var,
    pub degree: u32,
    pub lead: Poly,
    pub rest: Poly,
    pub equation: Poly,
}

/// Facts, each with the refutation of its denial by those before it.
#[derive(Default)]
pub struct Lemmas(Vec<(Fact, Argument)>);

impl Lemmas {
    pub fn add(&mut self, fact: Fact, refutation: Argument) {
        self.0.push((fact, refutation));
    }

    pub fn then(self, last: Argument) -> Argument {
        self.0.into_iter().rfold(last, |holds, (fact, fails)| Argument::cases(fact, fails, holds))
    }
}

impl Radical {
    /// An equation that treats its main variable like another does not define it.
    pub fn of(equation: &Poly) -> Option<Radical> {
        let x = equation.main_var()?;
        let (degree, rest) = (equation.degree(x), equation.reductum(x));
        let is_twin = |y| {
            y != x
                && equation.renamed(|z| {
                    if z == x {
                        y
                    } else if z == y {
                        x
                    } else {
                        z
                    }
                }) == *equation
        };
        (!rest.mentions(x) && !equation.vars().any(is_twin)).then(|| Radical {
            x,
            degree,
            lead: equation.leading_coefficient(x),
            rest,
            equation: equation.clone(),
        })
    }
}

/// Refutes the denial of `fact` by the signs of its terms.
pub fn by_terms(facts: &Scope, fact: &Fact) -> Option<Argument> {
    if facts.truth(fact) == Some(true) {
        return Some(Argument::Evident);
    }
    let summands: Vec<Summand> =
        Summand::terms(&fact.poly).chain([Summand::new(-1, [&fact.poly])]).collect();
    facts.with(&fact.negated()).contradicts(&summands).then_some(Argument::Identity(summands))
}

impl Problem {
    pub fn claiming(&self, poly: Poly, signs: Signs) -> Problem {
        Problem { facts: self.facts.clone(), claim: Fact::new(poly, signs).upwards(), ..*self }
    }

    pub fn with(&self, fact: &Fact) -> Problem {
        Problem { facts: self.facts.with(fact), claim: self.claim.clone(), ..*self }
    }

    pub fn mapped(&self, map: impl Fn(&Poly) -> Poly) -> Problem {
        let image = |fact: &Fact| Fact::new(map(&fact.poly).primitive(), fact.signs);
        Problem {
            facts: self.facts.facts().iter().map(image).collect(),
            claim: image(&self.claim),
            ..*self
        }
    }

    pub fn polys(&self) -> impl Iterator<Item = &Poly> {
        self.facts.facts().iter().chain([&self.claim]).map(|fact| &fact.poly)
    }

    pub fn vars(&self) -> Vec<Var> {
        let mut all: Vec<Var> = self.polys().flat_map(Poly::vars).collect();
        all.sort();
        all.dedup();
        all
    }

    pub fn equations(&self) -> Vec<Poly> {
        self.facts
            .facts()
            .iter()
            .filter(|fact| fact.signs == Signs::EQ)
            .map(|fact| fact.poly.clone())
            .collect()
    }

    /// From the innermost outwards.
    pub fn radicals(&self) -> Vec<Radical> {
        let mut all: Vec<Radical> =
            self.equations().iter().filter_map(Radical::of).filter(|own| own.degree > 1).collect();
        all.sort_by_key(|own| (own.x, own.equation.terms().len()));
        all.dedup_by_key(|own| own.x);
        all
    }

    /// Those that are no radicals.
    pub fn plain_vars(&self) -> Vec<Var> {
        let radicals = self.radicals();
        self.vars().into_iter().filter(|&x| radicals.iter().all(|own| own.x != x)).collect()
    }

    pub fn is_nonnegative(&self, x: Var) -> bool {
        self.facts.signs_of_var(x).implies(Signs::GE)
    }

    /// The inequalities that do not just seem to follow from the equations and the signs of the variables, as `> 0` or `≥ 0`.
    pub fn hypotheses(&self) -> Vec<Fact> {
        let signs: Scope = self
            .facts
            .facts()
            .iter()
            .filter(|fact| fact.poly.as_var().is_some())
            .cloned()
            .collect();
        let definite = self
            .facts
            .facts()
            .iter()
            .filter(|fact| fact.poly.as_var().is_some() || fact.signs == Signs::EQ);
        let orthant = Region::new(self.vars(), &definite.cloned().collect());
        let points = std::cell::LazyCell::new(|| orthant.samples(5 * SAMPLES));
        let may_fail = |fact: &Fact| {
            let is_evident = by_terms(&signs, &Fact::new(fact.poly.clone(), Signs::GE)).is_some();
            !is_evident && points.iter().any(|at| orthant.value(&fact.poly, at) < -NOISE)
        };
        self.facts
            .facts()
            .iter()
            .filter(|fact| fact.is_inequality())
            .map(Fact::upwards)
            .filter(may_fail)
            .collect()
    }

    /// Leaves out the variables that are only defined, or have only a sign.
    pub fn drop_idle(&mut self) {
        for x in self.vars().into_iter().rev() {
            let about = || {
                self.facts
                    .facts()
                    .iter()
                    .filter(|fact| fact.poly.mentions(x) && fact.poly.as_var().is_none())
            };
            let is_definition = |fact: &Fact| {
                let is_quotient =
                    fact.poly.degree(x) == 1 && self.facts.signs_of_var(x) == Signs::ANY;
                fact.poly.main_var() == Some(x)
                    && (is_quotient || Radical::of(&fact.poly).is_some_and(|own| own.degree > 1))
            };
            let mut equations = about().filter(|fact| fact.signs == Signs::EQ);
            let is_idle = equations.next().is_none_or(is_definition)
                && equations.next().is_none()
                && about().all(|fact| !fact.is_inequality() || self.is_implied(fact));
            if is_idle && !self.claim.poly.mentions(x) {
                self.facts.retain(|fact| !fact.poly.mentions(x));
            }
        }
    }

    /// By the signs of its variables.
    fn is_implied(&self, fact: &Fact) -> bool {
        let signs =
            self.facts.facts().iter().filter(|own| own.poly.as_var().is_some()).cloned().collect();
        by_terms(&signs, fact).is_some()
    }

    pub fn sampled(&self) -> Samples {
        let region = Region::new(self.vars(), &self.facts);
        Samples { points: region.samples(SAMPLES), region }
    }
}

pub struct Samples {
    pub region: Region,
    pub points: Vec<Coordinates>,
}

impl Samples {
    /// Whether `p ≥ 0` holds at the samples, and downhill from the worst of them.
    pub fn allow(&self, p: &Poly) -> bool {
        let mut values: Vec<(f64, &Coordinates)> =
            self.points.iter().map(|at| (self.region.value(p, at), at)).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        let stays = |(_, at): &(f64, &Coordinates)| {
            self.region.lowest(p, at.to_vec()).is_none_or(|(value, _)| value > -1e3 * NOISE)
        };
        values.first().is_none_or(|(least, _)| *least > -NOISE) && values.iter().take(2).all(stays)
    }

    /// The sign that `p` seems to keep, but for zeros.
    pub fn sign(&self, p: &Poly) -> Option<Sign> {
        [(Sign::Positive, p.clone()), (Sign::Negative, -p)]
            .into_iter()
            .find(|(_, own)| self.allow(own))
            .map(|(sign, _)| sign)
    }
}
