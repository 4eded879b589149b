"""Formulas, and how they are put together."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Self, TypeAlias

from . import _angles, _from_sympy, _from_z3, _native, _to_sympy, _to_z3, _unspecified
from ._errors import Refused, Unsupported, refusal_of, typed_errors, warn
from ._native import Formula as Native
from ._native import Solver
from ._symbols import Expression, Symbols, Variable, is_sympy, is_z3, listed, load_z3, name_of
from ._tree import Builder, Tree

FormulaLike: TypeAlias = "Formula | str | Expression | Sequence[FormulaLike]"
"""Several stand for their conjunction."""


class Formula:
    """A first-order formula over the reals. `&`, `|`, `~`, `^` and `>>` combine it, as in SymPy."""

    assumptions: tuple[Formula, ...]
    """What it rests on, beside its symbols' own. Each question about it is asked under these."""

    def __init__(self, source: FormulaLike) -> None:
        """From text in any notation, an expression of SymPy or z3py, or a list of constraints."""
        made = as_formula(source)
        self._start(made._source, made._symbols, made.assumptions)

    def _start(
        self, source: Tree | _native.Formula, symbols: Symbols, assumptions: Iterable[Formula]
    ) -> None:
        self._source, self._symbols, self.assumptions = source, symbols, tuple(assumptions)

    @classmethod
    def _of(
        cls, source: Tree | _native.Formula, symbols: Symbols, assumptions: Iterable[Formula] = ()
    ) -> Self:
        formula = cls.__new__(cls)
        formula._start(source, symbols, assumptions)
        return formula

    @cached_property
    def _tree(self) -> Tree:
        if isinstance(self._source, list):
            return self._source
        names = {*self._source.free_variables()} - self._symbols.free.keys()
        return _angles.restored(self._source.to_tree(), names)

    @property
    def _premises(self) -> list[Formula]:
        """Its assumptions, but for the unit circles, which its tree has no need of."""
        return [own for own in self.assumptions if not _angles.is_circle(own._native)]

    @cached_property
    def _native(self) -> _native.Formula:
        if not isinstance(self._source, list):
            return self._source
        built = Builder()
        root = built.graft(self._source)
        # This changes nothing, but declares the variables that only an assumption has.
        for assumption in self.assumptions:
            mention = built.apply("or", built.graft(assumption._tree), built.truth(True))
            root = built.apply("and", root, mention)
        with typed_errors(refusal=refusal_of(built.tree)):
            native = _native.Formula.from_tree(_unspecified.unmarked(built.tree))
        # What is said of divisors and radicands does not hold for z3's.
        warn(native.notes() if self._symbols or not self._is_marked else [])
        return native

    @cached_property
    def _is_marked(self) -> bool:
        return isinstance(self._source, list) and _unspecified.is_marked(self._source)

    def _require_specified(self, solver: Solver) -> None:
        """Refuses it if its truth may rest on a value that z3 leaves open. Failures are native."""
        if self._is_marked and solver.decide(
            _native.Formula.from_tree(_unspecified.doubt(self._tree))
        ):
            raise Unsupported(_unspecified.WHY)

    def _exported(self) -> Native:
        with typed_errors():
            if self._is_marked:
                self._require_specified(Solver([], [], None))
        return self._native

    @property
    def free_variables(self) -> list[str]:
        return self._native.free_variables()

    @property
    def atoms(self) -> int:
        """The number of comparisons in it."""
        return self._native.atoms()

    @property
    def is_quantifier_free(self) -> bool:
        return self._native.is_quantifier_free()

    def to_sympy(self, *symbols: Expression) -> Expression:
        """With the question's own symbols, then these, and else real ones of the same names."""
        known = self._symbols.of_sympy() | Symbols.of(symbols)
        return _to_sympy.write(self._exported().to_tree(), known)

    def to_z3(self) -> Expression:
        """With the question's own constants, and else those of the same names."""
        if any(_angles.split(name) for name in self.free_variables):
            raise Unsupported("z3 has no sine or cosine; bind the angle first")
        return _to_z3.write(self._exported().to_tree(), self._symbols, is_formula=True)

    def to_text(self, notation: str = "text") -> str:
        """In a notation that `offroot qe --to` takes, such as `smt2` or `latex`."""
        with typed_errors():
            return self._exported().print(notation)

    def __str__(self) -> str:
        return self._native.print("text")

    def __repr__(self) -> str:
        given = f", assuming {[str(own) for own in self.assumptions]}" if self.assumptions else ""
        return f"{type(self).__name__}({str(self)!r}{given})"

    def _repr_latex_(self) -> str:
        given = r",\ ".join(own._native.print("latex") for own in self.assumptions)
        return display(
            self._native.print("latex") + (given and r" \quad \text{assuming } " + given)
        )

    def __bool__(self) -> bool:
        match self._exported().to_tree():
            case [("truth", value)]:
                return bool(value)
        raise TypeError("a formula has no truth value yet: use `decide`, or `&` and `|` to combine")

    def __reduce__(self) -> tuple[Any, ...]:
        state = {name: value for name, value in vars(self).items() if name != "_native"}
        return object.__new__, (type(self),), {**state, "_source": self._tree}

    def __invert__(self) -> Formula:
        return combined("not", [self])

    def __and__(self, other: FormulaLike) -> Formula:
        return combined("and", [self, other])

    def __rand__(self, other: FormulaLike) -> Formula:
        return combined("and", [other, self])

    def __or__(self, other: FormulaLike) -> Formula:
        return combined("or", [self, other])

    def __ror__(self, other: FormulaLike) -> Formula:
        return combined("or", [other, self])

    def __xor__(self, other: FormulaLike) -> Formula:
        return combined("xor", [self, other])

    def __rxor__(self, other: FormulaLike) -> Formula:
        return combined("xor", [other, self])

    def __rshift__(self, other: FormulaLike) -> Formula:
        return implies(self, other)

    def __rrshift__(self, other: FormulaLike) -> Formula:
        return implies(other, self)


