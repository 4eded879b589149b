"""The questions. Each releases the GIL while it runs, and Ctrl-C stops it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar, Unpack

from . import _angles, _native, _results, _unspecified, _values
from ._errors import Stopped, refusal_of, typed_errors, warn
from ._formula import Answer, Formula, FormulaLike, as_formula, combined, conditions, read_term
from ._order import scorer
from ._results import End, Proof, Range, Reasoning, Response, Solved, Step
from ._settings import Settings, limit_pairs, pairs
from ._symbols import Expression, Symbols, Variable, is_sympy, listed, name_of
from ._tree import Builder, Tree
from ._values import Point

F = TypeVar("F", bound=Formula)


def _circles(assumption: Formula) -> list[_native.Formula]:
    """An angle lies on the circle, even if only an assumption speaks of it."""
    if not any(map(_angles.split, assumption.free_variables)):
        return []
    return Formula._of(assumption._tree, assumption._symbols)._native.assumptions()


def _solver(settings: Settings, assumptions: Iterable[Formula] = ()) -> _native.Solver:
    order = settings.get("order")
    natives = [own for given in assumptions for own in (given._native, *_circles(given))]
    with typed_errors():
        return _native.Solver(pairs(settings), natives, scorer(order) if callable(order) else None)


def _assumed(settings: Settings) -> list[Formula]:
    given = settings.get("assume")
    several = given if isinstance(given, list | tuple) else [] if given is None else [given]
    formulas = [as_formula(own) for own in several]
    return [*formulas, *(inner for own in formulas for inner in own.assumptions)]


def _require_specified(parts: list[Formula], settings: Settings) -> None:
    """One part may rule out what z3 leaves open in another."""
    if any(part._is_marked for part in parts):
        with typed_errors(lambda *_: parts[0]):
            limits = _native.Solver(limit_pairs(settings), [], None)
            combined("and", parts)._require_specified(limits)


class _Question:
    """A formula with all that it is asked under."""

    def __init__(self, source: FormulaLike, settings: Settings, *variables: Variable) -> None:
        formula = as_formula(source)
        assumptions = [*formula.assumptions, *_assumed(settings)]
        self.symbols = formula._symbols | Symbols.of(variables)
        for assumption in assumptions:
            self.symbols |= assumption._symbols
        free = (name for own in [formula, *assumptions] for name in own.free_variables)
        self.free = tuple(dict.fromkeys(free))
        self.conditions = conditions(self.symbols, self.free)
        _require_specified([formula, *assumptions, *self.conditions], settings)
        self.native = formula._native
        self.solver = _solver(settings, [*assumptions, *self.conditions])
        self.assumptions = [own._native for own in assumptions]

    def adopt(
        self, native: _native.Formula, assumptions: list[_native.Formula], kind: type[F]
    ) -> F:
        """The symbols' own assumptions stay with the symbols."""
        warn(native.notes() if native is not self.native else [])
        own = {str(condition) for condition in self.conditions}
        distinct = {assumption.print("text"): assumption for assumption in assumptions}.values()
        further = (Formula._of(assumption, self.symbols) for assumption in distinct)
        return kind._of(native, self.symbols, (f for f in further if str(f) not in own))

    def partial(self, native: _native.Formula, assumptions: list[_native.Formula]) -> Formula:
        return self.adopt(native, assumptions or self.assumptions, Formula)


def eliminate(formula: FormulaLike, **settings: Unpack[Settings]) -> Answer:
    """An equivalent formula without quantifiers."""
    question = _Question(formula, settings)
    with typed_errors(question.partial):
        native, assumptions, *books = question.solver.answer(question.native)
    answer = question.adopt(native, assumptions, Answer)
    vars(answer).update(zip(("check", "peak_atoms", "work"), books, strict=True))
    return answer


def decide(formula: FormulaLike, **settings: Unpack[Settings]) -> bool:
    """Whether a sentence is true. With free variables: whether some values make it so."""
    question = _Question(formula, settings)
    with typed_errors(question.partial):
        return question.solver.decide(question.native)


def model(formula: FormulaLike, **settings: Unpack[Settings]) -> Point | None:
    """Such values, if there are any: for the free and the outermost existential variables."""
    question = _Question(formula, settings)
    with typed_errors(question.partial):
        found = question.solver.model(question.native)
    symbols = question.symbols
    return None if found is None else _values.point(found, symbols, bool(symbols))


def valid(claim: FormulaLike, **settings: Unpack[Settings]) -> bool:
    """Whether it holds for all values of its free variables that the assumptions allow."""
    with _denying():
        return not decide(~as_formula(claim), **settings)


