//! Choices for a mixed-integer programme, by the feasibility pump (Fischetti, Glover and Lodi, 2005): round
//! a solution of the relaxation, find the solution nearest to that, and so on. Under a budget, each
//! choice is first priced by how little of it is used (Kim and Pardalos, 1999). The exact search confirms.

use fastrand::Rng;

use super::clauses::{Clauses, SatResult};
use super::relaxation::Relaxation;
use super::{Attempt, Decider, Lemmas, Model, Verdict};
use crate::budget::{self, tuning};
use crate::linear::floating::{Progress, Tableau};
use crate::logic::Formula;

pub struct Pump {
    formula: Formula,
    relaxation: Relaxation,
    whole: Tableau,
    /// The rows that hold only choices. Its vertices round better than each choice by itself.
    rounding: Tableau,
    budget: Option<Vec<f64>>,
    /// The budget, with the prices so far.
    prices: Vec<f64>,
    /// What `whole` is minimising.
    cost: Vec<f64>,
    rounds: usize,
    rng: Rng,
}

fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > 1e-6
}

impl Pump {
    pub fn of(formula: &Formula) -> Option<Pump> {
        let relaxation = Relaxation::of(formula)?;
        let [whole, rounding] =
            [relaxation.width(), relaxation.choices.len()].map(|width| relaxation.tableau(width));
        let budget = relaxation.cost();
        let (prices, rng) = (budget.clone().unwrap_or_default(), Rng::with_seed(1));
        Some(Pump {
            formula: formula.clone(),
            relaxation,
            whole,
            rounding,
            budget,
            cost: prices.clone(),
            prices,
            rounds: 0,
            rng,
        })
    }

    fn choices(&self) -> &[f64] {
        &self.whole.values()[..self.relaxation.choices.len()]
    }

    fn next_cost(&mut self) -> Vec<f64> {
        self.rounds += 1;
        let (values, rng) = (self.choices().to_vec(), &mut self.rng);
        let wishes: Vec<f64> = match (&self.budget, self.rounds % tuning::PRICING_ROUNDS) {
            (Some(_), 0) => return self.prices.clone(),
            // What is used at all is paid for in full.
            (Some(_), round) if round == tuning::PRICING_ROUNDS - 1 => {
                values.iter().map(|&x| if is_fractional(x) { -x } else { 0.5 - x }).collect()
            }
            (Some(budget), _) => {
                for ((price, &x), charge) in self.prices.iter_mut().zip(&values).zip(budget) {
                    *price = if x > 1e-6 {
                        charge / x * (0.8 + 0.4 * rng.f64())
                    } else {
                        charge.max(0.9 * *price)
                    };
                }
                return self.prices.clone();
            }
            (None, _) => values
                .iter()
                .map(|&x| if is_fractional(x) { rng.f64() - 0.3 - 0.4 * x } else { 0.5 - x })
                .collect(),
        };
        budget::limited(tuning::FIRST_TURN, || {
            while self.rounding.improve(&wishes) == Progress::Going {}
        });
        self.rounding.values().iter().map(|x| (0.5 - x.round()) * (0.2 + rng.f64())).collect()
    }

    /// The equations of the vertex go first, so that the exact simplex has only to solve them.
    fn confirm(&self) -> Option<Model> {
        let chosen = self
            .relaxation
            .choices
            .iter()
            .zip(self.choices())
            .map(|(cases, &x)| cases[usize::from(x > 0.5)].clone());
        let (chosen, mut clauses) = (Formula::and(chosen), Clauses::new(Lemmas::Dropped));
        clauses.assert(&Formula::and([chosen, self.relaxation.vertex(&self.whole)]));
        let tables = self.formula.conjuncts().iter().filter(|part| part.as_atom().is_none());
        clauses.assert(&Formula::and(tables.cloned()));
        clauses.solve(&[], u64::MAX);
        clauses.assert(&self.formula);
        let SatResult::Solution(point) = clauses.solve(&[], u64::MAX) else { return None };
        let mut model = clauses.model(&point);
        model.satisfies(&self.formula).then_some(model)
    }
}

impl Attempt for Pump {
    fn resume(&mut self, until: u64, _: Decider) -> Option<Verdict> {
        // While it lasts, it is the likelier of the two searches to end.
        let until = until.saturating_add(until.saturating_sub(budget::work()).saturating_mul(2));
        while budget::work() < until && self.rounds < tuning::PUMP_ROUNDS {
            match self.whole.improve(&self.cost) {
                Progress::Going => continue,
                Progress::Infeasible => return None,
                Progress::Least if self.choices().iter().any(|&x| is_fractional(x)) => {}
                Progress::Least => {
                    if let Some(model) =
                        budget::limited(tuning::VERTEX, || self.confirm()).flatten()
                    {
                        return Some(Verdict::Satisfied(model));
                    }
                }
            }
            self.cost = self.next_cost();
        }
        None
    }
}
