//! `offroot solve` as an SMT-LIB solver.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::call::{OFFROOT, answer, hopeless, offroot};

const XY: &str = "(declare-const x Real)(declare-const y Real)";

fn solve(script: &str) -> String {
    answer(&["solve", "-"], format!("{XY}{script}"))
}

fn hopeless_sentence() -> String {
    let term = offroot(&["qe", &hopeless(), "--to", "smt2", "--timeout", "0.1"], "").out;
    let names = (0..6).flat_map(|i| "abcde".chars().map(move |c| format!("({c}{i} Real)")));
    format!("(exists ({}) (not {term}))", names.collect::<String>())
}

#[test]
fn answers_each_command_before_the_next_arrives() {
    let mut command = Command::new(OFFROOT);
    let mut child =
        command.args(["solve", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut to, mut from) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (command, response) in [
        ("(set-option :print-success true)", "success"),
        ("(set-option :produce-proofs true)", "success"),
        ("(set-option :opt.priority pareto)", "unsupported"),
        ("(declare-fun |x)| () Real)", "success"),
        ("(assert ; )\n (= (* 3 |x)|) (- 1)))", "success"),
        ("(push 2)", "success"),
        ("(declare-const b Bool)", "success"),
        ("(assert (= b (> |x)| 0)))", "success"),
        ("(check-sat-assuming (b))", "unsat"),
        ("(get-model)", "(error \"there is no model: it needs a check-sat that answered sat\")"),
        ("(check-sat)", "sat"),
        (
            "(get-value (|x)| b (* |x)| 6)))",
            "((|x)| (- (/ 1.0 3.0))) (b false) ((* |x)| 6) (- 2.0)))",
        ),
        ("(pop 1)", "success"),
        ("(get-info :assertion-stack-levels)", "(:assertion-stack-levels 1)"),
        ("(declare-const b Real)", "success"),
        ("(assert (< b |x)| b))", "success"),
        ("(check-sat)", "unsat"),
        ("(reset-assertions)", "success"),
        ("(check-sat)", "sat"),
        ("(echo \"a \"\")\"\"\")", "\"a \"\")\"\"\""),
        ("(exit)", "success"),
    ] {
        to.write_all(command.as_bytes()).unwrap();
        assert_eq!(from.next().unwrap().unwrap(), response, "{command}");
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_model_gives_every_constant_an_exact_value() {
    let model =
        solve("(declare-const b Bool)(assert (and b (> x 0) (= (* x x) 2)))(check-sat)(get-model)");
    let expected = "sat\n(
  (define-fun x () Real (root-obj (+ (* x x) (- 2)) 2))
  (define-fun y () Real 0.0)
  (define-fun b () Bool true)\n)";
    assert_eq!(model, expected);
}

#[test]
fn division_by_zero_is_some_function() {
    for (assertion, expected) in [
        ("(= (/ x 0) 5)", "sat"),
        ("(and (= y 0) (distinct (/ x y) (/ x 0)))", "unsat"),
        ("(and (= x y) (distinct (/ x 0) (/ y 0)))", "unsat"),
        ("(distinct (/ x 0) (/ y 0))", "sat"),
        ("(and (= (/ x 0) x) (distinct (/ (/ x 0) 0) x))", "unsat"),
        ("(and (> y 0) (distinct (* y (/ x y)) x))", "unsat"),
        ("(forall ((t Real)) (distinct (/ 1 t) 0))", "sat"),
        ("(forall ((t Real)) (= (/ t 0) (+ t 1)))", "sat"),
        ("(and (> y 0) (forall ((t Real)) (> (/ t y) 0)))", "unsat"),
    ] {
        assert_eq!(solve(&format!("(assert {assertion})(check-sat)")), expected, "{assertion}");
    }
    let agreed = solve("(assert (and (= x 2) (= (/ x 0) 7)))(check-sat)(get-value ((/ 2 0)))");
    assert_eq!(agreed, "sat\n(((/ 2 0) 7.0))");
    let open =
        offroot(&["solve", "-"], "(assert (forall ((t Real)) (= (/ t 0) (* t t))))(check-sat)");
    assert_eq!((open.code, open.out.as_str()), (Some(3), "unknown"));
}

#[test]
fn the_status_is_never_consulted() {
    assert_eq!(solve("(set-info :status unsat)(assert (> x y))(check-sat)"), "sat");
}

#[test]
fn a_long_sum_of_choices_stays_small() {
    let sum: String = (0..40).map(|i| format!("(ite (> x {i}) 1 0)")).collect();
    assert_eq!(
        solve(&format!("(assert (= (+ {sum}) 7))(check-sat)(assert (> x 7))(check-sat)")),
        "sat\nunsat"
    );
}

#[test]
fn eliminates_on_request() {
    let formula = "(exists ((t Real)) (< x t y))";
    assert_eq!(solve(&format!("(get-qe {formula})")), "(< x y)");
    assert!(
        solve(&format!("(assert {formula})(apply qe)")).starts_with("(goals\n(goal\n  (< x y)\n")
    );
    assert_eq!(answer(&["qe", "-"], format!("{XY}(get-qe {formula})")), "x < y");
}

#[test]
fn bad_input_ends_the_script() {
    let ran = offroot(&["solve", "-"], "(check-sat)\n(assert (> z 0))\n(check-sat)");
    assert_eq!(
        (ran.code, ran.out.as_str()),
        (Some(1), "sat\n(error \"<stdin>:2:12: `z` is not declared\")")
    );
    assert_eq!(offroot(&["solve", "-"], "(check-sat").code, Some(1));
}

#[test]
fn a_time_limit_gives_unknown_and_the_script_goes_on() {
    let hard = hopeless_sentence();
    let script = format!(
        "(push)(assert (forall ((w Real)) (or (> w 0) {hard})))(check-sat)
         (get-info :reason-unknown)(pop)(set-option :timeout 0)(check-sat)"
    );
    let ran = offroot(&["solve", "-"], format!("(set-option :timeout 1){script}"));
    assert_eq!((ran.code, ran.out.as_str()), (Some(3), "unknown\n(:reason-unknown timeout)\nsat"));
}

#[test]
fn a_failed_query_does_not_end_the_script() {
    for query in ["(get-value (z))", "(get-qe (> z 0))", "(check-sat-assuming (z))", "(get-modle)"]
    {
        let script = format!("{XY}(assert (= x 1))(check-sat){query}(get-value (x))");
        let ran = offroot(&["solve", "-"], script);
        let lines: Vec<&str> = ran.out.lines().collect();
        assert!(
            matches!(lines[..], ["sat", e, "((x 1.0))"] if e.starts_with("(error ")),
            "{ran:?}"
        );
        assert_eq!(ran.code, Some(1));
    }
    assert_eq!(solve("(get-info :error-behavior)"), "(:error-behavior continued-execution)");
    assert_eq!(offroot(&["qe", "-"], format!("{XY}(get-qe (> z 0))")).code, Some(1));
}

#[test]
fn names_outlast_reset_assertions_unless_they_are_declared_again() {
    let reset = "(assert (< x x))(reset-assertions)";
    let model = |rest: &str| solve(&format!("{reset}{rest}(check-sat)(get-model)"));
    assert_eq!(model("(assert (= y 2))"), "sat\n(\n  (define-fun y () Real 2.0)\n)");
    assert_eq!(
        model("(declare-const x Bool)(assert x)"),
        "sat\n(\n  (define-fun x () Bool true)\n)"
    );
    let mixed = format!("{XY}{reset}(assert (> y 0))(declare-const y Real)(assert (< y 0))");
    assert!(offroot(&["solve", "-"], mixed).out.ends_with("`y` is already declared\")"));
}

#[test]
fn a_name_that_is_declared_again_keeps_its_spelling() {
    let again = "(push)(declare-const z Real)(pop)(declare-const z Bool)(assert z)";
    assert!(
        solve(&format!("{again}(check-sat)(get-model)")).contains("(define-fun z () Bool true)")
    );
    assert_eq!(solve(&format!("{again}(get-qe z)")), "z");
    assert_eq!(answer(&["qe", "-"], again), "z");
    let reserved = solve("(declare-const |let| Real)(check-sat)(get-model)");
    assert!(reserved.contains("(define-fun |let| () Real"), "{reserved}");
}

#[test]
fn elimination_reads_a_zero_divisor_as_check_sat_does() {
    let said = solve("(assert (= x 0))(assert (= (/ 1 x) 5))(check-sat)(apply qe)");
    let goal = "(let ((quotient1 (/ 1 0.0))) (and (= x 0) (= quotient1 5)))";
    assert_eq!(said, format!("sat\n(goals\n(goal\n  {goal}\n  :precision precise :depth 1)\n)"));
    let guarded = "(exists ((t Real)) (and (> y 0) (> t 1) (= (/ t y) x)))";
    assert!(!solve(&format!("(get-qe {guarded})")).contains("quotient"));
    let open = "(exists ((t Real)) (= (/ t 0) x))";
    let ran = offroot(&["solve", "-"], format!("{XY}(get-qe {open})"));
    assert_eq!((ran.code, ran.out.as_str()), (Some(3), open));
}

#[test]
fn a_model_reads_back() {
    let assertion = "(assert (and (= (* x x x) (+ x x x 1)) (< (- 1) x 0) (= (* y y) 2)))";
    let said = solve(&format!("{assertion}(check-sat)(get-model)"));
    let model = said.strip_prefix("sat\n(").unwrap().strip_suffix(')').unwrap();
    let denial = assertion.replace("(assert", "(assert (not") + ")";
    assert_eq!(answer(&["solve", "-"], format!("{model}{denial}(check-sat)")), "unsat");
    let own = "(assert (= x 5))(check-sat)(eval (* 2 (root-obj (* (- x 1) (- x 1) (- x 2)) 2)))";
    assert_eq!(solve(own), "sat\n4.0");
}

#[test]
fn no_answer_rests_on_the_root_of_a_negative_number() {
    for (script, expected) in [
        ("(assert (= 7 (^ x 0.5)))(check-sat-using nlsat :seed 1)(eval x)", "sat\n49.0"),
        ("(assert (and (>= x 0) (< (^ x 0.5) 0)))(check-sat)", "unsat"),
        ("(assert (< (^ x 0.5) 0))(check-sat)", "unknown"),
        ("(assert (and (< x 0) (not (= (^ x 0.5) 1))))(check-sat)", "unknown"),
        ("(assert (and (< x 0) (= 1 (ite (> (^ x 0.5) 0) 0 1))))(check-sat)", "unknown"),
        ("(assert (or (< x 0) (< (^ x 0.5) 0)))(check-sat)", "sat"),
        ("(get-qe (and (> x 0) (= (^ x 1.5) 8)))", "(= x 4)"),
        ("(get-qe (= (^ x 0.5) 2))", "(= (^ x 0.5) 2)"),
        (
            "(assert (= x (- 4)))(check-sat)(eval (> (^ x 0.5) 0))(eval (> (^ (- x) 0.5) 2))",
            "sat\n(error \"the term has no value in this model\")\nfalse",
        ),
    ] {
        assert_eq!(offroot(&["solve", "-"], format!("{XY}{script}")).out, expected, "{script}");
    }
    let chain = format!("{}(> (^ x 0.5) 1){}", "(xor (> y 0) ".repeat(8), ")".repeat(8));
    let script = format!("{XY}(assert (and (< x 0) (not {chain})))(check-sat)");
    assert_eq!(offroot(&["solve", "-"], script).out, "unknown");
}

#[test]
fn cores_are_minimal_and_follow_the_stack() {
    let idle: String = (1..30).map(|i| format!("(assert (! (< y {i}) :named idle{i}))")).collect();
    let script = format!(
        "(set-option :produce-unsat-cores true)(declare-const p Bool)(declare-const q Bool)
         (assert (! (> x 1) :named |big one|)){idle}(assert (! (=> p (< x 0)) :named rule))
         (push)(assert (! (< (* x x) 1) :named small))(check-sat)(get-unsat-core)(pop)
         (check-sat q p)(get-unsat-core)(get-unsat-assumptions)
         (assert (! (> y 28) :named small))(assert (> y 1))(check-sat)(get-unsat-assumptions)
         (assert (< x x))(check-sat-assuming (p))(get-unsat-core)"
    );
    let expected = "unsat\n(|big one| small)\nunsat\n(|big one| rule p)\n(p)\nunsat\n()\nunsat\n()";
    assert_eq!(solve(&script), expected);
    assert!(solve("(check-sat)(get-unsat-core)").starts_with("sat\n(error \"there is no core"));
}

#[test]
fn a_core_that_cannot_be_finished_is_still_a_core() {
    let hard = hopeless_sentence();
    let script = format!(
        "{XY}(assert (! false :named never))(assert (! (> x 0) :named idle))
         (assert (forall ((w Real)) (or (> w 0) {hard})))
         (check-sat)(set-option :timeout 1)(get-unsat-core)"
    );
    let ran = offroot(&["solve", "-"], script);
    assert!(ran.out.starts_with("unsat\n(never") && ran.code == Some(0), "{ran:?}");
    assert!(ran.err.contains("not known to be minimal"), "{ran:?}");
}

#[test]
fn an_assignment_covers_the_named_formulas_in_force() {
    let script = "(push)(assert (! (> x 9) :named gone))(pop)
        (assert (! (or (! (> (! (+ x 1) :named term) 9) :named a) (! (= y 0) :named b)) :named c))
        (assert (< x 0))(check-sat)(get-assignment)";
    assert_eq!(solve(script), "sat\n((a false) (b true) (c true))");
}

#[test]
fn a_prefix_binds_constants_for_one_command() {
    let script = "(assert (> y x))(eliminate-quantifiers (forall x) (exists y))
        (eliminate-quantifiers (exists y) (forall x))(assert (> x 0))(eliminate-quantifiers (exists x))";
    assert_eq!(solve(&format!("{script}(check-sat)")), "true\nfalse\n(> y 0)\nsat");
    assert_eq!(answer(&["qe", "-"], format!("{XY}{script}")), "true\nfalse\ny > 0");
}

#[test]
fn z3s_flags_and_spellings_are_taken() {
    let script =
        "(set-option :smt.random_seed 1)(declare-fun f (Int) Int)(declare-const b (_ BitVec 8))
        (declare-const n Int)(declare-const x Real)(assert (< 2.5 n 4))(assert (= (pow x 2) 0))
        (assert (= (/ 3 x) 7))(check-sat)(get-model)(simplify (+ 1 (/ 1 2)))
        (set-option :pp.decimal true)(eval (/ 1 3))(assert (distinct n 3))(check-sat)";
    let replies = "sat\n(\n  (define-fun n () Int 3)\n  (define-fun x () Real 0.0)\n  \
        (define-fun /0 ((x!0 Real) (x!1 Real)) Real (ite (= x!0 3.0) 7.0 0.0))\n)\n\
        (/ 3.0 2.0)\n0.3333333333?\nunsat";
    for call in [&["-in", "-smt2", "-T:60", "-t:60000", "model=true"][..], &["solve"]] {
        assert_eq!(crate::call::answer(call, script), replies);
    }
    let refused = offroot(&["-in"], "(declare-const n Int)(assert (= (* 2 n) 1))(check-sat)");
    assert!(refused.code == Some(1) && refused.out.contains("Int"), "{refused:?}");
    assert!(crate::call::answer(&["-version"], "").starts_with("offroot "));
}
