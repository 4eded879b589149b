//! Exact sums of squares, one for each of some multipliers, that add up to zero.
//!
//! A numerical solution is rounded, and corrected so that the equations hold exactly (Peyrl and Parrilo,
//! 2008). That keeps it semidefinite only if it is definite, which it is not where an inequality is
//! tight. So the bases first shrink to the range of all solutions: facial reduction.

use num_integer::Integer;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::echelon::{Echelon, Row};
use super::factorization::{is_plausible, squares_of};
use super::float::{Float, Square, Wide};
use super::ideal::Reducer;
use super::lattice::relations;
use super::sdp::{self, Equation, Solution};
use crate::algebra::{Int, Monomial, Poly, Rat};
use crate::budget::{tick, tuning};

const REDUCTIONS: usize = 7;
/// The denominators to round to. The coarsest that fits gives the shortest identity.
const GRIDS: [f64; 12] = [
    1.,
    2.,
    4.,
    12.,
    48.,
    256.,
    4096.,
    65536.,
    16777216.,
    4294967296.,
    281474976710656.,
    18446744073709551616.,
];

#[derive(Clone, Debug)]
pub struct Block {
    pub multiplier: Poly,
    /// Its squares are of combinations of these.
    pub basis: Vec<Poly>,
}

/// Positive weights, each with a polynomial to be squared.
pub type Squares = Vec<(Rat, Poly)>;

pub struct Decomposition {
    /// The blocks, with the bases that were left in the end.
    pub faces: Vec<Block>,
    pub squares: Vec<Squares>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Failure {
    Infeasible,
    Imprecise,
}

/// The entries on and above the diagonals, and the equations in them.
struct System {
    unknowns: Vec<(usize, usize, usize)>,
    rows: Vec<Row>,
}

/// The first block has the basis `[1]`, and must not vanish.
pub fn decompose(mut blocks: Vec<Block>, reducer: &mut Reducer) -> Option<Decomposition> {
    if blocks.iter().map(|own| own.basis.len().pow(2) / 2).sum::<usize>() > tuning::GRAM_ENTRIES {
        return None;
    }
    let mut system = System::of(&blocks, reducer);
    while system.drop_idle(&mut blocks) {
        system = System::of(&blocks, reducer);
    }
    match reduce::<f64>(blocks.clone(), &system, reducer) {
        Err(Failure::Imprecise) => reduce::<Wide>(blocks, &system, reducer).ok(),
        result => result.ok(),
    }
}

fn reduce<T: Float>(
    mut blocks: Vec<Block>,
    first: &System,
    reducer: &mut Reducer,
) -> Result<Decomposition, Failure> {
    let mut later = None;
    for _ in 0..REDUCTIONS {
        let (system, failure) =
            later.as_ref().map_or((first, Failure::Infeasible), |own| (own, Failure::Imprecise));
        if blocks[0].basis.is_empty() {
            return Err(failure);
        }
        let echelon = Echelon::of(&system.rows, system.unknowns.len());
        let (sizes, scales) =
            (Vec::from_iter(blocks.iter().map(|own| own.basis.len())), system.scales(blocks.len()));
        let equations = echelon.independent.iter().map(|&i| system.equation(i, &scales));
        let solution = sdp::solve::<T>(&sizes, equations.collect()).ok_or(failure)?;
        if let Some(squares) = system.rounded(&solution, &scales, &echelon, &blocks) {
            return Ok(Decomposition { faces: blocks, squares });
        }
        blocks
            .iter_mut()
            .zip(&solution.dual)
            .for_each(|(block, dual)| block.restrict(dual, solution.gap));
        if blocks.iter().map(|own| own.basis.len()).eq(sizes) {
            break;
        } else if blocks[0].basis.is_empty() && solution.gap < 1e-8 {
            return Err(failure);
        }
        later = Some(System::of(&blocks, reducer));
    }
    Err(Failure::Imprecise)
}

impl Block {
    fn combination(&self, coefficients: &[Int]) -> Poly {
        let terms = self.basis.iter().zip(coefficients).filter(|(_, c)| !c.is_zero());
        Poly::from_terms(terms.flat_map(|(p, c)| p.scaled(c).terms().to_vec()).collect())
    }

    /// Keeps what is orthogonal to the range of `dual`.
    fn restrict<T: Float>(&mut self, dual: &Square<T>, gap: f64) {
        let normals: Vec<Vec<Wide>> = dual
            .range(gap.powf(0.33))
            .iter()
            .map(|v| v.iter().map(|&x| x.into()).collect())
            .collect();
        let (mut best, rank) = (Vec::new(), dual.size - normals.len());
        if normals.is_empty() {
            return;
        }
        // The error is near the gap, or near its square root if a further reduction is to come.
        for exponent in [0.75, 0.58, 0.42] {
            if best.len() < rank {
                let found = relations(&normals, dual.size, gap.powf(exponent));
                best = if found.len() > best.len() && found.len() <= rank { found } else { best };
            }
        }
        self.basis = best.iter().map(|v| self.combination(v)).collect();
    }

