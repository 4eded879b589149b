"""From a SymPy expression to a tree, node by node."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from ._errors import Unsupported
from ._symbols import (
    Expression,
    Symbols,
    entries,
    is_entry,
    is_matrix,
    is_sympy,
    load_sympy,
    name_of,
)
from ._tree import Builder, Tree

# By the name of SymPy's own class. A subclass may mean anything, so none is taken.
_RELATIONS = {
    "StrictLessThan": "<",
    "LessThan": "<=",
    "Equality": "=",
    "Unequality": "!=",
    "GreaterThan": ">=",
    "StrictGreaterThan": ">",
}
_QUOTIENTS = {"tan": ("sin", "cos"), "cot": ("cos", "sin"), "sec": ("", "cos"), "csc": ("", "sin")}
_OPERATORS = {
    "Add": "add",
    "Mul": "multiply",
    "Abs": "abs",
    "sin": "sin",
    "cos": "cos",
    "re": "re",
    "im": "im",
    "Min": "min",
    "Max": "max",
    "Not": "not",
    "And": "and",
    "Or": "or",
    "Implies": "implies",
    "ITE": "ite",
}


def read(expression: Expression) -> tuple[Tree, Symbols]:
    """A number of Python's will do too."""
    reader = _Reader()
    if is_sympy(expression) or is_matrix(expression):
        reader.booleans = _booleans(expression)
        reader.place(expression)
    elif isinstance(expression, numbers.Rational) and not isinstance(expression, bool):
        reader.number(Fraction(int(expression.numerator), int(expression.denominator)))
    elif isinstance(expression, float | Decimal) and math.isfinite(expression):
        reader.decimal(str(expression))
    else:
        raise TypeError(f"expected a real number or an expression, not {expression!r}")
    return reader.tree, Symbols.of(reader.symbols)


def _booleans(expression: Expression) -> set[Expression]:
    """The symbols that stand under a connective."""
    connectives = expression.atoms(load_sympy().logic.boolalg.BooleanFunction)
    return {operand for own in connectives for operand in own.args if operand.is_Symbol}


