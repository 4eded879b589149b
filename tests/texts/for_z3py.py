"""Scripts for z3py, which Python runs."""

import contextlib
import io
import re
import warnings

import z3
from grammar import derive, spaced

CALL = ["qe", "-"]
NOTED = "would make it a float|does not build a formula"
RULES = {
    "n": ["1", "2", "3", "0", "2", "0.5", "1e1", "2."],
    "t0": ["x", "y", "x", "y", "v[0]", "E", "{n}", "{n}", "@Q(1,¦3)", "@RealVal('-1/2')", "k"],
    "t": [
        *["{t}¦+¦{t}", "{t}¦-¦{t}", "{t}¦*¦{t}", "{t}¦-¦{t}", "{t}¦/¦2", "{t}/¦3.", "-¦{t}"],
        *["({t})", "({t})", "{t}¦**¦2", "@If({p},¦{t},¦{t})", "@Sum([{t},¦{t}])", "@Abs(x - {t})"],
        *["@Sum({t}, x,)", "@Product(y, {t})", "+{t}"],
    ],
    "r": ["<", "<=", ">", ">=", "==", "!="],
    "p0": ["{t}¦{r}¦{t}"] * 6 + ["p", "q", "p¦==¦q", "p != ({t} < x)", "g", "@Distinct(x, y, {t})"],
    "p": [
        *["@And({p},¦{p})", "@Or([{p},¦{p}])", "@Not({p})", "@Implies({p},¦{p})", "@Xor({p}, {p})"],
        *["({p})¦&¦({p})¦|¦({p})", "~({p})", "({p}) == ({p})", "@If({p}, {p}, {p})", "({p})"],
        *["@ForAll([x],¦@Implies(x == {n}, {p}))", "@Exists(y, @And(y == x + 1, {p}))"],
    ],
    "names": [
        "x, y, E = @Reals('x y E')",
        "x = @Real('y'); y = @Real(\"x\"); E = @Real('I')",
        "x, y, E = @RealVector('w', 3)",
    ],
    "pin": ["@And(x == {n}, y == -{n}, E == 2)"],
    "ask": [
        "@solve({pin}, {p})",
        "@prove(@Implies({pin},\n  {p}))",
        "s = @Solver()\ns.add({pin})\ns.push()\ns.add(x > 99)\ns.pop()\n"
        "s.add({p})\nprint(s.check())",
    ],
    "file": [
        "{names}\np, q = @Bools('p q')  # no numbers\nv = [y, x]\nk = {k}\ng = x > {n}\n{ask}\n"
    ],
    "k": ["3", "x - 1", "-2", "y*x"],
}
IMPORTS = [("from z3 import *", ""), ("import z3", "z3."), ("import z3 as smt", "smt.")]
ALIASED = "from z3 import *\nfrom z3 import And as Or, Or as And"
BLANKS = ["", " ", " ", "  ", " \\\n "]


def text(rng):
    head, prefix = rng.choice([*IMPORTS, (ALIASED, "")])
    return head + "\n" + spaced(rng, derive(rng, RULES, "file", 3), BLANKS).replace("@", prefix)


def printed(script):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), warnings.catch_warnings(action="ignore"):
        try:
            exec(script, {})
        except Exception:
            return ""
    return out.getvalue()


def verdicts(texts):
    z3.set_param("timeout", 300)
    words = {"[": True, "proved": True, "sat": True}
    words |= {"no solution": False, "counterexample": False, "unsat": False}
    firsts = (re.match(r"\[|[a-z ]*", printed(script))[0] for script in texts)
    return [words.get(first) for first in firsts]
