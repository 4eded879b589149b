"""What a SymPy expression means."""

import itertools
import random

import pytest
import sympy
from sympy import Eq, Rational, Symbol

import offroot

x, y, a, b = sympy.symbols("x y a b", real=True)
pytestmark = pytest.mark.filterwarnings("ignore::offroot.Note")


@pytest.mark.parametrize(
    ("assumption", "allowed"),
    [
        ({}, {-1, 0, 1}),
        ({"positive": True}, {1}),
        ({"negative": True}, {-1}),
        ({"nonnegative": True}, {0, 1}),
        ({"nonpositive": True}, {-1, 0}),
        ({"nonzero": True}, {-1, 1}),
        ({"zero": True}, {0}),
        ({"zero": False}, {-1, 1}),
        ({"positive": False}, {-1, 0}),
        ({"extended_positive": True}, {1}),
    ],
)
def test_a_symbols_own_assumptions_are_honoured(assumption, allowed):
    s = Symbol("s", **assumption)
    for value in (-1, 0, 1):
        # As text, or SymPy would settle it itself.
        assert offroot.decide(offroot.exists(s, f"s = {value}")) == (value in allowed)
        assert offroot.decide(offroot.forall(s, f"s != {value}")) == (value not in allowed)
        assert offroot.decide(Eq(s, x, evaluate=False) & Eq(x, value)) == (value in allowed)


def test_they_hold_in_answers_ranges_and_by_name():
    p = Symbol("p", positive=True)
    answer = offroot.eliminate(offroot.exists(x, Eq(p * x**2, p - a)))
    assert answer.to_sympy() == (p >= a) or answer.to_sympy() == (a <= p)
    assert not answer.assumptions
    assert str(offroot.eliminate(offroot.forall("p", answer))) == "a <= 0"
    assert offroot.range_of(p**2 + 1 / p**2 + p).lower > 2
    assert offroot.range_of(p).to_sympy() == sympy.Interval.open(0, sympy.oo)


@pytest.mark.parametrize(
    "assumption",
    [
        {"integer": True},
        {"integer": False},
        {"rational": True},
        {"irrational": True},
        {"even": True},
        {"prime": False, "positive": True},
        {"algebraic": True},
        {"imaginary": True},
        {"real": False},
        {"infinite": True},
        {"commutative": False},
    ],
)
def test_any_other_assumption_is_refused(assumption):
    n = Symbol("n", **assumption)
    for ask in (lambda: offroot.exists(n, "n > 0"), lambda: offroot.range_of(n**2 + x)):
        with pytest.raises(offroot.Unsupported):
            ask()


def test_symbols_are_told_apart_as_sympy_does():
    with pytest.raises(offroot.Refused, match="both called x"):
        offroot.exists(Symbol("x", positive=True), x < 0)
    first, second = sympy.Dummy("d"), sympy.Dummy("d")
    assert offroot.eliminate(offroot.exists(x, (first < x) & (x < second))).to_sympy() in (
        first < second,
        second > first,
    )
    odd = [Symbol(name, real=True) for name in ("__import__('os').abort()", "x + 1", "pi", "and")]
    answer = offroot.eliminate(offroot.exists(odd[0], Eq(odd[0] ** 2, sum(odd[1:]))))
    assert answer.to_sympy() == (sum(odd[1:]) >= 0)


def test_a_float_is_the_decimal_that_it_prints_as():
    assert offroot.model(Eq(x, 0.1)) == {x: Rational(1, 10)}
    assert offroot.model(Eq(x * 1e-30, -2.5)) == {x: -25 * 10**29}
    assert offroot.range_of(0.1 + 0.2).upper == Rational("0.30000000000000004")
    assert offroot.model(Eq(x**0.5, 3)) == {x: 9}


def test_a_number_may_be_longer_than_python_prints():
    assert offroot.model(Eq(3 * x, 10**5000))[x] == Rational(10**5000, 3)


