//! Gradient descent on how far the atoms are from holding, in floating point. A point that it finds
//! is rounded, each equation is solved exactly for a variable of its own, and the result is tested.

use fastrand::Rng;

use super::{Attempt, Decider, Model, Verdict};
use crate::algebra::{Poly, Rat, Signs, Var};
use crate::budget::{self, tick, tuning};
use crate::logic::{Connective, Formula, Kind};

/// Inequalities are aimed at with this much room, so that rounding does not break them.
const MARGIN: f64 = 1e-3;
/// Coordinates are rounded to multiples of its inverse.
const GRID: f64 = 65536.0;

/// Coefficients, each with the indices of its variables, repeated by their exponents.
type Terms = Vec<(f64, Vec<usize>)>;

enum Penalty {
    Atom(Poly, Terms, Signs),
    Junction(Connective, Vec<Penalty>),
}

fn evaluate(terms: &Terms, point: &[f64]) -> f64 {
    tick(1 + terms.len() as u64 / 2);
    terms.iter().map(|(c, factors)| factors.iter().fold(*c, |all, &i| all * point[i])).sum()
}

/// How far, and in which direction, a value is from those that are aimed at.
fn excess(value: f64, signs: Signs) -> f64 {
    match signs {
        Signs::EQ => value,
        Signs::NE if value.abs() < MARGIN => value - MARGIN.copysign(value),
        Signs::LT | Signs::LE => (value + MARGIN).max(0.0),
        Signs::GT | Signs::GE => (value - MARGIN).min(0.0),
        _ => 0.0,
    }
}

impl Penalty {
    fn of(formula: &Formula, vars: &[Var]) -> Option<Penalty> {
        match formula.kind() {
            Kind::Atom(atom) => {
                let indices =
                    |(x, n): (Var, u32)| vec![vars.partition_point(|&y| y < x); n as usize];
                let terms = atom.poly().terms().iter();
                let terms = terms.map(|t| {
                    (t.coefficient.to_f64(), t.monomial.powers().flat_map(indices).collect())
                });
                Some(Penalty::Atom(atom.poly().clone(), terms.collect(), atom.signs()))
            }
            Kind::Junction(connective, parts) => {
                let parts = parts.iter().map(|part| Penalty::of(part, vars));
                Some(Penalty::Junction(*connective, parts.collect::<Option<_>>()?))
            }
            _ => None,
        }
    }

    /// The sum of the squared excesses of the atoms that count, which go on `active` with their own.
    fn cost<'a>(&'a self, point: &[f64], active: &mut Vec<(&'a Penalty, f64)>) -> f64 {
        match self {
            Penalty::Atom(_, terms, signs) => {
                let excess = excess(evaluate(terms, point), *signs);
                active.push((self, excess));
                excess * excess
            }
            Penalty::Junction(Connective::And, parts) => {
                parts.iter().map(|p| p.cost(point, active)).sum()
            }
            Penalty::Junction(_, parts) => {
                let start = active.len();
                parts.iter().fold(f64::INFINITY, |least, part| {
                    let mark = active.len();
                    let cost = part.cost(point, active);
                    active.drain(if cost < least { start..mark } else { mark..active.len() });
                    cost.min(least)
                })
            }
        }
    }

    fn gradient(&self, point: &[f64]) -> (f64, Vec<f64>) {
        let (mut active, mut gradient) = (Vec::new(), vec![0.0; point.len()]);
        let cost = self.cost(point, &mut active);
        for (atom, excess) in active.into_iter().filter(|&(_, excess)| excess != 0.0) {
            let Penalty::Atom(_, terms, _) = atom else { continue };
            tick(terms.len() as u64);
            for (c, factors) in terms {
                for (k, &i) in factors.iter().enumerate() {
                    let others = factors[..k].iter().chain(&factors[k + 1..]);
                    gradient[i] += others.fold(2.0 * excess * c, |all, &j| all * point[j]);
                }
            }
        }
        (cost, gradient)
    }
}

