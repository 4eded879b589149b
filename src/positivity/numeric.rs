//! Points in floating point: samples of a region, and the least values of a polynomial on it.

use fastrand::Rng;

use super::float::{add_multiple, dot};
use super::problem::Radical;
use super::{Fact, Scope};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::tick;

/// Relative to the size of a polynomial's terms, less than this counts as zero.
pub const NOISE: f64 = 1e-10;
/// The weight of the facts, against that of a value to be made small.
const PENALTY: f64 = 1e4;

type Terms = Vec<(f64, Vec<(usize, i32)>)>;

/// A variable that is not negative has its logarithm for a coordinate.
pub struct Region {
    pub vars: Vec<Var>,
    is_logarithmic: Vec<bool>,
    facts: Vec<(Terms, Signs)>,
    /// For each variable that an equation defines, innermost first: its place, its degree, and the equation's two coefficients.
    roots: Vec<(usize, u32, [Poly; 2])>,
}

pub type Coordinates = Vec<f64>;
/// Gives a value and its gradient.
type Objective<'a> = dyn Fn(&[f64]) -> (f64, Vec<f64>) + 'a;

impl Region {
    pub fn new(vars: Vec<Var>, scope: &Scope) -> Region {
        let is_logarithmic =
            vars.iter().map(|&x| matches!(scope.signs_of_var(x), Signs::GT | Signs::GE)).collect();
        let mut region = Region { vars, is_logarithmic, facts: Vec::new(), roots: Vec::new() };
        let matters = |fact: &Fact| {
            fact.signs != Signs::NE && (fact.poly.as_var().is_none() || fact.signs == Signs::EQ)
        };
        let facts = scope.facts().iter().map(Fact::upwards).filter(matters);
        region.facts = facts.map(|fact| (region.terms(&fact.poly), fact.signs)).collect();
        let equations = scope.facts().iter().filter(|fact| fact.signs == Signs::EQ);
        let root = |own: Radical| {
            Some((region.vars.iter().position(|&x| x == own.x)?, own.degree, [own.lead, own.rest]))
        };
        region.roots = equations.filter_map(|fact| root(Radical::of(&fact.poly)?)).collect();
        region.roots.sort_by_key(|own| own.0);
        region
    }

    /// With the defined variables worked out, where they have a value.
    fn solved(&self, mut at: Coordinates) -> Coordinates {
        for (i, degree, sides) in &self.roots {
            let [lead, rest] = sides.each_ref().map(|p| self.absolute(p, &at));
            let value = (-rest / lead).abs().powf(1.0 / f64::from(*degree)).copysign(-rest / lead);
            at[*i] = Some(if self.is_logarithmic[*i] { value.ln() } else { value })
                .filter(|own| own.is_finite())
                .unwrap_or(at[*i]);
        }
        at
    }

    fn terms(&self, p: &Poly) -> Terms {
        let largest =
            p.terms().iter().map(|term| term.coefficient.to_f64().abs()).fold(0.0, f64::max);
        self.scaled_terms(p, largest)
    }

    fn scaled_terms(&self, p: &Poly, largest: f64) -> Terms {
        let place = |(x, n)| Some((self.vars.iter().position(|&own| own == x)?, n as i32));
        p.terms()
            .iter()
            .map(|term| {
                (
                    term.coefficient.to_f64() / largest,
                    term.monomial.powers().filter_map(place).collect(),
                )
            })
            .collect()
    }

    pub fn values(&self, at: &[f64]) -> Vec<f64> {
        let value = |(&z, &is_logarithmic): (&f64, &bool)| {
            if is_logarithmic {
                z.clamp(-25.0, 25.0).exp()
            } else if z == 0.0 {
                1e-30
            } else {
                z
            }
        };
        at.iter().zip(&self.is_logarithmic).map(value).collect()
    }

    /// The value over the Euclidean length of the terms, which no scaling changes, and its gradient.
    fn relative(&self, terms: &Terms, values: &[f64]) -> (f64, Vec<f64>) {
        tick(6 + 2 * terms.len() as u64);
        let (mut sum, mut squares) = (0.0, 1e-280);
        let mut slopes = vec![(0.0, 0.0); values.len()];
        for (c, powers) in terms {
            let term = powers.iter().fold(*c, |product, &(i, n)| product * values[i].powi(n));
            (sum, squares) = (sum + term, squares + term * term);
            for &(i, n) in powers {
                slopes[i] =
                    (slopes[i].0 + f64::from(n) * term, slopes[i].1 + f64::from(n) * term * term);
            }
        }
        // One term would have the same value everywhere.
        let length = if terms.len() == 1 { 1.0 } else { f64::sqrt(squares) };
        let share = if terms.len() == 1 { 0.0 } else { sum / squares };
        let slope = |(i, (own, of_length)): (usize, &(f64, f64))| {
            (own - share * of_length)
                / length
                / if self.is_logarithmic[i] { 1.0 } else { values[i] }
        };
        (sum / length, slopes.iter().enumerate().map(slope).collect())
    }

