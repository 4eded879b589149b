use super::*;
use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Int, resultant};
use crate::budget::Budget;

fn expand(factors: &[(Poly, u32)]) -> Poly {
    factors.iter().fold(Poly::one(), |product, (f, n)| product * f.pow(*n))
}

/// Under a budget of its own, so that nothing is remembered.
fn factor_afresh(p: &Poly) -> Factors {
    Budget::default().run(|| factor(p)).unwrap()
}

fn assert_splits_back(mut known: Vec<(Poly, u32)>) {
    known.sort();
    let found = factor_afresh(&expand(&known).scaled(&Int::from(-6)));
    assert_eq!(found, Factors { sign: Sign::Negative, factors: known.into() });
}

#[test]
fn known_irreducible_factors_come_back() {
    let cases: [&[(&str, u32)]; 9] = [
        &[],
        &[("a", 3), ("b", 1), ("b - a", 2)],
        &[("aaaa + 1", 1), ("aaaa - 10aa + 1", 2), ("2a - 1", 1), ("2a + 1", 1)],
        &[("b - a", 1), ("b + a", 1), ("bb + aa", 1), ("bbbb + aaaa", 1)],
        &[("4ac - bb", 1)],
        &[("c + b + a", 1), ("cc - bc - ac + bb - ab + aa", 1)],
        &[("abc + a + b", 2), ("abc - c + 1", 1), ("aabbcc + 2", 1)],
        &[("ab + b + a", 1), ("ab + 2b + 3a", 1), ("ab - b + 7", 1), ("abb + bb + aa", 3)],
        &[("j + i + h + g + f + e + d + c + b + a", 1), ("ij + gh + ef + cd + ab", 2)],
    ];
    for case in cases {
        assert_splits_back(case.iter().map(|&(text, n)| (poly(text), n)).collect());
    }
    assert_eq!(factor(&Poly::zero()), Factors { sign: Sign::Zero, factors: [].into() });
}

#[test]
fn a_power_minus_one_has_a_factor_for_each_divisor() {
    for n in [6, 30, 64, 105] {
        let found = factor(&(poly("a").pow(n) - Poly::one())).factors;
        assert_eq!(found.len(), (1..=n).filter(|d| n % d == 0).count());
    }
}

#[test]
fn products_of_eisenstein_polynomials_split_back() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (vars, degree, bits) in
        [(1, 12, 150), (1, 4, 2), (2, 4, 80), (3, 3, 3), (5, 2, 3)].repeat(20)
    {
        let mut irreducible = |_| {
            // Eisenstein's criterion at 3, in the first variable; the content in it is 1.
            let [lower, lead] =
                [6, 2].map(|terms| random_poly(&mut rng, vars, degree, terms, bits));
            let lead = lead.coefficient(Var::new(0), 0) * poly("3") + poly("1");
            let p = lead * poly("a").pow(degree + 2) + lower * poly("3a") + poly("3");
            (p.normalized(), rng.u32(1..=2))
        };
        assert_splits_back((0..3).map(&mut irreducible).collect());
    }
}

#[test]
fn a_product_has_the_factors_of_its_parts() {
    let mut rng = fastrand::Rng::with_seed(3);
    for vars in [1, 2, 3, 4, 8].repeat(60) {
        let parts = [0; 3].map(|_| random_poly(&mut rng, vars, 3, 3, 1));
        let mut known = std::collections::BTreeMap::new();
        for (f, n) in parts.iter().flat_map(|part| factor_afresh(part).factors.to_vec()) {
            *known.entry(f).or_default() += n;
        }
        let known: Vec<_> = known.into_iter().collect();
        assert_eq!(expand(&known), (&parts[0] * &parts[1] * &parts[2]).normalized());
        assert_splits_back(known);
    }
}

#[test]
fn a_hopeless_search_ends_with_an_exact_product() {
    // The minimal polynomial of √2 + √3 + … + √13 has 32 factors or more modulo every prime.
    let (a, b) = (Var::new(0), Var::new(1));
    let add_root = |p: Poly, n: i32| {
        resultant(
            &p.at_fraction(a, &poly("a - b"), &poly("1")),
            &(poly("bb") - Poly::constant(n)),
            b,
        )
    };
    let hard = [2, 3, 5, 7, 11, 13].into_iter().fold(poly("a"), add_root);
    assert_splits_back(vec![(hard, 1), (poly("aaa - 2"), 1)]);
}
