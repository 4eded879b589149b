"""What an expression of z3py means, against z3 itself."""

import functools
import pickle
import random
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
import z3

import offroot

x, y, a = z3.Reals("x y a")
p, q = z3.Bools("p q")
pytestmark = pytest.mark.filterwarnings("error::offroot.Note")


def is_valid(claim):
    solver = z3.Solver()
    solver.add(z3.Not(claim))
    verdict = solver.check()
    assert verdict != z3.unknown, claim
    return verdict == z3.unsat


def at(formula, point):
    pairs = [(v, z3.BoolVal(n) if isinstance(n, bool) else n.to_z3()) for v, n in point.items()]
    return z3.substitute(formula, *pairs)


def test_claims_counterexamples_and_answers():
    assert offroot.valid(z3.Implies(x > y, x * x * x > y * y * y)) is True
    assert offroot.valid(z3.Implies(x > 0, x > 1)) is False
    assert 0 < offroot.counterexample(z3.Implies(x > 0, x > 1))[x] <= 1
    assert offroot.counterexample(x * x >= 0) is None
    assert set(offroot.counterexample(x - x > y * y)) == {x, y}
    assert offroot.counterexample(z3.ForAll([x], x * x != 2))[x].to_fraction() is None
    assert str(offroot.eliminate(z3.Exists([x], x * x < y)).to_z3()) == "y > 0"
    assert offroot.range_of(x + y, where=[x * x <= 1, y == 2]).upper == 3
    assert str(offroot.solve_for(x * x < a, x)) == "a > 0 and -sqrt(a) < x < sqrt(a)"


def test_several_constraints_are_their_conjunction():
    solver, goal = z3.Solver(), z3.Goal()
    solver.add(x > 1, x < y)
    goal.add(x > 1, x < y)
    for several in ([x > 1, x < y], ("x > 1", [x < y]), solver.assertions(), goal):
        assert str(offroot.eliminate(offroot.exists(x, several))) == "y > 1"
    assert offroot.valid([])


def term(rng, depth, divides):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice([x, x, y, a, z3.Q(rng.randint(-3, 3), rng.randint(1, 2)) + 0 * x])
    s, t = term(rng, depth - 1, divides), term(rng, depth - 1, divides)
    quotients = [s / y, s / t] if divides else []
    return rng.choice([s + t, s - t, -s, s * 2, s / 3, z3.If(p, s, t), z3.Abs(s), *quotients])


def formula(rng, depth, divides=False):
    if depth == 0:
        s, t = term(rng, 2, divides), term(rng, 1, False)
        guards = [y > 0, y == 0, y != 0] if divides else [z3.Distinct(s, t, a)]
        return rng.choice([s < t, s <= t, s == t, s != t, s >= t, s > t, p, q, *guards])
    f, g, h = (formula(rng, rng.randrange(depth), divides) for _ in range(3))
    binders = [] if divides else [z3.Exists([x], f), z3.ForAll([x, p], f), z3.Exists([q, y], f)]
    plain = [z3.And(f, g, h), z3.Or(f, g), z3.Not(f), z3.Implies(f, g), z3.Xor(f, g)]
    return rng.choice([*plain, f == g, f != g, z3.If(f, g, h), *binders])


@pytest.mark.parametrize("seed", range(60))
def test_z3_finds_an_answer_equivalent_to_its_question(seed):
    question = formula(random.Random(seed), 3)
    assert is_valid(offroot.eliminate(question).to_z3() == question), question
    assert is_valid(offroot.Formula(question).to_z3() == question), question
    point = offroot.counterexample(question)
    assert offroot.valid(question) == (point is None) == is_valid(question)
    assert point is None or not is_valid(at(question, point))


def test_a_quotient_has_z3s_meaning_or_is_refused():
    accepted = 0
    for seed in range(150):
        rng = random.Random(seed)
        question = z3.Implies(rng.choice([y > 0, y != 0, x > 0]), formula(rng, 1, divides=True))
        try:
            answer = offroot.eliminate(question).to_z3()
        except offroot.Unsupported:
            continue
        accepted += "/y" in str(question)
        assert is_valid(answer == question), question
    assert accepted > 10


