"""z3 leaves `x/0`, `0**0` and roots of negative numbers unspecified, and here an atom is false.

The two agree where the rest of the formula settles its truth, as in `Implies(y > 0, x/y > 0)`.
Kleene's three-valued logic tells where it may not, and a question is asked only if that is nowhere.
"""

from __future__ import annotations

from ._tree import UNSPECIFIED, Builder, Tree

WHY = (
    "this may depend on a quotient by zero, 0**0 or a root of a negative number, which z3 leaves "
    "unspecified; rule that out, as in Implies(y != 0, x/y > 1), within the quantifier of y"
)


def is_marked(tree: Tree) -> bool:
    return any(kind == UNSPECIFIED for kind, _ in tree)


def unmarked(tree: Tree) -> Tree:
    """With the terms alone."""
    return [
        ("add", payload[1:])
        if kind == UNSPECIFIED and isinstance(payload, list)
        else (kind, payload)
        for kind, payload in tree
    ]


def doubt(tree: Tree) -> Tree:
    """A formula that holds wherever an unspecified value may matter to the root of `tree`."""
    built = _Doubts()
    root = built.graft(unmarked(tree))
    for place, (kind, payload) in enumerate(tree):
        if isinstance(payload, list) and (
            kind == UNSPECIFIED or any(i in built.of for i in payload)
        ):
            built.of[place] = built.node(kind, _flattened(tree, kind, payload))
    built.apply("or", built.at(root))
    return built.tree


def _flattened(tree: Tree, kind: str, operands: list[int]) -> list[int]:
    """A junction repeats the doubts of its operands, which would double along a chain of `&`."""
    if kind not in ("and", "or"):
        return operands
    flat, pending, seen = [], [*operands], set()
    while pending:
        own, payload = tree[place := pending.pop()]
        if place in seen:
            continue
        seen.add(place)
        if own == kind and isinstance(payload, list):
            pending += payload
        else:
            flat.append(place)
    return flat


class _Doubts(Builder):
    def __init__(self) -> None:
        super().__init__()
        self.of: dict[int, int] = {}

    def at(self, place: int) -> int:
        return self.of[place] if place in self.of else self.truth(False)

    def node(self, kind: str, operands: list[int]) -> int:
        if kind in ("exists", "forall"):
            return self.apply("exists", *operands[:-1], self.at(operands[-1]))
        if kind in ("and", "or", "implies"):
            return self.junction(kind, operands)
        if kind == "ite":
            test, yes, no = operands
            return self.apply(
                "or", self.at(test), self.apply(kind, test, self.at(yes), self.at(no))
            )
        inherited = [self.of[i] for i in operands if i in self.of]
        return self.apply("or", *inherited, *(operands[:1] if kind == UNSPECIFIED else []))

    def junction(self, kind: str, operands: list[int]) -> int:
        """One operand is in doubt, and no other one settles the matter."""
        doubts = [self.of[i] for i in operands if i in self.of]
        parts = [self.apply("or", *doubts)]
        for position, i in enumerate(operands):
            is_needed = kind == "and" or (kind == "implies" and position == 0)
            neutral = i if is_needed else self.apply("not", i)
            if i not in self.of:
                parts.append(neutral)
            elif len(doubts) > 1:
                parts.append(self.apply("or", self.of[i], neutral))
        return self.apply("and", *parts)
