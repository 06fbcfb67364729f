"""Memory is given back at the end of a `scoped` program, or earlier by `drop`."""

from collections.abc import Callable, Iterable
from functools import cache, wraps
from types import ModuleType, NoneType
from typing import Any, ParamSpec, TypeVar

import attrs

from arbormpc.model import Rounds

P = ParamSpec("P")
T = TypeVar("T")


class Scopes:
    """The scopes of one graph. A new lease is given to `adopt`, which is the running scope's.

    Outside all scopes, a lease lasts until the run ends.
    """

    def __init__(self) -> None:
        self.adopt: Callable[[Lease], object] = lambda _: None


class Lease:
    """A lease stands for a table or a block of machines that is in use, until `free` is called."""

    def __init__(self, scopes: Scopes, free: Callable[[], object]) -> None:
        self.scopes, self.free, self.ended = scopes, free, False
        scopes.adopt(self)

    def end(self) -> None:
        if not self.ended:
            self.ended = True
            self.free()

    def require(self, what: str) -> None:
        if self.ended:
            raise ValueError(
                f"these {what} were dropped, by `drop` or at the end of a `scoped` program; "
                "such a program keeps only what its result and its arguments hold"
            )


def drop(*things: object) -> None:
    """Give back the memory of `Values`, `Balls` or graphs, or of all those that a thing holds."""
    for lease in _leases(things):
        lease.end()


def scoped(function: Callable[P, Rounds[T]]) -> Callable[P, Rounds[T]]:
    """Mark a program that drops, when it ends, whatever its result and its arguments do not hold.

    That is what the program has made, and what it has replaced in its arguments' fields. A thing
    *holds* its fields, and the entries of its tuples, lists and dicts. One of the arguments must
    hold a graph or a part of one.
    """

    @wraps(function)
    def run(*arguments: P.args, **keywords: P.kwargs) -> Rounds[T]:
        given = _leases((arguments, keywords))
        if not given:
            raise TypeError(f"{function.__name__} is scoped, but got no graph, values or balls")
        scopes, made = given[0].scopes, list[Lease]()
        running, result = function(*arguments, **keywords), None
        try:
            result = yield from _adopting(running, scopes, made.append)
        except Exception:
            _hand_on(scopes, given, made, (arguments, keywords))
            raise
        _hand_on(scopes, given, made, (arguments, keywords, result))
        return result

    return run


def _adopting(running: Rounds[T], scopes: Scopes, adopt: Callable[[Lease], object]) -> Rounds[T]:
    """Run a program, and hand each lease that it makes to `adopt`.

    Programs that run side by side take turns, so the scope is left for every round.
    """
    reports: Any = None
    while True:
        outer, scopes.adopt = scopes.adopt, adopt
        try:
            calls = running.send(reports)
        except StopIteration as stop:
            result: T = stop.value
            return result
        finally:
            scopes.adopt = outer
        reports = yield calls


def _hand_on(scopes: Scopes, given: list[Lease], made: list[Lease], holders: object) -> None:
    held = set(_leases(holders))
    for lease in given + made:
        if lease not in held:
            lease.end()
    for lease in made:
        if not lease.ended:
            scopes.adopt(lease)


def _leases(thing: object) -> list[Lease]:
    leases, seen, waiting = [], set[int](), [thing]
    for part in waiting:
        kind: type = type(part)
        if isinstance(part, Lease):
            leases.append(part)
        elif (parts_of := _parts_of(kind)) and id(part) not in seen:
            seen.add(id(part))
            waiting += parts_of(part)
    return list(dict.fromkeys(leases))


@cache
def _parts_of(kind: type) -> Callable[[Any], Iterable[object]] | None:
    """Find the function that lists the parts of a thing of this type, or None if it has no lease.

    The cluster and the site lead to all that a run has, and are not searched.
    """
    plain = issubclass(kind, int | float | str | range | type | NoneType | ModuleType | Scopes)
    if plain or kind.__module__.startswith(("arbormpc.model.", "arbormpc.graph.site")):
        return None
    if issubclass(kind, tuple | list | set | frozenset):
        return iter
    if issubclass(kind, dict):
        return lambda thing: thing.values()
    if attrs.has(kind):
        names = [field.name for field in attrs.fields(kind)]
        return lambda thing: [getattr(thing, name, None) for name in names]
    return lambda thing: getattr(thing, "__dict__", {}).values()
