//! The whole vectors that are orthogonal to some approximate ones, by the reduction of Lenstra, Lenstra
//! and Lovász. A rational Gram matrix has its range among them (Monniaux and Corbineau, 2011).

use super::float::{Float, Wide, add_multiple, dot, whole};
use crate::algebra::Int;

/// Short vectors `v` with `|u·v| < tolerance·|v|` for each of `normals`.
pub fn relations(normals: &[Vec<Wide>], size: usize, tolerance: f64) -> Vec<Vec<Int>> {
    let scale = tolerance.powf(-0.72);
    let row = |i| {
        let unit = (0..size).map(move |j| Wide::from(f64::from(u8::from(i == j))));
        unit.chain(normals.iter().map(|normal| normal[i] * scale.into())).collect()
    };
    let mut basis: Vec<Vec<Wide>> = (0..size).map(row).collect();
    reduce(&mut basis);
    let length = |part: &[Wide]| dot(part, part).rounded().sqrt();
    basis.retain(|v| length(&v[size..]) < tolerance * scale * length(&v[..size]));
    basis.iter().map(|v| v[..size].iter().map(|x| whole(x.rounded())).collect()).collect()
}

fn reduce(basis: &mut [Vec<Wide>]) {
    // Gram and Schmidt's coefficients, and the squared lengths of their vectors.
    let mut mu = vec![vec![Wide::default(); basis.len()]; basis.len()];
    let mut norms = vec![Wide::default(); basis.len()];
    for k in 0..basis.len() {
        let mut scaled = Vec::new();
        for j in 0..=k {
            Wide::spend(basis[k].len() + j);
            let product = dot(&basis[k], &basis[j]) - dot(&scaled, &mu[j][..j]);
            scaled.push(product);
            if j < k { mu[k][j] = product / norms[j] } else { norms[k] = product }
        }
    }
    let (mut k, mut swaps) = (1, 400 * basis.len().pow(2));
    while k < basis.len() && swaps > 0 {
        for j in (0..k).rev() {
            let factor = Wide::from(-mu[k][j].rounded().round());
            Wide::spend(1);
            if factor.rounded() != 0.0 {
                Wide::spend(basis[k].len() + j);
                let ((below, above), (low, high)) = (basis.split_at_mut(k), mu.split_at_mut(k));
                add_multiple(&mut above[0], factor, &below[j]);
                add_multiple(&mut high[0][..j], factor, &low[j]);
                high[0][j] = high[0][j] + factor;
            }
        }
        let (c, before) = (mu[k][k - 1], norms[k - 1]);
        let after = norms[k] + c * c * before;
        if after.rounded() >= 0.9 * before.rounded() {
            k += 1;
            continue;
        }
        basis.swap(k - 1, k);
        mu.swap(k - 1, k);
        let turned = c * before / after;
        (mu[k][k - 1], norms[k], norms[k - 1]) = (turned, before * norms[k] / after, after);
        Wide::spend(2 * basis.len());
        for row in &mut mu[k + 1..] {
            let old = row[k];
            row[k] = row[k - 1] - c * old;
            row[k - 1] = old + turned * row[k];
        }
        (k, swaps) = ((k - 1).max(1), swaps - 1);
    }
}
