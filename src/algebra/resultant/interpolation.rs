//! Resultants from their values at many points modulo many primes (Collins, 1971).
//!
//! Degrees and coefficients are bounded in advance, so the result is certain.

use num_traits::Signed;

use crate::algebra::modular::{Grid, Remainders, large_primes};
use crate::algebra::{Int, MAX_DEGREE, Monomial, Poly, Term, Var};

const MAX_POINTS: u64 = 1 << 21;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Number 0 is the resultant.
    Subresultant(u32),
    /// For a polynomial and its derivative: the resultant over the leading coefficient.
    OverLead,
}

impl Goal {
    /// Its degree in the eliminated variable.
    fn degree(self) -> u32 {
        if let Goal::Subresultant(j) = self { j } else { 0 }
    }
}

pub struct Plan {
    /// With the exponents of each parameter divided by its stride.
    polys: [Poly; 2],
    strides: Vec<(Var, u32)>,
    x: Var,
    goal: Goal,
    bounds: Vec<(Var, u32)>,
    total: u32,
    points: u64,
    bits: usize,
}

impl Plan {
    /// `None` if there would be too many points.
    pub fn new(a: &Poly, b: &Poly, x: Var, goal: Goal) -> Option<Plan> {
        let mut vars: Vec<Var> = a.vars().chain(b.vars()).filter(|&y| y != x).collect();
        vars.sort_unstable();
        vars.dedup();
        let strides = vars.iter().map(|&y| (y, num_integer::gcd(a.stride(y), b.stride(y))));
        let strides: Vec<_> = strides.filter(|&(_, stride)| stride > 1).collect();
        let deflate = |p: Poly, &(y, stride): &(Var, u32)| p.map_exponents(y, |n| n / stride);
        let polys = [a, b].map(|p| strides.iter().fold(p.clone(), deflate));
        let bound = |weight: &dyn Fn(&Monomial) -> u32| degree_bound(&polys, x, goal, weight);
        let bounds: Vec<_> = vars.iter().map(|&y| (y, bound(&|m| m.degree(y)))).collect();
        if bounds.iter().any(|&(_, degree)| degree > MAX_DEGREE) {
            return None;
        }
        let total = bound(&|m| m.total_degree() - m.degree(x));
        let points = Some(Grid::size(&bounds, total)).filter(|&points| points <= MAX_POINTS)?;
        let rows = |p: &Poly| (p.degree(x) - goal.degree()) as usize;
        let bits = (row_bits(a, x) * rows(b) + row_bits(b, x) * rows(a)) / 2 + 2;
        Some(Plan { polys, strides, x, goal, bounds, total, points, bits })
    }

    pub fn parameters(&self) -> usize {
        self.bounds.len()
    }

    /// An estimate in units of work.
    pub fn cost(&self) -> u64 {
        let primes = self.bits as u64 / 60 + 1;
        let degree = u64::from(self.polys[0].degree(self.x));
        let lines: u64 = self.bounds.iter().map(|&(_, n)| 2 + u64::from(n) / 10).sum();
        let image = 20 + 5 * degree + degree * degree / 5 + lines + primes / 4;
        100 + self.points * (10 * self.bounds.len() as u64 + primes * image)
    }

    pub fn run(&self) -> Poly {
        let degree = self.goal.degree() as usize;
        let grid = Grid::new(self.polys.each_ref(), self.x, &self.bounds, self.total);
        let (mut primes, mut remainders) = (large_primes(), Remainders::default());
        while let Some(field) = primes.next().filter(|_| remainders.modulus.bits() <= self.bits) {
            let (mut values, mut divisors) = (Vec::new(), Vec::new());
            let complete = grid.evaluate(field, |a, b| {
                let lead = a.last().copied().filter(|&lead| lead != 0 && b.last() != Some(&0))?;
                let divisor = field.subresultant(a, b, degree);
                values.extend_from_slice(b);
                divisors.push(if self.goal == Goal::OverLead {
                    field.mul(divisor, lead)
                } else {
                    divisor
                });
                Some(())
            });
            if complete.is_some() {
                field.invert_all(&mut divisors);
                for (i, value) in values.iter_mut().enumerate() {
                    *value = field.mul(*value, divisors[i / (degree + 1)]);
                }
                grid.interpolate(field, &mut values);
                remainders.add(field, &values);
            }
        }
        let inflate = |p: Poly, &(y, stride): &(Var, u32)| p.map_exponents(y, |n| n * stride);
        self.strides.iter().fold(grid.poly(&remainders.values), inflate)
    }
}

/// Bounds the weighted degree of the goal. In each term of the determinant the indices of the
/// coefficients have the same sum, so `x` can be given any weight as well; a few are tried.
fn degree_bound(polys: &[Poly; 2], x: Var, goal: Goal, weight: &dyn Fn(&Monomial) -> u32) -> u32 {
    let [n, m] = polys.each_ref().map(|p| i64::from(p.degree(x)));
    let j = i64::from(goal.degree());
    let with_slope = |halves: i64| {
        let doubled = |t: &Term| {
            2 * i64::from(weight(&t.monomial)) + halves * i64::from(t.monomial.degree(x))
        };
        let [a, b] = polys.each_ref().map(|p| p.terms().iter().map(doubled).max().unwrap_or(0));
        let columns = (n - j) * (m - j) + (n + m - 2 * j - 1) * j;
        ((m - j) * a + (n - j) * b - halves * columns - halves.min(0) * j) / 2
    };
    let bound = [-2, 0, 1, 2, 4].map(with_slope).into_iter().min().unwrap_or(0);
    let lead = polys[0]
        .terms()
        .iter()
        .filter(|t| goal == Goal::OverLead && i64::from(t.monomial.degree(x)) == n);
    let bound = bound - i64::from(lead.map(|t| weight(&t.monomial)).max().unwrap_or(0));
    bound.clamp(0, u32::MAX.into()) as u32
}

/// The bits of the squared length of a row of Sylvester's matrix, with each entry replaced by the sum
/// of its absolute coefficients. Hadamard's bound then holds (Goldstein and Graham, 1974).
fn row_bits(p: &Poly, x: Var) -> usize {
    let mut sums = vec![Int::ZERO; p.degree(x) as usize + 1];
    p.terms().iter().for_each(|t| sums[t.monomial.degree(x) as usize] += &t.coefficient.abs());
    sums.iter().fold(Int::ZERO, |total, sum| total + sum * sum).bits()
}
