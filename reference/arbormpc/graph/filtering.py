"""The steps of `Graph.where_edges`. Both ends of an edge ask the same question, and so agree."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from arbormpc.graph.mail import WEIGHTS
from arbormpc.graph.numbers import Numbers
from arbormpc.graph.values import Bound, Column
from arbormpc.model import Machine


class Edge(NamedTuple):
    """An edge between `u` and a greater `v`. Its `weight` is 1, unless weights were given."""

    u: int
    v: int
    weight: int


def show_rows(machine: Machine, keep: Bound, stem: str) -> None:
    """Each vertex sends its rows of the arguments to the machines of its neighbours."""
    for place, column in enumerate(keep.arguments):
        if isinstance(column, Column):
            own = {row[0]: row for row in column.rows(machine)}
            due = {(there, own[v]) for v, _, there in keep.rows(machine) if v in own}
            machine.scatter(f"{stem}{place}", due)


def keep_edges(machine: Machine, keep: Bound, kept: str) -> None:
    """A vertex gets a row in `kept` for each edge that it keeps."""
    rows, weights = keep.rows(machine), {row[:2]: row[2] for row in machine.rows(WEIGHTS)}
    asked = [Edge(min(v, u), max(v, u), weights.get((v, u), 1)) for v, u, _ in rows]
    arguments = [
        _at_the_ends(machine, given, f"{kept}{place}", asked)
        for place, given in enumerate(keep.arguments)
    ]
    verdicts = zip(rows, map(keep.function, asked, *arguments), strict=True)
    machine.put(keep.column.name, [row for row, stays in verdicts if stays])
    machine.put(kept, [row[:1] for row in keep.rows(machine)])


def _at_the_ends(machine: Machine, given: object, shown: str, edges: list[Edge]) -> Iterable[Any]:
    """What an argument stands for at each of the edges."""
    if not isinstance(given, Column):
        return [given] * len(edges)
    rows = *machine.take(shown), *given.rows(machine)
    known = {row[0]: row[1] if isinstance(given, Numbers) else row for row in rows}
    return [(known.get(edge.u), known.get(edge.v)) for edge in edges]