class _Reader(Builder):
    def __init__(self) -> None:
        super().__init__()
        self.symbols: list[Expression] = []
        self.booleans: set[Expression] = set()
        # By identity, since SymPy takes floats for equal that print differently.
        self.places: dict[int, tuple[Expression, int]] = {}

    def place(self, expression: Expression) -> int:
        if id(expression) not in self.places:
            self.places[id(expression)] = expression, self.node(expression)
        return self.places[id(expression)][1]

    def node(self, e: Expression) -> int:
        sympy = load_sympy()
        kind = type(e).__name__
        if is_matrix(e):
            raise Unsupported(
                f"{e} is a matrix, where a number or a formula belongs; take an entry"
            )
        if isinstance(e, sympy.Symbol) or is_entry(e):
            self.symbols.append(e)
            return self.variable(name_of(e))
        if isinstance(e, sympy.Rational):
            return self.number(Fraction(int(e.p), int(e.q)))
        if isinstance(e, sympy.Float):
            return self.decimal(str(e))
        if e is sympy.true or e is sympy.false:
            return self.truth(bool(e))
        if kind in _OPERATORS and type(e) is getattr(sympy, kind):
            return self.apply(_OPERATORS[kind], *map(self.place, e.args))
        if kind in _RELATIONS and type(e) is getattr(sympy, kind):
            return self.relation(type(e), *e.args)
        if kind in _QUOTIENTS and type(e) is getattr(sympy, kind):
            angle = self.place(e.args[0])
            return self.apply(
                "divide", *(self.apply(f, angle) if f else self.number(1) for f in _QUOTIENTS[kind])
            )
        if e is sympy.pi:
            return self.apply("pi")
        return self.derived(e)

    def relation(self, kind: Expression, left: Expression, right: Expression) -> int:
        sympy, sign = load_sympy(), _RELATIONS[kind.__name__]
        if sign in ("=", "!=") and (is_matrix(left) or is_matrix(right)):
            equal = self.equal_matrices(left, right)
            return equal if sign == "=" else self.apply("not", equal)
        if sign in ("=", "!=") and (self.is_formula(left) or self.is_formula(right)):
            return self.apply("iff" if sign == "=" else "xor", self.place(left), self.place(right))
        if (
            sign in ("=", "!=")
            and (left.has(sympy.I) or right.has(sympy.I))
            and _are_real(left, right)
        ):
            return self.by_parts(
                sign, self.apply("add", self.place(left), self.apply("negate", self.place(right)))
            )
        if any(side.has(sympy.oo, -sympy.oo) for side in (left, right)):
            return self.extended(kind, left, right)
        return self.apply(sign, self.place(left), self.place(right))

    def by_parts(self, sign: str, difference: int) -> int:
        """The zero keeps it complex for the native part, though all its `I`s may cancel."""
        z = self.apply("add", difference, self.apply("complex", self.number(0), self.number(0)))
        parts = (self.apply(sign, self.apply(part, z), self.number(0)) for part in ("re", "im"))
        return self.apply("and" if sign == "=" else "or", *parts)

    def is_formula(self, e: Expression) -> bool:
        """To SymPy every symbol is a `Boolean` too."""
        sympy = load_sympy()
        if isinstance(e, sympy.Piecewise):
            return any(self.is_formula(value) for value, _ in e.args)
        return e in self.booleans if e.is_Symbol else isinstance(e, sympy.logic.boolalg.Boolean)

    def equal_matrices(self, left: Expression, right: Expression) -> int:
        if not (is_matrix(left) and is_matrix(right)):
            return self.truth(False)
        left, right = entries(left), entries(right)
        if left.shape != right.shape:
            return self.truth(False)
        links = [self.relation(load_sympy().Eq, a, b) for a, b in zip(left, right, strict=True)]
        return self.apply("and", self.truth(True), *links)

    def extended(self, kind: Expression, left: Expression, right: Expression) -> int:
        """A side may be infinite, or so by cases. Any real number lies between the infinities."""
        sympy = load_sympy()
        if isinstance(left, sympy.Piecewise):
            return self.piecewise(left, lambda value: self.relation(kind, value, right))
        if isinstance(right, sympy.Piecewise):
            return self.piecewise(right, lambda value: self.relation(kind, left, value))
        ranks = [(side is sympy.oo) - (side is -sympy.oo) for side in (left, right)]
        finite = [
            self.place(side) for side, rank in zip((left, right), ranks, strict=True) if not rank
        ]
        if len(finite) == 2:
            return self.apply(_RELATIONS[kind.__name__], *finite)
        has_value = (self.apply("=", side, side) for side in finite)
        return self.apply("and", self.truth(bool(kind(*ranks))), *has_value)

    def derived(self, e: Expression) -> int:
        sympy = load_sympy()
        if isinstance(e, sympy.Pow) and isinstance(e.exp, sympy.Rational | sympy.Float):
            return self.power(e.base, Fraction(str(e.exp)))
        if isinstance(e, sympy.Equivalent):
            links = pairwise([*map(self.place, e.args)])
            return self.apply("and", *(self.apply("iff", p, q) for p, q in links))
        if isinstance(e, sympy.Xor):
            first, *others = map(self.place, e.args)
            for other in others:
                first = self.apply("xor", first, other)
            return first
        if isinstance(e, sympy.Piecewise):
            return self.piecewise(e, self.place)
        if isinstance(e, sympy.sign):
            x, zero = self.place(e.args[0]), self.number(0)
            low = self.apply("ite", self.apply("<", x, zero), self.number(-1), self.times_zero(x))
            return self.apply("ite", self.apply(">", x, zero), self.number(1), low)
        if isinstance(e, sympy.CRootOf) and e.is_real:
            # Its polynomial is irreducible, and SymPy counts the real roots first.
            return self.root([*map(self.place, e.poly.all_coeffs())], int(e.index) + 1)
        if isinstance(e, sympy.Poly | sympy.AlgebraicNumber) and _is_over_reals(e):
            return self.place(e.as_expr())
        if e is sympy.GoldenRatio:
            return self.place(e.rewrite(sympy.sqrt))
        if isinstance(e, sympy.Determinant):
            return self.place(entries(e.arg).det(method="berkowitz"))
        if isinstance(e, sympy.Trace):
            return self.place(entries(e.arg).trace())
        if e.has(sympy.I):
            return self.complex(e)
        if e is sympy.oo or e is -sympy.oo:
            raise Unsupported(f"{e} can only be compared")
        raise Unsupported(f"{e} is not made of polynomials over the reals")

    def complex(self, e: Expression) -> int:
        sympy = load_sympy()
        if e is sympy.I:
            return self.apply("complex", self.number(0), self.number(1))
        if isinstance(e, sympy.conjugate):
            re, im = (self.apply(part, self.place(e.args[0])) for part in ("re", "im"))
            return self.apply("complex", re, self.apply("negate", im))
        if isinstance(e, sympy.exp) and not (angle := sympy.expand(e.exp / sympy.I)).has(sympy.I):
            return self.apply("complex", self.place(sympy.cos(angle)), self.place(sympy.sin(angle)))
        raise Unsupported(f"{e} is not made of polynomials over the reals")

    def times_zero(self, term: int) -> int:
        """Zero where the term has a value."""
        return self.apply("multiply", self.number(0), term)

    def power(self, base: Expression, exponent: Fraction) -> int:
        """As in SymPy, a root of a negative number is not real."""
        if exponent.denominator <= 2:
            return self.apply("power", self.place(base), self.number(exponent))
        # An even root exists just where the base is not negative.
        is_even = exponent.denominator % 2 == 0 or base.is_nonnegative
        degree = exponent.denominator * (1 if is_even else 2)
        x = self.variable(name_of(load_sympy().Dummy("x")))
        power = self.apply("power", x, self.number(degree))
        zero = self.apply("add", power, self.apply("negate", self.place(base)))
        root = self.apply("root", x, zero, self.number(-1))
        return self.apply("power", root, self.number(exponent * degree))

    def piecewise(self, e: Expression, read: Callable[[Expression], int]) -> int:
        *cases, (last, always) = e.args
        if always is not load_sympy().true:
            raise Unsupported(f"{e} needs a last case whose condition is True")
        place = read(last)
        for value, condition in reversed(cases):
            place = self.apply("ite", self.place(condition), read(value), place)
        return place


def _are_real(*sides: Expression) -> bool:
    """Otherwise an equation with `I` in it may well be meant for complex symbols."""
    return all(symbol.is_real for side in sides for symbol in side.free_symbols)


def _is_over_reals(e: Expression) -> bool:
    """A polynomial modulo a prime would pass for one over the integers."""
    return not (e.is_Poly and e.domain.is_FiniteField)
