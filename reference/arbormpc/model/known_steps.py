"""Steps whose verdict is known. The check of purity tries itself on them before it judges a run.

The check reads bytecode and looks into classes, and both change from one Python to the next.
"""

import math
from collections.abc import Callable
from enum import IntEnum
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from attrs import frozen

from arbormpc.model.machine import Machine
from arbormpc.model.rounds import Step
from arbormpc_invariants.events import Row

T = TypeVar("T")


class _Side(IntEnum):
    LEFT = 1


class _Edge(NamedTuple):
    tail: int
    head: int = 0


@frozen
class _Rule(Generic[T]):
    table: str

    def scale(self) -> int:
        return math.isqrt(len(self.table))


@frozen
class _Honest(_Rule[int]):
    """An honest step, which uses the kinds of class and of function that real steps do."""

    side: _Side

    @cached_property
    def offset(self) -> int:
        return super().scale() + self.side

    def step(self, machine: Machine) -> None:
        def moved(row: Row) -> _Edge:
            return _Edge(row[0] + self.offset)

        machine.put(f"{self.table}/moved", (moved(row) for row in machine.rows(self.table)))


_shared: list[int] = []
_calls = 0


class _Tally:
    total = 0


def _reads_a_list(machine: Machine) -> None:
    machine.put("t", ((len(_shared),) for _ in machine.rows("t")))


def _assigns_to_a_global(machine: Machine) -> None:
    global _calls
    _calls += 1


def _assigns_to_a_class(machine: Machine) -> None:
    _Tally.total = machine.id


def _counts_in_a_class(machine: Machine) -> None:
    _Tally.total += 1


def _imports_a_clock(machine: Machine) -> None:
    import time

    machine.report((time.time_ns(),))


def _counter() -> Callable[[], None]:
    total = 0

    def advance() -> None:
        nonlocal total
        total += 1

    return advance


_advance = _counter()


def _counts_in_a_closure(machine: Machine) -> None:
    _advance()


HONEST: Step = _Honest("t", _Side.LEFT).step
CHEATS: tuple[Step, ...] = (
    _reads_a_list,
    _assigns_to_a_global,
    _assigns_to_a_class,
    _counts_in_a_class,
    _imports_a_clock,
    _counts_in_a_closure,
)
