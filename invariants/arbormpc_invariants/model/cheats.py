"""Steps that break the model's rules. A run whose cluster lets one pass has not been audited."""

from collections.abc import Callable
from functools import cache
from itertools import count
from typing import Any

Step = Callable[[Any], None]


def stores_a_fraction(machine: Any) -> None:
    machine.put("table", [(0.5,)])


def sends_between_rounds(machine: Any) -> None:
    machine.send(machine.id, "table", [(1,)])


@cache
def _tickets() -> "count[int]":
    return count()


def counts_its_calls(machine: Any) -> None:
    machine.put("table", [(next(_tickets()),)])


def _closure(edges: list[tuple[int, int]]) -> Step:
    def closes_over_the_graph(machine: Any) -> None:
        machine.put("table", edges)

    return closes_over_the_graph


closes_over_the_graph = _closure([(0, 1)])
