"""From an expression of z3py to a tree, node by node."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, pairwise
from typing import TypeAlias

from ._errors import Unsupported
from ._symbols import Expression, Symbols, load_z3, name_of
from ._tree import UNSPECIFIED, Builder, Tree, integer

Scope: TypeAlias = tuple[str, ...]
"""The names of the bound variables, innermost last."""


def read(expression: Expression) -> tuple[Tree, Symbols]:
    parts = list(_parts(expression))
    free = Symbols.of(part for part in parts if _is_constant(part)).free
    reader = _Reader(set(free))
    reader.place(expression)
    return reader.tree, Symbols(free, reader.bound)


def _parts(expression: Expression) -> Iterator[Expression]:
    """Each once, however often it is shared."""
    pending, seen = [expression], {expression.get_id()}
    while pending:
        yield (part := pending.pop())
        for child in _children(part):
            if child.get_id() not in seen:
                seen.add(child.get_id())
                pending.append(child)


def _children(e: Expression) -> list[Expression]:
    return [] if load_z3().is_var(e) else list(e.children())


def _is_constant(e: Expression) -> bool:
    z3 = load_z3()
    return bool(z3.is_const(e) and e.decl().kind() == z3.Z3_OP_UNINTERPRETED)


@cache
def _operators() -> dict[int, str]:
    names = {
        **{"ADD": "add", "MUL": "multiply", "UMINUS": "negate", "ABS": "abs", "TO_REAL": "add"},
        **{"LT": "<", "LE": "<=", "GE": ">=", "GT": ">"},
        **{"NOT": "not", "AND": "and", "OR": "or", "IMPLIES": "implies", "ITE": "ite"},
    }
    kinds = {getattr(load_z3(), f"Z3_OP_{kind}", None): name for kind, name in names.items()}
    return {kind: name for kind, name in kinds.items() if kind is not None}


def _fraction(e: Expression) -> Fraction | None:
    z3 = load_z3()
    if not (z3.is_rational_value(e) or z3.is_int_value(e)):
        return None
    above, _, below = e.as_string().partition("/")
    return Fraction(integer(above), integer(below or "1"))


class _Reader(Builder):
    def __init__(self, free: set[str]) -> None:
        super().__init__()
        self.free = free
        self.bound: dict[str, Expression] = {}
        self.places: dict[tuple[int, Scope], int] = {}

    def place(self, whole: Expression) -> None:
        """Without recursion, since `sum` nests as deep as it is long."""
        pending: list[tuple[Expression, Scope]] = [(whole, ())]
        while pending:
            e, scope = pending.pop()
            if (e.get_id(), scope) in self.places:
                continue
            inner, children = self.within(e, scope), _children(e)
            keys = [(child.get_id(), inner) for child in children]
            if all(key in self.places for key in keys):
                operands = [self.places[key] for key in keys]
                self.places[e.get_id(), scope] = self.node(e, operands, inner)
            else:
                pending += [(e, scope), *((child, inner) for child in reversed(children))]

    def within(self, e: Expression, scope: Scope) -> Scope:
        """z3 counts its binders and may repeat a name, so one that is taken gets primes."""
        z3 = load_z3()
        for i in range(e.num_vars() if z3.is_quantifier(e) else 0):
            name = name_of(z3.Const(e.var_name(i), e.var_sort(i)))
            while name in self.free or name in scope:
                name += "'"
            self.bound.setdefault(name, z3.Const(name, e.var_sort(i)))
            scope += (name,)
        return scope

    def node(self, e: Expression, operands: list[int], scope: Scope) -> int:
        z3 = load_z3()
        if z3.is_quantifier(e) and not e.is_lambda():
            names = map(self.variable, scope[-e.num_vars() :])
            return self.apply("forall" if e.is_forall() else "exists", *names, *operands)
        if z3.is_var(e) and z3.get_var_index(e) < len(scope):
            return self.variable(scope[-1 - z3.get_var_index(e)])
        if not z3.is_app(e):
            raise Unsupported(f"{e} is a lambda, or a variable outside its quantifier")
        if _is_constant(e):
            return self.variable(name_of(e))
        if (value := _fraction(e)) is not None:
            return self.number(value)
        if z3.is_algebraic_value(e):
            return self.root([self.node(c, [], ()) for c in reversed(e.poly())], e.index())
        return self.application(e, operands)

    def application(self, e: Expression, operands: list[int]) -> int:
        z3, kind = load_z3(), e.decl().kind()
        match kind:
            case z3.Z3_OP_TRUE | z3.Z3_OP_FALSE | z3.Z3_OP_AND | z3.Z3_OP_OR if not operands:
                return self.truth(kind in (z3.Z3_OP_TRUE, z3.Z3_OP_AND))
            case z3.Z3_OP_SUB:
                return self.apply(
                    "add", operands[0], *(self.apply("negate", b) for b in operands[1:])
                )
            case z3.Z3_OP_XOR:
                return reduce(lambda p, q: self.apply("xor", p, q), operands)
            case z3.Z3_OP_EQ | z3.Z3_OP_IFF:
                return self.related("iff" if z3.is_bool(e.arg(0)) else "=", pairwise(operands))
            case z3.Z3_OP_DISTINCT:
                relation = "xor" if z3.is_bool(e.arg(0)) else "!="
                return self.related(relation, combinations(operands, 2))
            case z3.Z3_OP_DIV:
                return self.quotient(operands[0], operands[1], _fraction(e.arg(1)))
            case z3.Z3_OP_POWER:
                return self.power(e, operands[0])
            case z3.Z3_OP_UNINTERPRETED:
                raise Unsupported(f"{e.decl().name()} is an uninterpreted function")
        if kind not in _operators():
            raise Unsupported(f"z3's {e.decl().name()} is no operation of real arithmetic")
        return self.apply(_operators()[kind], *operands)

    def related(self, relation: str, pairs: Iterator[tuple[int, int]]) -> int:
        links = [self.apply(relation, a, b) for a, b in pairs]
        return self.apply("and", *links) if links else self.truth(True)

    def unless(self, base: int, relation: str, term: int) -> int:
        """`term`, of which z3 says nothing where `base` has that relation to zero."""
        return self.apply(UNSPECIFIED, self.apply(relation, base, self.number(0)), term)

    def quotient(self, above: int, below: int, divisor: Fraction | None) -> int:
        quotient = self.apply("divide", above, below)
        return quotient if divisor else self.unless(below, "=", quotient)

    def power(self, e: Expression, base: int) -> int:
        z3 = load_z3()
        exponent = _fraction(z3.simplify(e.arg(1)))
        if exponent is None:
            raise Unsupported(f"the exponent {e.arg(1)} is not a rational number")
        power = self.apply("power", base, self.number(exponent))
        if exponent.denominator == 1 and exponent > 0:
            return power
        if z3.is_int(e.arg(0)):
            raise Unsupported(f"{e} is a power of an Int, and offroot has only real numbers")
        if exponent.denominator == 1:
            return self.unless(base, "=", power)
        return self.unless(base, "<" if exponent > 0 else "<=", power)
