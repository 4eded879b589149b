//! Solved answers for other tools, and ranges that are stopped.

use crate::call::{answer, hopeless, offroot};
use crate::peers::qepcad;

#[test]
fn a_solved_answer_has_the_roots_of_its_notation() {
    for (format, expected) in [
        ("mathematica", "a > 0 && -Sqrt[a] < x < Sqrt[a]"),
        ("latex", r"a > 0 \land -\sqrt{a} < x < \sqrt{a}"),
        ("sympy", "And(a > 0, x > -sqrt(a), x < sqrt(a))"),
        ("coq", r"a > 0 /\ x > -sqrt (a) /\ x < sqrt (a)"),
    ] {
        assert_eq!(answer(&["qe", "x^2 < a", "--for", "x", "--to", format], ""), expected);
    }
}

#[test]
fn a_notation_without_the_root_is_refused_with_one_that_has_it() {
    for (question, format) in [("x < a", "smt2"), ("x^3 + x < a", "sympy"), ("x^3 + x < 1", "coq")]
    {
        let ran = offroot(&["qe", question, "--for", "x", "--to", format], "");
        assert_eq!((ran.code, &*ran.out), (Some(2), ""), "{ran:?}");
        assert!(ran.err.contains("`mathematica`"), "{ran:?}");
    }
}

#[test]
fn each_indexed_root_that_is_a_number_gets_a_decimal() {
    for (call, expected) in [
        (&["qe", "x^5 + x < 1", "--for", "x", "--to", "maple"][..], "real[1]) ~ 0.754878"),
        (&["qe", "x^2 = 2 and y^3 + y < x", "--for", "x,y"], "y, -1) ~ -0.834039 at x = -sqrt(2)"),
        (&["qe", "FindInstance[x^3 == 2, {x}, Reals]"], "x ~ 1.259921"),
        (&["qe", "forall x. x^3 != 2"], "(x ~ 1.259921)"),
        (&["range", "x^3", "--where", "x^3 <= 2"], "(x ~ 1.259921)"),
    ] {
        let ran = offroot(call, "");
        assert!(ran.out.contains(expected) || ran.err.contains(expected), "{ran:?}");
    }
}

#[test]
fn no_radical_is_zero_on_its_case() {
    let double = "x^2 + b*x + c <= 0 and b^2 <= 4*c";
    assert_eq!(answer(&["qe", double, "--for", "x", "--check"], ""), "b^2 = 4*c and x = -b/2");
    assert_eq!(
        answer(&["range", "x", "--where", double, "--over", "x"], ""),
        "if b^2 = 4*c: value = -b/2"
    );
    assert_eq!(
        answer(&["qe", "x^2 + y^2 <= 2 and x^2 >= 2", "--for", "x,y"], ""),
        "x = -sqrt(2) and y = 0\nor x = sqrt(2) and y = 0"
    );
}

#[test]
fn a_free_angle_varies_over_its_circle() {
    assert_eq!(answer(&["range", "a + sin(t)", "--over", "t"], ""), "a - 1 <= value <= a + 1");
    assert_eq!(answer(&["qe", "sin(t) > 1"], ""), "false");
}

#[test]
fn a_stopped_range_has_a_bracket_in_place_of_its_ends() {
    let call = ["range", "a0", "--where", &hopeless(), "--over", "a0", "--timeout", "1", "--json"];
    let ran = offroot(&call, "");
    let said: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!((ran.code, said.get("lower")), (Some(3), None));
    assert_eq!(said["stop"]["reason"], "timeout");
    assert_eq!(said["bracket"]["infimum"], serde_json::json!(["-inf", "inf"]));
}

#[test]
#[ignore = "needs QEPCAD B as `qepcad`"]
fn qepcad_reads_a_solved_answer_and_agrees() {
    for question in ["a*x^2 + x <= 1 and 3*x > -1", "x^3 - 3*x + a >= 0", "x^5 + x < 1 or a*x = 7"]
    {
        let file = answer(&["qe", question, "--for", "x", "--to", "qepcad"], "");
        let theirs = answer(&["qe", "--from", "qepcad", "-"], qepcad(&format!("{file}\n")));
        let differ = format!("exists a x. xor({question}, {theirs})");
        assert_eq!(answer(&["qe", &differ], ""), "false", "{question}: {theirs}");
    }
}
