//! Resultants and discriminants, by whichever method is cheapest for the input.

mod chain;
mod interpolation;

pub use chain::{cofactors, subresultants};
use interpolation::{Goal, Plan};

use super::{Poly, Var};
use crate::budget::{Memo, limited};

thread_local! {
    // The same pair comes back at every root of its resultant.
    static CHAINS: Memo<([Poly; 2], Var), Vec<Poly>> = Memo::default();
    static MEMBERS: Memo<([Poly; 2], Var, u32), Poly> = Memo::default();
}

/// The determinant of Sylvester's matrix in `x`; zero if either polynomial is.
pub fn resultant(a: &Poly, b: &Poly, x: Var) -> Poly {
    let (n, m) = (a.degree(x), b.degree(x));
    let stride = num_integer::gcd(a.stride(x), b.stride(x));
    match (n, m) {
        _ if a.is_zero() || b.is_zero() => Poly::zero(),
        _ if n < m => negated_if(n * m % 2 == 1, resultant(b, a, x)),
        (_, 0) => b.pow(n),
        (_, 1) => {
            negated_if(n % 2 == 1, a.at_fraction(x, &-b.coefficient(x, 0), &b.coefficient(x, 1)))
        }
        _ if stride > 1 => {
            let [a, b] = [a, b].map(|p| p.map_exponents(x, |n| n / stride));
            resultant(&a, &b, x).pow(stride)
        }
        (2, 2) => {
            let (a, b) = (a.coefficients(x), b.coefficients(x));
            let minor = |i: usize, j: usize| &a[i] * &b[j] - &a[j] * &b[i];
            minor(2, 0).pow(2) - minor(2, 1) * minor(1, 0)
        }
        _ => cheaper(a, b, x, Goal::Subresultant(0), || chain::resultant(a, b, x)),
    }
}

/// `b² - 4ac` for a quadratic, and so on; 1 below degree 2.
pub fn discriminant(p: &Poly, x: Var) -> Poly {
    let number = |n: i32| Poly::constant(n);
    match &p.coefficients(x)[..] {
        [_] | [_, _] => Poly::one(),
        [c, b, a] => b * b - number(4) * a * c,
        [d, c, b, a] => {
            let (ad, bc) = (a * d, b * c);
            let cubes = a * c.pow(3) + d * b.pow(3);
            &bc * (&bc + number(18) * &ad) - number(27) * ad.pow(2) - number(4) * cubes
        }
        _ => {
            let derivative = p.derivative(x);
            let by_chain =
                || chain::resultant(p, &derivative, x).exact_quotient(&p.leading_coefficient(x));
            negated_if(p.degree(x) % 4 >= 2, cheaper(p, &derivative, x, Goal::OverLead, by_chain))
        }
    }
}

/// The subresultant `Sⱼ` up to sign, for `j` below both degrees; `None` unless it has degree `j`.
pub(super) fn subresultant(a: &Poly, b: &Poly, x: Var, j: u32) -> Option<Poly> {
    let (a, b) = if a.degree(x) < b.degree(x) { (b, a) } else { (a, b) };
    let pair = || [a.clone(), b.clone()];
    let by_chain = || {
        let chain = CHAINS.with(|known| known.get_or(&(pair(), x), || subresultants(a, b, x)));
        chain.into_iter().find(|s| s.degree(x) == j).unwrap_or_else(Poly::zero)
    };
    let compute = || match b.degree(x) {
        ..=2 => by_chain(),
        _ => cheaper(a, b, x, Goal::Subresultant(j), by_chain),
    };
    let member = MEMBERS.with(|known| known.get_or(&(pair(), x, j), compute));
    (member.degree(x) == j && !member.is_zero()).then_some(member)
}

/// The cost of interpolation is known in advance. That of the chain depends on how sparse things stay,
/// so with several parameters the chain gets a share of that cost as a trial.
fn cheaper(a: &Poly, b: &Poly, x: Var, goal: Goal, by_chain: impl Fn() -> Poly) -> Poly {
    let Some(plan) = Plan::new(a, b, x, goal) else { return by_chain() };
    let trial = match plan.parameters() {
        _ if b.degree(x) <= 2 => plan.cost(),
        0 | 1 => 0,
        2 => plan.cost() / 8,
        _ => plan.cost() / 2,
    };
    (trial > 0).then(|| limited(trial, by_chain)).flatten().unwrap_or_else(|| plan.run())
}

fn negated_if(negate: bool, p: Poly) -> Poly {
    if negate { -p } else { p }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::{poly, random_poly};

    /// The `j`-th principal subresultant coefficient, by its definition.
    fn sylvester(a: &Poly, b: &Poly, x: Var, j: u32) -> Poly {
        let size = a.degree(x) + b.degree(x) - 2 * j;
        let rows = |p: &Poly, count: u32| -> Vec<Vec<Poly>> {
            let entry = |i: u32, k: u32| {
                (p.degree(x) + i).checked_sub(k).map_or(Poly::zero(), |n| p.coefficient(x, n))
            };
            (0..count).map(|i| (0..size).map(|k| entry(i, k)).collect()).collect()
        };
        let rows = [rows(a, b.degree(x) - j), rows(b, a.degree(x) - j)].concat();
        crate::algebra::Matrix::from_fn(rows.len(), |i, k| rows[i][k].clone()).determinant()
    }

    #[test]
    fn every_method_gives_sylvesters_determinant() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (vars, degree, bits) in
            [(1, 8, 70), (1, 7, 1), (2, 6, 40), (3, 5, 2), (5, 4, 2)].repeat(40)
        {
            let [a, b] = [0; 2].map(|_| random_poly(&mut rng, vars, degree, 6, bits));
            let x = Var::new(rng.usize(..vars));
            let expected = sylvester(&a, &b, x, 0);
            assert_eq!(resultant(&a, &b, x), expected);
            if a.degree(x) >= b.degree(x) && b.mentions(x) {
                assert_eq!(Plan::new(&a, &b, x, Goal::Subresultant(0)).unwrap().run(), expected);
                for s in subresultants(&a, &b, x) {
                    assert_eq!(
                        Plan::new(&a, &b, x, Goal::Subresultant(s.degree(x))).unwrap().run(),
                        s
                    );
                }
                let principal = (0..b.degree(x)).map(|j| sylvester(&a, &b, x, j));
                let leads = subresultants(&a, &b, x).into_iter().map(|s| s.leading_coefficient(x));
                assert!(leads.eq(principal.filter(|p| !p.is_zero())), "{a:?} and {b:?}");
            }
            if a.mentions(x) && b.mentions(x) && !expected.is_zero() {
                let [u, v] = cofactors(&a, &b, x);
                let sum = u * &a + v * &b;
                assert!(sum == expected || -sum == expected, "{a:?} and {b:?}");
            }
            if a.degree(x) >= 2 {
                let product = discriminant(&a, x) * a.leading_coefficient(x);
                let expected = sylvester(&a, &a.derivative(x), x, 0);
                assert_eq!(negated_if(a.degree(x) % 4 >= 2, product), expected);
            }
        }
    }

    #[test]
    fn the_discriminant_of_the_depressed_quartic() {
        let expected = poly("16aaaac - 4aaabb - 128aacc + 144abbc - 27bbbb + 256ccc");
        assert_eq!(discriminant(&poly("dddd + add + bd + c"), Var::new(3)), expected);
    }
}
