"""Quantifier elimination over the reals, for text and for expressions of SymPy or z3py.

>>> import offroot
>>> offroot.eliminate("forall x. x^2 + b*x + c > 0")
Answer('b^2 < 4*c')
"""

from ._errors import (
    Bracket,
    Error,
    Fault,
    Note,
    OutOfMemory,
    ParseError,
    Refused,
    Stopped,
    Stuck,
    Timeout,
    Unsupported,
)
from ._formula import Answer, Formula, exists, forall, iff, implies, parse
from ._native import VERSION as __version__
from ._order import FEATURES, Candidate
from ._questions import (
    counterexample,
    decide,
    eliminate,
    model,
    prove,
    range_of,
    reasoning,
    run_smtlib,
    solve_for,
    steps,
    valid,
)
from ._race import Results, race
from ._results import Case, End, Interval, Proof, Range, Reasoning, Response, Solved, Step
from ._settings import Settings
from ._values import Number, Term

__all__ = [
    "FEATURES",
    "Answer",
    "Bracket",
    "Candidate",
    "Case",
    "End",
    "Error",
    "Fault",
    "Formula",
    "Interval",
    "Note",
    "Number",
    "OutOfMemory",
    "ParseError",
    "Proof",
    "Range",
    "Reasoning",
    "Refused",
    "Response",
    "Results",
    "Settings",
    "Solved",
    "Step",
    "Stopped",
    "Stuck",
    "Term",
    "Timeout",
    "Unsupported",
    "__version__",
    "counterexample",
    "decide",
    "eliminate",
    "exists",
    "forall",
    "iff",
    "implies",
    "model",
    "parse",
    "prove",
    "race",
    "range_of",
    "reasoning",
    "run_smtlib",
    "solve_for",
    "steps",
    "valid",
]
