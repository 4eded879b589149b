"""What the questions give, beside formulas."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import _native, _to_sympy
from ._errors import Unsupported
from ._formula import Formula
from ._symbols import Expression, Symbols, Variable, load_sympy
from ._tree import Tree
from ._values import Number, Point, Term, Value, latex


@dataclass(frozen=True)
class Step:
    variables: tuple[str, ...]
    """Those that it eliminated. Different disjuncts may choose different ones."""
    formula: Formula
    """The whole formula afterwards."""

    def _repr_latex_(self) -> str:
        return self.formula._repr_latex_()


@dataclass(frozen=True)
class Interval:
    """An end is `None` if it is infinite, and a `Number` if it depends on no variable."""

    variable: str
    lower: Term | None
    upper: Term | None
    includes_lower: bool
    includes_upper: bool
    _symbols: Symbols = field(repr=False)

    def to_sympy(self) -> Expression:
        sympy, x = load_sympy(), _to_sympy.symbol(self.variable, self._symbols)
        low, high = (end and end.to_sympy() for end in (self.lower, self.upper))
        if low is not None and low == high:
            return sympy.Eq(x, low)
        above = low is None or (sympy.Ge if self.includes_lower else sympy.Gt)(x, low)
        below = high is None or (sympy.Le if self.includes_upper else sympy.Lt)(x, high)
        return sympy.And(above, below)


@dataclass(frozen=True)
class Case:
    """The bounds of each interval may hold the variables of those before it."""

    condition: Formula
    intervals: tuple[Interval, ...]

    def to_sympy(self) -> Expression:
        bounds = (interval.to_sympy() for interval in self.intervals)
        return load_sympy().And(self.condition.to_sympy(), *bounds)


def cases(native: _native.Cases, symbols: Symbols) -> tuple[Case, ...]:
    def term(tree: Tree, _: bool, exact: _native.Exact | None) -> Term:
        if exact is None or exact[2] is None:
            return Term(tree, symbols)
        return Number(exact[0], exact[1], exact[2])

    def interval(name: str, low: _native.Bound, high: _native.Bound) -> Interval:
        lower, upper = (end and term(*end) for end in (low, high))
        return Interval(name, lower, upper, bool(low and low[1]), bool(high and high[1]), symbols)

    return tuple(
        Case(Formula._of(condition, symbols), tuple(interval(*own) for own in intervals))
        for condition, intervals in native
    )


@dataclass(frozen=True, repr=False)
class Solved:
    """An answer that holds where one of its cases does. `str` gives a line for each."""

    cases: tuple[Case, ...]
    formula: Formula
    """The same answer, unsolved, with its assumptions."""
    _text: str
    _decimals: tuple[str, ...] = ()
    _unknowns: tuple[str, ...] = ()
    _variables: tuple[str, ...] = ()

    def at(self, values: Mapping[Variable, object]) -> Solved:
        """With numbers for some variables, exactly. Once no parameter is left, ends are numbers."""
        from . import _evaluation  # It asks questions, which give these results.

        return _evaluation.at(self, values)

    def __bool__(self) -> bool:
        """Whether anything satisfies it."""
        return bool(self.cases)

    def to_sympy(self) -> Expression:
        return load_sympy().Or(*(case.to_sympy() for case in self.cases))

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return "\n# ".join((self._text, *self._decimals))

    def _repr_latex_(self) -> str | None:
        return latex(self.to_sympy)


@dataclass(frozen=True)
class End:
    """An infimum or a supremum that is a number."""

    value: Value
    at: Point | None
    """A point at which it is attained, if there is one."""

    @property
    def attained(self) -> bool:
        return self.at is not None


@dataclass(frozen=True, repr=False)
class Range:
    """The least and the greatest value of a term. `str` gives the lines of `offroot range`."""

    ends: Sequence[End | None] | None
    """The lower and the upper, each `None` if it is infinite; none if empty, or with cases."""
    cases: tuple[Case, ...]
    """Where the ends depend on parameters. The region is empty where no case holds."""
    _text: str
    _as_sympy: bool

    @property
    def is_empty(self) -> bool:
        return self.ends is None and not self.cases

    @property
    def lower(self) -> Value | float | None:
        """The infimum: perhaps infinite, piecewise in the parameters, or `None` if empty."""
        return self._end(0, self._as_sympy)

    @property
    def upper(self) -> Value | float | None:
        """The supremum, in the same way."""
        return self._end(1, self._as_sympy)

    def _end(self, side: int, as_sympy: bool) -> Value | float | None:
        sign = 2 * side - 1
        if self.cases:
            sympy = load_sympy()
            ends = [(own.intervals[0].lower, own.intervals[0].upper)[side] for own in self.cases]
            values = [sign * sympy.oo if end is None else end.to_sympy() for end in ends]
            conditions = [own.condition.to_sympy() for own in self.cases]
            return sympy.Piecewise(*zip(values, conditions, strict=True))
        if self.ends is None:
            return None
        if (end := self.ends[side]) is None:
            return sign * (load_sympy().oo if as_sympy else math.inf)
        return end.value.to_sympy() if as_sympy and isinstance(end.value, Term) else end.value

    def to_sympy(self) -> Expression:
        """The interval from the infimum to the supremum. The term need not take all its values."""
        sympy = load_sympy()
        if self.cases:
            raise Unsupported("the ends depend on parameters; see `lower`, `upper` and `cases`")
        if self.ends is None:
            return sympy.EmptySet
        is_open = (end is None or not end.attained for end in self.ends)
        return sympy.Interval(self._end(0, True), self._end(1, True), *is_open)

    def __repr__(self) -> str:
        return self._text

    def _repr_latex_(self) -> str | None:
        if self.cases:
            return latex(lambda: load_sympy().Or(*(case.to_sympy() for case in self.cases)))
        return latex(self.to_sympy)


@dataclass(frozen=True)
class Proof:
    """An answer, and a Coq file that states it. It is proved once Coq has accepted that file."""

    answer: Formula
    statement: str
    source: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """The name must be one that Coq takes: letters, digits and `_`, then `.v`."""
        Path(path).write_text(self.source, encoding="utf-8")

    @staticmethod
    def save_library(folder: str | os.PathLike[str]) -> None:
        """After this, `make -C FOLDER && coqc -Q FOLDER Offroot FILE.v` checks a proof."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, text in _native.proof_library():
            Path(folder, name).write_text(text, encoding="utf-8")

    def _repr_latex_(self) -> str:
        return self.answer._repr_latex_()


@dataclass(frozen=True, repr=False)
class Reasoning:
    """A proof for people. `text` is what `offroot prove --to text` writes."""

    verdict: bool
    text: str
    _sides: tuple[tuple[str, str], ...]
    _symbols: Symbols

    def identities(self) -> list[Expression]:
        """Each as an unevaluated `Eq`, with its squares not multiplied out."""
        sympy, symbols = load_sympy(), self._symbols.of_sympy()
        known = {**symbols.bound, **symbols.free}

        def side(text: str) -> Expression:
            parsed = sympy.sympify(text, locals={"Symbol": sympy.Symbol, **names(text)})
            own = {
                x: known.get(x.name, sympy.Symbol(x.name, real=True)) for x in parsed.free_symbols
            }
            return parsed.xreplace(own)

        def names(text: str) -> dict[str, Expression]:
            return {x: sympy.Symbol(x) for x in re.findall(r"[^\W\d]\w*\b(?!\()", text)}

        return [sympy.Eq(side(left), side(right), evaluate=False) for left, right in self._sides]

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Response:
    """What `offroot solve` prints for one command, on standard output and on standard error."""

    text: str
    notes: tuple[str, ...]
