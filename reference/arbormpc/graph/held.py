"""The graph that one machine holds in its balls. A program runs on it without a round.

Its operations are the very steps that a `Graph` runs. Their tables are the working variables of
one step of the real machine.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from itertools import count, permutations
from typing import Any, TypeVar, cast

from arbormpc.graph.neighbourly import Neighbourly
from arbormpc.graph.numbers import to_words
from arbormpc.graph.site import Site
from arbormpc.graph.values import Values
from arbormpc.graph.view import LINKS, MEMBERS, Block, View, ends
from arbormpc.model import Machine, Rounds, Row
from arbormpc_invariants.events.graph import NO_SLOT

T = TypeVar("T")


class _Alone(Machine):
    """This stands in for a cluster of one machine, and for that machine. Mail arrives at once."""

    def __init__(self) -> None:
        super().__init__(0)
        self._names = count()

    def name(self, stem: str) -> str:
        return f"{stem}{next(self._names)}"

    def compute(self, _: range, step: Callable[..., None], *given: object, **__: object) -> None:
        step(self, *given)

    def erase(self, _: range, table: str) -> None:
        self.take(table)

    def scatter(self, table: str, addressed: Iterable[tuple[int, Row]]) -> None:
        self.add(table, sorted([row for _, row in addressed]))

    def send_each(self, receivers: Iterable[int], table: str, rows: Iterable[Row]) -> None:
        self.add(table, sorted(rows))

    def run(self, program: Rounds[T]) -> T:
        reports: Any = None
        while True:
            try:
                calls = program.send(reports)
            except StopIteration as stop:
                return cast("T", stop.value)
            for call in calls:
                call.step(self, *call.parameters)
            reports = [None] * len(calls)


class Held(Neighbourly):
    """A held graph has a row for each vertex or edge in the balls of a `View`."""

    def __init__(self, view: View, guarded: bool) -> None:
        self.machine, self._guarded = _Alone(), guarded
        site = Site(cast("Any", self.machine), range(1), 0, 0)
        super().__init__(Values(site), Values(site), span=1)
        rows = {abs(row[3]): (abs(row[3]), *row[4:]) for row in view.machine.rows(MEMBERS)}
        inner = [link for link in view.machine.rows(LINKS) if link[2] != NO_SLOT]
        links = _edges_beside(rows) if view.block.of_edges else inner
        self.machine.put(self.vertices.column.name, rows.values())
        self.machine.put(self.edges.column.name, links)

    def count(self, *sets: Values) -> Rounds[Row]:
        if self._guarded:
            raise ValueError(
                "inside balls, a count would depend on which balls share a machine; "
                "take a fixed number of steps there, and count before or after `solve`"
            )
        yield from ()
        return tuple(len(values.column.ids(self.machine)) for values in sets)


def solve(
    machine: Machine,
    block: Block,
    local: Callable[..., Rounds[Values]],
    arguments: tuple[Any, ...],
    guarded: bool,
    answers: str,
) -> None:
    """Run the program of `Balls.solve` on one machine, and send the results of its centres.

    Only those are right, since any other vertex may lack a part of its neighbourhood.
    """
    view, members = View(machine, block), machine.rows(MEMBERS)
    graph, centres = Held(view, guarded), set(view.centres)
    result = graph.machine.run(local(graph, graph.vertices.copy(), *arguments))
    if guarded and result.hops > block.radius and not all(map(view.is_whole, centres)):
        raise ValueError(
            f"the result looks {result.hops} hops far, but the balls have radius {block.radius}; "
            f"write `yield from balls.grow({result.hops})` before `solve`"
        )
    found = {row[0]: to_words(row[1]) for row in result.column.rows(graph.machine)}
    own = [(home, key) for v, _, home, key, *_ in members if v in centres and abs(key) in found]
    machine.scatter(answers, [(home, (key, *found[abs(key)])) for home, key in own])


def _edges_beside(edges: Collection[int]) -> list[Row]:
    """Link each two edges that share an end, as the line graph does."""
    at = defaultdict(list)
    for edge in edges:
        for end in ends(edge):
            at[end].append(edge)
    return sorted((*pair, 0) for touching in at.values() for pair in permutations(touching, 2))
