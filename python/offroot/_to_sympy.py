"""From a tree to a SymPy expression."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from . import _angles
from ._errors import Unsupported
from ._symbols import Expression, Symbols, is_sympy, load_sympy
from ._tree import Tree, integer


def write(tree: Tree, symbols: Symbols) -> Expression:
    """A name without a symbol gets a real one."""
    sympy = load_sympy()
    built: list[Expression] = []
    for kind, payload in tree:
        if isinstance(payload, list):
            built.append(_constructors()[kind](*(built[i] for i in payload)))
        elif isinstance(payload, bool):
            built.append(sympy.true if payload else sympy.false)
        elif kind == "number":
            built.append(sympy.Integer(integer(payload)))
        else:
            built.append(symbol(payload, symbols))
    return built[-1]


def symbol(name: str, symbols: Symbols) -> Expression:
    known = symbols.free.get(name)
    if known is None and (parts := _angles.split(name)):
        return getattr(load_sympy(), parts[0])(symbol(parts[1], symbols))
    return known if is_sympy(known) else load_sympy().Symbol(name, real=True)


@cache
def _constructors() -> dict[str, Callable[..., Expression]]:
    """For the operators that answers have."""
    sympy = load_sympy()
    return {
        "add": sympy.Add,
        "multiply": sympy.Mul,
        "divide": lambda above, below: above / below,
        "power": sympy.Pow,
        "sqrt": sympy.sqrt,
        "root": _root,
        "<": sympy.Lt,
        "<=": sympy.Le,
        "=": sympy.Eq,
        "!=": sympy.Ne,
        ">=": sympy.Ge,
        ">": sympy.Gt,
        "not": sympy.Not,
        "and": sympy.And,
        "or": sympy.Or,
        "iff": sympy.Equivalent,
        "ite": sympy.ITE,
        "exists": _quantified,
        "forall": _quantified,
    }


def _quantified(*_: Expression) -> Expression:
    raise Unsupported("SymPy has no quantifiers; eliminate them first")


def _root(x: Expression, polynomial: Expression, index: Expression) -> Expression:
    if polynomial.free_symbols != {x}:
        raise Unsupported(f"SymPy has no indexed root of {polynomial}, which has parameters")
    roots = load_sympy().Poly(polynomial, x).sqf_part().real_roots()
    return roots[int(index) - (1 if index > 0 else 0)]
