//! Other tools read what we write and agree with it, and one of them drives us.

use fastrand::Rng;

use crate::call::{OFFROOT, answer, offroot, tool};

/// Each has its free variables among a, b, c and N.
const PROBLEMS: [&str; 6] = [
    "exists x. a*x^2 + b*x + c = 0",
    "forall x. x^2 + a*x + N > 0",
    "exists x. 0 < x < 1/2 and a = 3*x - 1 and b != x",
    "(exists x. x^2 < a) and not exists x. x^2 + b = 0 and x > c",
    "forall x. exists y. y > x",
    "exists x. x^2 + a^2 < 0",
];

/// The problem itself in `format`, with its quantifiers.
fn translated(problem: &str, format: offroot::Notation) -> String {
    offroot::Formula::parse(problem).unwrap().print(format)
}

/// QEPCAD's answer to an input file.
pub fn qepcad(file: &str) -> String {
    let said = tool("qepcad", &[], file).out;
    let (_, rest) = said.split_once("An equivalent quantifier-free formula:").expect(&said);
    rest.split("=====").next().unwrap().trim().to_owned()
}

#[test]
#[ignore = "needs QEPCAD B as `qepcad`"]
fn qepcad_runs_our_output_and_agrees() {
    for problem in PROBLEMS {
        let ours = answer(&["qe", problem], "");
        for file in [
            translated(problem, offroot::Notation::Qepcad),
            answer(&["qe", problem, "--to", "qepcad"], ""),
        ] {
            let theirs = qepcad(&format!("{file}\n"));
            let differ = format!("exists a b c N. not (({ours}) <-> ({theirs}))");
            assert_eq!(answer(&["qe", &differ], ""), "false", "{problem}: {theirs}");
        }
    }
}

#[test]
#[ignore = "needs Z3"]
fn z3_reads_our_output_and_agrees() {
    for problem in PROBLEMS {
        let (question, ours) = (
            translated(problem, offroot::Notation::Smt2),
            answer(&["qe", problem, "--to", "smt2"], ""),
        );
        let declared =
            ["a", "b", "c", "N"].map(|name| format!("(declare-const {name} Real)")).concat();
        for (a, b) in [(&question, &ours), (&ours, &question)] {
            let script = format!("{declared}(assert (and {a} (not {b})))(check-sat)");
            assert_eq!(tool("z3", &["-in"], script).out, "unsat", "{problem}");
        }
    }
}

#[test]
#[ignore = "needs Python with SymPy"]
fn sympy_reads_our_output_and_agrees() {
    let script = "
import sys, sympy
for line in sys.stdin:
    formula, point = line.split(';')
    values = map(sympy.Rational, point.split())
    print(str(sympy.sympify(formula).subs(dict(zip(sympy.symbols('a b c N'), values)))).lower())";
    let (mut rng, mut lines, mut expected) = (Rng::with_seed(1), String::new(), Vec::new());
    for problem in PROBLEMS {
        let ours = answer(&["qe", problem, "--to", "sympy"], "");
        for _ in 0..12 {
            let [a, b, c, n] = [0; 4].map(|_| format!("{}/2", rng.i32(-3..4)));
            lines += &format!("{ours};{a} {b} {c} {n}\n");
            let there = format!(
                "exists a b c N. a = {a} and b = {b} and c = {c} and N = {n} and ({problem})"
            );
            expected.push(answer(&["qe", &there], ""));
        }
    }
    let ran = tool("python3", &["-c", script], lines);
    assert_eq!(ran.out, expected.join("\n"), "{}", ran.err);
}

#[test]
#[ignore = "needs Python with pySMT"]
fn pysmt_drives_us_as_a_generic_solver() {
    let script = "
import sys
from pysmt.logics import QF_NRA
from pysmt.shortcuts import *
get_env().factory.add_generic_solver('offroot', [sys.argv[1], '-in', '-smt2'], [QF_NRA])
x, y, b = Symbol('x', REAL), Symbol('y', REAL), Symbol('b')
with Solver(name='offroot', logic=QF_NRA) as solver:
    solver.add_assertion(And(Equals(Real(9) * x * x, Real(4)), x < 0, Equals(x * y, Real(2)), Iff(b, x > y)))
    print(solver.solve())
    solver.push()
    solver.add_assertion(y > 0)
    print(solver.solve())
    solver.pop()
    print(solver.solve())
    model = solver.get_model()
    print(*(model.get_py_value(v) for v in (x, y, b)))";
    let ran = tool("python3", &["-c", script, OFFROOT], "");
    assert_eq!(ran.out, "True\nFalse\nTrue\n-2/3 -3 True", "{}", ran.err);
}

#[test]
#[ignore = "needs Coq, QEPCAD B, and Python with Z3 and SymPy"]
fn the_readers_agree_with_their_tools_on_generated_texts() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/texts/compare.py");
    for name in ["coq", "z3py", "sympy", "qepcad", "z3"] {
        let ran = tool("python3", &[script, name, "200", OFFROOT], "");
        assert_eq!(ran.code, Some(0), "{}\n{}", ran.out, ran.err);
    }
}

