use super::{Form, form};
use crate::logic::Names;
use crate::syntax::Reader;
use crate::syntax::testing::{assert_refuses, echo_as, parse, show};

const XY: &str = "(declare-const x Real)(declare-const y Real)";

#[test]
fn only_smtlib_is_claimed() {
    for text in [
        "; c\n(def F [ex x [x^2 = a]])\n(qepcad-qe F)",
        "(epc [ex x [x > a]])",
        "; c\n[ex x [x > a]]",
        "(eval > 0)",
        "(eval and p)",
        "(eval (x + 1)) > 0",
        "",
    ] {
        assert_eq!(form(text), None, "{text}");
    }
    for text in [
        "; only\n ; comments",
        "; c\n(declare-sort U 0)",
        "(eval (+ 1 2) :completion true)(exit)",
        "(eliminate-quantifiers (exists x))",
    ] {
        assert_eq!(form(text), Some(Form::Script), "{text}");
    }
}

#[test]
fn scripts_ask_their_questions_in_order() {
    for (script, expected) in [
        ("(assert (equiv (> x 0) (if (> y 0) true false)))", "x > 0 <-> ite(y > 0, true, false)"),
        ("(declare-sort x 0)(define-sort y () Real)(declare-const z y)(assert (> z x))", "z > x"),
        ("(push)(declare-sort U 0)(pop)(define-sort U () Bool)(declare-const U U)(assert U)", "U"),
        ("(assert (> x (root-obj (- (^ x 2) 2) 1)))", "x > root(x_1^2 - 2, x_1, 1)"),
        ("(get-qe (> x 0))(assert (> y 0))(get-qe (< x 0))", "x > 0; y > 0 and x < 0"),
        ("(push)(assert (> x 0))(apply qe)(pop)(assert (> y 0))(apply qe)", "x > 0; y > 0"),
        ("(get-qe (> y 0))(reset)(declare-const z Real)(get-qe (> z 0))", "y > 0; z > 0"),
        (
            "(define-const d Real (- y x))(assert (> d 0))
             (eliminate-quantifiers (forall x) (exists y))(eliminate-quantifiers (exists x))",
            "forall x. exists y. y - x > 0; exists x. y - x > 0",
        ),
    ] {
        assert_eq!(echo_as(None, &format!("{XY}{script}")).as_deref(), Ok(expected), "{script}");
    }
}

#[test]
fn what_no_question_holds_gets_a_note() {
    for (script, note) in [
        ("(get-qe (> x 0))(assert (> y 0))", "after the last question"),
        ("(get-qe (> y 0))(get-qe (> x 0))", "only the last question"),
        ("(assert (> x 0))(check-sat (> y 0))", "assumptions of `check-sat`"),
    ] {
        let mut names = Names::default();
        let reading = Reader::default().formula(&format!("{XY}{script}"), &mut names).unwrap();
        assert_eq!(show(&reading.formula, &names), "x > 0");
        assert!(reading.notes.concat().contains(note), "{script}");
    }
}

#[test]
fn a_prefix_keeps_what_was_shared() {
    let lets = "(let ((t (- (* 2 t) t))) ".repeat(200);
    let assertion = format!("(let ((t x)) {lets}(> t y){}", ")".repeat(201));
    let script = format!("{XY}(assert {assertion})(eliminate-quantifiers (exists x))");
    assert_eq!(parse(&script).0.size(), 1);
}

#[test]
fn refusals_name_the_part() {
    for (script, words) in [
        ("(declare-sort U 0)(declare-const u U)(assert (= u u))", "the uninterpreted sort U"),
        ("(declare-sort U 0)(assert (forall ((u U)) true))", "the uninterpreted sort U"),
        ("(declare-sort U 0)(define-sort U () Real)", "`U` is already declared"),
        ("(define-sort Real () Bool)", "`Real` is already declared"),
        ("(define-sort T () Real)(assert (> T 0))", "`T` is not declared"),
        ("(assert (equiv x y))", "expected a formula"),
        ("(assert (> x (root-obj (- (* x x) y) 1)))", "cannot stand in `root-obj`"),
        ("(assert (> x (root-obj (- (* x x) 2) -1)))", "cannot stand in `root-obj`"),
        ("(assert (> x (root-obj (- (* x x) 2) 0)))", "other than 0"),
        ("(assert (> x (root-obj (* (- x 1) (- x 1)) 2)))", "no real root of that number"),
        ("(assert (> x (root-obj (/ 1 x) 1)))", "not a polynomial"),
        ("(check-sat-using smt (> x 0))", "does not take these arguments"),
        ("(eliminate-quantifiers (exists z))", "`z` is not a declared constant"),
        ("(define-const z Real x)(eliminate-quantifiers (exists z))", "not a declared constant"),
        ("(eliminate-quantifiers (exists x) (forall x))", "quantified twice"),
        ("(eliminate-quantifiers (some x))", "expected `(exists x ...)`"),
    ] {
        assert_refuses(None, &[(&format!("{XY}{script}"), words)]);
    }
}
