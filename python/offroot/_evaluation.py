"""A solved answer at given values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from . import _angles
from ._errors import Refused
from ._formula import Formula, combined, conditions, quantified, read_term
from ._questions import decide, eliminate, solve_for
from ._results import Solved
from ._symbols import Symbols, Variable, is_sympy, is_z3, load_sympy, load_z3, name_of
from ._tree import Builder
from ._values import Number


def at(solved: Solved, values: Mapping[Variable, object]) -> Solved:
    """Solves again, since cases that differ in general may be one at these values."""
    answer, names = solved.formula, [*map(name_of, values)]
    for name in names:
        if name not in solved._variables:
            raise Refused(f"{name} is not a free variable of the question")
    symbols = answer._symbols | Symbols.of(values)
    angles = _angles.within(combined("and", [answer, *answer.assumptions])._tree)
    equations = [_equation(name_of(x), value, angles) for x, value in values.items()]

    def there(parts: list[Formula]) -> Formula:
        whole = combined("and", ["true", *equations, *parts])
        return quantified("exists", names, Formula._of(whole._tree, symbols))

    own: list[Formula] = []
    others: list[Formula] = []
    for given in (*answer._premises, *conditions(symbols, solved._variables)):
        is_own = not set(solved._unknowns).isdisjoint(given.free_variables)
        (own if is_own else others).append(given)
    if not decide(assumed := there(others)):
        raise Refused(f"the answer holds only where {' and '.join(map(str, others))}")
    unknowns = [name for name in solved._unknowns if name not in names]
    question = combined("and", [there([answer, *own]), *map(_mention, unknowns)])
    found = solve_for(question, unknowns, assume=eliminate(assumed))
    return replace(found, _variables=tuple(x for x in solved._variables if x not in names))


def _mention(name: str) -> Formula:
    """An unknown stays one, though the answer may say nothing of it."""
    built = Builder()
    built.apply("=", built.variable(name), built.variable(name))
    return Formula._of(built.tree, Symbols())


def _equation(name: str, value: object, angles: set[str]) -> Formula:
    built = Builder()
    if (truth := _truth(value)) is not None:
        built.apply("iff", built.variable(name), built.truth(truth))
        return Formula._of(built.tree, Symbols())
    tree, symbols = (value._tree, Symbols()) if isinstance(value, Number) else read_term(value)
    if symbols.free:
        raise Refused(f"the value of {name} must be a number, not {value}")
    sides = built.variable(name), built.graft(tree)
    if name in angles or ("pi", []) in tree:
        same = [built.apply("=", *(built.apply(f, side) for side in sides)) for f in ("sin", "cos")]
        built.apply("and", *same)
    else:
        built.apply("=", *sides)
    return Formula._of(built.tree, Symbols())


def _truth(value: object) -> bool | None:
    if is_z3(value) and load_z3().is_bool(value):
        return bool(value)
    if is_sympy(value) and (value is load_sympy().true or value is load_sympy().false):
        return bool(value)
    return value if isinstance(value, bool) else None