#[test]
#[ignore = "needs Why3"]
fn why3_proves_its_goals_through_us() {
    let (root, folder) = (env!("CARGO_MANIFEST_DIR"), tempfile::tempdir().unwrap());
    let manual = std::fs::read_to_string(format!("{root}/docs/command-line.md")).unwrap();
    let settings = &manual[manual.find("[prover]").unwrap()..];
    let settings = settings[..settings.find("```").unwrap()]
        .replace("\"offroot -", &format!("\"{OFFROOT} -"))
        .replace("/path/to/offroot", root);
    let path = folder.path().join("offroot.conf");
    std::fs::write(&path, settings).unwrap();
    let goals = format!("{root}/tests/fixtures/goals.why");
    let ran = tool(
        "why3",
        &["--extra-config", path.to_str().unwrap(), "prove", "-P", "offroot", &goals],
        "",
    );
    let verdicts: Vec<_> = ran
        .out
        .lines()
        .filter(|line| line.contains("result is"))
        .map(|line| line.contains("Valid"))
        .collect();
    assert_eq!(verdicts, [[true; 10].as_slice(), &[false]].concat(), "{ran:?}");
}

fn random_term(rng: &mut Rng, depth: usize) -> String {
    let mut term = || random_term(&mut rng.fork(), depth.saturating_sub(1));
    if depth == 0 {
        return ["x", "y", "x", "y", "0.0", "1.0", "2.0"][rng.usize(..7)].to_owned();
    }
    let (a, b) = (term(), term());
    match rng.usize(..8) {
        0 => format!("(ite {} {a} {b})", random_formula(rng, 0)),
        1 => format!("(let ((x {a}) (y x)) {b})"),
        2 => a,
        i => format!("({} {a} {b})", ["+", "-", "*", "/", "/"][i - 3]),
    }
}

fn random_formula(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        let terms: Vec<_> =
            (0..rng.usize(2..4)).map(|i| random_term(rng, usize::from(i < 2))).collect();
        return format!(
            "({} {})",
            ["<", ">=", "=", "=", "distinct"][rng.usize(..5)],
            terms.join(" ")
        );
    }
    let [a, b, c] = [0; 3].map(|_| random_formula(rng, depth - 1));
    match rng.usize(..7) {
        0 => format!("(not {a})"),
        i => format!("({} {a} {b} {c})", ["and", "and", "=>", "xor", "=", "ite"][i - 1]),
    }
}

#[test]
#[ignore = "needs Z3"]
fn z3_agrees_on_random_scripts_with_division() {
    let mut script =
        "(set-option :timeout 1000)(declare-const x Real)(declare-const y Real)".to_owned();
    let problems: Vec<_> =
        (0..300).map(|seed| random_formula(&mut Rng::with_seed(seed), 1)).collect();
    for problem in &problems {
        script += &format!("(push 1)(assert {problem})(check-sat)(pop 1)\n");
    }
    let (ours, theirs) = (offroot(&["solve", "-"], &script).out, tool("z3", &["-in"], &script).out);
    let verdicts = problems.iter().zip(ours.lines().zip(theirs.lines()));
    let decided: Vec<_> = verdicts.filter(|(_, (a, b))| ![a, b].contains(&&"unknown")).collect();
    for (problem, (ours, theirs)) in &decided {
        assert_eq!(ours, theirs, "{problem}");
    }
    let unsat = decided.iter().filter(|(_, (ours, _))| *ours == "unsat").count();
    assert!(decided.len() > 200 && unsat > 20, "{} decided, {unsat} unsat", decided.len());
}

#[test]
#[ignore = "needs QEPCAD B as `qepcad`"]
fn qepcad_files_mean_what_they_mean_to_qepcad() {
    for (bound, rest) in [
        (",x", "(E x)[x = 2e-1 /\\ x > a]."),
        (",x", "(Ax) x^2 + 1/2 a x >= 2/3^2 e."),
        (",x", "(A x)[[x > a] <== [~ x <= e]]."),
        (",x", "(E x)[[x > a <==> x > e] /\\ -x^2 (a - 1) > 0]. # why\n"),
        (",x", "(F x)[x^2 <= a]."),
        (",x", "(G x)[e x^2 /= a]."),
        (",x", "(C x)[x^2 > a \\/ x = e]."),
        (",x", "(X2 x)[x^3 + a x = e]."),
        (",x,y", "(X1 x)(E y)[x^2 + y^2 = a]."),
        (",x", "(E x)[x = _root_2 x^2 - a /\\ x < e]."),
        (",x", "(A x)[x /= _root_-1 x^3 - a x \\/ x > e]."),
        (",x", "(E x)[a x^2 = e].\nassume [a > 0]"),
    ] {
        let file = format!("[test]\n(a,e{bound})\n2\n{rest}\nfinish\n");
        let theirs = qepcad(&file);
        let (ours, theirs) =
            (answer(&["qe", "-"], &file), answer(&["qe", "--from", "qepcad", "-"], &theirs));
        let assumed = if rest.contains("assume") { "a > 0" } else { "true" };
        let differ = format!("exists a e. {assumed} and xor({ours}, {theirs})");
        assert_eq!(answer(&["qe", &differ], ""), "false", "{rest}: {theirs}");
    }
}
