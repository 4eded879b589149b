"""Coq elaborates each statement and prints it without notations; Z3 decides what it printed."""

import itertools
import operator
import re
import subprocess

import z3
from grammar import derive, spaced

CALL = ["qe", "-"]
HEAD = "Require Import Reals.\n"
RULES = {
    "v": ["x", "y", "a", "x", "y"],
    "n": ["1", "2", "3", "0", "2", "1.5", "5"],
    "arg": ["{v}", "{n}", "({t})", "({t})", "{v}²", "{n}%R", "({t})%R", "c", "R1"],
    "t0": ["{v}", "{v}", "{n}", "{n}", "c", "R0", "Rdefinitions.R1", "{v}²"],
    "t": [
        *["{t}¦+¦{t}", "{t}¦-¦{t}", "{t}¦*¦{t}", "{t}¦-¦{t}", "{t} /¦{v}", "{t} /¦2", "-¦{t}"],
        *["/ 2¦*¦{t}", "/ {v}", "({t})", "({t})%R", "({t})²", "{t}¦^¦2", "{arg} ^ (3 - 1)"],
        *["{q}Rabs {arg}", "Rmin {arg} {arg}", "{q}Rmax {arg} {arg}", "Rsqr {arg}", "sqrt {v}²"],
        *["Rplus {arg} {arg}", "Rminus {arg} {arg}", "Rdiv {arg} 2", "Ropp {arg}", "Rinv {v}"],
        *["pow {arg} 2%nat", "IZR (-2)", "INR 2", "f {arg} {arg}", "(let {v} := {t} in {t})"],
    ],
    "q": ["", "", "Rbasic_fun.", "Coq.Reals.Rbasic_fun."],
    "r": ["<", "<=", ">", ">=", "=", "<>"],
    "p0": ["{t}¦{r}¦{t}"] * 6 + ["{t} <= {t} < {t}", "Rle {arg} {arg}", "P {arg}", "True"],
    "p": [
        *[r"{p}¦/\¦{p}", r"{p}¦\/¦{p}", "{p}¦->¦{p}", "{p} <->¦{p}", "~¦{p}", "({p})", "({p})%R"],
        *["not ({p})", "forall {b}, {pin} -> {p}", r"exists {b}, {pin} /\ {p}"],
    ],
    "b": ["{v}", "{v} : R", "({v} : R)", "({v}:Rdefinitions.R)"],
    "pin": ["x = {n}", "y = - {n}", "a = {n}"],
    "scope": ["Open Scope R_scope."] * 6 + ["Local Open Scope R_scope."] * 3,
    "file": [
        "{scope}\nSection S.\nVariables a x y : R.\n"
        "Hypothesis Ha : a = {n}. Hypothesis Hx : x = -{n}.\nHypothesis Hy : y = {n}.\n"
        "Definition c¦:=¦{own}.\nDefinition f (x : R) y : R := {own} - y.\n"
        "Definition P x := {bound}.\n{close}{claim}.\nProof. Admitted.\n"
    ],
    "own": ["a + x", "2 * x", "- a ^ 2", "Rabs (a - 3)"],
    "bound": [r"exists y, y = 2 /\ y > x + a", "forall a, a = 1 -> x < a", "x <= y"],
    "close": [""] * 30
    + ["Close Scope R_scope.\n", "Open Scope Z_scope.\n", 'Infix "<=" := Rle.\n'],
    "claim": ["Goal {p}", "Lemma l¦: {p}", "Theorem l (z : R) (H : z = {t}) : z > 1 -> {p}"],
}


def text(rng):
    file = derive(rng, RULES, "file", 3)
    return HEAD + spaced(rng, file, ["", " ", " ", " ", "\n  ", " (* a. b *) "])


def inverse(x):
    return z3.If(x == 0, 0, 1 / x)