    fn squares(&self, gram: &Square<Rat>) -> Option<Squares> {
        Some(
            squares_of(gram)?
                .into_iter()
                .map(|(weight, v)| (weight, self.combination(&v)))
                .collect(),
        )
    }
}

impl System {
    fn of(blocks: &[Block], reducer: &mut Reducer) -> System {
        let (mut unknowns, mut rows) = (Vec::new(), Vec::<Vec<(usize, Rat)>>::new());
        for (k, Block { multiplier, basis }) in blocks.iter().enumerate() {
            let mut images = FxHashMap::<Monomial, Vec<(usize, Rat)>>::default();
            for (i, j) in (0..basis.len()).flat_map(|j| (0..=j).map(move |i| (i, j))) {
                let product =
                    (&basis[i] * &basis[j]).scaled(&Int::from(if i == j { 1 } else { 2 }));
                for term in product.terms() {
                    let image = images
                        .entry(term.monomial.clone())
                        .or_insert_with(|| reducer.image(multiplier, &term.monomial));
                    rows.resize(reducer.dimension(), Vec::new());
                    tick(4 + 6 * image.len() as u64);
                    for (row, c) in image.iter() {
                        let c = Rat::new_raw(c.numer() * &term.coefficient, c.denom().clone());
                        match rows[*row].last_mut() {
                            Some((own, sum)) if *own == unknowns.len() => {
                                *sum = super::ideal::sum(sum, &c)
                            }
                            _ => rows[*row].push((unknowns.len(), c)),
                        }
                    }
                }
                unknowns.push((k, i, j));
            }
        }
        let whole = |row: &Vec<(usize, Rat)>| {
            let below = row.iter().fold(Int::ONE, |lcm, (_, c)| lcm.lcm(c.denom()));
            row.iter()
                .filter(|(_, c)| !c.is_zero())
                .map(|(i, c)| (*i, &below / c.denom() * c.numer()))
                .collect()
        };
        System {
            unknowns,
            rows: rows.iter().map(whole).filter(|row: &Row| !row.is_empty()).collect(),
        }
    }

    /// Diagonal entries that add up to zero vanish, with their rows. This finds the Newton polytope.
    fn drop_idle(&self, blocks: &mut [Block]) -> bool {
        let mut idle = rustc_hash::FxHashSet::default();
        loop {
            let count = idle.len();
            for row in &self.rows {
                tick(row.len() as u64);
                let entries =
                    row.iter().map(|(unknown, c)| (self.unknowns[*unknown], c.is_positive()));
                let live: Vec<_> = entries
                    .filter(|&((k, i, j), _)| !idle.contains(&(k, i)) && !idle.contains(&(k, j)))
                    .collect();
                if live.iter().all(|&((_, i, j), sign)| i == j && sign == live[0].1) {
                    idle.extend(live.iter().map(|&((k, i, _), _)| (k, i)));
                }
            }
            if idle.len() == count {
                break;
            }
        }
        for (k, block) in blocks.iter_mut().enumerate() {
            let mut places = 0..;
            block.basis.retain(|_| !idle.contains(&(k, places.next().unwrap_or_default())));
        }
        !idle.is_empty()
    }

    /// For each block, the power of two that brings its coefficients near 1.
    fn scales(&self, count: usize) -> Vec<f64> {
        let mut bits = vec![0; count];
        for (unknown, c) in self.rows.iter().flatten() {
            let own = &mut bits[self.unknowns[*unknown].0];
            *own = c.bits().max(*own);
        }
        bits.into_iter().map(|bits| 0.5f64.powi(bits as i32)).collect()
    }

    fn equation<T: Float>(&self, index: usize, scales: &[f64]) -> Equation<T> {
        let row = &self.rows[index];
        let size = row
            .iter()
            .map(|(unknown, c)| c.to_f64().abs() * scales[self.unknowns[*unknown].0])
            .fold(0.0, f64::max);
        let unit = 0.5f64.powi(size.log2() as i32);
        let part = |same: &[(usize, Int)]| {
            let (block, mut entries) = (self.unknowns[same[0].0].0, Vec::new());
            for (unknown, c) in same {
                let (_, i, j) = self.unknowns[*unknown];
                let c = T::of(Wide::of_int(c))
                    * (unit * scales[block] * if i == j { 1.0 } else { 0.5 }).into();
                entries.extend([(i, j, c)].into_iter().chain((i != j).then_some((j, i, c))));
            }
            entries.sort_by_key(|entry| (entry.0, entry.1));
            (block, entries)
        };
        row.chunk_by(|a, b| self.unknowns[a.0].0 == self.unknowns[b.0].0).map(part).collect()
    }

    fn rounded<T: Float>(
        &self,
        solution: &Solution<T>,
        scales: &[f64],
        echelon: &Echelon,
        blocks: &[Block],
    ) -> Option<Vec<Squares>> {
        let Solution { primal, dual, gap } = solution;
        let is_definite = |(x, s): (&Square<T>, &Square<T>)| {
            x.plus((-30.0 * gap).into(), &Square::diagonal(x.size, 1.0)).cholesky().is_some()
                && s.range(1e-3).is_empty()
        };
        if !primal.iter().zip(dual).all(is_definite) {
            return None;
        }
        let unit = primal[0][0][0] * scales[0].into();
        let entries: Vec<Wide> = self
            .unknowns
            .iter()
            .map(|&(k, i, j)| (primal[k][i][j] * scales[k].into() / unit).into())
            .collect();
        GRIDS.into_iter().find_map(|grid| {
            let mut values: Vec<Rat> =
                entries.iter().map(|&x| (x * grid.into()).nearest().into()).collect();
            tick(10 * values.len() as u64);
            echelon.complete(&mut values);
            let mut rest = &values[..];
            let mut gram = |block: &Block| {
                let (size, own);
                (size, (own, rest)) = (
                    block.basis.len(),
                    rest.split_at(block.basis.len() * (block.basis.len() + 1) / 2),
                );
                Square::from_fn(size, |i, j| own[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)].clone())
            };
            let grams: Vec<_> = blocks.iter().map(&mut gram).collect();

            (values[0].is_positive() && grams.iter().all(is_plausible)).then(|| {
                blocks.iter().zip(&grams).map(|(block, gram)| block.squares(gram)).collect()
            })?
        })
    }
}