pub struct LocalSearch {
    formula: Formula,
    vars: Vec<Var>,
    penalty: Penalty,
    rng: Rng,
}

impl LocalSearch {
    pub fn of(formula: &Formula) -> Option<LocalSearch> {
        let vars =
            Some(formula.free_vars()).filter(|vars| vars.len() <= tuning::MAX_DESCENT_VARS)?;
        let penalty = Penalty::of(formula, &vars)?;
        Some(LocalSearch { formula: formula.clone(), vars, penalty, rng: Rng::with_seed(1) })
    }

    /// From a random start, with Barzilai and Borwein's step lengths. It gives up where progress stalls.
    fn descend(&mut self) -> Option<Vec<f64>> {
        let reach = [1.0, 1.0, 4.0][self.rng.usize(..3)];
        let mut point: Vec<f64> =
            self.vars.iter().map(|_| reach * (2.0 * self.rng.f64() - 1.0)).collect();
        let ((mut best, mut gradient), mut rate, mut stalled) =
            (self.penalty.gradient(&point), 1.0, 0);
        while stalled < tuning::MAX_STALLED_STEPS && best.is_finite() {
            let length = gradient.iter().map(|g| g * g).sum::<f64>().sqrt();
            let step = f64::min(rate, reach / length);
            point.iter_mut().zip(&gradient).for_each(|(x, g)| *x -= step * g);
            let (cost, next) = self.penalty.gradient(&point);
            if cost < (MARGIN / 16.0).powi(2) {
                return Some(point);
            }
            let turn: f64 = gradient.iter().zip(&next).map(|(old, new)| old * (old - new)).sum();
            (rate, gradient) =
                (if turn > 0.0 { step * length * length / turn } else { 2.0 * step }, next);
            (best, stalled) = if cost < 0.9 * best { (cost, 0) } else { (best, stalled + 1) };
        }
        None
    }

    fn make_exact(&self, point: &[f64]) -> Option<Model> {
        let mut active = Vec::new();
        self.penalty.cost(point, &mut active);
        let equation = |(atom, _): (&Penalty, f64)| match atom {
            Penalty::Atom(p, _, Signs::EQ) => Some(p.clone()),
            _ => None,
        };
        let guess = |x: Var| point[self.vars.partition_point(|&y| y < x)];
        let solved = triangulate(active.into_iter().filter_map(equation).collect(), &guess)?;
        let rounded = |&x: &Var| {
            (x, Rat::new(((guess(x) * GRID).round() as i64).into(), (GRID as i64).into()))
        };
        let mut model = Model::rational(self.vars.iter().map(rounded));
        let is_solved = solved.iter().rev().all(|(p, x)| model.solve(p, *x, guess(*x)));
        (is_solved && model.satisfies(&self.formula)).then_some(model)
    }
}

/// Each equation with a variable that no later one holds. Far from zero, a root moves least.
fn triangulate(mut equations: Vec<Poly>, guess: &impl Fn(Var) -> f64) -> Option<Vec<(Poly, Var)>> {
    let mut solved = Vec::new();
    while !equations.is_empty() {
        tick(equations.len().pow(2) as u64);
        let is_own = |x: &Var| equations.iter().filter(|p| p.mentions(*x)).count() == 1;
        let best = |p: &Poly| {
            p.vars().filter(is_own).max_by(|&x, &y| guess(x).abs().total_cmp(&guess(y).abs()))
        };
        let (index, x) = equations.iter().enumerate().find_map(|(i, p)| Some((i, best(p)?)))?;
        solved.push((equations.remove(index), x));
    }
    Some(solved)
}

impl Attempt for LocalSearch {
    fn resume(&mut self, until: u64, _: Decider) -> Option<Verdict> {
        while budget::work() < until {
            let Some(point) = self.descend() else { continue };
            if let Some(model) =
                budget::limited(tuning::ROUNDING, || self.make_exact(&point)).flatten()
            {
                return Some(Verdict::Satisfied(model));
            }
        }
        None
    }
}
