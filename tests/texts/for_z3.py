"""SMT-LIB scripts, with the spellings that Z3 adds to the standard."""

import z3
from grammar import derive, spaced

CALL = ["solve"]
RULES = {
    "v": ["x", "y", "|x|", "|a b|"],
    "n": ["1", "2.0", "3", "0", "0.5", "(- 1)", "-2", "(/ 1 3)"],
    "t0": ["{v}", "{v}", "{n}", "c"],
    "t": [
        *["(+¦{t}¦{t})", "(-¦{t}¦{t}¦{t})", "(- {t})", "(*¦{t}¦{t})", "(/ {t} 2.0 3.0)"],
        *["(/ {t} {v})", "(^ {v} 2)", "(abs {t})", "(ite {p} {t} {t})", "(f {t} {t})"],
        *["(let ((x {t}) (y {t}))¦{t})", "(! {t} :weight 1)"],
    ],
    "r": ["<", "<=", ">", ">=", "=", "distinct"],
    "i": ["1", "2", "(- 1)", "0"],
    "p0": ["({r}¦{t}¦{t})"] * 4
    + [
        "({r} {t} {t} {t})",
        "p",
        "({r} n {i})",
        "({r} {i} n {i})",
        "(< (to_real n) {n})",
        "(g {t})",
    ],
    "o": ["and", "or", "=>", "xor", "=", "distinct"],
    "p": [
        *["({o}¦{p}¦{p})", "({o} {p} {p} {p})", "(not¦{p})", "(implies {p} {p})"],
        *["(ite {p} {p} {p})", "(let ((p {p}) (x {t})) {p})", "(exists ((p Bool)) {p})"],
        *["(forall ((x Real)) (=> (= x {n}) {p}))", "(exists ((y Real)) (and (= y x) {p}))"],
    ],
    "idle": [
        *["", "(set-option :smt.random_seed 1)", "(set-option :auto_config false)"],
        *["(declare-fun h (Int) Int)", "(declare-const b (_ BitVec 8))", "(declare-sort U 0)"],
        *["(declare-datatypes ((T 0)) (((leaf))))", "(define-fun twice ((i Int)) Int (* 2 i))"],
    ],
    "file": [
        "{idle}(declare-const x Real)(declare-fun y () Real)¦(declare-const |a b| Real)\n"
        "(declare-const p Bool)(declare-const n Int)(define-fun c () Real (- x y))\n"
        "(define-fun f ((y Real) (z Real)) Real (- (* 2 y) z x))\n"
        "(define-fun g ((z Real)) Bool (exists ((x Real)) (and (= x 1) (< x z))))\n"
        "(assert (and (= x {n}) (= y {n}) (= |a b| {n})))(push 1)(assert false)(pop 1)\n"
        "(assert {p})¦(assert {p})(check-sat)"
    ],
}


def text(rng):
    return spaced(rng, derive(rng, RULES, "file", 3), [" ", " ", "\t", "\n", " ; (a\n"])


def verdict(script):
    context = z3.Context()
    try:
        said = z3.Z3_eval_smtlib2_string(context.ref(), "(set-option :timeout 300)" + script)
    except z3.Z3Exception:
        return None
    return {"sat\n": True, "unsat\n": False}.get(said)


def verdicts(texts):
    return [verdict(script) for script in texts]
