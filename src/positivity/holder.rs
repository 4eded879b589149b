//! A cyclic sum of radicals, by Hölder's inequality; for square roots from above, by Cauchy and Schwarz's.
//!
//! Let the claim be `Σ zᵢ ≥ 1` or `Σ zᵢ ≤ 1`, where each `zᵢᵏ` is rational. Each `zᵢ` is bounded by its tangent
//! at `wᵢ/W`, for weights that add up to `W`. What is left to prove has none of these radicals:
//! `Σ wᵢᵏ⁺¹/zᵢᵏ ≤ Wᵏ⁺¹`, or `Wᵏ⁻¹·Σ zᵢᵏ/wᵢᵏ⁻¹ ≤ 1`. Samples choose among simple weights.

use super::ideal::balanced;
use super::numeric::NOISE;
use super::problem::{Problem, Radical, Samples};
use super::simpler::{Work, factors};
use super::symmetry::{Group, Permutation, permuted};
use super::{Argument, Fact, Summand};
use crate::algebra::{Poly, Sign, Signs, Var, gcd};
use crate::budget::tick;

/// The weights are products of this many factors at most, and of a linear form with coefficients below `COEFFICIENTS`.
const FACTORS: usize = 3;
const COEFFICIENTS: usize = 5;
/// Of the weights that the samples allow, only the simplest are tried.
const TRIES: usize = 3;

/// The claim is `±(Σ zᵢ − 1)·whole`, and the first `z` is `above/below`.
struct Sum {
    /// Turn the first summand into each.
    turns: Vec<Permutation>,
    degree: u32,
    is_lower_bound: bool,
    whole: Poly,
    above: Poly,
    below: Poly,
    /// The numerator and the denominator of `zᵏ`.
    power: [Poly; 2],
}

fn in_lowest_terms(above: &Poly, below: &Poly) -> [Poly; 2] {
    let common = gcd(above, below);
    [above, below].map(|p| p.exact_quotient(&common))
}

pub fn by_holder(problem: &Problem, hypotheses: &[Fact]) -> Option<Argument> {
    let (radicals, p) = (problem.radicals(), &problem.claim.poly);
    let group = Group::of(problem, hypotheses, &[p]);
    let cycle = |radical: &Radical, map: &Permutation| {
        let step = |last: &Permutation| {
            Some(Permutation::from_iter(last.iter().map(|(x, y)| (*x, map[y]))))
                .filter(|next| next[&radical.x] != radical.x)
        };
        Vec::from_iter(std::iter::successors(Some(map.keys().map(|&x| (x, x)).collect()), step))
    };
    let moved = radicals.iter().filter(|own| {
        p.mentions(own.x) && group.members().len() > 1 && problem.claim.signs == Signs::GE
    });
    let (radical, turns) = moved
        .flat_map(|own| group.members().iter().map(move |map| (own, cycle(own, map))))
        .max_by_key(|(_, turns)| turns.len())?;
    let orbit: Vec<Var> = turns.iter().map(|map| map[&radical.x]).collect();
    if orbit.len() < 2 {
        return None;
    } else if p
        .terms()
        .iter()
        .any(|term| orbit.iter().filter(|&&x| term.monomial.degree(x) > 0).count() > 1)
    {
        return with_inverses_cleared(problem, radical, &orbit);
    }
    let (samples, exponent) = (problem.sampled(), p.degree(radical.x));
    let (factor, rest) = (
        p.leading_coefficient(radical.x),
        orbit.iter().fold(p.clone(), |rest, &x| rest.coefficient(x, 0)),
    );
    let is_lower_bound = samples.sign(&factor)? == Sign::Positive;
    let (factor, whole) = if is_lower_bound { (factor, -rest) } else { (-factor, rest) };
    let [above, below] = in_lowest_terms(&factor, Some(&whole).filter(|own| !own.is_zero())?);
    let power = in_lowest_terms(
        &(above.pow(radical.degree) * (-&radical.rest).pow(exponent)),
        &(below.pow(radical.degree) * radical.lead.pow(exponent)),
    );
    let sum = Sum {
        turns,
        degree: radical.degree,
        is_lower_bound,
        whole,
        above: above * Poly::var(radical.x).pow(exponent),
        below,
        power,
    };
    sum.weights(problem, &samples)
        .into_iter()
        .take(TRIES)
        .find_map(|weight| sum.prove(problem, &weight))
}

