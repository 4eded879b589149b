//! Evaluation and interpolation in many variables, on as many points as there are monomials.
//!
//! The monomials within bounds on each degree and on the total degree form a lower set, on which
//! Newton's interpolation can be done one variable at a time.

use rustc_hash::FxHashMap;

use super::Field;
use crate::algebra::{Int, Monomial, Poly, Term, Var};
use crate::budget::tick;

/// Points at which some polynomials become univariate in `x`.
pub struct Grid<'a> {
    polys: [&'a Poly; 2],
    x: Var,
    axes: Vec<Axis>,
    total: u32,
    /// The point `i` steps along each axis stands for the monomial with those exponents.
    monomials: Vec<Monomial>,
    /// Where each term that is left after the last axis goes among the coefficients in `x`.
    slots: Vec<usize>,
}

struct Axis {
    var: Var,
    bound: u32,
    /// For each term: its exponent, and the term that it adds to once the variable has a value.
    terms: Vec<(usize, usize)>,
    merged: usize,
    degree: usize,
    /// The points that differ along this axis only, in order.
    lines: Vec<Vec<usize>>,
}

impl<'a> Grid<'a> {
    /// The number of points, saturating.
    pub fn size(bounds: &[(Var, u32)], total: u32) -> u64 {
        let mut counts = vec![1u64];
        for &(_, bound) in bounds {
            let length = (counts.len() + bound as usize).min(total as usize + 1);
            tick(length as u64 * u64::from(bound).min(counts.len() as u64) / 8);
            let sum = |k: usize| {
                let below = &counts[k.saturating_sub(bound as usize)..counts.len().min(k + 1)];
                below.iter().fold(0u64, |sum, &count| sum.saturating_add(count))
            };
            counts = (0..length).map(sum).collect();
        }
        counts.into_iter().fold(0, u64::saturating_add)
    }