@pytest.mark.parametrize(
    ("term", "value"),
    [
        (sympy.cbrt(2) ** 3 * sympy.cbrt(x + 6), 4),
        ((x + 14) ** Rational(-3, 4), Rational(1, 8)),
        (sympy.CRootOf(y**3 - 3 * y + 1, 1), sympy.CRootOf(x**3 - 3 * x + 1, 1)),
        (sympy.GoldenRatio, (1 + sympy.sqrt(5)) / 2),
        (sympy.sign(1 - x) + sympy.sign(x - 2), -1),
        (sympy.Piecewise((5, x < 1), (6, x < 3), (7, True)), 6),
        (sympy.Poly(x**2 + 1, x), 5),
    ],
)
def test_the_value_of_a_term(term, value):
    assert offroot.range_of(term, where=Eq(x, 2)).upper == value


def test_an_atom_is_false_where_it_has_no_real_value():
    with pytest.warns(offroot.Note, match="counts as false"):
        assert str(offroot.eliminate(Eq(y * 0 + 1 / x, a) | (sympy.cbrt(x) < 1), assume=Eq(a, 0)))
    assert not offroot.decide((sympy.cbrt(x) < 1) & (x < 0))


@pytest.mark.parametrize(
    "term",
    [
        x * sympy.sin(x),
        sympy.sin(x**2),
        sympy.exp(x),
        sympy.re(Symbol("z")) * sympy.I,
        sympy.pi * x,
        2**x,
        sympy.floor(x),
        sympy.I * x,
        sympy.Function("Abs")(x),
        sympy.Piecewise((1, x > 0)),
        sympy.Poly(x + 1, modulus=3),
        sympy.CRootOf(y**3 - 2, 1),
        sympy.oo,
    ],
)
def test_what_is_not_polynomial_is_refused(term):
    with pytest.raises(offroot.Unsupported):
        offroot.range_of(term)


def test_pythons_own_equality_and_connectives_are_refused():
    with pytest.raises(TypeError, match="write Eq"):
        offroot.exists(x, x**2 == 2)
    with pytest.raises(TypeError, match="no truth value"):
        _ = offroot.parse("x > 0") and offroot.parse("x < 0")
    with pytest.raises(offroot.Refused, match="expected a formula"):
        offroot.decide(x + 1)


def term(rng, symbols, depth):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice([*symbols, *symbols, Rational(rng.randint(-4, 4), rng.randint(1, 2))])
    s, t = term(rng, symbols, depth - 1), term(rng, symbols, depth - 1)
    return rng.choice([s + t, s - t, s - t, s * t, s * t, abs(s), sympy.Max(s, t), sympy.Min(s, t)])


def formula(rng, symbols, depth):
    if depth == 0:
        relation = rng.choice([sympy.Lt, sympy.Le, sympy.Eq, sympy.Ne, sympy.Ge, sympy.Gt])
        return relation(term(rng, symbols, 2), term(rng, symbols, 1))
    connective, arity = rng.choice(
        [
            *[(sympy.And, 2), (sympy.Or, 2), (sympy.Not, 1), (sympy.Implies, 2)],
            *[(sympy.Xor, 3), (sympy.Equivalent, 3), (sympy.ITE, 3)],
        ]
    )
    return connective(*(formula(rng, symbols, rng.randrange(depth)) for _ in range(arity)))


GRID = [Rational(n, 2) for n in (-4, -1, 0, 1, 2, 4)]


@pytest.mark.parametrize("seed", range(60))
def test_a_random_formula_comes_back_with_the_same_truth_at_each_point(seed):
    question = formula(random.Random(seed), [a, b], 2)
    answer = offroot.eliminate(question).to_sympy()
    for values in itertools.product(GRID, repeat=2):
        point = dict(zip((a, b), values, strict=True))
        assert bool(answer.xreplace(point)) == bool(question.xreplace(point)), (question, point)


