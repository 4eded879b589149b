"""SymPy's symbols and z3's constants: their names here, and what their own assumptions say."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from types import ModuleType
from typing import Any, TypeAlias

from ._errors import Refused, Unsupported

Expression: TypeAlias = Any
"""Of SymPy or z3py, which have no types of their own and need not be installed."""
Variable: TypeAlias = "str | Expression"
"""A name, a SymPy symbol or a constant of z3py."""

_SIGNS = ("negative", "zero", "positive")
_RELATIONS: dict[tuple[bool, ...], str | None] = {
    (True, False, False): "<",
    (True, True, False): "<=",
    (False, True, False): "=",
    (True, False, True): "!=",
    (False, True, True): ">=",
    (False, False, True): ">",
    (True, True, True): None,
}


def _load(module: str, title: str, package: str) -> ModuleType:
    try:
        return sys.modules.get(module) or importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {title}: pip install {package}") from error


def load_sympy() -> ModuleType:
    return _load("sympy", "SymPy", "sympy")


def load_z3() -> ModuleType:
    return _load("z3", "z3py", "z3-solver")


def is_sympy(value: object) -> bool:
    """Without importing it."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def is_z3(value: object) -> bool:
    """Without importing it."""
    return isinstance(value, getattr(sys.modules.get("z3"), "ExprRef", ()))


def is_matrix(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.MatrixBase | sympy.MatrixExpr)


def entries(matrix: Expression) -> Expression:
    """As a matrix that has them written out."""
    sympy = load_sympy()
    if not all(sympy.sympify(size).is_Integer for size in matrix.shape):
        raise Unsupported(f"{matrix} has no fixed size")
    return sympy.Matrix(matrix.as_explicit() if isinstance(matrix, sympy.MatrixExpr) else matrix)


def is_entry(value: Expression) -> bool:
    """Whether it is one of a `MatrixSymbol`, at a fixed place."""
    sympy = load_sympy()
    return (
        isinstance(value, sympy.matrices.expressions.matexpr.MatrixElement)
        and isinstance(value.parent, sympy.MatrixSymbol)
        and all(index.is_Integer and index >= 0 for index in value.indices)
    )


def name_of(variable: Variable) -> str:
    if isinstance(variable, str):
        return variable
    if is_z3(variable):
        return _name_in_z3(variable)
    if is_sympy(variable) and is_entry(variable):
        return f"{variable.parent.name}[{variable.i},{variable.j}]"
    if not (is_sympy(variable) and variable.is_Symbol):
        raise TypeError(f"expected a symbol or a name, not {variable!r}")
    return f"{variable.name}_{variable.dummy_index}" if variable.is_Dummy else str(variable.name)


def _name_in_z3(constant: Expression) -> str:
    z3 = load_z3()
    if not (z3.is_const(constant) and constant.decl().kind() == z3.Z3_OP_UNINTERPRETED):
        raise TypeError(f"expected a constant or a name, not {constant!r}")
    if not (z3.is_real(constant) or z3.is_bool(constant)):
        sort = constant.sort()
        raise Unsupported(f"{constant} has the sort {sort}, but offroot has only Real and Bool")
    return str(constant.decl().name())


def listed(variables: Variable | Iterable[Variable]) -> list[Variable]:
    """One string may hold several names, as in `sympy.symbols`. A matrix stands for its entries."""
    if isinstance(variables, str):
        return list(variables.replace(",", " ").split())
    is_one = is_sympy(variables) and not isinstance(variables, Iterable)
    several = [variables] if is_one or is_z3(variables) or is_matrix(variables) else variables
    return [x for own in several for x in (entries(own) if is_matrix(own) else [own])]


@lru_cache(maxsize=4096)
def relation_to_zero(symbol: Expression) -> str | None:
    """All that it is assumed to be, beside real. Any further assumption is refused."""
    sympy = load_sympy()
    try:
        real = sympy.Symbol("x", **{"real": True, **symbol.assumptions0})
    except ValueError:
        real = None
    if real is None or not real.is_real:
        raise Unsupported(f"{symbol} is not real, and offroot has only real variables")
    facts = real.assumptions0
    signs = {sign: facts[sign] for sign in _SIGNS if sign in facts}
    further = facts.keys() - sympy.Symbol("x", real=True, **signs).assumptions0.keys()
    if further:
        fact = "integer" if "integer" in further else min(further)
        raise Unsupported(f"{symbol} has {fact}={facts[fact]}, but offroot has only real variables")
    return _RELATIONS[tuple(signs.get(sign, True) for sign in _SIGNS)]


@dataclass(frozen=True)
class Symbols:
    """The symbols of a question by name, so that its answer has the same ones."""

    free: Mapping[str, Expression] = field(default_factory=dict)
    bound: Mapping[str, Expression] = field(default_factory=dict)

    @staticmethod
    def of(variables: Iterable[Variable]) -> Symbols:
        free: dict[str, Expression] = {}
        for symbol in variables:
            if not isinstance(symbol, str):
                _enter(free, name_of(symbol), symbol)
            if is_sympy(symbol):
                relation_to_zero(symbol)
        return Symbols(free)

    def __bool__(self) -> bool:
        """Whether any is SymPy's."""
        return any(map(is_sympy, [*self.free.values(), *self.bound.values()]))

    def __reduce__(self) -> tuple[Any, ...]:
        """z3's constants cannot be pickled."""
        own = self.of_sympy()
        return Symbols, (own.free, own.bound)

    def of_sympy(self) -> Symbols:
        both = (self.free, self.bound)
        return Symbols(*({name: x for name, x in own.items() if is_sympy(x)} for own in both))

    def __or__(self, other: Symbols) -> Symbols:
        free = dict(self.free)
        for name, symbol in other.free.items():
            _enter(free, name, symbol)
        return Symbols(free, {**other.bound, **self.bound})

    def binding(self, names: Iterable[str]) -> Symbols:
        taken = {name: self.free[name] for name in names if name in self.free}
        free = {name: symbol for name, symbol in self.free.items() if name not in taken}
        return Symbols(free, {**self.bound, **taken})

    def find(self, name: str) -> Expression | None:
        return self.free.get(name, self.bound.get(name))

    def relations(self, names: Iterable[str]) -> list[tuple[str, str]]:
        """How each of these is assumed to compare with zero, if it is."""
        own = (name for name in names if is_sympy(self.free.get(name)))
        pairs = ((name, relation_to_zero(self.free[name])) for name in own)
        return [(name, relation) for name, relation in pairs if relation]


def _enter(symbols: dict[str, Expression], name: str, symbol: Expression) -> None:
    known: Expression = symbols.setdefault(name, symbol)
    if is_z3(known) or is_z3(symbol):
        if not (is_z3(known) and is_z3(symbol) and known.ctx is symbol.ctx and known.eq(symbol)):
            raise Refused(f"two variables of different kinds are both called {name}")
    elif known != symbol:
        raise Refused(f"two symbols with different assumptions are both called {name}")
