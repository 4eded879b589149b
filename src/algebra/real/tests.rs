use std::cmp::Ordering;

use super::*;
use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Int, Poly, Rat, Sign, Var};

/// Each coordinate is the greatest root of its polynomial.
fn tower(definitions: &[&str]) -> Tower {
    let mut tower = Tower::default();
    for text in definitions {
        let root = tower.roots(&poly(text)).unwrap().pop().unwrap();
        tower.push(root);
    }
    tower
}

fn decimals(tower: &mut Tower, p: &Poly) -> Vec<String> {
    let decimal = |root| {
        let mut tower = tower.clone();
        tower.push(root);
        tower.exact(tower.len() - 1).decimal(3)
    };
    tower.clone().roots(p).unwrap().into_iter().map(decimal).collect()
}

fn fraction(numerator: i32, denominator: i32) -> Rat {
    Rat::new(numerator.into(), denominator.into())
}

#[test]
fn a_sum_of_square_roots_is_recognised() {
    let mut point = tower(&["aa - 2", "bb - 3", "cccc - 10cc + 1"]);
    assert_eq!(point.sign(&poly("c - a - b")), Sign::Zero);
    assert_eq!(point.sign(&poly("c + a - b")), Sign::Positive);
    assert_eq!(point.coordinate(2).degree(), 1);
    assert_eq!(point.exact(2), Algebraic::Root { poly: poly("aaaa - 10aa + 1"), index: 4 });
    assert_eq!(point.exact(2).decimal(20), "3.14626436994197234233");
    assert!((point.exact(2).to_f64() - 2f64.sqrt() - 3f64.sqrt()).abs() < 1e-13);
}

#[test]
fn nested_roots_are_denested() {
    let mut point = tower(&["aa - 2", "bb - 3 - 2a", "cc - b + a"]);
    assert_eq!(point.sign(&poly("b - a - 1")), Sign::Zero);
    assert_eq!(point.exact(2), Algebraic::Rational(fraction(1, 1)));
}

#[test]
fn tiny_values_are_not_zero() {
    let mut point = tower(&["aa - 2"]);
    for n in [20, 21, 500, 501] {
        let sign = if n % 2 == 0 { Sign::Positive } else { Sign::Negative };
        assert_eq!(point.sign(&poly("1 - a").pow(n)), sign);
    }
}

#[test]
fn multiple_roots_count_once_over_an_algebraic_point() {
    let mut point = tower(&["aaaaa - 2"]);
    let p = poly("b - a").pow(2)
        * poly("b + aa").pow(3)
        * poly("2b - 1").pow(2)
        * poly("bb - a")
        * poly("b");
    assert_eq!(decimals(&mut point, &p), ["-1.320", "-1.072", "0.000", "0.500", "1.072", "1.149"]);
    assert_eq!(decimals(&mut point, &poly("bb - 2aaab + 2a")), ["1.516"]);
}

#[test]
fn vanishing_coefficients_lower_the_degree() {
    let mut point = tower(&["aa - 2"]);
    assert_eq!(decimals(&mut point, &poly("aabbb - 2bbb + ab - 1")), ["0.707"]);
    assert!(point.roots(&poly("aab - 2b + 1")).unwrap().is_empty());
    assert!(point.roots(&poly("aab - 2b + aaaa - 4")).is_none());
}

#[test]
fn a_norm_survives_a_conjugate_at_which_everything_vanishes() {
    // b is √2 but defined together with -√2, where the third polynomial is zero.
    let mut point = tower(&["aa - 2", "bb - 2", "accc + bccc - 5a - 5b"]);
    assert_eq!(point.exact(2), Algebraic::Root { poly: poly("aaa - 5"), index: 1 });
}

