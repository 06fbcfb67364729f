"""A phase's balls, read from the rows of their machines."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from arbormpc.trace.labels import Labels
from arbormpc.trace.reduction_steps import Ball, Message
from arbormpc.trace.steps import Vertex
from arbormpc_invariants.distances import distances
from arbormpc_invariants.events.local import ACCEPTED, GONE, HIGH, JOINED, LEAF
from arbormpc_invariants.events.reduction import BallsCollected

_SIGNALS = {HIGH: "high", LEAF: "leaf", JOINED: "joined", ACCEPTED: "accepted", GONE: "gone"}


class StoredBalls(Mapping[Vertex, Ball]):
    """A ball is put together when it is asked for: all of them could take n^2 words."""

    def __init__(self, event: BallsCollected, radius: int, labels: Labels) -> None:
        self._event, self._radius, self._labels = event, radius, labels
        self._centres = {
            labels[row[0]]: (row[0], machine)
            for machine, centres in event.centres.items()
            for row in centres
        }

    def __getitem__(self, vertex: Vertex) -> Ball:
        event, labels, (centre, machine) = self._event, self._labels, self._centres[vertex]
        tables = event.places, event.links, event.history, event.centres
        places, links, history, _ = stored = [table.get(machine, ()) for table in tables]
        around = defaultdict(list)
        for u, v, _ in links:
            around[u].append(v)
        near = distances(around, [centre], {row[0] for row in places}, self._radius)
        return Ball(
            vertices=labels.vertices(near),
            history=tuple(
                Message(labels[sender], _SIGNALS.get(word, "lot"), first + 1, last + 1)
                for receiver, sender, first, last, word in sorted(history)
                if receiver == centre
            ),
            machine=machine,
            words=sum(len(row) for table in stored for row in table),
        )

    def __contains__(self, vertex: object) -> bool:
        return vertex in self._centres

    def __iter__(self) -> Iterator[Vertex]:
        return iter(self._centres)

    def __len__(self) -> int:
        return len(self._centres)

    def __repr__(self) -> str:
        return f"<{len(self):,} balls of radius {self._radius:,}>"
