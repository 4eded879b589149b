"""SymPy's angles and complex terms, against SymPy's own values."""

import pickle

import pytest
import sympy
from sympy import Abs, Eq, I, Rational, cos, pi, sin, tan

import offroot

t, x, a = sympy.symbols("t x a", real=True)
pytestmark = pytest.mark.filterwarnings("ignore::offroot.Note")


@pytest.mark.parametrize(
    "question",
    [
        sin(2 * t) > a,
        cos(t + pi / 6) <= a * sin(t),
        tan(t) >= a,
        sympy.sec(t) + sympy.cot(t) * sympy.csc(t) < a,
        Abs(1 + a * sympy.exp(I * t)) > 1,
        sympy.re(1 / (a + I * sin(t)), evaluate=False) > sympy.im((a + I) ** 3, evaluate=False),
        Eq((a + I) * (cos(t) + I * sin(t)), I - 1),
        Abs(sympy.conjugate(a + I * cos(t), evaluate=False) + I) < 2,
    ],
    ids=str,
)
def test_an_answer_has_the_truth_of_its_question(question):
    answer = offroot.eliminate(question).to_sympy()
    for angle in (pi / 6, 3 * pi / 4, -pi / 3, pi / 2):
        for value in (-2, Rational(-1, 3), 1):
            sides = [side.subs({t: angle, a: value}) for side in question.args]
            if not any(side.has(sympy.zoo, sympy.nan) for side in sides):
                expected = question.func(
                    *(sympy.simplify(side.expand(complex=True)) for side in sides)
                )
                if isinstance(question, Eq):
                    expected = sympy.expand(sides[0] - sides[1]) == 0
                assert bool(answer.subs({t: angle, a: value})) == bool(expected), (angle, value)


def test_an_angle_stays_one_in_whatever_is_built_from_a_formula():
    answer = offroot.eliminate(offroot.exists(x, x**2 + a < sin(t)))
    for free in (answer, pickle.loads(pickle.dumps(answer)), "sin(t) > a", sin(t) > a):
        assert str(offroot.eliminate(offroot.exists(t, free))) == "a < 1"
        assert offroot.valid(offroot.implies(free, a < 1))
    assert offroot.valid("sin(t)^2 + cos(t)^2 = 1")
    with pytest.raises(offroot.Refused, match="holds only where"):
        offroot.exists(t, offroot.eliminate(sin(t) * a > 0, assume=sin(t) > 0))
    with pytest.raises(offroot.Refused, match="bind the angle"):
        offroot.exists(["sin(t)"], answer)
    with pytest.raises(offroot.Unsupported, match="outside"):
        offroot.decide(answer & (t**2 < a))
    with pytest.raises(offroot.Unsupported, match="z3 has no sine"):
        answer.to_z3()


def test_an_angle_that_only_an_assumption_has_lies_on_the_circle():
    answer = offroot.eliminate((a <= 1) | (sin(t) > a), assume=Eq(a, sin(t)))
    assert offroot.valid(answer & (a <= 1))


def test_points_ranges_and_solved_answers():
    for claim in (sin(t) + cos(t) < 1, offroot.forall(t, sin(t) + cos(t) < 1)):
        point = offroot.counterexample(claim)
        assert point[sin(t)] + point[cos(t)] >= 1
        assert sympy.simplify(point[sin(t)] ** 2 + point[cos(t)] ** 2) == 1
    turn = sympy.Symbol("turn", positive=True)
    assert offroot.range_of(3 * sin(turn) + 4 * cos(turn)).lower == -5
    assert offroot.range_of(a * sin(t) + cos(t), over=t).upper == sympy.sqrt(a**2 + 1)
    bounded = offroot.exists(t, (t > 0) & (t < pi / 4) & Eq(sin(2 * t), a))
    assert str(offroot.eliminate(bounded)) == "0 < a < 1"
    solved = offroot.solve_for(x < sin(t), x)
    assert solved.to_sympy() == (x < sin(t))
    assert str(solved.at({t: pi / 6})) == "x < 1/2"
    for unfit, values in ((solved, {t: 0.3}), (offroot.solve_for(x < a, x), {a: pi})):
        with pytest.raises(offroot.Unsupported):
            unfit.at(values)


def test_a_complex_term_needs_real_symbols_and_a_real_place():
    z = sympy.Symbol("z")
    for question in (Eq(z**2, I), sympy.re(z) > 0, sympy.Gt(x + I * z, 0, evaluate=False)):
        with pytest.raises(offroot.Refused):
            offroot.decide(question)
