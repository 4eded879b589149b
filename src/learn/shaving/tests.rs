use fastrand::Rng;

use super::*;
use crate::algebra::{Int, Poly};
use crate::syntax::testing::parse;

fn is_refuted(text: &str) -> bool {
    refutes(parse(text).0.atoms().cloned().collect())
}

#[test]
fn a_system_is_solved_and_differences_get_names() {
    let flow = "1 <= w <= 5 and 1 <= h <= 2 and w^2*(2*u - v) + h^2*u = w^4 and w^2*(2*v - u) + h^2*v = w^4";
    assert!(is_refuted(&format!("{flow} and u + v = s and s >= 52")));
    assert!(!is_refuted(&format!("{flow} and u + v = s and s >= 48")));
    let link = "0 <= p <= 999 and 0 <= q <= 999 and d = p - q and (p - q)^2 = L^2 and 0 <= L <= 1";
    assert!(is_refuted(&format!("{link} and d >= 1.01")));
    assert!(!is_refuted(&format!("{link} and d >= 1")));
}

/// Every atom is tight at one point, whose coordinates no float holds.
#[test]
fn a_solution_on_every_boundary_is_never_lost() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let point: Vec<Poly> = (0..rng.usize(2..6))
            .map(|i| {
                let scale = Int::from(3).pow(rng.u32(..40));
                Poly::var(Var::new(i)).scaled(&scale) - Poly::constant(rng.i32(-3..4))
            })
            .collect();
        let mut formulas = Vec::new();
        for gap in point.iter().filter(|_| rng.u32(..4) > 0).collect::<Vec<_>>() {
            formulas.push(Formula::atom(&(gap + Poly::constant(rng.i32(0..3))), Signs::GE));
            formulas.push(Formula::atom(&(gap - Poly::constant(rng.i32(0..3))), Signs::LE));
        }
        for _ in 0..rng.usize(1..6) {
            let term = |_| {
                let gap = point[rng.usize(..point.len())].scaled(&rng.i32(-3..4).into());
                (0..rng.u32(..3))
                    .fold(gap, |p, _| p * Poly::var(Var::new(rng.usize(..point.len()))))
            };
            let sum = (0..3).map(term).fold(Poly::zero(), |sum, term| sum + term);
            formulas.push(Formula::atom(&sum, [Signs::EQ, Signs::LE, Signs::GE][rng.usize(..3)]));
        }
        let atoms = formulas.iter().filter_map(Formula::as_atom).cloned().collect();
        assert_ne!(budget::limited(1_000_000, || refutes(atoms)), Some(true), "{seed}");
    }
}

#[test]
fn a_quotient_holds_every_factor_that_could_give_the_product() {
    let range = |low, high| Range { low, high };
    assert_eq!(range(0.0, 1.0).over(range(0.0, 2.0)), Range::ALL);
    assert_eq!(range(1.0, 2.0).over(range(-1.0, 2.0)), Range::ALL);
    let Range { low, high } = range(1.0, 2.0).over(range(-4.0, 0.0));
    assert!(low == f64::NEG_INFINITY && (-0.25..-0.249).contains(&high));
    assert_eq!(Range::ALL.times(Range::ZERO), Range::ZERO);
}