FUNCTIONS = {
    "Rplus": operator.add,
    "Rminus": operator.sub,
    "Rmult": operator.mul,
    "Ropp": operator.neg,
    "Rinv": inverse,
    "Rdiv": lambda x, y: x * inverse(y),
    "Rabs": z3.Abs,
    "Rsqr": lambda x: x * x,
    "Rmin": lambda x, y: z3.If(x < y, x, y),
    "Rmax": lambda x, y: z3.If(x < y, y, x),
    "pow": lambda x, n: z3.Product([z3.RealVal(1)] + [x] * n),
    "Rlt": operator.lt,
    "Rle": operator.le,
    "Rgt": operator.gt,
    "Rge": operator.ge,
    "and": z3.And,
    "or": z3.Or,
    "not": z3.Not,
    "iff": operator.eq,
    "IZR": z3.RealVal,
    "INR": z3.RealVal,
    "Q2R": lambda q: q,
    "QArith_base.Qmake": z3.Q,
    "S": lambda n: n + 1,
    "Nat.sub": lambda m, n: max(m - n, 0),
    "Zpos": lambda n: n,
    "Zneg": operator.neg,
    "xO": lambda n: 2 * n,
    "xI": lambda n: 2 * n + 1,
}
CONSTANTS = {"O": 0, "Z0": 0, "xH": 1, "R0": z3.RealVal(0), "R1": z3.RealVal(1)}
CONSTANTS |= {"True": z3.BoolVal(True), "False": z3.BoolVal(False)}


def tree(tokens):
    items = []
    while tokens and (token := tokens.pop()) != ")":
        items.append(tree(tokens) if token == "(" else token)
    return items


def meaning(term):
    match term:
        case str():
            return CONSTANTS[term] if term in CONSTANTS else z3.Real(term)
        case [only]:
            return meaning(only)
        case ["forall", *rest]:
            depths = itertools.accumulate((own == "forall") - (own == ",") for own in rest)
            comma = list(depths).index(-1)
            groups = [rest[:comma]] if isinstance(rest[0], str) else rest[:comma]
            body = meaning(rest[comma + 1 :])
            for group in reversed(groups):
                names, kind = group[: group.index(":")], group[group.index(":") + 1 :]
                if kind == ["R"]:
                    body = z3.ForAll([z3.Real(name) for name in names], body)
                else:
                    body = z3.Implies(meaning(kind), body)
            return body
        case ["@ex", "R", ["fun", name, ":", "R", "=>", *body]]:
            return z3.Exists([z3.Real(name)], meaning(body))
        case ["@eq", "R", left, right]:
            return meaning(left) == meaning(right)
        case ["sqrt", ["Rsqr", x]]:
            return z3.Abs(meaning(x))
        case [name, *arguments]:
            return FUNCTIONS[name](*map(meaning, arguments))


def decide(printed):
    try:
        claim = meaning(tree(re.findall(r"[(),]|[^\s(),]+", printed)[::-1]))
    except KeyError:
        return None
    solver = z3.Solver()
    solver.set(timeout=300)
    solver.add(z3.Not(claim))
    return {"sat": False, "unsat": True}.get(str(solver.check()))


def verdicts(texts):
    """The hypotheses fix the section's variables, so the answer is a constant under them."""
    script = HEAD + "Set Printing All. Set Printing Width 1000000. Set Printing Depth 1000000.\n"
    for i, file in enumerate(texts):
        show = "try revert z H; revert Ha Hx Hy; cbv beta zeta delta [c f P];"
        show += f' match goal with |- ?g => idtac "GOAL {i}" g end. Abort'
        body = file.removeprefix(HEAD).replace("Proof. Admitted", show)
        script += f"Module M{i}.\n{body}End S. End M{i}.\n"
    ran = subprocess.run(["coqtop", "-q"], input=script, capture_output=True, text=True)
    printed = dict(re.findall(r"GOAL (\d+)\s+(\(.*?\))\n(?! )", ran.stdout, re.S))
    return [decide(printed[str(i)]) if str(i) in printed else None for i in range(len(texts))]


def verdict_of(answer):
    """The section's variables stay free, so only a valid claim gets `true`."""
    return answer == "true"
