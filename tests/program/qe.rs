//! `offroot qe`, and the flags that every call takes.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::call::{OFFROOT, answer, hopeless, offroot};

const QUADRATIC: &str = "exists x. x^2 + b*x + c = 0";

#[test]
fn prints_the_answer_in_each_notation() {
    for (format, expected) in [
        ("text", "b^2 >= 4*c"),
        ("unicode", "b² ≥ 4·c"),
        ("smt2", "(>= (* b b) (* 4 c))"),
        ("latex", r"b^{2} \ge 4 c"),
        ("mathematica", "b^2 >= 4*c"),
        ("redlog", "b^2 >= 4*c"),
        ("qepcad", "[offroot]\n(b,c)\n2\n[b^2 >= 4 c].\nfinish"),
        ("sympy", "b**2 >= 4*c"),
    ] {
        assert_eq!(answer(&["qe", QUADRATIC, "--to", format], ""), expected);
    }
}

#[test]
fn the_echo_and_the_notes_go_to_standard_error() {
    let ran = offroot(&["qe", "-1/x > 0"], "");
    assert_eq!(ran.out, "x < 0");
    assert!(
        ran.err.starts_with("read: x != 0 and -1/x > 0\nnote: an atom counts as false"),
        "{ran:?}"
    );
}

#[test]
fn a_stuck_run_keeps_its_quantifier_and_names_the_atom() {
    let ran = offroot(&["qe", "exists x. x^3 + a*x + b = 0 and x > c", "--strategy", "leg"], "");
    assert_eq!(ran.code, Some(3));
    assert!(ran.out.starts_with("exists x. "), "{ran:?}");
    assert!(ran.err.contains("degree 3 in x^3 + a*x + b = 0; try --strategy auto"), "{ran:?}");
}

#[test]
fn json_holds_the_answer_the_assumptions_and_the_stop() {
    let json = |arguments: &[&str]| -> serde_json::Value {
        serde_json::from_str(&offroot(&[&["qe", "--json"], arguments].concat(), "").out).unwrap()
    };
    let generic = json(&["exists x. a*x = b", "--generic"]);
    assert_eq!(
        (&generic["answer"], &generic["assumptions"][0]),
        (&"true".into(), &"a != 0".into())
    );
    assert!(generic["stop"].is_null() && generic["sizes"]["input_atoms"] == 1);
    let stopped = json(&[&hopeless(), "--timeout", "0.2"]);
    assert_eq!(stopped["stop"]["reason"], "timeout");
    assert!(stopped["sizes"]["answer_quantifiers"].as_u64() > Some(0));
}

#[test]
fn assumptions_are_used_and_shown() {
    let ran = offroot(
        &["qe", "exists x. a*x^2 = b", "--assume", "a > 0", "--assume", "b != 0", "--check"],
        "",
    );
    assert!(["b > 0", "b >= 0"].contains(&ran.out.as_str()), "{ran:?}");
    assert!(
        ran.err.contains("assuming: a > 0 and b != 0") && ran.err.contains("check: "),
        "{ran:?}"
    );
    let bound = offroot(&["qe", QUADRATIC, "--assume", "x > 0"], "");
    assert!(bound.code == Some(1) && bound.err.contains("`x` is not a free variable"), "{bound:?}");
}

#[test]
fn bad_input_exits_1_with_its_place() {
    let ran = offroot(&["qe", "-"], "exists x.\n  x > 1/2y");
    assert_eq!((ran.code, ran.out.as_str()), (Some(1), ""));
    assert!(ran.err.starts_with("error: <stdin>:2:7: this can be read in two ways"), "{ran:?}");
    let missing = offroot(&["qe", "problme"], "");
    assert!(missing.code == Some(1) && missing.err.contains("cannot read problme"), "{missing:?}");
}

