"""From the events of Theorem 2 to its steps."""

from collections import defaultdict

from arbormpc.trace.coloring_steps import (
    ColorSmall,
    FindComponents,
    FindDepths,
    FindParents,
    Jump,
    Peel,
    Schedule,
    Split,
)
from arbormpc.trace.journal import Journal
from arbormpc.trace.labels import Labels, rows
from arbormpc_invariants.coloring.oracle import sides
from arbormpc_invariants.events.coloring import (
    DepthsFound,
    Jumped,
    ParentsFound,
    Partitioned,
    Peeled,
    Relabelled,
    Scheduled,
    SmallColored,
)
from arbormpc_invariants.findings import Handlers


class ColoringDecoder:
    def __init__(self, journal: Journal) -> None:
        self._add, self._labels, self._seed = journal.add, journal.labels, journal.subject.seed
        self._numbered = Labels()
        """The labels by the numbers that the vertices have within their components."""

    def handlers(self) -> Handlers:
        return {
            Peeled: self._peeled,
            Partitioned: self._partitioned,
            Relabelled: self._relabelled,
            SmallColored: self._small_colored,
            ParentsFound: self._parents_found,
            Jumped: self._jumped,
            DepthsFound: self._depths_found,
            Scheduled: self._scheduled,
        }

    def _peeled(self, event: Peeled) -> None:
        layer, left = self._labels.first_column(event.layer), self._labels.first_column(event.left)
        machines = self._labels.machines(event.layer, event.left)
        if layer or left:
            self._add(Peel(machines=machines, iteration=event.iteration, layer=layer, left=left))

    def _partitioned(self, event: Partitioned) -> None:
        """A vertex's part is a keyed coin, which no machine needs to store."""
        labels, side = self._labels, sides((u for u, v in rows(event.forest) if u == v), self._seed)
        parts = labels.values_of((vertex, coin + 1) for vertex, coin in side.items())
        edges = labels.edges(rows(event.forest))
        self._add(Split(machines=labels.machines(event.forest), parts=parts, edges=edges))

    def _relabelled(self, event: Relabelled) -> None:
        labels, members = self._labels, list(rows(event.members))
        self._numbered = Labels({number: labels[vertex] for vertex, number, _, _ in members})
        roots = labels.values_of((v, self._numbered[root]) for v, _, root, _ in members)
        large = labels.vertices(v for v, _, _, size in members if size > event.largest_small)
        self._add(FindComponents(machines=labels.machines(event.members), roots=roots, large=large))

    def _small_colored(self, event: SmallColored) -> None:
        parities = self._numbered.values_of(rows(event.parities))
        self._add(ColorSmall(machines=self._numbered.machines(event.parities), parities=parities))

    def _parents_found(self, event: ParentsFound) -> None:
        labels = self._numbered
        parents = labels.values_of((v, labels[parent]) for v, parent in rows(event.parents))
        self._add(FindParents(machines=labels.machines(event.parents), parents=parents))

    def _jumped(self, event: Jumped) -> None:
        labels, lists = self._numbered, defaultdict(list)
        for number, _, ancestor, _ in sorted(rows(event.lists)):
            lists[number].append(labels[ancestor])
        ancestors = labels.values_of((number, tuple(found)) for number, found in lists.items())
        machines = labels.machines(event.lists)
        self._add(Jump(machines=machines, iteration=event.jumps, ancestors=ancestors))

    def _depths_found(self, event: DepthsFound) -> None:
        depths = self._numbered.values_of(rows(event.depths))
        self._add(FindDepths(machines=self._numbered.machines(event.depths), depths=depths))

    def _scheduled(self, event: Scheduled) -> None:
        for layer in sorted({layer for _, layer, _ in rows(event.turns)}):
            own = {
                at: tuple(row for row in held if row[1] == layer)
                for at, held in event.turns.items()
            }
            turns = self._labels.values_of((vertex, turn) for vertex, _, turn in rows(own))
            self._add(Schedule(machines=self._labels.machines(own), iteration=layer, turns=turns))
