//! Lifts a univariate factorisation from a prime to a power of it, squaring the modulus each step.

use num_integer::Integer;
use num_traits::Zero;

use crate::algebra::Int;
use crate::algebra::modular::{Field, Image};
use crate::budget::tick;

/// Coefficients from the constant up.
pub type Dense = Vec<Int>;

/// `prime` to growing powers, each at most the square of the last, until one has `bits` bits.
pub fn moduli(prime: u64, bits: usize) -> Vec<Int> {
    let last = (bits as f64 / (prime as f64).log2()) as u32 + 2;
    let exponents = std::iter::successors(Some(last), |&n| (n > 1).then(|| n.div_ceil(2)));
    let mut moduli: Vec<Int> = exponents.map(|n| Int::from(prime).pow(n)).collect();
    moduli.reverse();
    moduli
}

/// The monic factors of `f` modulo the last of `moduli` that have the given images.
pub fn lift(f: &[Int], field: Field, images: &[Image], moduli: &[Int]) -> Vec<Dense> {
    let mut inverse = field.lift(field.inverse(field.int(&f[f.len() - 1])));
    for modulus in moduli {
        inverse = ((Int::from(2) - &f[f.len() - 1] * &inverse) * &inverse).mod_floor(modulus);
    }
    let monic = reduced(f.iter().map(|c| c * &inverse).collect(), &moduli[moduli.len() - 1]);
    lift_monic(monic, field, images, moduli)
}

fn lift_monic(f: Dense, field: Field, images: &[Image], moduli: &[Int]) -> Vec<Dense> {
    if images.len() == 1 {
        return vec![f];
    }
    // Halves of about equal degree, so that a large factor takes part in few steps.
    let mut degree = 0;
    let lighter = images.iter().take_while(|image| {
        degree += image.len() - 1;
        2 * degree < f.len()
    });
    let halves = images.split_at(lighter.count().clamp(1, images.len() - 1));
    let all = |images: &[Image]| images.iter().fold(vec![field.one], |p, f| field.product(&p, f));
    let (g, h) = lift_pair(&f, field, [all(halves.0), all(halves.1)], moduli);
    [lift_monic(g, field, halves.0, moduli), lift_monic(h, field, halves.1, moduli)].concat()
}

/// Newton's iteration on `g`, with `h = f / g` and `inverse = 1 / h` modulo `g`.
fn lift_pair(f: &[Int], field: Field, [g, h]: [Image; 2], moduli: &[Int]) -> (Dense, Dense) {
    let lifted = |image: &[u64]| image.iter().map(|&c| field.lift(c)).collect::<Dense>();
    let mut inverse = lifted(&field.inverse_modulo(&h, &g).expect("the image is square-free"));
    let mut g = lifted(&g);
    for pair in moduli.windows(2) {
        let (old, new) = (&pair[0], &pair[1]);
        let times = |a: &[Int], b: &[Int]| divide(product(a, b), &g, old).1;
        let (h, error) = divide(f.to_vec(), &g, new);
        if *old != moduli[0] {
            let mut correction: Dense =
                times(&divide(h, &g, old).1, &inverse).iter().map(|c| -c).collect();
            correction[0] += &Int::from(2);
            inverse = times(&inverse, &correction);
        }
        let step = times(&error.iter().map(|c| c / old).collect::<Dense>(), &inverse);
        g.iter_mut().zip(step).for_each(|(c, d)| *c = (d * old + &*c).mod_floor(new));
    }
    let h = divide(f.to_vec(), &g, &moduli[moduli.len() - 1]).0;
    (g, h)
}

pub fn product(a: &[Int], b: &[Int]) -> Dense {
    let mut product = vec![Int::ZERO; a.len() + b.len() - 1];
    for (i, c) in a.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        tick(1 + b.len() as u64 / 2);
        product[i..].iter_mut().zip(b).for_each(|(sum, d)| *sum += &(c * d));
    }
    product
}

pub fn reduced(a: Dense, modulus: &Int) -> Dense {
    a.iter().map(|c| c.mod_floor(modulus)).collect()
}

/// The quotient and remainder by a monic polynomial, with coefficients in `0..modulus`.
fn divide(mut a: Dense, monic: &[Int], modulus: &Int) -> (Dense, Dense) {
    let degree = monic.len() - 1;
    for k in (degree..a.len()).rev() {
        tick(1 + degree as u64 / 2);
        let top = a[k].mod_floor(modulus);
        a[k - degree..k].iter_mut().zip(monic).for_each(|(c, d)| *c -= &(&top * d));
        a[k] = top;
    }
    let quotient = a.split_off(degree.min(a.len()));
    (quotient, reduced(a, modulus))
}