def counterexample(claim: FormulaLike, **settings: Unpack[Settings]) -> Point | None:
    """Values at which it fails, for the free and the outermost universal variables; or `None`."""
    with _denying():
        return model(~as_formula(claim), **settings)


@contextmanager
def _denying() -> Iterator[None]:
    """What is left of the denial of a claim is turned back into one."""
    try:
        yield
    except Stopped as stopped:
        raise type(stopped)(stopped.message, ~stopped.partial) from None


def solve_for(
    formula: FormulaLike, unknowns: Variable | Iterable[Variable], **settings: Unpack[Settings]
) -> Solved:
    """The answer as cases on the other variables, each with bounds on the unknowns."""
    variables = listed(unknowns)
    question = _Question(formula, settings, *variables)
    names = tuple(map(name_of, variables))
    with typed_errors(question.partial):
        text, cases, plain, decimals = question.solver.solved(question.native, [*names])
    answer = question.adopt(plain, question.assumptions, Formula)
    known = tuple(
        dict.fromkeys([*_angles.underlying([*question.free, *names]), *question.symbols.free])
    )
    own = _results.cases(cases, question.symbols)
    return Solved(own, answer, text, tuple(decimals), names, known)


def range_of(
    term: str | Expression,
    where: FormulaLike = "true",
    over: Variable | Iterable[Variable] = (),
    **settings: Unpack[Settings],
) -> Range:
    """The infimum and the supremum of a term. If only some variables vary, they come by cases."""
    tree, symbols = (term, Symbols()) if isinstance(term, str) else read_term(term)
    variables, given = listed(over), as_formula(where)
    parts = [given, *given.assumptions, *_assumed(settings)]
    symbols |= combined("and", parts)._symbols | Symbols.of(variables)
    nodes = [] if isinstance(tree, str) else tree
    angles = _angles.within(nodes) | _angles.within(combined("and", parts)._tree)
    # Assumptions only narrow the region, and may be about a variable that only the term has. The
    # sign of an angle says nothing of its sine and cosine.
    region = combined(
        "and", [*parts, *conditions(symbols, (x for x in symbols.free if x not in angles))]
    )
    _require_specified([region, _having_value(nodes)] if nodes else [region], settings)
    varying = [
        own
        for x in map(name_of, variables)
        for own in (_angles.coordinates(x) if x in angles else [x])
    ]
    with typed_errors(lambda partial, _: Formula._of(partial, symbols), refusal_of(nodes)):
        native = tree if isinstance(tree, str) else _unspecified.unmarked(tree)
        found = _solver(settings).range(native, region._native, varying)
    text, ends, cases, notes = found
    warn([] if _unspecified.is_marked(nodes) else notes)
    as_sympy = bool(symbols) or is_sympy(term)

    def end(value: _native.Exact, at: _native.Point | None) -> End:
        place = None if at is None else _values.point(at, symbols, as_sympy)
        return End(_values.value(value, as_sympy), place)

    both = ends and tuple(own and end(*own) for own in ends)
    return Range(both or None, _results.cases(cases, symbols), text, as_sympy)


def _having_value(term: Tree) -> Formula:
    built = Builder()
    place = built.graft(term)
    built.apply("=", place, place)
    return Formula._of(built.tree, Symbols())


def steps(formula: FormulaLike, **settings: Unpack[Settings]) -> Iterator[Step]:
    """The elimination as the workbench's `:step` takes it. The limits are for each step."""
    question = _Question(formula, settings)
    native = question.solver.steps(question.native)

    def take() -> Step | None:
        with typed_errors(question.partial):
            step = native.next()
        return step and Step(tuple(step[0]), question.adopt(step[1], step[2], Formula))

    return iter(take, None)


def prove(formula: FormulaLike, **settings: Unpack[Settings]) -> Proof:
    """An answer with a proof for Coq, by the methods that have one."""
    question = _Question(formula, settings)
    with typed_errors(question.partial):
        native, statement, source = question.solver.prove(question.native)
    return Proof(question.adopt(native, question.assumptions, Formula), statement, source)


def reasoning(claim: FormulaLike, **settings: Unpack[Settings]) -> Reasoning:
    """Why an inequality holds for all values, by identities; or a point where it fails."""
    question = _Question(claim, settings)
    with typed_errors(question.partial):
        verdict, text, sides = question.solver.reasoning(question.native)
    return Reasoning(verdict, text, tuple((left, right) for left, right in sides), question.symbols)


def run_smtlib(script: str, **settings: Unpack[Settings]) -> list[Response]:
    """The responses to an SMT-LIB script, such as z3py's `Solver.to_smt2()`."""
    with typed_errors():
        responses = _solver(settings, _assumed(settings)).script(script)
    return [Response(text, tuple(notes)) for text, notes in responses]