    pub fn absolute(&self, p: &Poly, at: &[f64]) -> f64 {
        tick(8 * p.terms().len() as u64);
        let values = self.values(at);
        self.scaled_terms(p, 1.0)
            .iter()
            .map(|(c, powers)| {
                powers.iter().fold(*c, |product, &(j, n)| product * values[j].powi(n))
            })
            .sum()
    }

    /// Relative to the size of its terms.
    pub fn value(&self, p: &Poly, at: &[f64]) -> f64 {
        self.relative(&self.terms(p), &self.values(at)).0
    }

    /// The sum of the squares of what the facts lack, if inequalities want `margin`.
    fn violation(&self, at: &[f64], margin: f64) -> (f64, Vec<f64>) {
        let (values, mut sum, mut gradient) = (self.values(at), 0.0, vec![0.0; at.len()]);
        for (terms, signs) in &self.facts {
            let (value, slope) = self.relative(terms, &values);
            let lack = if *signs == Signs::EQ { value } else { (value - margin).min(0.0) };
            sum += lack * lack;
            add_multiple(&mut gradient, 2.0 * lack, &slope);
        }
        (sum, gradient)
    }

    /// A point of the region near `start`.
    pub fn projected(&self, start: Coordinates, margin: f64) -> Option<Coordinates> {
        let found = descend(self.solved(start), &|at| self.violation(at, 2.0 * margin), 1e-27);
        (self.violation(&found, margin).0 < 1e-24).then_some(found)
    }

    /// Up to `count`, the same each time.
    pub fn samples(&self, count: usize) -> Vec<Coordinates> {
        let mut rng = Rng::with_seed(count as u64);
        let mut sample = |i: usize| {
            let spread = [0.7, 2.0, 1.2, 4.0][i % 4];
            self.projected(
                self.vars.iter().map(|_| spread * (2.0 * rng.f64() - 1.0)).collect(),
                1e-5,
            )
        };
        (0..2 * count).filter_map(&mut sample).take(count).collect()
    }

    /// A point of the region where `p` is small, and its relative value there.
    pub fn lowest(&self, p: &Poly, start: Coordinates) -> Option<(f64, Coordinates)> {
        let terms = self.terms(p);
        let objective = |at: &[f64]| {
            let ((value, mut gradient), (lack, slope)) =
                (self.relative(&terms, &self.values(at)), self.violation(at, 0.0));
            add_multiple(&mut gradient, PENALTY, &slope);
            (value + PENALTY * lack, gradient)
        };
        let found = self.projected(
            descend(start, &objective, if terms.len() == 1 { f64::MIN } else { -0.01 }),
            1e-7,
        )?;
        Some((self.relative(&terms, &self.values(&found)).0, found))
    }
}

/// By the method of Broyden, Fletcher, Goldfarb and Shanno, until the value is below `enough`.
fn descend(mut at: Coordinates, f: &Objective, enough: f64) -> Coordinates {
    let (size, (mut value, mut gradient)) = (at.len(), f(&at));
    let mut inverse: Vec<Vec<f64>> =
        (0..size).map(|i| (0..size).map(|j| f64::from(u8::from(i == j))).collect()).collect();
    for _ in 0..60 + 15 * size {
        if value < enough {
            break;
        }
        tick((size * size) as u64 / 2);
        let direction: Vec<f64> = inverse.iter().map(|row| -dot(row, &gradient)).collect();
        let (slope, longest) =
            (dot(&direction, &gradient), dot(&direction, &direction).sqrt().max(1.0));
        let tried = (0..14).map(|i| 0.3f64.powi(i) / longest).find_map(|length| {
            let step: Vec<f64> = direction.iter().map(|d| length * d).collect();
            let next: Vec<f64> = at.iter().zip(&step).map(|(a, b)| a + b).collect();
            let there = f(&next);
            (there.0 < value + 1e-4 * length * slope).then_some((step, next, there))
        });
        let Some((step, next, (lower, steeper))) = tried else { break };
        let change: Vec<f64> = steeper.iter().zip(&gradient).map(|(a, b)| a - b).collect();
        let (curvature, image) =
            (dot(&step, &change), Vec::from_iter(inverse.iter().map(|row| dot(row, &change))));
        if curvature > 0.0 {
            let factor = (1.0 + dot(&change, &image) / curvature) / curvature;
            for (i, row) in inverse.iter_mut().enumerate() {
                add_multiple(row, factor * step[i] - image[i] / curvature, &step);
                add_multiple(row, -step[i] / curvature, &image);
            }
        }
        let is_slow = value - lower < 1e-7 * lower.abs();
        (at, value, gradient) = (next, lower, steeper);
        if is_slow {
            break;
        }
    }
    at
}
