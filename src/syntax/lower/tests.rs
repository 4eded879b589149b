//! Indexed roots and half powers, against direct evaluation.

use fastrand::Rng;

use crate::algebra::{Point, Poly, Rat, Real, Sign, Var};
use crate::engine::{Settings, eliminate};
use crate::logic::{Formula, Names, Sort, holds};
use crate::syntax::testing::{assert_refuses, echo_as, parse, parse_poly, parse_with, show};
use crate::syntax::{Notation, Reader};

fn eliminated(formula: &Formula) -> Formula {
    eliminate(formula, &Settings::default()).formula
}

fn answer(text: &str) -> String {
    let (formula, names) = parse(text);
    show(&eliminated(&formula), &names)
}

/// The real roots at `point` in ascending order, each as often as it counts.
fn listed(p: &Poly, x: Var, point: &mut Point, with_multiplicity: bool) -> Vec<Real> {
    let mut all = Vec::new();
    for root in point.roots(p, x).unwrap_or_default() {
        point.assign(x, root.clone());
        let derivatives = std::iter::successors(Some(p.clone()), |q| Some(q.derivative(x)));
        let times = derivatives.take_while(|q| point.sign(q) == Sign::Zero).count();
        all.extend(vec![root; if with_multiplicity { times } else { 1 }]);
        point.pop();
    }
    all
}

/// Small factors, so that roots often coincide and the degree often drops.
fn random_polynomial(rng: &mut Rng) -> String {
    let factors = [
        "x",
        "x - 1",
        "2*x + 1",
        "x^2 - 2",
        "x^2 + 1",
        "x - a",
        "a*x - 1",
        "x^2 - a",
        "a",
        "a*x^2 + x - 1",
    ];
    let known = if rng.usize(..3) == 0 { 5 } else { factors.len() };
    let chosen = (0..rng.usize(1..4)).map(|_| format!("({})", factors[rng.usize(..known)]));
    chosen.collect::<Vec<_>>().join("*")
}

#[test]
fn indexed_roots_agree_with_direct_evaluation() {
    for seed in 0..200 {
        let (rng, mut names) = (&mut Rng::with_seed(seed), Names::default());
        let [a, x] = ["a", "x"].map(|name| names.free(name, Sort::Real).unwrap());
        let (text, multiple, negated) = (random_polynomial(rng), rng.bool(), rng.bool());
        let (k, downwards, bound) = (rng.usize(1..4), rng.bool(), rng.i64(-1..2));
        let (relation, sign) = [("<", -1), ("=", 0), (">", 1)][rng.usize(..3)];
        let [not, multi, minus] = [(negated, "not "), (multiple, "multi"), (downwards, "-")]
            .map(|(chosen, word)| if chosen { word } else { "" });
        let question = format!("{not}{multi}root({text}, x, {minus}{k}) {relation} {bound}");
        let p = parse_poly(&text, &mut names);
        let formula = eliminated(&parse_with(&question, &mut names));
        for value in -2..3 {
            let mut point = Point::default();
            point.assign(a, Rat::from_integer(value.into()).into());
            let mut roots = listed(&p, x, &mut point, multiple);
            if downwards {
                roots.reverse();
            }
            let mut bound = Real::from(Rat::from_integer(bound.into()));
            let truth = roots.get_mut(k - 1).map(|root| point.compare(root, &mut bound) as i8);
            let expected = (truth == Some(sign)) != negated;
            assert_eq!(holds(&formula, &mut point), expected, "{question} at a = {value}");
        }
    }
}

#[test]
fn roots_and_half_powers_have_their_values() {
    for (text, expected) in [
        ("root((x - 1)^2*(x - 2), x, 2) = a", "a = 2"),
        ("multiroot((x - 1)^2*(x - 2), x, 2) = a", "a = 1"),
        ("root(x^2 - 2, x, -1) = sqrt(2)", "true"),
        ("root(x^2 - root(x^2 - 16, x, 2), x, 1) = -2", "true"),
        ("root(x^2 + 1, x, 1) = a or root(0, x, 1) = a or root(x, x, 10^30) = a", "false"),
        ("root(x/a - 1, x, 1) = a", "a != 0"),
        ("root(x^2 - abs(a), x, 2) >= 0", "a != 0"),
        ("forall a. root(x^3 - a, x, 1)^3 = a", "true"),
        ("forall x. root(x - 1, x, 1) = 1", "true"),
        ("a^(1/2) = 3", "a = 9"),
        ("a^0.5 >= 0", "a >= 0"),
        ("a^(-3/2) = 1/8", "a = 4"),
        ("not a^(-1/2) > 0", "a <= 0"),
    ] {
        assert_eq!(answer(text), expected, "{text}");
    }
}

#[test]
fn what_is_no_indexed_root_is_refused() {
    let cases = [
        ("root(1/x - 1, x, 1) > 0", "not a polynomial in `x`"),
        ("root(abs(x) - 1, x, 1) > 0", "not a polynomial in `x`"),
        ("root(x^(1/2) - 1, x, 1) > 0", "not a polynomial in `x`"),
        ("root(root(y^3 - x, y, 1), x, 1) > 0", "not a polynomial in `x`"),
        ("root(x, x, 0) > 0", "other than 0"),
        ("root(x, x, 1/2) > 0", "whole number"),
        ("root(x, x, k) > 0", "whole number"),
        ("multiroot(x^200 + a*x + 1, x, 100) > 0", "expansion limit"),
        ("x^(1/5000) > 0", "exponent limit"),
    ];
    assert_refuses(Some(Notation::Text), &cases);
}

#[test]
fn the_echo_shows_the_guard_of_a_power() {
    for (text, echo) in [
        ("x^(1/2) > y", "x >= 0 and x^(1/2) > y"),
        ("x^-1.5 > y", "x > 0 and x^(-1.5) > y"),
        ("x^(1 - 2) > y", "x != 0 and x^(1 - 2) > y"),
        ("x^(4/2) > y", "x^(4/2) > y"),
    ] {
        assert_eq!(echo_as(Some(Notation::Text), text).as_deref(), Ok(echo));
    }
}

#[test]
fn a_root_that_may_be_missing_gets_a_note() {
    let notes = |text| {
        let reading = Reader::new(Some(Notation::Text)).formula(text, &mut Names::default());
        reading.unwrap().notes.concat()
    };
    assert!(notes("root(x^2 - a, x, 1) > b").contains("does not exist"));
    assert_eq!(notes("root(x^2 - 2, x, 1) > root(x^3 - a, x, 1)"), "");
}
