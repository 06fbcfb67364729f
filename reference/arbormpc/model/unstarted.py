"""A program does nothing until it is started, so one that never is counts as an error."""

import sys
from collections.abc import Callable, Generator
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar
from weakref import ref

from arbormpc.model.machine import ModelViolation

P = ParamSpec("P")
Y = TypeVar("Y")
R = TypeVar("R")
T = TypeVar("T")


class Unstarted:
    """The programs that were made for one cluster and wait to be started."""

    def __init__(self) -> None:
        self._waiting: dict[object, tuple[ref[Any], str, str]] = {}

    def watch(self, made: Generator[Y, R, T], name: str, where: str) -> Generator[Y, R, T]:
        ticket = object()

        def started() -> Generator[Y, R, T]:
            self._waiting.pop(ticket, None)
            return (yield from made)

        watched = started()
        self._waiting[ticket] = ref(watched), name, where
        return watched

    def require_none(self, *, dropped_only: bool) -> None:
        """Refuse a program that was never started.

        With `dropped_only`, one that somebody still holds is spared, as it may yet be started.
        """
        for ticket, (held, name, where) in self._waiting.items():
            if not dropped_only or held() is None:
                del self._waiting[ticket]
                detail = f"made at {where}, but never started by `yield from` or `cluster.run`"
                raise ModelViolation("model.rounds", name, None, detail)


IN_RUN: ContextVar[Unstarted | None] = ContextVar("unstarted", default=None)
"""The unstarted programs of the run that is under way."""


def program(function: Callable[P, Generator[Y, R, T]]) -> Callable[P, Generator[Y, R, T]]:
    """Mark a generator function, so that a call without `yield from` stops the run.

    Outside a run this holds if the cluster is the first argument.
    """

    @wraps(function)
    def make(*arguments: P.args, **keywords: P.kwargs) -> Generator[Y, R, T]:
        made = function(*arguments, **keywords)
        first = arguments[0] if arguments else keywords.get("cluster")
        if not (unstarted := IN_RUN.get() or getattr(first, "_unstarted", None)):
            return made
        caller = sys._getframe(1)
        where = f"{caller.f_code.co_filename}, line {caller.f_lineno}"
        return unstarted.watch(made, function.__name__, where)

    return make


def unmarked(function: Any) -> Any:
    """Find the function that `program` has wrapped. Any other function is returned as it is."""
    marked = function.__globals__ is globals()
    return getattr(function, "__wrapped__", function) if marked else function
