"""From a tree to an expression of z3py."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from ._errors import Unsupported
from ._symbols import Expression, Symbols, is_z3, load_z3
from ._tree import Tree

_ON_FORMULAS = {"not", "and", "or", "iff", "ite"}


def write(tree: Tree, symbols: Symbols, *, is_formula: bool) -> Expression:
    """A name without a constant of z3's gets one."""
    writer = _Writer(symbols)
    for kind, payload in tree:
        writer.add(kind, payload)
    return writer.operand(len(tree) - 1, is_formula)


class _Writer:
    def __init__(self, symbols: Symbols) -> None:
        self.z3 = load_z3()
        own = [*symbols.free.values(), *symbols.bound.values()]
        self.context = next((symbol.ctx for symbol in own if is_z3(symbol)), None)
        self.constants = {name: symbol for name, symbol in symbols.free.items() if is_z3(symbol)}
        # A variable stays a name until its use tells its sort.
        self.built: list[Expression | str] = []

    def operand(self, place: int, is_formula: bool) -> Expression:
        if not isinstance(name := self.built[place], str):
            return name
        if name not in self.constants:
            self.constants[name] = (self.z3.Bool if is_formula else self.z3.Real)(
                name, self.context
            )
        return self.constants[name]

    def add(self, kind: str, payload: str | bool | list[int]) -> None:
        if isinstance(payload, list):
            self.built.append(self.applied(kind, payload))
        elif isinstance(payload, bool):
            self.built.append(self.z3.BoolVal(payload, self.context))
        else:
            self.built.append(
                self.z3.RealVal(payload, self.context) if kind == "number" else payload
            )

    def applied(self, kind: str, places: list[int]) -> Expression:
        if kind in ("exists", "forall"):
            body = self.operand(places[-1], True)
            variables = [self.operand(place, False) for place in places[:-1]]
            return (self.z3.Exists if kind == "exists" else self.z3.ForAll)(variables, body)
        if kind not in _constructors():
            raise Unsupported(f"z3 has no {kind}")
        return _constructors()[kind](*(self.operand(i, kind in _ON_FORMULAS) for i in places))


@cache
def _constructors() -> dict[str, Callable[..., Expression]]:
    """For the operators that answers have. Python's own would turn `y > 0` into `0 < y`."""
    z3 = load_z3()
    real = z3.ArithRef
    return {
        "add": z3.Sum,
        "multiply": z3.Product,
        "divide": _quotient,
        # z3's solvers do better with a product than with `**`.
        "power": lambda base, n: z3.Product([base] * n.as_long()),
        "sqrt": z3.Sqrt,
        "root": _root,
        "<": real.__lt__,
        "<=": real.__le__,
        "=": real.__eq__,
        "!=": real.__ne__,
        ">=": real.__ge__,
        ">": real.__gt__,
        "not": z3.Not,
        "and": z3.And,
        "or": z3.Or,
        "iff": z3.BoolRef.__eq__,
        "ite": z3.If,
    }


def _quotient(above: Expression, below: Expression) -> Expression:
    z3 = load_z3()
    is_number = z3.is_rational_value(above) and z3.is_rational_value(below)
    return z3.simplify(above / below) if is_number else above / below


def _root(x: Expression, polynomial: Expression, index: Expression) -> Expression:
    """Of a number. z3 makes one only from text, where its variable is `x`, as it is here."""
    z3 = load_z3()
    text = f"(declare-const v Real) (assert (= v (root-obj {_integral(polynomial)} {index})))"
    return z3.parse_smt2_string(text, ctx=x.ctx)[0].arg(1)


def _integral(polynomial: Expression) -> str:
    """`root-obj` takes neither decimal points nor `let`."""
    z3 = load_z3()
    if z3.is_rational_value(polynomial):
        digits: str = polynomial.as_string()
        return f"(- {digits[1:]})" if digits.startswith("-") else digits
    parts = " ".join(map(_integral, polynomial.children()))
    return f"({polynomial.decl().name()} {parts})" if parts else "x"