@pytest.mark.parametrize("seed", range(40))
def test_a_random_quantifier_over_a_finite_set_is_what_sympy_finds_by_trying_each(seed):
    rng = random.Random(seed)
    body, members = formula(rng, [x, a], 2), rng.sample(GRID, 3)
    within = Eq(sympy.prod(x - member for member in members), 0)
    some = offroot.eliminate(offroot.exists(x, within & body)).to_sympy()
    every = offroot.eliminate(offroot.forall(x, within >> body)).to_sympy()
    for value in GRID:
        truths = [bool(body.xreplace({x: member, a: value})) for member in members]
        found = [bool(answer.xreplace({a: value})) for answer in (some, every)]
        assert found == [any(truths), all(truths)], (body, members, value)


@pytest.mark.parametrize("relation", [sympy.Lt, sympy.Le, Eq, sympy.Ne, sympy.Ge, sympy.Gt])
def test_an_infinity_compares_as_in_sympy(relation):
    u = Symbol("u")
    sides = [u, sympy.oo, -sympy.oo, sympy.Piecewise((sympy.oo, u > 0), (u**2, True))]
    for left, right in itertools.product(sides, repeat=2):
        question = relation(left, right, evaluate=False)
        for value in (-1, 0, 1):
            expected = relation(left.subs(u, value), right.subs(u, value))
            assert offroot.decide([question, Eq(u, value)]) == bool(expected), (question, value)
    assert not offroot.valid(1 / x < sympy.oo)


def test_matrices_are_equal_entry_by_entry():
    m, n = sympy.Matrix([[x, 1], [a, y]]), sympy.MatrixSymbol("N", 2, 2)
    assert offroot.valid(offroot.iff(Eq(m, m.T), Eq(a, 1)))
    assert offroot.valid(offroot.iff(sympy.Ne(m, m.T), sympy.Ne(a, 1)))
    invertible = offroot.exists(n, Eq(n * m, sympy.Identity(2)))
    assert offroot.valid(offroot.iff(invertible, sympy.Ne(sympy.Determinant(m), 0)))
    assert offroot.valid(sympy.Trace(n.T * n) >= n[0, 1] ** 2)
    inverse = offroot.model([Eq(n * m, sympy.eye(2)), Eq(x, 2), Eq(y, 1), Eq(a, 0)])
    assert (n.as_explicit() * m).xreplace(inverse) == sympy.eye(2)
    with pytest.raises(offroot.Unsupported, match="take an entry"):
        offroot.range_of(sympy.Matrix([x]))
    with pytest.raises(offroot.Unsupported, match="no fixed size"):
        offroot.decide(sympy.Trace(sympy.MatrixSymbol("K", Symbol("k"), Symbol("k"))) > 0)


@pytest.mark.parametrize("relation", [Eq, sympy.Ne])
def test_formulas_are_equal_if_they_have_the_same_truth(relation):
    p, q = sympy.symbols("p q")
    for question in (relation(a > 0, b > 0), relation(p, a > 0), relation(p, q) & (p | q)):
        answer = offroot.eliminate(question).to_sympy()
        for values in itertools.product([-1, 1], [-1, 1], [True, False], [True, False]):
            point = dict(zip((a, b, p, q), map(sympy.sympify, values), strict=True))
            assert bool(answer.xreplace(point)) == bool(question.xreplace(point)), question


def test_a_claim_is_valid_within_its_assumptions():
    k = Symbol("k", positive=True)
    assert offroot.valid(k + 1 / k >= 2)
    assert offroot.valid(x**3 > x, assume=x > 1)
    point = offroot.counterexample(offroot.forall(x, k * x**2 >= x))
    assert point[k] > 0 and (k * x**2 < x).subs(point)
    no_thirteen_spheres_kiss = (
        "not exists x[1..13] y[1..13] z[1..13]. and(i = 1..13, x[i]^2 + y[i]^2 + z[i]^2 = 1)"
        " and and(i = 2..13, and(j = 1..i - 1, x[i]*x[j] + y[i]*y[j] + z[i]*z[j] <= 1/2))"
    )
    with pytest.raises(offroot.Timeout) as caught:
        offroot.valid(no_thirteen_spheres_kiss, timeout=0.5)
    assert isinstance(caught.value.partial, offroot.Formula)
