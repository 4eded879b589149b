//! Semidefinite matrices of the greatest rank that satisfy homogeneous linear equations.
//!
//! It minimises θ under `A(X) = θ·A(I)` and `tr X = tr I`, which holds strictly at `X = I` and `θ = 1`.
//! The method is the primal-dual one of Helmberg, Kojima and Monteiro, with Mehrotra's corrector. If no
//! solution is definite, the dual matrices show in which directions all of them are singular.

use super::float::{Float, Square, add_multiple, dot};

const ITERATIONS: usize = 70;
/// How much of the way to the boundary a step goes.
const CAUTION: f64 = 0.92;

/// For each block that an equation has: its index, and the entries `(row, column, coefficient)` of both halves.
pub type Equation<T> = Vec<(usize, Vec<(usize, usize, T)>)>;
type Blocks<T> = Vec<Square<T>>;

pub struct Solution<T> {
    pub primal: Blocks<T>,
    pub dual: Blocks<T>,
    /// How far it is from the optimum.
    pub gap: f64,
}

struct Programme<T> {
    /// The last fixes the trace, and the last block is θ.
    equations: Vec<Equation<T>>,
    right: Vec<T>,
    /// For each block, where it stands in the equations.
    places: Vec<Vec<(usize, usize)>>,
    sizes: Vec<usize>,
}

#[derive(Clone)]
struct Iterate<T> {
    x: Blocks<T>,
    y: Vec<T>,
    s: Blocks<T>,
}

fn inner<T: Float>(entries: &[(usize, usize, T)], matrix: &Square<T>) -> T {
    entries
        .iter()
        .fold(T::default(), |sum, &(i, j, c)| sum + c * matrix.entries[i * matrix.size + j])
}

fn moved<T: Float>(from: &Blocks<T>, length: f64, step: &Blocks<T>) -> Blocks<T> {
    from.iter().zip(step).map(|(a, b)| a.plus(length.into(), b)).collect()
}

fn mean_product<T: Float>(x: &Blocks<T>, s: &Blocks<T>) -> f64 {
    let sum: f64 = x.iter().zip(s).map(|(a, b)| dot(&a.entries, &b.entries).rounded()).sum();
    sum / x.iter().map(|own| own.size).sum::<usize>() as f64
}

/// How far, up to 1, the blocks stay definite with room to spare.
fn step_length<T: Float>(from: &Blocks<T>, step: &Blocks<T>) -> f64 {
    let mut length = 1.0;
    for (a, b) in from.iter().zip(step) {
        while length > 1e-4 && a.plus((length / CAUTION).into(), b).cholesky().is_none() {
            length *= if length > 0.7 { 0.93 } else { 0.7 };
        }
    }
    length
}

/// `None` if there is no solution.
pub fn solve<T: Float>(sizes: &[usize], equations: Vec<Equation<T>>) -> Option<Solution<T>> {
    let programme = Programme::new(sizes, equations);
    let identity: Blocks<T> = programme.sizes.iter().map(|&n| Square::diagonal(n, 1.0)).collect();
    let mut y = vec![T::default(); programme.right.len()];
    *y.last_mut()? = (-1.0).into();
    let (mut now, mut gap) = (Iterate { x: identity.clone(), y, s: identity }, 1.0);
    let mut stalls = 0;
    for _ in 0..ITERATIONS {
        let Some(next) = programme.advance(&now) else { break };
        let next_gap = next.x[sizes.len()][0][0].rounded().max(mean_product(&next.x, &next.s));
        stalls = if next_gap > 0.8 * gap { stalls + 1 } else { 0 };
        (now, gap) = (next, next_gap);
        // The dual objective is a lower bound for θ.
        let bound = dot(&now.y, &programme.right).rounded();
        if bound > 1e3 * T::GAP && bound > 0.1 * gap {
            return None;
        } else if gap < T::GAP || stalls > 4 {
            break;
        }
    }
    now.x.pop();
    now.s.pop();
    Some(Solution { primal: now.x, dual: now.s, gap })
}

impl<T: Float> Programme<T> {
    fn new(sizes: &[usize], mut equations: Vec<Equation<T>>) -> Programme<T> {
        for equation in &mut equations {
            let diagonal = equation.iter().flat_map(|(_, all)| all).filter(|(i, j, _)| i == j);
            let trace = diagonal.fold(T::default(), |sum, entry| sum + entry.2);
            equation.push((sizes.len(), vec![(0, 0, -trace)]));
        }
        let mut right = vec![T::default(); equations.len()];
        equations.push(
            sizes
                .iter()
                .map(|&n| (0..n).map(|i| (i, i, 1.0.into())).collect())
                .enumerate()
                .collect(),
        );
        right.push((sizes.iter().sum::<usize>() as f64).into());
        let mut places = vec![Vec::new(); sizes.len() + 1];
        for (i, equation) in equations.iter().enumerate() {
            equation.iter().enumerate().for_each(|(k, (block, _))| places[*block].push((i, k)));
        }
        Programme { equations, right, places, sizes: [sizes, &[1]].concat() }
    }