#[test]
fn close_roots_are_told_apart() {
    // Mignotte's polynomial has two roots within 10⁻⁴⁰ of 1/100.
    let p = poly("a").pow(41) - poly("100a - 1").pow(2).scaled(&Int::from(2));
    let mut point = Tower::default();
    let [mut a, mut b, _] = point.roots(&p).unwrap().try_into().unwrap();
    assert_eq!(point.compare(&mut a, &mut b), Ordering::Less);
    let middle = point.between(Some(&mut a), Some(&mut b));
    assert_eq!(p.at(Var::new(0), &middle).leading_sign(), Sign::Positive);
}

#[test]
fn samples_are_simple() {
    let mut point = Tower::default();
    let [mut a, mut b] = point.roots(&poly("aa - 2")).unwrap().try_into().unwrap();
    assert_eq!(point.between(Some(&mut a), Some(&mut b)), fraction(0, 1));
    assert_eq!(point.between(None, Some(&mut a)), fraction(-2, 1));
    assert_eq!(point.between(Some(&mut b), Some(&mut fraction(100, 1).into())), fraction(2, 1));
    assert_eq!(point.between(Some(&mut b), Some(&mut fraction(2, 1).into())), fraction(3, 2));
    assert_eq!(point.between(Some(&mut fraction(-3, 2).into()), Some(&mut a)), fraction(-23, 16));
}

#[test]
fn thirty_coordinates_in_one_field_stay_small() {
    let mut point = tower(&["aa - 5"]);
    let var = |i| Poly::var(Var::new(i));
    for i in 1..30 {
        // Each is 1 + √5 / the one before.
        let root = point.roots(&((var(i) - Poly::one()) * var(i - 1) - var(0))).unwrap().remove(0);
        point.push(root);
    }
    let chained = (var(29) - Poly::one()) * (var(27) + var(0)) - var(27) * var(0);
    assert_eq!(point.sign(&chained), Sign::Zero);
    assert_eq!(point.exact(29).decimal(4), "2.0767");
}

#[test]
fn a_point_shadows_and_restores_values() {
    let (mut point, [a, b]) = (Point::default(), [0, 1].map(Var::new));
    point.assign(b, fraction(2, 1).into());
    let root = point.roots(&poly("aa - b"), a).unwrap().remove(0);
    point.assign(a, root);
    let root = point.roots(&poly("b - aaa"), b).unwrap().remove(0);
    point.assign(b, root);
    assert_eq!(point.exact(b).decimal(2), "-2.83");
    point.pop();
    assert_eq!(point.value(b).as_rational(), Some(&fraction(2, 1)));
}

/// The roots of `f²·g` must be those of `f` and `g`, in order, with the right signs between them.
#[test]
fn roots_of_products_merge_over_random_towers() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut point = Tower::default();
        for level in 0..3 {
            let [f, g] = [0; 2].map(|_| random_poly(&mut rng, level + 1, 4 - level as u32, 4, 2));
            let product = f.pow(2) * &g;
            let Some(mut roots) = point.roots(&product) else { break };
            let mut found = vec![false; roots.len()];
            for mut root in [&f, &g].map(|p| point.roots(p).unwrap()).concat() {
                let equal = roots.iter().map(|other| point.compare(&mut root, &mut other.clone()));
                let equal: Vec<_> = (0..).zip(equal).filter(|(_, order)| order.is_eq()).collect();
                assert_eq!(equal.len(), 1, "{f:?} and {g:?} at {point:?}");
                found[equal[0].0] = true;
            }
            assert!(!found.contains(&false));
            for i in 1..roots.len() {
                let [low, high] = roots.get_disjoint_mut([i - 1, i]).unwrap();
                assert_eq!(point.compare(low, high), Ordering::Less);
                let sample = point.between(Some(low), Some(high));
                assert_ne!(point.sign(&product.at(Var::new(level), &sample)), Sign::Zero);
            }
            point.push(rng.choice(&roots).cloned().unwrap_or(fraction(1, 3).into()));
            assert_eq!(point.sign(&(&f * &g)) == Sign::Zero, !roots.is_empty());
            if let Algebraic::Root { poly, .. } = point.exact(level) {
                assert_eq!(point.sign(&poly.renamed(|_| Var::new(level))), Sign::Zero);
            }
        }
    }
}
