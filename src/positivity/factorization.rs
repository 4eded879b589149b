//! A semidefinite rational matrix as a sum of weighted squares of whole vectors.

use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::float::{Float, Square, Wide};
use crate::algebra::{Int, Rat};
use crate::budget::tick;

/// A larger matrix has too many digits in its exact triangular factor.
const EXACTLY_FACTORED: usize = 5;

/// `None` if it is not semidefinite; for a large one, if it is not definite.
pub fn squares_of(gram: &Square<Rat>) -> Option<Vec<(Rat, Vec<Int>)>> {
    if gram.size <= EXACTLY_FACTORED { triangular(gram) } else { dominant(gram) }
}

/// A quick test that most matrices without such squares fail.
pub fn is_plausible(gram: &Square<Rat>) -> bool {
    gram.size <= EXACTLY_FACTORED || approximate(gram).cholesky().is_some()
}

fn approximate(gram: &Square<Rat>) -> Square<Wide> {
    tick(8 * gram.entries.len() as u64);
    Square { size: gram.size, entries: gram.entries.iter().map(Wide::of_rat).collect() }
}

/// `L·D·Lᵀ`, if the matrix is semidefinite.
fn triangular(gram: &Square<Rat>) -> Option<Vec<(Rat, Vec<Int>)>> {
    let (mut rest, mut found) = (gram.clone(), Vec::new());
    for k in 0..gram.size {
        tick(30 * gram.entries.len() as u64);
        let row = rest[k].to_vec();
        if row.iter().all(Rat::is_zero) {
            continue;
        }
        let pivot = Some(&row[k]).filter(|pivot| pivot.is_positive())?;
        rest = Square::from_fn(gram.size, |i, j| &rest[i][j] - &row[i] * &row[j] / pivot);
        let below = Rat::from_integer(row.iter().fold(Int::ONE, |lcm, x| lcm.lcm(x.denom())));
        found.push((
            (pivot * &below * &below).recip(),
            row.iter().map(|x| (x * &below).to_integer()).collect(),
        ));
    }
    Some(found)
}

/// A rounded triangular factor, and the rest as squares of sums and differences. That needs the rest's
/// diagonal to outweigh its rows, so a part of the diagonal is kept back.
fn dominant(gram: &Square<Rat>) -> Option<Vec<(Rat, Vec<Int>)>> {
    let (size, near) = (gram.size, approximate(gram));
    let without = |share: f64| {
        Square::from_fn(size, |i, j| {
            near[i][j] * if i == j { (1.0 - share).into() } else { 1.0.into() }
        })
    };
    let share = (1..50)
        .map(|n| 0.25f64.powi(n))
        .find(|&share| without(2.0 * share).cholesky().is_some())?;
    let lower = without(share).cholesky()?;
    // Rows are weighed by the square roots of their diagonal entries, to within a factor of two.
    let bits: Vec<i32> = (0..size).map(|i| near[i][i].rounded().log2() as i32 / 2).collect();
    let least = bits.iter().copied().min()?;
    let first = (size as f64 / share).log2() as i32 - least;
    (first..first + 12).step_by(2).find_map(|precision| {
        let unit = Rat::new(
            &Int::ONE << (-2 * precision).max(0) as usize,
            &Int::ONE << (2 * precision).max(0) as usize,
        );
        let column = |j: usize| {
            (0..size).map(|i| (lower[i][j] * 2f64.powi(precision).into()).nearest()).collect()
        };
        let mut found: Vec<(Rat, Vec<Int>)> =
            (0..size).map(|j| (unit.clone(), column(j))).collect();
        tick((size.pow(3) + 40 * size * size) as u64);
        let product = |i: usize, j: usize| {
            found[..=i.min(j)].iter().fold(Int::ZERO, |sum, (_, v)| sum + &v[i] * &v[j])
        };
        let mut rest = Square::from_fn(size, |i, j| {
            if i < j { Rat::zero() } else { &gram[i][j] - &unit * Rat::from_integer(product(i, j)) }
        });
        let vector = |parts: &[(usize, Int)]| {
            (0..size)
                .map(|k| parts.iter().find(|(i, _)| *i == k).map_or(Int::ZERO, |(_, c)| c.clone()))
                .collect()
        };
        for (i, j) in (0..size).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let top = bits[i].min(bits[j]);
            let [a, b] = [i, j].map(|k| &Int::ONE << (bits[k] - top) as usize);
            let weight = rest[i][j].abs() / Rat::from_integer(&a * &b);
            rest[i][i] = &rest[i][i] - &weight * Rat::from_integer(&a * &a);
            rest[j][j] = &rest[j][j] - &weight * Rat::from_integer(&b * &b);
            found.push((
                weight,
                vector(&[(i, a), (j, if rest[i][j].is_negative() { -b } else { b })]),
            ));
        }
        found.extend((0..size).map(|i| (rest[i][i].clone(), vector(&[(i, Int::ONE)]))));
        found.retain(|(weight, _)| !weight.is_zero());
        found.iter().all(|(weight, _)| weight.is_positive()).then_some(found)
    })
}