    fn applied(&self, x: &Blocks<T>) -> Vec<T> {
        let value = |equation: &Equation<T>| {
            equation.iter().fold(T::default(), |sum, (block, all)| sum + inner(all, &x[*block]))
        };
        self.equations.iter().map(value).collect()
    }

    fn adjoint(&self, y: &[T]) -> Blocks<T> {
        let mut sum: Blocks<T> = self.sizes.iter().map(|&n| Square::diagonal(n, 0.0)).collect();
        for (equation, &factor) in self.equations.iter().zip(y) {
            for (block, all) in equation {
                T::spend(6 * all.len());
                all.iter()
                    .for_each(|&(i, j, c)| sum[*block][i][j] = sum[*block][i][j] + factor * c);
            }
        }
        sum
    }

    /// The lower half of the matrix `⟨Aᵢ, X·Aⱼ·S⁻¹⟩`.
    fn schur(&self, x: &Blocks<T>, inverses: &Blocks<T>) -> Square<T> {
        let mut schur = Square::<T>::diagonal(self.equations.len(), 0.0);
        for (block, places) in self.places.iter().enumerate() {
            let size = self.sizes[block];
            let (mut product, mut row) = (Square::diagonal(size, 0.0), vec![T::default(); size]);
            let mut earlier = 0;
            for (count, &(j, k)) in places.iter().enumerate() {
                let entries = &self.equations[j][k].1;
                product.entries.fill(T::default());
                for same in entries.chunk_by(|a, b| a.0 == b.0) {
                    row.fill(T::default());
                    same.iter().for_each(|&(_, column, c)| {
                        add_multiple(&mut row, c, &inverses[block][column])
                    });
                    (0..size)
                        .for_each(|i| add_multiple(&mut product[i], x[block][same[0].0][i], &row));
                    T::spend(size * (size + same.len()) / 2 + 4 * size);
                }
                earlier += 2 * entries.len() + 6;
                T::spend(earlier);
                for &(i, k) in &places[..=count] {
                    schur[j][i] = schur[j][i] + inner(&self.equations[i][k].1, &product);
                }
            }
        }
        schur
    }

    fn advance(&self, now: &Iterate<T>) -> Option<Iterate<T>> {
        let inverses: Blocks<T> = now.s.iter().map(Square::inverse).collect::<Option<_>>()?;
        let schur = self.schur(&now.x, &inverses).cholesky()?;
        // With `aim`, a step is `aim − X − X·ΔS·S⁻¹`.
        let direction = |aim: Blocks<T>| {
            let y = schur
                .solve(self.right.iter().zip(self.applied(&aim)).map(|(&b, a)| b - a).collect());
            let s = self.adjoint(&Vec::from_iter(y.iter().map(|&own| -own)));
            let x = (0..aim.len()).map(|k| {
                let turn = now.x[k].times(&s[k]).times(&inverses[k]);
                aim[k].plus((-1.0).into(), &now.x[k]).plus((-1.0).into(), &turn).symmetrized()
            });
            let step = Iterate { x: x.collect(), y, s };
            (step_length(&now.x, &step.x), step_length(&now.s, &step.s), step)
        };
        let (primal, dual, first) =
            direction(self.sizes.iter().map(|&n| Square::diagonal(n, 0.0)).collect());
        let mu = mean_product(&now.x, &now.s);
        let ratio =
            mean_product(&moved(&now.x, primal, &first.x), &moved(&now.s, dual, &first.s)) / mu;
        let target = mu * (ratio * ratio).clamp(0.03, 1.0);
        let aim = |k: usize| {
            Square::diagonal(self.sizes[k], target)
                .plus((-1.0).into(), &first.x[k].times(&first.s[k]))
                .times(&inverses[k])
        };
        let (primal, dual, step) = direction((0..self.sizes.len()).map(aim).collect());
        let mut y = now.y.clone();
        add_multiple(&mut y, dual.into(), &step.y);
        (primal.min(dual) > 1e-3).then(|| Iterate {
            x: moved(&now.x, primal, &step.x),
            y,
            s: moved(&now.s, dual, &step.s),
        })
    }
}
