"""A free angle `t` comes back from the native part as two variables, `sin(t)` and `cos(t)`.

Whatever is built from such a formula must have the angle again, or `exists(t, ..)` would miss it.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from itertools import permutations

from . import _native
from ._tree import Builder, Tree

_FUNCTIONS = ("sin", "cos")


def split(name: str) -> tuple[str, str] | None:
    """The function and the angle."""
    found = re.fullmatch(r"(sin|cos)\((.+)\)", name)
    return (found[1], found[2]) if found else None


def underlying(names: Iterable[str]) -> list[str]:
    """With each angle in place of its sine and cosine."""
    return [*dict.fromkeys(parts[1] if (parts := split(name)) else name for name in names)]


def coordinates(angle: str) -> list[str]:
    return [f"{function}({angle})" for function in _FUNCTIONS]


def restored(tree: Tree, names: Container[str]) -> Tree:
    """With a function of an angle for each of these variables that is one."""
    built, places = Builder(), list[int]()
    for kind, payload in tree:
        parts = split(str(payload)) if kind == "variable" and str(payload) in names else None
        if parts:
            places.append(built.apply(parts[0], built.variable(parts[1])))
        elif isinstance(payload, list):
            places.append(built.apply(kind, *(places[i] for i in payload)))
        else:
            places.append(built.graft([(kind, payload)]))
    return built.tree


def within(tree: Tree) -> set[str]:
    """The variables under a sine or a cosine."""
    inside: set[int] = set()
    for place, (kind, payload) in reversed([*enumerate(tree)]):
        if isinstance(payload, list) and (kind in _FUNCTIONS or place in inside):
            inside.update(payload)
    return {str(tree[place][1]) for place in inside if tree[place][0] == "variable"}


def is_circle(formula: _native.Formula) -> bool:
    """Whether it says no more than that a sine and a cosine belong to one angle."""
    names = formula.free_variables()
    if len(names) != 2 or len(underlying(names)) != 1:
        return False
    return any(formula.print("text") == f"{a}^2 + {b}^2 = 1" for a, b in permutations(names))
