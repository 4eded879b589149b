"""Exact numbers and terms, which need no SymPy until they are asked to be SymPy's."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from . import _angles, _native, _to_sympy, _to_z3
from ._errors import Unsupported, typed_errors
from ._formula import display
from ._symbols import Expression, Symbols, Variable, is_sympy, is_z3, load_sympy, load_z3
from ._tree import Builder, Tree, integer

Value: TypeAlias = "Number | bool | Expression"
"""A SymPy number if the question had a SymPy symbol."""
Real: TypeAlias = "Number | int | float | Fraction | Decimal"
Point: TypeAlias = "dict[Variable, Value]"


def latex(make: Callable[[], Expression]) -> str | None:
    """A notebook falls back on `repr` if there is none."""
    try:
        return display(load_sympy().latex(make()))
    except (ImportError, Unsupported):
        return None


class Term:
    """A quotient, a term with a square root, or an indexed root."""

    def __init__(self, tree: Tree, symbols: Symbols) -> None:
        self._tree, self._symbols = tree, symbols

    def to_sympy(self) -> Expression:
        return _to_sympy.write(self._tree, self._symbols)

    def _repr_latex_(self) -> str | None:
        return latex(self.to_sympy)


class Number(Term):
    """A real algebraic number."""

    def __init__(self, text: str, tree: Tree, rounded: float) -> None:
        super().__init__(tree, Symbols())
        self._text, self._rounded = text, rounded

    def to_fraction(self) -> Fraction | None:
        """`None` if it is irrational."""
        if self._text.startswith("root"):
            return None
        above, _, below = self._text.partition("/")
        return Fraction(integer(above), integer(below or "1"))

    def to_z3(self) -> Expression:
        """A numeral of z3's main context."""
        return load_z3().simplify(_to_z3.write(self._tree, Symbols(), is_formula=False))

    def __float__(self) -> float:
        return self._rounded

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Number({self._text!r})"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Number):
            return self._text == other._text
        if is_sympy(other):
            return bool(self.to_sympy() == other)
        return self.to_fraction() == other if isinstance(other, int | float | Fraction) else False

    def __lt__(self, other: Real) -> bool:
        return self._compares("<", other)

    def __le__(self, other: Real) -> bool:
        return self._compares("<=", other)

    def __gt__(self, other: Real) -> bool:
        return self._compares(">", other)

    def __ge__(self, other: Real) -> bool:
        return self._compares(">=", other)

    def _compares(self, relation: str, other: Real) -> bool:
        """Exactly. As in Python's own comparisons, a float is its binary value."""
        if not isinstance(other, Number | int | float | Fraction | Decimal):
            return NotImplemented
        if isinstance(other, float | Decimal) and not math.isfinite(other):
            return other > 0 if relation[0] == "<" else other < 0
        built = Builder()
        right = (
            built.graft(other._tree) if isinstance(other, Number) else built.number(Fraction(other))
        )
        built.apply(relation, built.graft(self._tree), right)
        with typed_errors():
            return _native.Solver([], [], None).decide(_native.Formula.from_tree(built.tree))

    def __hash__(self) -> int:
        fraction = self.to_fraction()
        return hash(self._text if fraction is None else fraction)


def value(exact: _native.Exact, as_sympy: bool) -> Value:
    text, tree, rounded = exact
    if rounded is None:
        return tree == [("truth", True)]
    number = Number(text, tree, rounded)
    return number.to_sympy() if as_sympy else number


def _key(name: str, symbols: Symbols) -> Variable:
    if (symbol := symbols.find(name)) is not None:
        return symbol
    # The native part calls the sine of a bound angle `sin_t`.
    function, angle = _angles.split(name) or name.partition("_")[::2]
    if function in ("sin", "cos") and is_sympy(symbols.find(angle)):
        return getattr(load_sympy(), function)(symbols.find(angle))
    return name


def point(values: _native.Point, symbols: Symbols, as_sympy: bool) -> Point:
    """Where a free and a bound variable share a name, the free one's value stands."""
    found: Point = {}
    for name, exact in values:
        found.setdefault(_key(name, symbols), value(exact, as_sympy))
    # As in z3's `model_completion`, a constant that does not matter gets a value too.
    for symbol in filter(is_z3, symbols.free.values()):
        found.setdefault(symbol, Number("0", [("number", "0")], 0.0))
    # Only its use tells the native part that a variable is Boolean.
    return {x: v is True if is_z3(x) and load_z3().is_bool(x) else v for x, v in found.items()}
