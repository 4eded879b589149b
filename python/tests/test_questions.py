import math
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from sympy import Eq, Rational, oo, sqrt

import offroot

x, y, a, b, c = sympy.symbols("x y a b c", real=True)


def test_the_first_examples():
    assert offroot.eliminate(offroot.forall([x], x**2 + b * x + c > 0)).to_sympy() == (b**2 < 4 * c)
    assert offroot.decide(offroot.exists([x], Eq(x**2, 2))) is True
    assert offroot.decide("exists x. x^2 < 0") is False
    assert offroot.range_of(x + b, where=x**2 + b**2 <= 1).upper == sqrt(2)


def test_formulas_combine_with_text_and_sympy_from_either_side():
    inner = offroot.exists(x, (a < x) & (x < b))
    for whole, expected in [
        ((a > 1) & inner & "b < 1", "false"),
        ("a >= b" | inner, "true"),
        ((b > a + 1) >> inner, "true"),
        (inner ^ (a < b), "false"),
        (offroot.iff(~inner, a >= b), "true"),
    ]:
        assert str(offroot.eliminate(whole)) == expected


def test_a_bound_variable_captures_no_free_one_of_its_name():
    shadowing = offroot.parse("x > 1 and exists x. x < a and x > 0")
    assert offroot.eliminate(shadowing & "true").to_sympy() == (x > 1) & (a > 0)
    assert offroot.decide(offroot.forall(x, shadowing | (x <= 1)), assume=a > 0)


def test_a_model_has_the_questions_symbols_and_exact_values():
    assert offroot.model(offroot.exists(y, Eq(x**2, 2) & (x < 0) & Eq(y**3, 2))) == {
        x: -sqrt(2),
        y: sympy.cbrt(2),
    }
    assert offroot.model(x**2 < 0) is None
    with pytest.warns(offroot.Note, match="Boolean"):
        found = offroot.model("3*x = 1 and y^2 = 2 and y > 0 and p")
    assert found == {"x": Fraction(1, 3), "y": sqrt(2), "p": True}
    assert (found["y"].to_fraction(), float(found["y"])) == (None, pytest.approx(math.sqrt(2)))


def test_an_answer_keeps_its_assumptions_and_cannot_lose_them():
    answer = offroot.eliminate(offroot.exists(x, Eq(a * x**2, b)), assume=a > 0)
    assert (answer.to_sympy(), [own.to_sympy() for own in answer.assumptions]) == (b >= 0, [a > 0])
    assert not offroot.decide(answer & (a < 0))
    assert offroot.eliminate(answer & (c > 0)).assumptions
    with pytest.raises(offroot.Refused, match="holds only where a > 0"):
        offroot.forall(a, answer)
    generic = offroot.eliminate("exists x. a*x = b", generic=True)
    assert repr(generic) == "Answer('true', assuming ['a != 0'])"
    with pytest.raises(offroot.Refused, match="contradict"):
        offroot.eliminate(a < b, assume=[a > 0, "a < 0"])


def test_a_solved_answer_has_its_bounds():
    solved = offroot.solve_for(x**2 < a, x)
    assert str(solved) == "a > 0 and -sqrt(a) < x < sqrt(a)"
    assert solved.to_sympy() == (a > 0) & (x > -sqrt(a)) & (x < sqrt(a))
    (interval,) = solved.cases[0].intervals
    assert (interval.upper.to_sympy(), interval.includes_upper) == (sqrt(a), False)
    assert offroot.solve_for("2*x = a", "x").to_sympy() == Eq(x, a / 2)
    cubic = offroot.solve_for(x**3 + a * x + 1 < 0, x, assume=a > 0)
    assert "root(" in str(cubic) and cubic._repr_latex_() is None
    with pytest.raises(offroot.Unsupported, match="indexed root"):
        cubic.to_sympy()


def test_ranges_may_be_open_unbounded_empty_or_piecewise():
    half = offroot.range_of(x**2 - x, where=x > 0)
    assert (half.lower, half.upper, half.ends[0].at) == (Rational(-1, 4), oo, {x: Rational(1, 2)})
    assert offroot.range_of(x, (x > 0) & (x <= 1)).to_sympy() == sympy.Interval.Lopen(0, 1)
    empty = offroot.range_of("x", "x^2 < 0")
    assert empty.is_empty and empty.upper is None
    assert offroot.range_of("x^2").upper == math.inf
    most = offroot.range_of(a * x, where=x**2 <= 1, over=x).upper
    assert [most.subs(a, value) for value in (-3, 0, 2)] == [3, 0, 2]


