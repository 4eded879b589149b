"""The keyword arguments that every question takes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypedDict

from ._formula import FormulaLike
from ._order import Order
from ._symbols import Variable, name_of


class Settings(TypedDict, total=False):
    """As the flags of the command line. There is one thread and no limit, unless these say more."""

    assume: FormulaLike | Sequence[FormulaLike]
    """Conditions on the free variables that the answer may rely on."""
    strategy: str
    order: str | Sequence[Variable] | Order
    """A name, `by EXPR, ...`, a list of variables, or a function: the lowest score goes first."""
    simplify: str
    timeout: float | None
    """In seconds."""
    memory: float | str | None
    """Of the whole process: megabytes, or a size such as `2G`."""
    jobs: int
    generic: bool
    check: bool
    techniques: Mapping[str, bool]
    """Such as `{"shorten": False}`."""


def spelt(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return "none" if value is None else str(value)


def order_text(order: str | Iterable[Variable]) -> str:
    if isinstance(order, str):
        return order
    names = map(name_of, order)
    return " ".join(f"'{name}'," if '"' in name else f'"{name}",' for name in names)


def limit_pairs(settings: Settings) -> list[tuple[str, str]]:
    """Those that also hold for a question which the user has not asked."""
    return [pair for pair in pairs(settings) if pair[0] in ("timeout", "memory", "jobs")]


def pairs(settings: Settings) -> list[tuple[str, str]]:
    """All but `assume`, and an order that is a function."""
    if unknown := settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    own = ("assume", "order", "techniques")
    plain = {name: value for name, value in settings.items() if name not in own}
    order = settings.get("order")
    if order is not None and not callable(order):
        plain["order"] = order_text(order)
    return [
        (name, spelt(value)) for name, value in {**plain, **settings.get("techniques", {})}.items()
    ]
