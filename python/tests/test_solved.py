"""Solved answers at given values and in SymPy's hands, and the brackets of stopped ranges."""

import math
import pickle
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import offroot

PROGRAM = Path(__file__).parents[2] / "target/debug/offroot"
x, y, a, b = sympy.symbols("x y a b", real=True)
pytestmark = pytest.mark.filterwarnings("ignore::offroot.Note")


@pytest.mark.parametrize("value", [-3, Fraction(-1, 2), 0, 2.5])
def test_the_ends_at_given_parameters_are_sympys_roots(value):
    cubic = x**3 + a * x + 1
    cases = offroot.solve_for(cubic < 0, x).at({a: value}).cases
    ends = [end for case in cases for end in (case.intervals[0].lower, case.intervals[0].upper)]
    roots = sympy.Poly(cubic.subs(a, sympy.Rational(str(value))), x).real_roots()
    assert ends[0] is None
    assert [float(end) for end in ends[1:]] == pytest.approx([float(root) for root in roots])


def test_values_may_come_a_few_at_a_time_and_be_of_any_kind():
    solved = offroot.solve_for("x^2 + y^2 < a and (p or x > 0)", "x y")
    assert str(solved.at({"a": 1, "p": False}).at({"x": Fraction(3, 5)})) == "-4/5 < y < 4/5"
    root = offroot.model("x^2 = 2 and x > 0")["x"]
    assert solved.at({"a": 3, "p": True, "x": root, "y": 0.99})
    assert not solved.at({"a": 3, "p": True, "x": sympy.sqrt(2), "y": 1})
    assert str(offroot.solve_for("a*x >= 0", "x").at({"a": 0})) == "true"


def test_values_must_fit_the_question():
    k = sympy.Symbol("k", positive=True)
    solved = offroot.solve_for(k * x < b, x, assume=b > 1)
    assert str(solved.at({k: 2}).at({b: 3})) == "x < 3/2"
    assert str(offroot.solve_for(k * k < a, k).at({a: 4})) == "0 < k < 2"
    for values, words in [
        ({k: -1}, "holds only where"),
        ({b: 1}, "holds only where"),
        ({"c": 1}, "not a free variable"),
        ({k: b}, "must be a number"),
    ]:
        with pytest.raises(offroot.Refused, match=words):
            solved.at(values)


def test_an_indexed_root_shows_its_decimal():
    solved = offroot.solve_for("x^5 + x < 1", "x")
    assert str(solved) == "x < root(x^3 + x^2 - 1, x, 1)"
    assert repr(solved).endswith("~ 0.754878")
    assert 0.7548 < solved.cases[0].intervals[0].upper < Fraction(7549, 10000) < math.inf
    assert offroot.valid(offroot.iff(repr(solved), "x^5 + x < 1"))


@pytest.mark.parametrize(
    "question",
    [a * x**2 + x <= 1, 3 * x**2 > a + x, x**5 + x < 1, sympy.Eq(a * x, 1) | (3 * x > 2)],
)
def test_sympy_reads_a_solved_answer(question):
    text = str(offroot.Formula(question))
    call = [PROGRAM, "qe", text, "--for", "x", "--to", "sympy"]
    solved = sympy.sympify(subprocess.run(call, capture_output=True, text=True).stdout.strip())
    grid = [sympy.Rational(n, 4) for n in (-8, -1, 0, 3, 4, 8)]
    for u, v in ((u, v) for u in grid for v in grid):
        assert bool(solved.subs("x", u).subs("a", v)) == bool(question.subs({x: u, a: v})), (u, v)


def test_a_stopped_range_has_a_bracket(hopeless):
    with pytest.raises(offroot.Timeout) as caught:
        offroot.range_of("a0", where=hopeless, over="a0", timeout=0.01)
    bracket = pickle.loads(pickle.dumps(caught.value)).bracket
    assert bracket.infimum == bracket.supremum == (-math.inf, math.inf)
