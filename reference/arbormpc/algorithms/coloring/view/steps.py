"""The steps of Theorem 2, made from its journal. The colours are the `solution` of `End`."""

from collections.abc import Mapping

from attrs import frozen

from arbormpc.algorithms.coloring.partition import side
from arbormpc.trace.frozen_dict import FrozenDict
from arbormpc.trace.labels import Labels
from arbormpc.trace.recording import Recording, ViewStep
from arbormpc.trace.steps import Edges, Vertex, Vertices
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.journal import Entry


@frozen(kw_only=True)
class Peel(ViewStep):
    """The vertices with at most two neighbours have been set aside.

    Attributes:
        iteration: The paper's i, from 1.
        layer: W_i, the vertices that were peeled.
        left: The vertices that are left.
    """

    iteration: int
    layer: Vertices
    left: Vertices


@frozen(kw_only=True)
class Split(ViewStep):
    """What peeling left has been split at random.

    Attributes:
        parts: 1 for each vertex of V_1, and 2 for each of V_2.
        edges: The edges that are kept, as they lie within a part.
    """

    parts: Mapping[Vertex, int]
    edges: Edges

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        """A vertex's part is a keyed coin, which no machine needs to store."""
        labels, seed = past.labels, past.subject.seed
        parts = {labels[u]: side(u, seed) + 1 for u, v in all_rows(entry.forest) if u == v}
        past.add(labels.fill(cls, entry.but(edges=entry.forest), parts=FrozenDict(parts)))


@frozen(kw_only=True)
class FindComponents(ViewStep):
    """The components of the two parts are known.

    Attributes:
        roots: For each vertex, the root of its component.
        large: The vertices whose component is too large to be gathered on one machine.
    """

    roots: Mapping[Vertex, Vertex]
    large: Vertices

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        labels, by_number, members = past.labels, _by_number(past), list(all_rows(entry.members))
        roots = FrozenDict({labels[vertex]: by_number[root] for vertex, _, root, _ in members})
        large = frozenset(labels[v] for v, _, _, size in members if size > entry.largest_small)
        past.add(labels.fill(cls, entry, entry.members, roots=roots, large=large))


def _by_number(past: Recording) -> Labels:
    members = all_rows(past.latest["find-components"].entry.members)
    return Labels({number: past.labels[vertex] for vertex, number, _, _ in members})


@frozen(kw_only=True)
class _Numbered(ViewStep):
    """From "find-components" to "find-depths", vertices go by their numbers in the components."""

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        past.add(_by_number(past).fill(cls, entry))


@frozen(kw_only=True)
class ColorSmall(_Numbered):
    """Each small component has been two-coloured on one machine.

    Attributes:
        parities: For each of their vertices, its depth modulo 2.
    """

    parities: Mapping[Vertex, int]


@frozen(kw_only=True)
class FindParents(_Numbered):
    """One batch of rooting trials, or one phase of the deterministic rooting.

    Attributes:
        parents: The parents that it found in the large components.
    """

    parents: Mapping[Vertex, Vertex]


@frozen(kw_only=True)
class Jump(_Numbered):
    """One pointer jump in the large components.

    Attributes:
        iteration: The jumps so far.
        ancestors: AL(v), from v itself upward.
    """

    iteration: int
    ancestors: Mapping[Vertex, tuple[Vertex, ...]]

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        labels = _by_number(past)
        lists = labels.read(entry.lists).items()
        ancestors = FrozenDict({v: tuple(up for _, up in sorted(known)) for v, known in lists})
        past.add(labels.fill(cls, entry, entry.lists, iteration=entry.jumps, ancestors=ancestors))


@frozen(kw_only=True)
class FindDepths(_Numbered):
    """Pointer jumping has ended.

    Attributes:
        depths: The depth of each vertex of a large component.
    """

    depths: Mapping[Vertex, int]


@frozen(kw_only=True)
class Schedule(ViewStep):
    """Adjacent vertices of a layer have different turns, in which they will take a colour.

    Attributes:
        iteration: The layer's i.
        turns: 0, 1 or 2 for each vertex of the layer.
    """

    iteration: int
    turns: Mapping[Vertex, int]

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        """All layers are scheduled at once, but each gets a step of its own."""
        machines, found = past.labels.machines(entry.turns), past.labels.read(entry.turns)
        for layer in sorted({layer for layer, _ in found.values()}):
            turns = FrozenDict({v: turn for v, (own, turn) in found.items() if own == layer})
            at = FrozenDict({vertex: machines[vertex] for vertex in turns})
            past.add(cls(machines=at, iteration=layer, turns=turns))
