"""Why a call gave no answer, and remarks on one that did."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from . import _native
from ._tree import Tree

if TYPE_CHECKING:
    from ._formula import Formula


class Error(Exception):
    """The base of offroot's exceptions."""


class Refused(Error, ValueError):
    """A question, a setting, an assumption or the files of a race were not accepted."""


class ParseError(Refused):
    """The text is not a formula. Lines and columns count from 1."""

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message, line, column)
        self.message, self.line, self.column = message, line, column

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.message}"


class Unsupported(Refused):
    """An expression has no counterpart over the reals, or a formula none in SymPy or z3."""


class Fault(Error):
    """The checker has refuted a step. That is a fault in offroot."""


@dataclass(frozen=True, repr=False)
class Bracket:
    """What a stopped range has proved. Each end is at least the first and at most the second."""

    infimum: tuple[Decimal, Decimal]
    supremum: tuple[Decimal, Decimal]
    _text: str

    def __repr__(self) -> str:
        return self._text or "nothing is proved"


class Stopped(Error):
    """No answer was reached. `partial` is equivalent to the question, with quantifiers left."""

    bracket: Bracket | None = None
    """From `range_of`."""

    def __init__(self, message: str, partial: Formula) -> None:
        super().__init__(message, partial)
        self.message, self.partial = message, partial

    def __str__(self) -> str:
        return self.message


class Stuck(Stopped):
    """No method of the strategy applies, or none that has a proof."""


class Timeout(Stopped):
    """The time limit ran out."""


class OutOfMemory(Stopped):
    """The memory limit was reached."""


class Note(UserWarning):
    """Something was read, or came about, otherwise than one might expect."""


Adopt = Callable[[_native.Formula, list[_native.Formula]], "Formula"]
_STOPS = {"stuck": Stuck, "timeout": Timeout, "memory": OutOfMemory, "stopped": Stopped}


def _bracket(text: str, *ends: list[str]) -> Bracket:
    infimum, supremum = ((Decimal(low), Decimal(high)) for low, high in ends)
    return Bracket(infimum, supremum, text)


def refusal_of(tree: Tree) -> type[Refused]:
    """Only the native part can tell whether π, an angle or `I` stands where it has a meaning."""
    return (
        Unsupported if any(kind in ("pi", "sin", "cos", "complex") for kind, _ in tree) else Refused
    )


@contextmanager
def typed_errors(adopt: Adopt | None = None, refusal: type[Refused] = Refused) -> Iterator[None]:
    """Turns native failures into the classes above. `adopt` makes a partial result a formula."""
    try:
        yield
    except _native.Failure as failure:
        kind, message, *details = failure.args
        # It stays behind as the context, which Dask pickles too.
        failure.args = (kind, message)
        if kind in _STOPS and adopt:
            partial, assumptions, bracket = details
            stopped = _STOPS[kind](message, adopt(partial, assumptions))
            stopped.bracket = bracket and _bracket(*bracket)
            raise stopped from None
        if kind == "parse":
            raise ParseError(message, *details) from None
        raise (Fault if kind == "fault" else refusal)(message) from None


def warn(notes: Iterable[str]) -> None:
    """Points at the first line outside this package."""
    for note in notes:
        level, frame = 1, inspect.currentframe()
        while frame and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(note, Note, stacklevel=level)
