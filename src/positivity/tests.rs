use fastrand::Rng;
use num_traits::Zero;

use super::*;
use crate::algebra::Rat;
use crate::budget::limited;
use crate::logic::{Formula, Kind};
use crate::syntax::testing::parse;

/// The denial of a claim, without its quantifiers.
fn denial(claim: &str) -> Formula {
    let denial = parse(claim).0.negated();
    let Kind::Quantified(_, _, body) = denial.kind() else { panic!("{claim}") };
    opened(body).unwrap()
}

fn refutation(formula: &Formula, allowance: u64) -> Option<Argument> {
    match limited(allowance, || decide(formula, Aim::Quick, &|_| false))?? {
        Finding::Refuted(argument) => Some(argument),
        Finding::Satisfied(_) => None,
    }
}

#[test]
fn each_method_proves_its_kind() {
    const POSITIVE: &str = "forall a b c. a > 0 and b > 0 and c > 0";
    for claim in [
        // One root twice; tight at irrational points; no sum of squares; strict; under a hypothesis.
        "forall c. root(t^3 - c, t, 1)*root(t^3 - c, t, 1) + 1 >= 2*root(t^3 - c, t, 1)",
        "forall a b c. (a^2 + b^2 + c^2)^2 >= 3*(a^3*b + b^3*c + c^3*a)",
        "forall x y. x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2",
        "forall x y. x^4 + y^4 + 1 > x*y",
        "forall x y. x^2 + y^2 <= 1 -> x^3*y + x*y < 1",
        &format!("{POSITIVE} and a*b*c = 1 -> a^2 + b^2 + c^2 >= a + b + c"),
        &format!(
            "{POSITIVE} and a + b > c and b + c > a and c + a > b -> a/(b + c) + b/(c + a) + c/(a + b) < 2"
        ),
        &format!("{POSITIVE} -> a^9 + b^9 + c^9 >= a^5*b^4 + b^5*c^4 + c^5*a^4"),
        &format!("{POSITIVE} -> sqrt(a^2 + b^2) + c >= sqrt(a^2 + (b + c)^2)"),
        &format!(
            "{POSITIVE} -> a/sqrt(a^2 + 8*b*c) + b/sqrt(b^2 + 8*c*a) + c/sqrt(c^2 + 8*a*b) >= 1"
        ),
        &format!("{POSITIVE} -> 3*root(t^3 - a*b*c, t, 1) <= a + b + c"),
        &format!("{POSITIVE} and a^2 + b^2 + c^2 = 1 -> a + b + c <= sqrt(3)"),
    ] {
        assert!(refutation(&denial(claim), 200_000_000).is_some(), "{claim}");
    }
}

#[test]
fn the_check_refuses_a_wrong_sum_a_wrong_sign_and_a_missing_hypothesis() {
    let formula = denial("forall x y. x >= 0 -> x^3 + x*y^2 >= 2*x^2*y");
    let polys: Vec<_> = formula.atoms().map(|atom| atom.poly().clone()).collect();
    let (x, claim) = (&polys[0], polys.iter().max_by_key(|p| p.terms().len()).unwrap());
    let difference = x - &crate::algebra::Poly::var(claim.main_var().unwrap());
    let identity = |weight: i32| {
        Argument::Identity(vec![
            Summand::new(-1, [claim]),
            Summand::new(weight, [x]).times(&difference, 2),
        ])
    };
    assert!(identity(1).checked(&formula).is_some());
    assert!(identity(2).checked(&formula).is_none() && identity(-1).checked(&formula).is_none());
    for weaker in [
        "forall x y. x <= 0 -> x^3 + x*y^2 >= 2*x^2*y",
        "forall x y. x >= 0 -> x^3 + x*y^2 > 2*x^2*y",
    ] {
        assert!(identity(1).checked(&denial(weaker)).is_none(), "{weaker}");
    }
    assert!(Argument::Evident.checked(&formula).is_none());
}

/// Sums of squares that vanish at a point are proved, and with a little taken away they are refuted.
#[test]
fn tight_sums_of_squares_are_told_from_their_false_neighbours() {
    let mut rng = Rng::with_seed(27);
    for _ in 0..12 {
        let [x, y, z] = ["x", "y", "z"].map(|name| format!("(2*{name} - {})", rng.i32(0..5)));
        let mut square = || {
            let terms = [
                x.clone(),
                y.clone(),
                z.clone(),
                format!("{x}*y"),
                format!("{y}*z"),
                format!("{z}*x"),
                format!("{x}^2"),
            ];
            format!("({})^2", terms.map(|term| format!("({})*{term}", rng.i32(-2..3))).join(" + "))
        };
        let sum = [(); 8].map(|()| square()).join(" + ");
        assert!(
            refutation(&denial(&format!("forall x y z. {sum} >= 0")), 100_000_000).is_some(),
            "{sum}"
        );
        let formula = denial(&format!("forall x y z. {sum} >= 1/100"));
        let confirm = |values: &Values| {
            values.iter().fold(formula.clone(), |rest, (x, value)| rest.at(*x, value)).is_true()
        };
        assert!(
            matches!(decide(&formula, Aim::Quick, &confirm), Some(Finding::Satisfied(_))),
            "{sum}"
        );
    }
}

#[test]
fn a_template_gets_coefficients() {
    let (formula, _) = parse("exists a b. forall x y. a*x^2 + 2*x*y + b*y^2 >= 0 and a + b <= 2");
    let Kind::Quantified(_, unknowns, body) = formula.kind() else { panic!() };
    let values = propose(&opened(&body.negated()).unwrap(), unknowns).next().unwrap();
    assert!(
        values.iter().all(|(_, value)| (value - Rat::from_integer(1.into())).is_zero()),
        "{values:?}"
    );
}
