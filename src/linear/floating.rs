//! A simplex in floating point, with a cost. It only guides a search: nothing that it finds is believed.

use crate::budget::tick;

/// A value may pass its bound by this much.
const SLACK: f64 = 1e-7;
/// A smaller slope or coefficient is a rounding error.
const TINY: f64 = 1e-9;

/// The lower and the upper one. Either may be infinite.
pub type Bounds = [f64; 2];

/// The unknowns come first, and then one more for each row.
#[derive(Clone)]
pub struct Tableau {
    /// Each basic unknown as a sum of the others.
    rows: Vec<Vec<f64>>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    bounds: Vec<Bounds>,
    values: Vec<f64>,
    /// Estimates of the squared length of each edge (Harris, 1973).
    lengths: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Going,
    Least,
    Infeasible,
}

impl Tableau {
    pub fn new(mut bounds: Vec<Bounds>, constraints: Vec<(Vec<f64>, Bounds)>) -> Tableau {
        let count = bounds.len();
        let mut values: Vec<f64> =
            bounds.iter().map(|&[low, high]| low.max(high.min(0.0))).collect();
        let mut rows = Vec::new();
        for (row, ends) in constraints {
            tick(count as u64 / 4);
            let scale = row.iter().fold(TINY, |most, c| c.abs().max(most));
            let row: Vec<f64> = row.iter().map(|c| c / scale).collect();
            values.push(row.iter().zip(&values).map(|(c, x)| c * x).sum());
            bounds.push(ends.map(|end| end / scale));
            rows.push(row);
        }
        let (nonbasic, basic) = ((0..count).collect(), (count..bounds.len()).collect());
        Tableau { rows, basic, nonbasic, bounds, values, lengths: vec![1.0; count] }
    }

    pub fn values(&self) -> &[f64] {
        &self.values[..self.nonbasic.len()]
    }

    /// The unknowns and rows that the basis holds at a bound, each with the index of that end.
    pub fn tight(&self) -> impl Iterator<Item = (usize, usize)> {
        let end = |x: usize| {
            self.bounds[x].iter().position(|end| (end - self.values[x]).abs() <= 2.0 * SLACK)
        };
        self.nonbasic.iter().filter_map(move |&x| Some((x, end(x)?)))
    }

    /// One move towards all bounds; or, once they hold, towards the least sum of `cost` times the unknowns.
    pub fn improve(&mut self, cost: &[f64]) -> Progress {
        tick((self.basic.len() + self.nonbasic.len()) as u64);
        let is_feasible = self.basic.iter().all(|&x| self.excess(x) == 0.0);
        let slopes = match is_feasible {
            true => self.slopes(|x| cost.get(x).copied().unwrap_or(0.0)),
            false => self.slopes(|x| self.excess(x)),
        };
        let Some(column) = self.entering(&slopes) else {
            return if is_feasible { Progress::Least } else { Progress::Infeasible };
        };
        let (x, way) = (self.nonbasic[column], -slopes[column].signum());
        let own = self.room(x, way);
        let leaving = self.leaving(column, way).filter(|&(_, step)| step < own);
        let step = leaving.map_or(own, |(_, step)| step);
        if !step.is_finite() {
            return Progress::Infeasible;
        }
        self.values[x] += way * step;
        for (row, &y) in self.rows.iter().zip(&self.basic) {
            self.values[y] += way * step * row[column];
        }
        leaving.into_iter().for_each(|(row, _)| self.pivot(row, column));
        Progress::Going
    }

    /// The side on which it lies beyond its bounds.
    fn excess(&self, x: usize) -> f64 {
        let (value, [low, high]) = (self.values[x], self.bounds[x]);
        f64::from(i8::from(value > high + SLACK) - i8::from(value < low - SLACK))
    }

    /// How far it can move before it meets a bound, from within or from without.
    fn room(&self, x: usize, way: f64) -> f64 {
        let (value, [low, high]) = (self.values[x], self.bounds[x]);
        let (near, far) =
            if way > 0.0 { (low - value, high - value) } else { (value - high, value - low) };
        match self.excess(x) * way {
            ..0.0 => near,
            0.0 => far,
            _ => f64::INFINITY,
        }
    }

    fn slopes(&self, weight: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut slopes: Vec<f64> = self.nonbasic.iter().map(|&x| weight(x)).collect();
        for (row, &x) in self.rows.iter().zip(&self.basic) {
            add_multiple(&mut slopes, row, weight(x));
        }
        slopes
    }

    fn entering(&self, slopes: &[f64]) -> Option<usize> {
        let can_move = |&j: &usize| {
            slopes[j].abs() > SLACK && self.room(self.nonbasic[j], -slopes[j].signum()) > SLACK
        };
        let steepness = |j: usize| slopes[j] * slopes[j] / self.lengths[j];
        (0..slopes.len()).filter(can_move).max_by(|&a, &b| steepness(a).total_cmp(&steepness(b)))
    }

    /// Of the rows that meet a bound at about the same step, that with the largest coefficient.
    fn leaving(&self, column: usize, way: f64) -> Option<(usize, f64)> {
        let rates = self
            .rows
            .iter()
            .map(|row| row[column] * way)
            .enumerate()
            .filter(|(_, rate)| rate.abs() > SLACK);
        let moving: Vec<_> = rates
            .map(|(i, rate)| (i, rate.abs(), self.room(self.basic[i], rate.signum())))
            .collect();
        let reach = moving
            .iter()
            .map(|(_, rate, room)| (room + SLACK / 2.0).max(0.0) / rate)
            .fold(f64::INFINITY, f64::min);
        let first = moving.into_iter().filter(|(_, rate, room)| room / rate <= reach);
        first.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(i, rate, room)| (i, room.max(0.0) / rate))
    }

    fn pivot(&mut self, index: usize, column: usize) {
        let mut row = std::mem::take(&mut self.rows[index]);
        let (weight, length) = (
            std::mem::replace(&mut row[column], -1.0),
            std::mem::replace(&mut self.lengths[column], 1.0),
        );
        row.iter_mut().for_each(|c| *c = if c.abs() < TINY { 0.0 } else { *c / -weight });
        self.lengths.iter_mut().zip(&row).for_each(|(own, c)| *own = own.max(c * c * length));
        if length > 1.0 / SLACK {
            self.lengths.fill(1.0);
        }
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::take(&mut other[column]);
            add_multiple(other, &row, factor);
        }
        self.rows[index] = row;
        std::mem::swap(&mut self.basic[index], &mut self.nonbasic[column]);
    }
}

fn add_multiple(sum: &mut [f64], row: &[f64], factor: f64) {
    if factor.abs() > TINY {
        tick(1 + row.len() as u64 / 24);
        sum.iter_mut().zip(row).for_each(|(own, c)| *own += factor * c);
    }
}
