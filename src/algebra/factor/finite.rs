//! Factors of a square-free polynomial modulo a small prime (Cantor and Zassenhaus, 1981).

use crate::algebra::modular::{Field, Image, trimmed};
use crate::budget::tick;

/// This many degrees share one gcd, which costs several products.
const BATCH: usize = 8;

/// A monic polynomial, split into the products of its factors of each degree.
pub struct Pattern {
    pub field: Field,
    /// The matrix of `a ↦ aᵖ`, each row backwards.
    frobenius: Vec<Vec<u64>>,
    products: Vec<(usize, Image)>,
}

impl Pattern {
    pub fn of(field: Field, monic: Image) -> Pattern {
        let mut pattern =
            Pattern { field, frobenius: frobenius(field, &monic), products: Vec::new() };
        let x = vec![0, field.one];
        let (mut rest, mut power, mut degree) = (monic, x.clone(), 0);
        while 2 * (degree + 1) < rest.len() {
            // The factors of degree d divide x^(p^d) - x.
            let (mut batch, mut product) = (Vec::new(), vec![field.one]);
            while batch.len() < BATCH.min(1 + rest.len() / 8) && 2 * (degree + 1) < rest.len() {
                (power, degree) = (pattern.pth_power(&power, &rest), degree + 1);
                let mut difference = power.clone();
                field.add_multiple(&mut difference, field.neg(field.one), &x);
                product = field.product_modulo(&product, &difference, &rest);
                batch.push((degree, difference));
            }
            let mut common = field.monic(field.gcd(rest.clone(), product));
            rest = field.divide(rest, &common).0;
            for (degree, difference) in batch {
                if common.len() > degree {
                    let part = field.gcd(field.divide(difference, &common).1, common.clone());
                    let part = field.monic(part);
                    common = field.divide(common, &part).0;
                    pattern.products.push((degree, part));
                }
            }
        }
        pattern.products.push((rest.len() - 1, rest));
        pattern.products.retain(|(_, product)| product.len() > 1);
        pattern
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.products
            .iter()
            .flat_map(|(d, product)| std::iter::repeat_n(*d, (product.len() - 1) / d))
    }

    /// Monic and irreducible.
    pub fn factors(&self) -> Vec<Image> {
        let (field, mut rng) = (self.field, fastrand::Rng::with_seed(1));
        let (mut open, mut factors) = (self.products.clone(), Vec::new());
        while let Some((degree, product)) = open.pop() {
            if product.len() == degree + 1 {
                factors.push(product);
                continue;
            }
            // Modulo each factor the trace is a number, and a square for about half of them.
            let mut conjugate =
                trimmed((1..product.len()).map(|_| rng.u64(..field.prime)).collect());
            let mut trace = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.pth_power(&conjugate, &product);
                field.add_multiple(&mut trace, field.one, &conjugate);
            }
            let mut symbol = field.power_modulo(&trace, field.prime / 2, &product);
            field.add_multiple(&mut symbol, field.one, &[field.one]);
            let part = field.monic(field.gcd(product.clone(), symbol));
            let parts = [field.divide(product, &part).0, part];
            open.extend(parts.into_iter().filter(|part| part.len() > 1).map(|part| (degree, part)));
        }
        factors
    }

    /// `aᵖ` modulo a factor of the polynomial.
    fn pth_power(&self, a: &[u64], modulus: &[u64]) -> Image {
        tick((2 + self.frobenius.len() * (4 + a.len()) / 12) as u64);
        let entry = |row: &Vec<u64>| self.field.convolve(a, &row[row.len() - a.len()..]);
        self.field.divide(trimmed(self.frobenius.iter().map(entry).collect()), modulus).1
    }
}

fn frobenius(field: Field, monic: &[u64]) -> Vec<Vec<u64>> {
    let degree = monic.len() - 1;
    let step = field.power_modulo(&[0, field.one], field.prime, monic);
    let (mut rows, mut power) = (vec![vec![0; degree]; degree], vec![field.one]);
    for column in (0..degree).rev() {
        rows.iter_mut().zip(&power).for_each(|(row, &c)| row[column] = c);
        power = field.product_modulo(&power, &step, monic);
    }
    rows
}