def test_steps_end_at_the_answer():
    steps = list(offroot.steps(offroot.forall(y, offroot.exists(x, (x > y) & (a * x > 0)))))
    assert [step.variables for step in steps] == [("x",), ("y",)]
    assert steps[-1].formula.to_sympy() == (a > 0)


def test_coq_accepts_a_proof(tmp_path):
    p = sympy.Symbol("p", positive=True)
    proof = offroot.prove(offroot.forall(x, p * x**2 + b * x + Rational(1, 2) > 0))
    assert proof.statement.startswith("forall b p : R, p > 0 -> ")
    assert proof.answer.to_sympy() == (b**2 < 2 * p)
    proof.save(tmp_path / "Answer.v")
    proof.save_library(tmp_path / "library")
    check = "make -s -j2 -C library && coqc -Q library Offroot Answer.v"
    subprocess.run(check, shell=True, cwd=tmp_path, check=True)


def test_settings_reach_the_engine():
    answer = offroot.eliminate("exists x. a*x^2 = b", check=True, techniques={"shorten": False})
    assert answer.check.startswith("no fault found") and answer.work > 0
    first = next(offroot.steps("exists x y. x^2 + y < a < x + y", strategy="general", order=[x, y]))
    assert first.variables == ("x",)
    with pytest.raises(offroot.Refused, match="did you mean"):
        offroot.decide("true", strategy="ledg")
    with pytest.raises(TypeError, match="timout"):
        offroot.decide("true", timout=1)


def test_errors_are_typed_and_a_stopped_run_has_its_partial_result(hopeless):
    with pytest.raises(offroot.ParseError) as refused:
        offroot.parse("x > 0 and\n y > > 1")
    assert (refused.value.line, refused.value.column) == (2, 6)
    quartic = offroot.exists([x, y], (x**3 + a * x > 1) & (x < b) & Eq(y**2, c))
    with pytest.raises(offroot.Stuck) as stuck:
        offroot.eliminate(quartic, strategy="leg")
    partial = pickle.loads(pickle.dumps(stuck.value)).partial
    assert "y" not in str(partial) and not partial.is_quantifier_free
    assert offroot.decide(offroot.forall([a, b, c], offroot.iff(partial, quartic)))
    with pytest.raises(offroot.Unsupported, match="no quantifiers"):
        partial.to_sympy()
    with pytest.raises(offroot.Timeout) as late:
        offroot.eliminate(hopeless, timeout=0.05)
    assert "exists" in str(late.value.partial)
    with pytest.raises(offroot.OutOfMemory):
        offroot.eliminate(hopeless, memory=1)


def test_results_show_as_mathematics():
    answer = offroot.eliminate(offroot.exists(x, Eq(a * x**2, b)), assume=a > 0)
    assert answer._repr_latex_() == r"$\displaystyle b \ge 0 \quad \text{assuming } a > 0$"
    assert r"\sqrt{a}" in offroot.solve_for(x**2 < a, x)._repr_latex_()
    assert r"\sqrt{2}" in offroot.range_of("x", "x^2 <= 2")._repr_latex_()


def test_a_script_gets_its_responses():
    script = "(declare-const x Real) (assert (< (* x x) 0)) (check-sat)"
    assert [response.text for response in offroot.run_smtlib(script)] == ["unsat"]


def test_text_needs_no_sympy():
    program = """
import sys
sys.modules["sympy"] = None
import offroot
answer = offroot.eliminate(offroot.forall("x", "x^2 + c > 0") & "c < 2")
print(answer, offroot.range_of("x", "x^2 <= 2").upper, offroot.solve_for("x^2 < 4", "x"), sep="; ")
try:
    answer.to_sympy()
except ImportError as error:
    print(error)
"""
    printed = subprocess.check_output([sys.executable, "-I", "-c", program], text=True)
    assert printed.splitlines() == [
        "0 < c < 2; root 2 of x^2 - 2; -2 < x < 2",
        "this needs SymPy: pip install sympy",
    ]


def test_an_inequality_comes_with_its_identities():
    found = offroot.reasoning(x**4 * y**2 + x**2 * y**4 + 1 >= 3 * x**2 * y**2)
    (identity,) = found.identities()
    assert found.verdict and "That cannot be, since" in found.text
    assert identity.free_symbols == {x, y} and sympy.expand(identity.lhs - identity.rhs) == 0
    assert not offroot.reasoning(x**4 + y**4 >= x * y).verdict
