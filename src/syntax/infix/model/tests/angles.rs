//! Angles against floating-point sines, at the bounds and between them.

use std::f64::consts::PI;

use fastrand::Rng;

use super::{assert_refuses, echo_as, holds};
use crate::syntax::testing::parse;
use crate::syntax::{Notation, print};

fn near(term: &str, value: f64) -> String {
    format!("{:.9} < {term} and {term} < {:.9}", value - 1e-6, value + 1e-6)
}

#[test]
fn rational_multiples_of_pi_have_their_values() {
    for (k, n) in (-13..26).map(|k| (k, 12)).chain((-3..11).flat_map(|k| [(k, 5), (k, 7), (k, 8)]))
    {
        let angle = f64::from(k) * PI / f64::from(n);
        for (word, value) in [("sin", angle.sin()), ("cos", angle.cos())] {
            assert!(holds(&near(&format!("{word}({k}*pi/{n})"), value)), "{word} {k}/{n}");
        }
    }
}

#[test]
fn sums_of_angles_have_their_values() {
    let (mut rng, [t, u]) = (Rng::with_seed(1), [3f64.atan2(4.0), 12f64.atan2(-5.0)]);
    for _ in 0..40 {
        let [i, j, k] = [(); 3].map(|()| rng.i32(-3..4));
        let angle = f64::from(i) * t + f64::from(j) * u + f64::from(k) * PI / 3.0;
        let functions = [("sin", angle.sin()), ("cos", angle.cos()), ("tan", angle.tan())];
        let (word, value) = functions[rng.usize(..3)];
        let claim = near(&format!("{word}({i}*t + {j}*u + {k}*pi/3)"), value);
        let place = "sin(t) = 3/5 and cos(t) = 4/5 and sin(u) = 12/13 and cos(u) = -5/13";
        assert!(holds(&format!("exists t u. {place} and {claim}")), "{claim}");
    }
}

#[test]
fn bounds_hold_of_the_same_points_as_on_the_line() {
    type Test = fn(&f64, &f64) -> bool;
    let relations: [(&str, Test); 6] = [
        ("<", f64::lt),
        ("<=", f64::le),
        (">", f64::gt),
        (">=", f64::ge),
        ("=", f64::eq),
        ("!=", f64::ne),
    ];
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let low = rng.i32(-30..10);
        let cuts = [low, low + [rng.i32(0..28), 12, 24][rng.usize(..3)], rng.i32(-30..30)];
        let [a, b, c] = [rng.usize(2..5), rng.usize(0..2), rng.usize(..6)].map(|i| relations[i]);
        let bounds = format!(
            "t {} {}*pi/12 and 12*t {} {}*pi and t {} {}*pi/12",
            a.0, cuts[0], b.0, cuts[1], c.0, cuts[2]
        );
        let on_the_line =
            |t: f64| [a, b, c].iter().zip(cuts).all(|(own, cut)| own.1(&t, &cut.into()));
        // In twelfths of π: on a bound or next to one, exactly; or else between two.
        let place =
            f64::from(cuts[rng.usize(..3)] + rng.i32(-1..2)) + if rng.bool() { 0.0 } else { 0.5 };
        let point = match place.fract() == 0.0 {
            true => format!("cos(t - {place}*pi/12) = 1"),
            false => format!(
                "{} and {}",
                near("sin(t)", (place * PI / 12.0).sin()),
                near("cos(t)", (place * PI / 12.0).cos())
            ),
        };
        let mut turns = (-4..5).map(|k| on_the_line(place + 24.0 * f64::from(k)));
        let (claim, expected) = match rng.bool() {
            true => (format!("exists t. {bounds} and {point}"), turns.any(|own| own)),
            false => (format!("forall t. {point} -> not ({bounds})"), turns.all(|own| !own)),
        };
        assert_eq!(holds(&claim), expected, "{claim}");
    }
}

#[test]
fn angles_keep_their_scopes_and_their_derivatives() {
    for claim in [
        "forall t. diff(sin(t)^2, t) = sin(2*t) and diff(cos(3*t), t, 2) = -9*cos(3*t)",
        "forall t. cos(t) != 0 -> diff(tan(t), t) = sec(t)^2",
        "not exists t. tan(t)*0 = 0 and t = pi/2",
        "forall t. abs(t) < pi/2 -> cos(t) > 0",
        "exists t. sin(t) = 1 and (exists t. t = 5) and (exists t. sin(t) = 0)",
        "forall sin_t. exists t. sin(t) != sin_t",
        "exists pi. sin(pi) = 1",
        "forall t. exists x. 0 < t < pi -> x^2 = sin(t)",
        "forall t. ite(t > 0, 1, -1)*sin(t) >= 0 or abs(t) > pi",
        "Resolve[ForAll[t, 0 <= t <= 90 Degree, Sin[t] + Cos[t] >= 1], Reals]",
        "Eq(cos(pi/3), Rational(1, 2))",
    ] {
        assert!(holds(claim), "{claim}");
    }
}

#[test]
fn a_free_angle_comes_back_as_its_sine_and_cosine() {
    assert_eq!(
        echo_as(None, "sin(t + pi/2) > k").unwrap(),
        "cos(t) > k assuming cos(t)^2 + sin(t)^2 = 1"
    );
    let (formula, names) = parse("cos(t) > k*sin(t)");
    for notation in [Notation::Text, Notation::Mathematica, Notation::Sympy, Notation::Latex] {
        let text = print(&formula, &names, notation);
        assert!(echo_as(Some(notation), &text).unwrap().contains("assuming cos(t)^2"), "{text}");
    }
}

#[test]
fn any_other_use_is_refused() {
    assert_refuses(
        None,
        &[
            ("forall x. x > 0 -> sin(x) < x", "1:29: the angle `x` is also used outside"),
            ("sin(x) < x", "outside"),
            ("exists t. t < 1 and sin(t) = k", "outside"),
            ("exists t. t < pi/5 and sin(t) = k", "multiples of pi/12"),
            ("0 < t < pi and sin(t) = k", "only under a quantifier"),
            ("sin(t/2) > 0", "whole multiples"),
            ("sin(w*t) > sin(1)", "whole multiples"),
            ("sin(pi/1000) > x", "limit of 360"),
            ("sin^2(t) > k", "`sin(t)^2`"),
            ("\\sin t > k", "in brackets"),
            ("Reduce[Sin[t] > Pi/4, Reals]", "only in an angle"),
        ],
    );
}