/// Clearing the denominators of `Σ 1/xᵢ` has left products of radicals. Their inverses leave one in each term.
fn with_inverses_cleared(problem: &Problem, radical: &Radical, orbit: &[Var]) -> Option<Argument> {
    let is_product = |count| count + 1 >= orbit.len();
    let fits =
        problem.claim.poly.terms().iter().all(|term| {
            is_product(orbit.iter().filter(|&&x| term.monomial.degree(x) == 1).count())
        });
    let is_positive = orbit.iter().all(|&x| problem.facts.signs_of_var(x) == Signs::GT);
    let mut work = Work::from((fits && is_positive).then(|| problem.clone())?);
    let product = orbit.iter().fold(Summand::new(-1, [&problem.claim.poly]), |product, &x| {
        product.times(&Poly::var(x), radical.degree - 1)
    });
    work.reduce_by(
        vec![product],
        &Vec::from_iter(
            problem
                .radicals()
                .into_iter()
                .filter(|own| orbit.contains(&own.x))
                .map(|own| own.equation),
        ),
    );
    work.finish(|problem| by_holder(&problem, &problem.hypotheses()))
}

impl Sum {
    fn all(&self, first: &Poly) -> Vec<Poly> {
        self.turns.iter().map(|map| permuted(first, map)).collect()
    }

    /// Those for the first summand that the samples allow, simplest first.
    fn weights(&self, problem: &Problem, Samples { region, .. }: &Samples) -> Vec<Poly> {
        let plain = problem.plain_vars();
        let mut parts: Vec<Poly> = self
            .power
            .iter()
            .flat_map(factors)
            .filter(|p| p.vars().all(|x| plain.contains(&x)) && self.all(p)[1] != *p)
            .collect();
        // The product of a factor's other images stands for its inverse.
        parts.extend(parts.clone().iter().map(|p| {
            self.all(p).into_iter().skip(1).fold(Poly::one(), |product, own| product * own)
        }));
        let mut products = vec![(0, Poly::one())];
        for _ in 0..FACTORS {
            let longer = products.iter().flat_map(|(from, p)| {
                parts.iter().enumerate().skip(*from).map(move |(i, own)| (i, p * own))
            });
            products.extend(longer.filter(|(_, p)| p.total_degree() <= 6).collect::<Vec<_>>());
            products.sort();
            products.dedup_by(|a, b| a.1 == b.1);
        }
        let form = |code: usize| {
            plain.iter().zip(0..).fold(Poly::zero(), |sum, (&x, i)| {
                sum + Poly::var(x).scaled(&(code / COEFFICIENTS.pow(i) % COEFFICIENTS).into())
            })
        };
        let forms = (1..COEFFICIENTS.pow(plain.len().min(4) as u32))
            .map(form)
            .filter(|p| *p == p.primitive());
        let forms: Vec<Poly> = [Poly::one()].into_iter().chain(forms).collect();
        let points = region.samples(40);
        let values = |p: &Poly| {
            Vec::from_iter(
                self.all(p)
                    .iter()
                    .map(|own| Vec::from_iter(points.iter().map(|at| region.absolute(own, at)))),
            )
        };
        let ([above, below], of_forms) =
            ([&self.above, &self.below].map(values), Vec::from_iter(forms.iter().map(values)));
        let mut found = Vec::new();
        for (product, of_product) in products.iter().map(|(_, p)| (p, values(p))) {
            for (form, of_form) in forms.iter().zip(&of_forms) {
                let holds = |s: usize| {
                    tick(10);
                    let weight = |i: usize| of_product[i][s] * of_form[i][s];
                    let (total, k) =
                        ((0..self.turns.len()).map(weight).sum::<f64>(), self.degree as i32);
                    let ratio = |i: usize| above[i][s] / below[i][s] * total / weight(i);
                    (0..self.turns.len())
                        .map(|i| {
                            weight(i) / total
                                * ratio(i).powi(if self.is_lower_bound { -k } else { k })
                        })
                        .sum::<f64>()
                        < 1.0 + 10.0 * NOISE
                };
                found.extend((0..points.len()).all(holds).then(|| product * form));
            }
        }
        found.sort_by_cached_key(|weight| {
            (self.share(weight)[1].total_degree(), weight.total_degree(), weight.terms().len())
        });
        found.dedup();
        found
    }

