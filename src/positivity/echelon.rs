//! Sparse homogeneous linear equations over the integers.

use num_integer::Integer;
use num_traits::Zero;

use crate::algebra::{Int, Rat};
use crate::budget::tick;

/// Sorted by the unknown.
pub type Row = Vec<(usize, Int)>;

/// Each row has the unknown that it is solved for, which no later row has.
pub struct Echelon {
    rows: Vec<(usize, Row)>,
    /// The indices of the given rows that it needed.
    pub independent: Vec<usize>,
}

fn coefficient(row: &Row, unknown: usize) -> Option<&Int> {
    row.binary_search_by_key(&unknown, |(own, _)| *own).ok().map(|i| &row[i].1)
}

/// `a·first − b·second`, divided by its content.
fn combined(a: &Int, first: &Row, b: &Int, second: &Row) -> Row {
    let common = a.gcd(b);
    let (a, b) = (a / &common, -(b / &common));
    tick((first.len() + second.len()) as u64 * (2 + a.bits() as u64 / 16));
    let mut all: Row = (first.iter().map(|(i, c)| (*i, c * &a)))
        .chain(second.iter().map(|(i, c)| (*i, c * &b)))
        .collect();
    all.sort_by_key(|(i, _)| *i);
    all.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1 = &kept.1 + &later.1).is_some());
    all.retain(|(_, c)| !c.is_zero());
    let content =
        all.iter().try_fold(Int::ZERO, |g, (_, c)| Some(g.gcd(c)).filter(|g| *g != Int::ONE));
    content.inspect(|content| all.iter_mut().for_each(|(_, c)| *c = &*c / content));
    all
}

impl Echelon {
    /// It solves for unknown 0 only where it must.
    pub fn of(given: &[Row], unknowns: usize) -> Echelon {
        let mut counts = vec![0_usize; unknowns];
        given.iter().flatten().for_each(|(i, _)| counts[*i] += 1);
        let mut order: Vec<usize> = (0..given.len()).collect();
        order.sort_by_key(|&i| {
            given[i].iter().map(|(own, _)| counts[*own]).min().zip(Some(given[i].len()))
        });
        let mut echelon = Echelon { rows: Vec::new(), independent: Vec::new() };
        for index in order {
            let mut row = given[index].clone();
            row.iter().for_each(|(i, _)| counts[*i] -= 1);
            tick(echelon.rows.len() as u64);
            for (pivot, other) in &echelon.rows {
                if let (Some(b), Some(a)) = (coefficient(&row, *pivot), coefficient(other, *pivot))
                {
                    row = combined(a, &row, b, other);
                }
            }
            // A small coefficient among large ones would magnify the errors of rounding.
            let largest = row.iter().map(|(_, c)| c.bits()).max().unwrap_or(0);
            let cost =
                |(i, c): &&(usize, Int)| (*i == 0, c.bits() + 8 < largest, counts[*i], c.bits());
            if let Some(&(pivot, _)) = row.iter().min_by_key(cost) {
                echelon.rows.push((pivot, row));
                echelon.independent.push(index);
            }
        }
        echelon
    }

    /// Changes the unknowns that it solves for, so that all equations hold.
    pub fn complete(&self, values: &mut [Rat]) {
        for (pivot, row) in self.rows.iter().rev() {
            let others = || row.iter().filter(|(i, _)| i != pivot);
            let below = others().fold(Int::ONE, |lcm, (i, _)| {
                if *values[*i].denom() == Int::ONE { lcm } else { lcm.lcm(values[*i].denom()) }
            });
            tick(row.len() as u64 * (3 + below.bits() as u64 / 16));
            let sum = others().fold(Int::ZERO, |sum, (i, c)| {
                sum + c * values[*i].numer() * (&below / values[*i].denom())
            });
            values[*pivot] = Rat::new(-sum, below * coefficient(row, *pivot).unwrap_or(&Int::ONE));
        }
    }
}