def test_what_z3_leaves_unspecified_may_be_ruled_out_anywhere():
    assert offroot.valid(z3.Implies(z3.And(y > 0, x / y > 1), x / y > 0))
    assert offroot.valid(z3.If(y == 0, 0, y / y) >= 0)
    assert offroot.valid(z3.ForAll([y], z3.Implies(y > 0, 1 / y > 0)))
    assert offroot.valid(y**-2 * y**0 > 0, assume=y < 0)
    assert offroot.valid(offroot.implies("x >= 4", z3.Sqrt(x) >= 2))
    guarded = (z3.Implies(y > i, y / y == 1) for i in range(40))
    assert offroot.valid(functools.reduce(z3.And, guarded))
    assert offroot.range_of(1 / y, where=y >= 2).upper == Fraction(1, 2)


@pytest.mark.parametrize(
    "question",
    [x / y == x / y, x / 0 > 1, y**0 == 1, z3.Sqrt(x) >= 0, z3.Exists([y], 0 / y > 1)],
    ids=str,
)
def test_what_rests_on_an_unspecified_value_is_refused(question):
    for ask in (offroot.valid, offroot.model, offroot.eliminate):
        with pytest.raises(offroot.Unsupported, match="unspecified"):
            ask(question)
    for ask in (
        lambda: offroot.Formula(question).to_z3(),
        lambda: offroot.decide("a > 0", assume=question),
        lambda: offroot.range_of(1 / y, where=question),
    ):
        with pytest.raises(offroot.Unsupported, match="unspecified"):
            ask()


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (z3.Int("n") + x > 0, "n has the sort Int"),
        (z3.Exists([z3.Int("n")], z3.Int("n") > x), "n has the sort Int"),
        (z3.Function("f", z3.RealSort(), z3.RealSort())(x) > 0, "f is an uninterpreted"),
        (z3.BitVec("v", 8) > 0, "v has the sort BitVec"),
        (z3.IsInt(x), "is_int"),
        (z3.ToInt(x) > 0, "to_int"),
        (z3.IntVal(1) / 2 > x, "div"),
        (x**y > 0, "exponent y"),
        (z3.Var(0, z3.RealSort()) > 0, "outside its quantifier"),
        (z3.And(z3.Bool("x"), x > 0), "both called x"),
        (x + 1, "is a term"),
    ],
    ids=str,
)
def test_what_is_not_real_arithmetic_is_refused_by_name(question, words):
    with pytest.raises(offroot.Refused, match=words):
        offroot.decide(question)


def test_a_binder_captures_nothing():
    question = z3.substitute(z3.Exists([x], x * x < y), (y, x))
    assert str(offroot.eliminate(question)) == "x > 0"
    fresh = z3.FreshReal()
    assert offroot.eliminate(z3.Exists([x], x * x < fresh)).to_z3().arg(0).eq(fresh)


def test_algebraic_numbers_cross_both_ways():
    for equation in (x**5 + x == 1, 3 * x * x == x + 1, 3 * x == -2):
        value = offroot.model([equation, x < 0.76])[x].to_z3()
        assert z3.is_true(z3.simplify(z3.substitute(equation, (x, value))))
        assert offroot.valid(z3.Implies(x == value, equation))


def test_a_long_sum_and_a_count_of_truths():
    assert offroot.valid(sum([x] * 3000) == 3000 * x)
    assert offroot.valid((z3.Sum(z3.If(p, 1, 0), z3.If(q, 1, 0)) > 1) == z3.And(p, q))


def test_an_answer_goes_to_other_contexts_libraries_and_processes():
    u, v = z3.Reals("u v", z3.Context())
    answer = offroot.eliminate(z3.Exists([u], u * u < v))
    assert answer.to_z3().ctx is v.ctx
    assert answer.to_sympy(sympy.Symbol("v")) == (sympy.Symbol("v") > 0)
    assert str(pickle.loads(pickle.dumps(answer)).to_z3()) == "v > 0"


def test_z3_is_not_imported_unasked():
    script = "import offroot, sys; offroot.valid(['x > 0']); sys.exit('z3' in sys.modules)"
    subprocess.run([sys.executable, "-I", "-c", script], check=True)