    /// What the first summand leaves in the sum that is still to be bounded, as a fraction.
    fn share(&self, weight: &Poly) -> [Poly; 2] {
        let [above, below] = &self.power;
        match self.is_lower_bound {
            true => in_lowest_terms(&(weight.pow(self.degree + 1) * below), above),
            false => in_lowest_terms(above, &(weight.pow(self.degree - 1) * below)),
        }
    }

    fn prove(&self, problem: &Problem, weight: &Poly) -> Option<Argument> {
        let (k, [u, v], mut work) = (self.degree, self.share(weight), Work::from(problem.clone()));
        let total = self.all(weight).into_iter().fold(Poly::zero(), |sum, own| sum + own);
        let denominators = self.all(&v).into_iter().fold(Poly::one(), |product, own| product * own);
        let (others, cofactor) =
            (denominators.exact_quotient(&v), self.whole.exact_quotient(&self.below));
        let shares = self.all(&(&u * &others)).into_iter().fold(Poly::zero(), |sum, own| sum + own);
        let left = if self.is_lower_bound {
            total.pow(k + 1) * &denominators - shares
        } else {
            &denominators - total.pow(k - 1) * shares
        };
        let (z, tangent) = (&self.above * &total, weight * &self.below);
        work.establish(Fact::new(left.clone(), Signs::GE))?;
        for p in [&z, &tangent, &v, &others, &cofactor, &total, &denominators, &self.whole]
            .into_iter()
            .flat_map(|p| self.all(p))
        {
            work.sign(&p, None).filter(|&sign| sign == Sign::Positive)?;
        }
        // Each bound is a multiple of the square of the distance from its tangent.
        let (number, distance) = (|n: u32| Poly::constant(n), &z - &tangent);
        let square = |weight: u32, j: u32, top: u32| {
            Summand::new(weight, [&v]).times(&distance, 2).times(&z, j).times(&tangent, top - j)
        };
        let (bound, identity): (Poly, Vec<Summand>) = match self.is_lower_bound {
            true => (
                (number(k) * &z - number(k + 1) * &tangent) * &v * total.pow(k) + &u * &self.below,
                (0..k).map(|j| square(j + 1, j, k - 1).times(&total, k)).collect(),
            ),
            false => (
                &u * &self.below * total.pow(k) + (number(k - 1) * &tangent - number(k) * &z) * &v,
                (0..k - 1).map(|j| square(k - 1 - j, j, k - 2)).collect(),
            ),
        };
        let scaled = if self.is_lower_bound {
            Summand::new(-1, [&bound]).times(&z, k)
        } else {
            Summand::new(-1, [&bound]).times(&tangent, k - 1)
        };
        let equations: Vec<Poly> =
            problem.radicals().into_iter().rev().map(|own| own.equation).collect();
        let (identity, rest) = balanced([identity, vec![scaled]].concat(), &equations);
        let scale = Summand::new(-i64::from(k), [&problem.claim.poly, &denominators])
            .times(&total, if self.is_lower_bound { k + 1 } else { 1 });
        let mut last = vec![
            scale,
            Summand::new(1, [&self.whole, &left]).times(&total, u32::from(!self.is_lower_bound)),
        ];
        for map in &self.turns {
            let (fact, identity) = (
                Fact::new(permuted(&bound, map), Signs::GE),
                Vec::from_iter(identity.iter().map(|own| own.mapped(|p| permuted(p, map)))),
            );
            (rest.is_zero() && work.problem.facts.with(&fact.negated()).contradicts(&identity))
                .then_some(())?;
            work.learn(fact, Argument::Identity(identity));
            last.push(Summand::new(1, [&bound, &cofactor, &others]).mapped(|p| permuted(p, map)));
        }
        let is_valid = work.problem.facts.with(&problem.claim.negated()).contradicts(&last)
            && balanced(last.clone(), &[]).1.is_zero();
        work.finish(|_| is_valid.then_some(Argument::Identity(last)))
    }
}
