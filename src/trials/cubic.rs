//! Z3 proves the rules for a root of a cubic.
//!
//! As in `rules`, the coefficients are written in terms of the root `r`: up to a positive factor, the
//! cubic is `t³ + h·t² + s·t` with `t = x − r`. A target of a higher degree is first reduced by the
//! cubic, which is zero there.

use std::time::Duration;

use super::z3::{Verdict, Z3};
use crate::algebra::Signs;
use crate::logic::{Formula, Names};
use crate::syntax::testing::{parse_poly, parse_with, var};
use crate::syntax::{Notation, print};
use crate::vs::{Cubic, Options, ThomEncoding};

const ENCODINGS: [(ThomEncoding, &str); 3] = [
    (ThomEncoding::Left, "a > 0 and s >= 0 and h <= 0"),
    (ThomEncoding::Middle, "a > 0 and s <= 0"),
    (ThomEncoding::Right, "a > 0 and s >= 0 and h >= 0"),
];

fn cubic(text: &str, encoding: ThomEncoding, names: &mut Names) -> Cubic {
    let coefficients = parse_poly(text, names).coefficients(var(names, "x"));
    Cubic { coefficients: coefficients.try_into().unwrap(), encoding }
}

fn differ(z3: &mut Z3, given: &Formula, sides: [Formula; 2], names: &Names) -> Verdict {
    let [given, left, right] =
        [given, &sides[0], &sides[1]].map(|f| print(f, names, Notation::Smt2));
    let declared: Vec<String> =
        names.vars().filter(|&x| names.is_free(x)).map(|x| names.name(x).into()).collect();
    z3.solve(&declared, &format!("(and {given} (xor {left} {right}))"), Duration::from_secs(60))
}

/// Up to a factor, every target of degree 2 at most, with its value at the root and what its letters satisfy.
const TARGETS: [(&str, &str, &str); 4] = [
    ("u*t + v", "v", "true"),
    ("w*t^2 + u*t + v", "v", "w = 0"),
    ("(t - u)*(t - v)", "u*v", "u <= v"),
    ("(t - u)^2 + v", "u^2 + v", "v > 0"),
];

#[test]
#[ignore = "needs z3"]
fn every_root_of_a_cubic_gives_an_atom_its_sign() {
    let (mut z3, mut names) = (Z3::start(), Names::default());
    let in_x = |text: &str| text.replace('t', "(x - r)");
    for ((encoding, given), (target, value, shape)) in
        ENCODINGS.into_iter().flat_map(|s| TARGETS.map(|t| (s, t)))
    {
        let root = cubic(&in_x("t^3 + h*t^2 + s*t"), encoding, &mut names);
        let [target, value] = [target, value].map(|p| parse_poly(&in_x(p), &mut names));
        let given = parse_with(&format!("{given} and {shape}"), &mut names);
        for signs in Signs::RELATIONS {
            let options = Options { reduce: true, ..Options::default() };
            let result = root.substitute(var(&names, "x"), &target, signs, options);
            let verdict = differ(&mut z3, &given, [result, Formula::atom(&value, signs)], &names);
            assert_eq!(verdict, Verdict::Unsat, "{encoding:?} {signs:?} {target:?}");
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn a_guard_holds_just_where_its_stretch_has_a_root() {
    let (mut z3, mut names) = (Z3::start(), Names::default());
    let general = "a*x^3 + b*x^2 + c*x + d";
    for (encoding, given) in ENCODINGS {
        let guard = cubic(general, encoding, &mut names).exists();
        let on_stretch = given.replace("s ", "3*a*x^2 + 2*b*x + c ").replace("h ", "3*a*x + b ");
        let meaning = parse_with(&format!("exists x. {general} = 0 and {on_stretch}"), &mut names);
        let given = parse_with("a > 0", &mut names);
        assert_eq!(
            differ(&mut z3, &given, [guard, meaning], &names),
            Verdict::Unsat,
            "{encoding:?}"
        );
    }
}