#[test]
fn bad_arguments_exit_2() {
    for flags in [
        &["--strategy", "guess"][..],
        &["--timeout", "soon"],
        &["--to", "word"],
        &["--set", "shorten"],
        &["--set", "magic=on"],
        &["--order", "x nobody"],
        &["--bogus"],
    ] {
        assert_eq!(offroot(&[&["qe", QUADRATIC], flags].concat(), "").code, Some(2), "{flags:?}");
    }
    assert_eq!(offroot(&["qe", "--bogus"], "").code, Some(2));
    assert_eq!(answer(&["--set", "shorten=off", "qe", QUADRATIC], ""), "b^2 >= 4*c");
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let infix = "# déjà vu\nexists x.\n\tx^2 < größe\n";
    let smtlib = "; déjà vu\n(declare-const |größe| Real)\n(assert (exists ((x Real))\n(< (* x x) |größe|)))\n(check-sat)\n";
    let folder = tempfile::tempdir().unwrap();
    for (call, clean, expected) in
        [("qe", infix, "größe > 0"), ("qe", smtlib, "größe > 0"), ("solve", smtlib, "sat")]
    {
        let marked = format!("\u{feff}{clean}");
        for bytes in [
            marked.clone().into_bytes(),
            marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            clean.chars().map(|c| c as u8).collect(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            clean.trim_end().into(),
        ] {
            let path = folder.path().join("problem.txt");
            std::fs::write(&path, &bytes).unwrap();
            assert_eq!(answer(&[call, path.to_str().unwrap()], ""), expected);
            assert_eq!(answer(&[call, "-"], &bytes), expected);
        }
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut command = Command::new(OFFROOT);
    command.args([
        "qe",
        "(a + b + c + d + e)^20 > 0",
        "--strategy",
        "leg",
        "--simplify",
        "constants",
    ]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(!String::from_utf8_lossy(&output.stderr).contains("error"));
}

#[test]
fn completions_and_the_manual_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = answer(&["completions", shell], "");
        assert!(script.contains("strategy") && script.contains("luckiest"), "{shell}");
    }
    let page = answer(&["man"], "");
    assert!(
        [".TH offroot", r"\-\-timeout", "OFFROOT QE", r"\-\-json"]
            .iter()
            .all(|part| page.contains(part))
    );
}

#[test]
fn contradictory_assumptions_are_named_and_not_relied_on() {
    let ran = offroot(&["qe", "exists x. x^2 = a", "--assume", "a > 0", "--assume", "a < 0"], "");
    assert_eq!((ran.code, ran.out.as_str()), (Some(0), "a >= 0"));
    assert!(ran.err.contains("contradict") && !ran.err.contains("assuming"), "{ran:?}");
}

#[test]
fn a_name_that_changes_on_export_is_noted() {
    let ran = offroot(&["qe", "exists x. x^2 = a_1_12", "--to", "mathematica"], "");
    let spelling = ran.out.split(' ').next().unwrap();
    let note = format!("note: in mathematica, `a_1_12` is written `{spelling}`");
    assert!(ran.err.ends_with(&note), "{ran:?}");
}

#[test]
fn a_verdict_comes_with_its_evidence() {
    for (text, out, note) in [
        ("forall x. x != 3", "false", "a counterexample is x = 3"),
        ("from z3 import *\nx = Real('x')\nsolve(x > 0, x*x == 4)", "true", "it holds at x = 2"),
        (
            "Maximize[{k t, 0 <= t <= 2, k > 0}, t]",
            "if k > 0: 0 <= value <= 2*k",
            "k > 0 and t = 2",
        ),
        (
            "ArchiveEntry \"a\" ProgramVariables Real g; End. Problem g > 2 -> g^3 > g End. End.",
            "true",
            "",
        ),
    ] {
        let ran = offroot(&["qe", "-"], text);
        assert!(ran.out == out && ran.err.contains(note), "{ran:?}");
    }
}

#[test]
fn a_question_that_cannot_be_read_does_not_cost_the_others() {
    for text in [
        "Goal forall n : nat, n = n.\nAdmitted.\nGoal forall x : R, x*x >= 0.",
        "Resolve[Exists[x, Exp[x] > 0], Reals]\nResolve[Exists[x, x > 0], Reals]",
        "from z3 import *\nx = Real('x')\nsolve(ToInt(x) > 0)\nsolve(x > 0)",
    ] {
        let ran = offroot(&["qe", "-"], text);
        assert!(ran.code == Some(1) && ran.out == "true" && ran.err.contains("error: "), "{ran:?}");
    }
}
