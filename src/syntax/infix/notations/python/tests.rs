use crate::syntax::Notation::Sympy;
use crate::syntax::testing::{assert_reads, assert_refuses};

#[test]
fn operators_bind_as_in_python() {
    assert_reads(
        Sympy,
        &[
            ("(0 < v) & (v < oo) | ~(-oo < u)", "(0 < v and true) or not true"),
            ("Eq(x**2**3, -2**2) >> (y > Rational('1/3'))", "x^(2^3) = -2^2 -> y > 1/3"),
            ("Exists([x], (x > Q(1, 2)) == (E > 1.e3))", "exists x. x > 1/2 <-> E > 1e3"),
            ("sp.Piecewise((x, x > 0), (S.Half, True)) < y", "ite(x > 0, x, 0.5) < y"),
            ("Lt(CRootOf(t**3 - 2, 0), y)", "multiroot(_z^3 - 2, _z, 1) < y"),
        ],
    );
}

#[test]
fn scripts_ask_their_questions_in_order() {
    assert_reads(
        Sympy,
        &[
            (
                "import sympy as sp\nx, y = sp.symbols('x y', real=True)\n\
                 k = Symbol('kappa', positive=True)\np = k*x + \\\n  y\n\
                 print('it is', reduce_inequalities([p > 0,\n y.subs(y, x) < 1], x))",
                "kappa*x + y > 0 and x < 1 assuming kappa > 0",
            ),
            (
                "from z3 import *\nx = Real('y'); y = Real('x')\ng = Goal()\n\
                 g.add(ForAll([x], x > y))\nt = Tactic('qe')\nprint(t(g).as_expr())",
                "forall y. y > x",
            ),
            (
                "from z3 import *\nv = Reals('a b')\ns = Solver()\ns.add(v[0] > v[1])\ns.push()\n\
                 s.add(v[0] < 0)\nprint(s.check())\ns.pop()\nif s.check() == sat:\n    \
                 m = s.model()\n    print(m)\nelse:\n    print('no')\nprove(v[0] > 0)",
                "exists a b. a > b and a < 0; exists a b. a > b; forall a. a > 0",
            ),
            ("x = symbols('x1:3')\nf = x[0] > x[1]\n", "x1 > x2"),
        ],
    );
}

#[test]
fn what_is_not_real_arithmetic_is_refused() {
    assert_refuses(
        None,
        &[
            ("n = symbols('n', integer=True)\nn > 0", "`integer=True` is not supported"),
            ("from z3 import *\nn = Int('n')\nsolve(2*n == 1)", "2:5: `Int`"),
            ("Eq(x, pi)", "`pi` is a number that is not algebraic"),
            ("import z3\nfor i in range(3):\n  pass", "2:1: `for`"),
            ("from z3 import *\ns = Solver()\nif s.check() == sat:\n  s.add(x > 0)", "`print`"),
        ],
    );
    assert_refuses(Some(Sympy), &[("x > 0 & y > 0", "put each comparison in parentheses")]);
}

#[test]
fn imports_and_prompts_change_what_names_mean() {
    assert_reads(
        Sympy,
        &[
            (
                "import sympy as S2\nq = S2.Symbol('q')\nS2.solveset(q**2 - 2, q, domain=S2.S.Reals)",
                "q^2 - 2 = 0",
            ),
            (
                "from sympy import Min as Max, symbols\nx = symbols('x')\nMax(x, 1) > 0",
                "min(x, 1) > 0",
            ),
            ("from sympy import *\nfrom sympy.abc import E\nsolve(E > 1, E, dict=True)", "E > 1"),
            (
                ">>> x = Symbol('x')\n>>> solve(x < 1)\n(-oo < x) & (x < 1)\n>>> solve(x > 2)",
                "x < 1; x > 2",
            ),
            ("from z3 import *\np, q = Bools('p q')\nprove(p == q)", "forall p q. p <-> q"),
        ],
    );
    assert_refuses(
        None,
        &[
            ("from sympy import *\nsimplify(GoldenRatio > 1)", "`GoldenRatio`"),
            ("from z3 import *\nfrom math import e\nsolve(Real('x') > e)", "`e` is imported"),
            (
                "from z3 import *\nx = Real('x')\nsolve(If(x > 0, 1, 0)/2 == 0)",
                "division of integers",
            ),
            ("from sympy import *\nMax = Min\nsimplify(Max(1, 2) > 1)", "`Max`"),
            ("from sympy import *\nsimplify(Integer(7/2) > 3)", "`Integer`"),
        ],
    );
}
