"""`offroot race`, on this machine or on a Dask cluster.

Only the caller writes the result file, a row when its trial's future is done. A trial travels with
its problem's text and changes nothing, so one that is lost with its worker is simply run again.
"""

from __future__ import annotations

import json
import os
import sys
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from . import _native
from ._errors import Error, typed_errors, warn
from ._settings import spelt

FilePath: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = FilePath | Iterable[FilePath]
Names: TypeAlias = str | Iterable[str]

# Trials in flight. Each holds a copy of its problem.
_WINDOW = 512
# Dask gives up on a task that several dying workers had, but seldom was the task to blame.
_ATTEMPTS = 5
# Seconds between two looks of a worker at whether its trial is still wanted.
_POLL = 0.05
_CLOSING = ("closing", "closed", "failed")


class Client(Protocol):
    """As `dask.distributed.Client`."""

    def get_executor(self, **options: Any) -> Executor: ...

    def run(self, function: Callable[..., Any], *args: Any, **options: Any) -> Any: ...


@dataclass(frozen=True, repr=False)
class Results:
    rows: list[dict[str, Any]]
    """With the fields of a result file, earlier rows included. `pandas.DataFrame` takes them."""
    report: str
    plot: str
    """As SVG."""
    contradictions: int

    def __repr__(self) -> str:
        return self.report


def race(
    inputs: Paths = (),
    *,
    decide: Paths = (),
    eliminate: Paths = (),
    order: Names = (),
    strategy: Names = (),
    peer: Names = (),
    negated: bool = False,
    best: bool = False,
    output: FilePath | None = None,
    timeout: float | None = None,
    memory: float | str | None = None,
    settings: Mapping[str, str | bool] | None = None,
    jobs: int | None = None,
    client: Client | None = None,
) -> Results:
    """The arguments are those of `offroot race`, with `settings` for `--set`.

    Without a Dask `client`, `jobs` trials run at once here. With one, each thread of a worker runs
    one. Workers need the same offroot and any peers, but not the files.
    """
    limits = {"timeout": timeout, "memory": memory}
    shared = {name: value for name, value in limits.items() if value is not None}
    plan = {
        "inputs": _paths(inputs),
        "decide": _paths(decide),
        "eliminate": _paths(eliminate),
        "settings": [
            *(("order", name) for name in _names(order)),
            *(("strategy", name) for name in _names(strategy)),
            *((name, spelt(value)) for name, value in {**shared, **(settings or {})}.items()),
        ],
        "peers": _names(peer),
        "negated": negated,
        "best": best,
        "output": output,
    }
    with typed_errors(), closing(_native.Race(plan)) as native, ExitStack() as stack:
        warn(native.notes())
        _dispatch(native, _on_cluster(client, stack) if client else _here(jobs, stack))
        rows, report, plot, contradictions = native.summary()
    return Results([json.loads(row) for row in rows], report, plot, contradictions)


def _paths(given: Paths) -> list[FilePath]:
    return [given] if isinstance(given, str | os.PathLike) else list(given)


def _names(given: Names) -> list[str]:
    names = [given] if isinstance(given, str) else [*given] if isinstance(given, Iterable) else None
    if names is None or not all(isinstance(name, str) for name in names):
        raise TypeError("each trial has a process of its own, so give orders as text: 'by ...'")
    return names


def _run(ticket: bytes, stop: _native.Flag) -> str:
    worker = [sys.executable, "-E", "-S", str(Path(__file__).with_name("_worker.py"))]
    with typed_errors():
        return _native.run_ticket(ticket, worker, stop)


Submit: TypeAlias = Callable[[bytes], "Future[str]"]


# In a worker: the races whose callers have given up.
_ABANDONED: set[str] = set()


def _abandon(race: str) -> None:
    _ABANDONED.add(race)


def _run_in_worker(ticket: bytes, race: str) -> str:
    """A terminal's Ctrl-C also closes local workers, perhaps before they are told of it."""
    worker, stop = _dask_worker(), _native.Flag()
    with ThreadPoolExecutor(1) as executor:
        trial = executor.submit(_run, ticket, stop)
        while race not in _ABANDONED and not (worker and worker.status.name in _CLOSING):
            if wait([trial], _POLL).done:
                return trial.result()
        stop.set()
    # No error of offroot's own, so a race that goes on runs the trial again.
    raise InterruptedError("the trial was ended with its race or its worker")


def _dask_worker() -> Any:
    with suppress(KeyError, ValueError):
        return sys.modules["distributed"].get_worker()


def _on_cluster(client: Client, stack: ExitStack) -> Submit:
    """Dask cannot cancel a task that has started, so each worker is told to end its trials."""
    executor, race = client.get_executor(pure=False), uuid.uuid4().hex

    def stop(failure: object, *_: object) -> None:
        # A cluster that is out of reach must not hide why the race has ended.
        with suppress(Exception):
            if failure:
                client.run(_abandon, race, on_error="ignore")

    stack.push(stop)
    return lambda ticket: executor.submit(_run_in_worker, ticket, race)


def _here(jobs: int | None, stack: ExitStack) -> Submit:
    """Trials lead their own process groups, out of reach of Ctrl-C, so the flag must end them."""
    executor, stop = stack.enter_context(ThreadPoolExecutor(jobs or os.cpu_count())), _native.Flag()
    stack.callback(stop.set)
    return lambda ticket: executor.submit(_run, ticket, stop)


def _dispatch(native: _native.Race, submit: Submit) -> None:
    waiting = deque((index, 1) for index in range(native.tickets()))
    running: dict[Future[str], tuple[int, int]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < _WINDOW:
                index, attempt = waiting.popleft()
                running[submit(native.ticket(index))] = index, attempt
            # With a timeout, since on Windows Ctrl-C does not end a wait.
            for future in wait(running, 1, FIRST_COMPLETED).done:
                index, attempt = running.pop(future)
                if attempt < _ATTEMPTS and _is_lost(future):
                    waiting.append((index, attempt + 1))
                else:
                    native.record(future.result())
    finally:
        for future in running:
            future.cancel()


def _is_lost(future: Future[str]) -> bool:
    """An error of offroot's own, such as a missing peer, would only come again."""
    return future.cancelled() or not isinstance(future.exception(), Error | None)
