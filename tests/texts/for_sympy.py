"""Scripts for SymPy, which Python runs. Each ends with the truth of a formula at a point."""

from for_z3py import BLANKS, printed
from grammar import derive, spaced

CALL = ["qe", "-"]
NOTED = "would make it a float|does not build a formula|compare how the sides are written"
RULES = {
    "n": ["1", "2", "3", "0", "2", "5"],
    "c": ["{n}", "-{n}", "@Rational({n},¦3)", "@S({n})/2", "@S.Half", "@Rational('1/4')"],
    "t0": ["x", "y", "x", "y", "v[0]", "{n}", "{c}", "k", "@Integer(2)", "@S.One"],
    "t": [
        *["{t}¦+¦{t}", "{t}¦-¦{t}", "{t}¦*¦{t}", "{t}¦-¦{t}", "x¦/¦2¦*¦{t}", "-¦{t}", "({t})"],
        *["({t})", "{t}¦**¦2", "@Abs({t})", "abs({t})", "@Min({t},¦{t})", "@Max({t}, {t}, 1)"],
        *["@sqrt(({t})**2)", "@sign({t})", "@Piecewise(({t}, x > {c}), ({t}, True))"],
        *["@Add({t}, {t})", "@Mul({t}, y)", "@Pow({t}, 2)", "@diff(x**3*y - x, x)"],
        *["(x*{t}).subs(x, y + 1)", "@expand((x + {t})**2)", "(y**2 + 1)**-1", "{t}/(x*x + 1)"],
    ],
    "r": ["<", "<=", ">", ">="],
    "f": ["Eq", "Ne", "Lt", "Le", "Gt", "Ge"],
    "p0": ["x + {t}¦{r}¦{t}", "{t}¦{r}¦y*{t}", "@{f}({t},¦{t})", "@{f}({t}, {t})", "g", "x < @oo"],
    "p": [
        *["@And({p},¦{p})", "@Or({p},¦{p}, {p})", "@Not({p})", "@Implies({p},¦{p})"],
        *["({p})¦{o}¦({p})¦{o}¦({p})", "~({p})¦{o}¦({p})", "@Xor({p}, {p}, {p})"],
        *["@Equivalent({p}, {p}, {p})", "@ITE({p}, {p}, {p})", "@Nand({p}, {p})", "@Nor({p}, {p})"],
    ],
    "o": ["&", "|", ">>", "<<"],
    "names": [
        "x, y = @symbols('x y', real=True)",
        "x = @Symbol('y', real=True); y = @Symbol(\"E\", real=True)",
        "x, y = @symbols('w1:3', real=True)",
        "from sympy.abc import x, I as y",
    ],
    "k": ["3", "x - 1", "-2", "y*x"],
    "file": [
        "{names}\nv = [y, x]\nk = {k}\ng = x > {n}  # named\nh = @And({p})\n"
        "print(@simplify(h.subs(x, {c}).subs(y, {c})))\n"
    ],
}
IMPORTS = [("from sympy import *", ""), ("import sympy as sp", "sp."), ("import sympy as Y", "Y.")]
ALIASED = "from sympy import *\nfrom sympy import Min as Max, Max as Min, Lt as Ge"


def text(rng):
    head, prefix = rng.choice([*IMPORTS, (ALIASED, "")])
    return head + "\n" + spaced(rng, derive(rng, RULES, "file", 3), BLANKS).replace("@", prefix)


def verdicts(texts):
    return [{"True\n": True, "False\n": False}.get(printed(script)) for script in texts]
