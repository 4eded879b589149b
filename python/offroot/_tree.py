"""Trees as the native part takes them: a list of nodes that ends with the root."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

Tree = list[tuple[str, str | bool | list[int]]]

UNSPECIFIED = "unspecified"
"""Takes a condition and a term, whose value z3 leaves open there. The native part never sees it."""


def integer(digits: str) -> int:
    """Unlike `int`, for any number of digits."""
    return int(Decimal(digits))


class Builder:
    """Each method gives the place of the node that it has added last."""

    def __init__(self) -> None:
        self.tree: Tree = []

    def _add(self, kind: str, payload: str | bool | list[int]) -> int:
        self.tree.append((kind, payload))
        return len(self.tree) - 1

    def apply(self, operator: str, *operands: int) -> int:
        return self._add(operator, list(operands))

    def variable(self, name: str) -> int:
        return self._add("variable", name)

    def truth(self, value: bool) -> int:
        return self._add("truth", value)

    def decimal(self, digits: str) -> int:
        return self._add("number", digits)

    def number(self, value: int | Fraction) -> int:
        above = self.decimal(str(Decimal(value.numerator)))
        if value.denominator == 1:
            return above
        return self.apply("divide", above, self.number(value.denominator))

    def root(self, coefficients: list[int], index: int) -> int:
        """Real root number `index`, from 1. The coefficients are numbers, the highest first."""
        x, polynomial = self.variable("x"), self.number(0)
        for coefficient in coefficients:
            polynomial = self.apply("add", self.apply("multiply", polynomial, x), coefficient)
        return self.apply("root", x, polynomial, self.number(index))

    def graft(self, tree: Tree) -> int:
        shift = len(self.tree)
        for kind, payload in tree:
            self._add(kind, [i + shift for i in payload] if isinstance(payload, list) else payload)
        return len(self.tree) - 1
