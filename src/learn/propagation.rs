//! A model of many equations with still more variables, as designs have them. One variable after another
//! gets a random value within its bounds, until the equations fix the rest. All values are exact. After
//! a failure, only the draws that led to it are made again (Moser and Tardos, 2010).

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{Attempt, Decider, Model, Verdict};
use crate::algebra::{Int, Point, Poly, Rat, Real, Sign, Signs, Var};
use crate::budget::{self, tick, tuning};
use crate::linear::Constraint;
use crate::logic::{Atom, Connective, Formula, Kind};

/// The variables whose draws something depends on.
type Causes = BTreeSet<Var>;

#[derive(Clone)]
struct Condition {
    poly: Poly,
    signs: Signs,
    causes: Causes,
}

pub struct Propagation {
    formula: Formula,
    atoms: Vec<Atom>,
    /// The seed of each variable's draw.
    seeds: FxHashMap<Var, u64>,
    /// How many variables the present seeds give a value, and the causes of their failure.
    last: (usize, Causes),
    tries: usize,
    rng: Rng,
}

/// Of a disjunction, the case with the fewest equations; it is left to chance if that has none.
fn generic_case(formula: &Formula) -> Vec<Atom> {
    tick(2);
    match formula.kind() {
        Kind::Atom(atom) => vec![atom.clone()],
        Kind::Junction(Connective::And, parts) => parts.iter().flat_map(generic_case).collect(),
        Kind::Junction(_, parts) => {
            let rank = |case: &Vec<Atom>| {
                (
                    equations(case).count(),
                    Reverse(equations(case).map(|p| p.terms().len()).sum::<usize>()),
                )
            };
            parts
                .iter()
                .map(generic_case)
                .min_by_key(rank)
                .filter(|case| rank(case).0 > 0)
                .unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

fn equations(atoms: &[Atom]) -> impl Iterator<Item = &Poly> {
    atoms.iter().filter(|atom| atom.signs() == Signs::EQ).map(Atom::poly)
}

/// Whether it has many equations, and still more variables.
pub fn is_underdetermined(formula: &Formula) -> bool {
    if formula.size() < tuning::MANY_EQUATIONS
        || formula.subformulas().any(|part| part.as_proposition().is_some())
    {
        return false;
    }
    let atoms = generic_case(formula);
    let vars: BTreeSet<Var> = equations(&atoms).flat_map(Poly::vars).collect();
    (tuning::MANY_EQUATIONS..vars.len()).contains(&equations(&atoms).count())
}

/// What a bound on one variable says of another, through a constraint on the two. The simplifier drops those.
fn implied_bounds(atoms: &[Atom]) -> Vec<Atom> {
    let linear = atoms
        .iter()
        .filter(|atom| atom.poly().total_degree() == 1 && atom.poly().vars().len() <= 2);
    let halves = linear.filter_map(Constraint::of).flat_map(|own| own.halves());
    let (bounds, links): (Vec<_>, Vec<_>) = halves.partition(|own| own.poly.vars().len() == 1);
    let through = |(bound, link): (&Constraint, &Constraint)| {
        let x = bound.poly.main_var().filter(|&x| link.slope(x) == -bound.slope(x))?;
        link.sum_without(bound, x).formula().as_atom().cloned()
    };
    bounds
        .iter()
        .flat_map(|bound| links.iter().map(move |link| (bound, link)))
        .filter_map(through)
        .collect()
}

impl Propagation {
    pub fn of(formula: &Formula) -> Option<Propagation> {
        let (mut atoms, mut rng) =
            (is_underdetermined(formula).then(|| generic_case(formula))?, Rng::with_seed(1));
        atoms.extend(implied_bounds(&atoms));
        let seeds =
            atoms.iter().flat_map(|atom| atom.poly().vars()).map(|x| (x, rng.u64(..))).collect();
        Some(Propagation {
            formula: formula.clone(),
            atoms,
            seeds,
            last: (0, Causes::new()),
            tries: 0,
            rng,
        })
    }

    fn next(&mut self) -> Option<Model> {
        let mut seeds = self.seeds.clone();
        let blamed: Vec<Var> = self.last.1.iter().copied().collect();
        for _ in 0..if blamed.is_empty() { 0 } else { self.rng.usize(1..=blamed.len()) } {
            seeds.insert(blamed[self.rng.usize(..blamed.len())], self.rng.u64(..));
        }
        let condition = |atom: &Atom| Condition {
            poly: atom.poly().clone(),
            signs: atom.signs(),
            causes: Causes::new(),
        };
        let mut descent = Descent {
            open: self.atoms.iter().map(condition).collect(),
            seeds: &seeds,
            point: Point::default(),
            fixed: Vec::new(),
        };
        let causes = match budget::limited(tuning::DESCENT, || descent.run(&self.formula)) {
            Some(Ok(model)) => return Some(model),
            Some(Err(causes)) if !causes.is_empty() => causes,
            _ => seeds.keys().copied().collect(),
        };
        let reached =
            descent.fixed.len() + self.seeds.keys().filter(|&&x| descent.point.has(x)).count();
        self.tries = if reached > self.last.0 { self.tries / 2 } else { self.tries + 1 };
        if reached >= self.last.0 || self.rng.usize(..100) == 0 {
            (self.seeds, self.last) = (seeds, (reached, causes));
        }
        None
    }
}

impl Attempt for Propagation {
    fn resume(&mut self, until: u64, _: Decider) -> Option<Verdict> {
        // While it lasts, it is by far the likeliest search to end.
        let until = until.saturating_add(until.saturating_sub(budget::work()).saturating_mul(16));
        while budget::work() < until && self.tries < tuning::MAX_IDLE_DESCENTS {
            if let Some(model) = self.next() {
                return Some(Verdict::Satisfied(model));
            }
        }
        None
    }
}

struct Descent<'a> {
    open: Vec<Condition>,
    seeds: &'a FxHashMap<Var, u64>,
    /// The irrational values. Their variables stay in the conditions.
    point: Point,
    /// Each other variable, with the equation of degree 1 that took it out of them.
    fixed: Vec<(Var, Poly)>,
}

impl Descent<'_> {
    fn run(&mut self, formula: &Formula) -> Result<Model, Causes> {
        loop {
            tick(4 * self.open.len() as u64);
            while let Some(i) =
                self.open.iter().position(|own| self.unknowns(&own.poly).next().is_none())
            {
                let own = self.open.swap_remove(i);
                own.signs.contains(self.point.sign(&own.poly)).then_some(()).ok_or(own.causes)?;
            }
            let is_affine =
                |own: &&Condition| own.signs == Signs::EQ && own.poly.total_degree() == 1;
            if let Some(own) =
                self.open.iter().filter(is_affine).min_by_key(|own| own.poly.terms().len()).cloned()
            {
                let x = self.unknowns(&own.poly).min_by_key(|&x| {
                    self.open.iter().filter(|other| other.poly.mentions(x)).count()
                });
                x.into_iter().for_each(|x| self.fix(x, &own.poly, &own.causes));
            } else if let Some(x) = self.next_variable() {
                self.draw(x)?;
            } else {
                return self
                    .model()
                    .filter(|model| model.clone().satisfies(formula))
                    .ok_or_else(Causes::new);
            }
        }
    }

    fn unknowns<'p>(&'p self, p: &'p Poly) -> impl Iterator<Item = Var> + 'p {
        p.vars().filter(|&x| !self.point.has(x))
    }

    /// One that an equation fixes; else that whose value takes the most products out of the equations; else one with bounds.
    fn next_variable(&self) -> Option<Var> {
        let mut products: FxHashMap<Var, u64> =
            self.open.iter().flat_map(|own| self.unknowns(&own.poly)).map(|x| (x, 0)).collect();
        for Condition { poly, .. } in self.open.iter().filter(|own| own.signs == Signs::EQ) {
            if let [only] = self.unknowns(poly).collect::<Vec<_>>()[..] {
                return Some(only);
            }
            tick(2 * poly.terms().len() as u64);
            let factors = poly.terms().iter().map(|term| {
                term.monomial.powers().filter(|&(x, _)| !self.point.has(x)).collect::<Vec<_>>()
            });
            let is_product =
                |powers: &Vec<(Var, u32)>| powers.iter().map(|&(_, n)| n).sum::<u32>() > 1;
            factors
                .filter(is_product)
                .flatten()
                .for_each(|(x, _)| *products.entry(x).or_default() += 1);
        }
        let bounds =
            |x| self.open.iter().filter(|own| self.unknowns(&own.poly).eq([x])).count().min(2);
        let rank = |&(x, count): &(Var, u64)| {
            (
                count * (4 + self.seeds[&x] % 4),
                if count == 0 { bounds(x) } else { 0 },
                self.seeds[&x],
            )
        };
        products.into_iter().max_by_key(rank).map(|(x, _)| x)
    }

    fn fix(&mut self, x: Var, equation: &Poly, causes: &Causes) {
        let rising = if equation.coefficient(x, 1).leading_sign() == Sign::Negative {
            -equation
        } else {
            equation.clone()
        };
        for own in self.open.iter_mut().filter(|own| own.poly.mentions(x)) {
            own.poly = own.poly.pseudo_remainder(&rising, x).0.primitive();
            own.causes.extend(causes);
        }
        self.fixed.push((x, rising));
    }

    /// A value that the conditions on `x` alone allow.
    fn draw(&mut self, x: Var) -> Result<(), Causes> {
        let own: Vec<Condition> =
            self.open.iter().filter(|own| self.unknowns(&own.poly).eq([x])).cloned().collect();
        let (mut rng, point) = (Rng::with_seed(self.seeds[&x]), &mut self.point);
        let equation = own.iter().find(|own| own.signs == Signs::EQ);
        let mut values = match equation.and_then(|own| point.roots(&own.poly, x)) {
            Some(roots) => roots,
            None => between_roots(&own, x, point, &mut rng),
        };
        values.retain(|value| {
            point.assign(x, value.clone());
            let holds = own.iter().all(|own| own.signs.contains(point.sign(&own.poly)));
            point.pop();
            holds
        });
        let blamed = |all: &[Condition]| {
            all.iter().flat_map(|own| own.causes.iter().copied()).collect::<Causes>()
        };
        let value = rng.choice(values).ok_or_else(|| blamed(&own))?;
        let mut causes = blamed(equation.map_or(&[], std::slice::from_ref));
        causes.insert(x);
        self.open.retain(|other| !own.iter().any(|done| done.poly == other.poly));
        match value.as_rational() {
            Some(rational) => self.fix(x, &Poly::var(x).minus(rational), &causes),
            None => {
                self.point.assign(x, value);
                self.open
                    .iter_mut()
                    .filter(|own| own.poly.mentions(x))
                    .for_each(|own| own.causes.extend(&causes));
            }
        }
        Ok(())
    }

    fn model(&self) -> Option<Model> {
        let mut model = Model::at(self.point.clone());
        self.fixed.iter().rev().all(|(x, equation)| model.solve(equation, *x, 0.0)).then_some(model)
    }
}

/// A random value in each interval that the roots leave.
fn between_roots(conditions: &[Condition], x: Var, point: &mut Point, rng: &mut Rng) -> Vec<Real> {
    let mut roots: Vec<Real> =
        conditions.iter().flat_map(|own| point.roots(&own.poly, x).unwrap_or_default()).collect();
    roots.sort_by(|a, b| point.compare(&mut a.clone(), &mut b.clone()));
    roots.dedup_by(|a, b| point.compare(a, b).is_eq());
    let ends: Vec<Option<Real>> =
        [None].into_iter().chain(roots.into_iter().map(Some)).chain([None]).collect();
    let sample = |pair: &[Option<Real>]| {
        let inside = point.between(pair[0].clone().as_mut(), pair[1].clone().as_mut());
        let end = |own: &Option<Real>| {
            own.as_ref().map(|own| own.as_rational().unwrap_or(&inside).clone())
        };
        random_between(end(&pair[0]), end(&pair[1]), rng).into()
    };
    ends.windows(2).map(sample).collect()
}

/// Quantities differ by orders of magnitude, so some draws spread over those.
fn random_between(low: Option<Rat>, high: Option<Rat>, rng: &mut Rng) -> Rat {
    let part = Rat::new(rng.i64(1..256).into(), 256.into());
    let shrunk = |halvings: usize| &part / Rat::from_integer(&Int::ONE << halvings);
    let distance = if rng.bool() {
        part.clone()
    } else {
        shrunk(rng.usize(..40)) * Rat::from_integer(256.into())
    };
    match (low, high) {
        (Some(low), Some(high)) => {
            &low + (high - &low) * shrunk(if rng.usize(..4) > 0 { 0 } else { rng.usize(..12) })
        }
        (Some(low), None) => low + distance,
        (None, Some(high)) => high - distance,
        (None, None) if rng.bool() => -distance,
        (None, None) => distance,
    }
}