class Answer(Formula):
    """Without quantifiers, and equivalent to its question wherever its assumptions hold."""

    check: str | None = None
    """With `check=True`: how many of the steps were tested, and how."""
    peak_atoms: int = 0
    work: int = 0
    """Counted, so it does not depend on the machine."""


def display(latex: str) -> str:
    return rf"$\displaystyle {latex}$"


def parse(text: str, notation: str | None = None) -> Formula:
    """Reads any notation that the command line does. Without its name, the text's marks tell."""
    with typed_errors():
        native = _native.Formula.parse(text, notation)
    warn(native.notes())
    given = (Formula._of(own, Symbols()) for own in native.assumptions())
    return Formula._of(native, Symbols(), given)


def as_formula(source: FormulaLike) -> Formula:
    if isinstance(source, Formula):
        return source
    if isinstance(source, str):
        return parse(source)
    if isinstance(source, bool):
        why = "SymPy's `==` compares trees, so write Eq(a, b); or write 'true' or 'false'"
        raise TypeError(f"got Python's {source} for a formula: {why}")
    if _is_several(source):
        return combined("and", [*source] or ["true"])
    if not (is_sympy(source) or is_z3(source)):
        raise TypeError(
            f"expected a formula, text, an expression or a list, not a {type(source).__name__}"
        )
    if is_z3(source) and not load_z3().is_bool(source):
        raise Refused(f"expected a formula, but {source} is a term")
    return Formula._of(*read_term(source))


def _is_several(source: object) -> bool:
    z3 = sys.modules.get("z3")
    return isinstance(source, (list, tuple, getattr(z3, "AstVector", ()), getattr(z3, "Goal", ())))


def read_term(term: object) -> tuple[Tree, Symbols]:
    return _from_z3.read(term) if is_z3(term) else _from_sympy.read(term)


def combined(operator: str, sources: Sequence[FormulaLike]) -> Formula:
    parts, built, symbols = [as_formula(source) for source in sources], Builder(), Symbols()
    built.apply(operator, *(built.graft(part._tree) for part in parts))
    for part in parts:
        symbols |= part._symbols
    assumptions = dict.fromkeys(own for part in parts for own in part._premises)
    return Formula._of(built.tree, symbols, assumptions)


def implies(premise: FormulaLike, conclusion: FormulaLike) -> Formula:
    return combined("implies", [premise, conclusion])


def iff(left: FormulaLike, right: FormulaLike) -> Formula:
    return combined("iff", [left, right])


def conditions(symbols: Symbols, names: Iterable[str]) -> list[Formula]:
    """What the symbols of these names assume of themselves."""

    def condition(name: str, relation: str) -> Formula:
        built = Builder()
        built.apply(relation, built.variable(name), built.number(0))
        return Formula._of(built.tree, Symbols.of([symbols.free[name]]))

    return [condition(*pair) for pair in symbols.relations(names)]


def exists(variables: Variable | Iterable[Variable], body: FormulaLike) -> Formula:
    """A symbol ranges over the values that its own assumptions allow."""
    return _restricted("exists", "and", listed(variables), as_formula(body))


def forall(variables: Variable | Iterable[Variable], body: FormulaLike) -> Formula:
    """A symbol ranges over the values that its own assumptions allow."""
    return _restricted("forall", "implies", listed(variables), as_formula(body))


def _restricted(quantifier: str, link: str, variables: list[Variable], body: Formula) -> Formula:
    names = list(dict.fromkeys(map(name_of, variables)))
    if not names:
        return body
    for assumption in body._premises:
        if not set(names).isdisjoint(_angles.underlying(assumption.free_variables)):
            raise Refused(f"the formula holds only where {assumption}, so that must be part of it")
    symbols = body._symbols | Symbols.of(variables)
    if guards := conditions(symbols, names):
        body = combined(link, [combined("and", guards), body])
    return quantified(quantifier, names, Formula._of(body._tree, symbols, body.assumptions))


def quantified(quantifier: str, names: list[str], body: Formula) -> Formula:
    """Over all real numbers, whatever its symbols assume."""
    if not names:
        return body
    for name in names:
        if (parts := _angles.split(name)) and name not in body._symbols.free:
            raise Refused(f"{name} is no variable; bind the angle {parts[1]}")
    built = Builder()
    built.apply(quantifier, *map(built.variable, names), built.graft(body._tree))
    return Formula._of(built.tree, body._symbols.binding(names), body._premises)