    /// `bounds` has a degree for every variable of `polys` but `x`.
    pub fn new(polys: [&'a Poly; 2], x: Var, bounds: &[(Var, u32)], total: u32) -> Grid<'a> {
        let mut monomials = vec![Monomial::default()];
        for &(y, bound) in bounds {
            let along = |m: &Monomial| {
                let (m, last) = (m.clone(), bound.min(total - m.total_degree()));
                tick(4 * u64::from(last) + 4);
                (0..=last).map(move |n| m.times(&Monomial::power(y, n)))
            };
            monomials = monomials.iter().flat_map(along).collect();
        }
        let tagged = |i: usize| polys[i].terms().iter().map(move |t| (i, t.monomial.clone()));
        let mut keys: Vec<_> = tagged(0).chain(tagged(1)).collect();
        let axes = bounds.iter().map(|&(y, n)| Axis::new(y, n, &mut keys, &monomials)).collect();
        let slot = |(i, m): &(usize, Monomial)| 2 * m.degree(x) as usize + i;
        Grid { polys, x, axes, total, monomials, slots: keys.iter().map(slot).collect() }
    }

    /// Calls `visit` at each point with the coefficients of both polynomials, up to their degrees
    /// even where those vanish. Stops at the first `None`.
    pub fn evaluate(
        &self,
        field: Field,
        mut visit: impl FnMut(&mut Vec<u64>, &mut Vec<u64>) -> Option<()>,
    ) -> Option<()> {
        let terms = self.polys.iter().flat_map(|p| p.terms());
        let values: Vec<u64> = terms.map(|term| field.int(&term.coefficient)).collect();
        let lengths = self.polys.map(|p| p.degree(self.x) as usize + 1);
        let mut images = [Vec::new(), Vec::new()];
        self.descend(field, &self.axes, self.total, &values, &mut |values| {
            for (image, length) in images.iter_mut().zip(lengths) {
                image.clear();
                image.resize(length, 0);
            }
            self.slots.iter().zip(values).for_each(|(slot, &c)| images[slot % 2][slot / 2] = c);
            let [a, b] = &mut images;
            visit(a, b)
        })
    }

    fn descend(
        &self,
        field: Field,
        axes: &[Axis],
        total: u32,
        values: &[u64],
        visit: &mut impl FnMut(&[u64]) -> Option<()>,
    ) -> Option<()> {
        let Some((axis, inner)) = axes.split_first() else { return visit(values) };
        let (mut merged, mut powers) = (vec![0; axis.merged], Vec::new());
        let mut node = axis.origin(field);
        for step in 0..=axis.bound.min(total) {
            tick((3 + values.len() / 4 + axis.degree / 3) as u64);
            powers.clear();
            powers.extend(field.powers(node).take(axis.degree + 1));
            merged.fill(0);
            for (&(exponent, target), &c) in axis.terms.iter().zip(values) {
                merged[target] = field.add(merged[target], field.mul(c, powers[exponent]));
            }
            self.descend(field, inner, total - step, &merged, visit)?;
            node = field.add(node, field.one);
        }
        Some(())
    }

    /// Turns values into coefficients. Each point has the same number of values, side by side.
    pub fn interpolate(&self, field: Field, values: &mut [u64]) {
        let longest = self.axes.iter().map(|axis| axis.bound).max().unwrap_or(0);
        let mut weights = vec![field.one];
        (1..=longest)
            .for_each(|k| weights.push(field.mul(weights[k as usize - 1], field.word(k.into()))));
        field.invert_all(&mut weights);
        for axis in &self.axes {
            self.transform(axis, values, |line| divided_differences(field, line, &weights));
        }
        for axis in &self.axes {
            let origin = axis.origin(field);
            self.transform(axis, values, |line| expand_newton_form(field, line, origin));
        }
    }

    fn transform(&self, axis: &Axis, values: &mut [u64], map: impl Fn(&mut [u64])) {
        let (width, mut buffer) = (values.len() / self.monomials.len(), Vec::new());
        for (line, column) in axis.lines.iter().flat_map(|l| (0..width).map(move |c| (l, c))) {
            tick((1 + line.len() / 2 + line.len().pow(2) / 16) as u64);
            buffer.clear();
            buffer.extend(line.iter().map(|point| values[point * width + column]));
            map(&mut buffer);
            line.iter().zip(&buffer).for_each(|(point, &c)| values[point * width + column] = c);
        }
    }

    /// The polynomial with these coefficients; those of one point belong to `x⁰, x¹, …`.
    pub fn poly(&self, coefficients: &[Int]) -> Poly {
        let width = coefficients.len() / self.monomials.len();
        let term = |(i, c): (usize, &Int)| Term {
            monomial: self.monomials[i / width].times(&Monomial::power(self.x, (i % width) as u32)),
            coefficient: c.clone(),
        };
        let present = coefficients.iter().enumerate().filter(|(_, c)| **c != Int::ZERO);
        Poly::from_terms(present.map(term).collect())
    }
}

impl Axis {
    /// Removes `var` from `keys`, the terms that are left of the polynomials.
    fn new(var: Var, bound: u32, keys: &mut Vec<(usize, Monomial)>, points: &[Monomial]) -> Axis {
        tick(6 * (keys.len() + points.len()) as u64);
        let (mut index, mut terms) = (FxHashMap::default(), Vec::new());
        for (poly, m) in std::mem::take(keys) {
            let target = *index.entry((poly, m.without(var))).or_insert_with_key(|key| {
                keys.push(key.clone());
                keys.len() - 1
            });
            terms.push((m.degree(var) as usize, target));
        }
        let mut lines = FxHashMap::<Monomial, Vec<usize>>::default();
        for (i, m) in points.iter().enumerate().rev() {
            if m.degree(var) > 0 {
                lines.entry(m.without(var)).or_default().push(i);
            } else if let Some(line) = lines.get_mut(m) {
                line.push(i);
                line.reverse();
            }
        }
        let degree = terms.iter().map(|&(exponent, _)| exponent).max().unwrap_or(0);
        Axis { var, bound, terms, merged: keys.len(), degree, lines: lines.into_values().collect() }
    }

    /// The first node; the others follow at distance one.
    fn origin(&self, field: Field) -> u64 {
        fastrand::Rng::with_seed(field.prime ^ (self.var.index() as u64) << 32).u64(..field.prime)
    }
}

/// `weights` holds the inverse factorials.
fn divided_differences(field: Field, line: &mut [u64], weights: &[u64]) {
    for k in 1..line.len() {
        let mut previous = line[k - 1];
        for c in &mut line[k..] {
            (*c, previous) = (field.sub(*c, previous), *c);
        }
    }
    line.iter_mut().zip(weights).for_each(|(c, &weight)| *c = field.mul(*c, weight));
}

fn expand_newton_form(field: Field, line: &mut [u64], origin: u64) {
    for k in (0..line.len() - 1).rev() {
        let node = field.add(origin, field.word(k as u64));
        for i in k..line.len() - 1 {
            line[i] = field.sub(line[i], field.mul(node, line[i + 1]));
        }
    }
}
