//! Factors of a square-free polynomial in one variable (Zassenhaus, 1969).

use num_integer::Integer;
use num_traits::Zero;

use super::finite::Pattern;
use super::hensel::{self, Dense};
use super::recombine;
use crate::algebra::modular::small_primes;
use crate::algebra::{Int, Poly, Var};

/// Subsets of the modular factors to try before giving up: enough for 20 factors.
const MAX_SUBSETS: u64 = 1 << 19;
/// The modulus passes the bound on coefficients by this many bits, to tell true factors at a glance.
const SPARE_BITS: usize = 32;

/// `p` is normalised and square-free.
pub fn split(p: &Poly, x: Var) -> Vec<Poly> {
    let stride = p.stride(x);
    if stride == 1 || stride == p.degree(x) {
        return split_directly(p, x);
    }
    let coarse = split_directly(&p.map_exponents(x, |n| n / stride), x);
    coarse.iter().flat_map(|f| split_directly(&f.map_exponents(x, |n| n * stride), x)).collect()
}

fn split_directly(p: &Poly, x: Var) -> Vec<Poly> {
    let f = p.dense();
    match &f[..] {
        [_, _] => vec![p.clone()],
        [c, b, a] => match (b * b - (&(a * c) << 2)).exact_sqrt() {
            Some(root) => [b + &root, b - &root]
                .map(|c| Poly::from_dense(x, vec![c, a << 1]).normalized())
                .into(),
            None => vec![p.clone()],
        },
        [zero, rest @ ..] if zero.is_zero() => {
            [vec![Poly::var(x)], split_directly(&Poly::from_dense(x, rest.to_vec()), x)].concat()
        }
        _ => match survey(&f) {
            Some((pattern, degrees)) => lift_and_recombine(p, x, &pattern, &degrees),
            None => vec![p.clone()],
        },
    }
}

/// The pattern with the fewest factors among some primes, and which degrees a true factor can have.
/// `None` if no proper degree is left, so that `f` is irreducible.
fn survey(f: &[Int]) -> Option<(Pattern, Vec<bool>)> {
    let images = small_primes().map(|field| (field, field.image(f)));
    let usable =
        images.filter(|(field, image)| image.len() == f.len() && field.is_square_free(image));
    let (mut possible, mut patterns, mut idle) = (vec![true; f.len()], Vec::new(), 0);
    for (field, image) in usable {
        let pattern = Pattern::of(field, field.monic(image));
        let mut sums = vec![false; f.len()];
        sums[0] = true;
        for degree in pattern.degrees() {
            (degree..f.len()).rev().for_each(|k| sums[k] |= sums[k - degree]);
        }
        sums.iter_mut().zip(&possible).for_each(|(sum, &before)| *sum &= before);
        if !sums[1..f.len() - 1].contains(&true) {
            return None;
        }
        idle = if sums == possible { idle + 1 } else { 0 };
        possible = sums;
        patterns.push(pattern);
        let fewest = patterns.iter().map(|pattern| pattern.degrees().count()).min()?;
        if idle >= 2 + fewest / 5 {
            break;
        }
    }
    Some((patterns.into_iter().min_by_key(|pattern| pattern.degrees().count())?, possible))
}

/// A monic factor modulo a power of the prime.
struct Piece {
    coefficients: Dense,
    /// The second coefficient, scaled like a candidate, in units of `modulus / 2⁶⁴`. It adds up over a
    /// product, and is nearly zero for a true factor (Abbott, Shoup and Zimmermann, 2000).
    trace: i64,
}

fn lift_and_recombine(p: &Poly, x: Var, pattern: &Pattern, degrees: &[bool]) -> Vec<Poly> {
    let f = p.dense();
    let lead = &f[f.len() - 1];
    // Mignotte's bound on a factor that is scaled to lead like `f`.
    let bound = f.iter().map(Int::bits).max().unwrap_or(0) + f.len() + f.len().ilog2() as usize;
    let moduli = hensel::moduli(pattern.field.prime, bound + SPARE_BITS + 1);
    let modulus = &moduli[moduli.len() - 1];
    let centered = |c: &Int| if (c << 1) > *modulus { c - modulus } else { c.clone() };
    let piece = |coefficients: Dense| {
        let second = centered(&(&coefficients[coefficients.len() - 2] * lead).mod_floor(modulus));
        Piece { trace: ((&second << 64) / modulus).to_i64().unwrap_or(i64::MIN), coefficients }
    };
    let pieces =
        hensel::lift(&f, pattern.field, &pattern.factors(), &moduli).into_iter().map(piece);
    let ends = &f[0] * lead;
    recombine(p, pieces.collect(), MAX_SUBSETS, |_, pieces, subset| {
        let chosen = || subset.iter().map(|&i| &pieces[i]);
        let trace = chosen().fold(0i64, |sum, piece| sum.wrapping_add(piece.trace));
        if trace.unsigned_abs() >> (64 - SPARE_BITS) > 1
            || !degrees[chosen().map(|piece| piece.coefficients.len() - 1).sum::<usize>()]
        {
            return None;
        }
        let constant =
            chosen().fold(lead.clone(), |c, piece| (c * &piece.coefficients[0]) % modulus);
        ends.is_multiple_of(&centered(&constant)).then(|| {
            let times = |g: Dense, h: &Piece| {
                hensel::reduced(hensel::product(&g, &h.coefficients), modulus)
            };
            let product = chosen().fold(vec![lead.clone()], times);
            Poly::from_dense(x, product.iter().map(centered).collect()).normalized()
        })
    })
}
