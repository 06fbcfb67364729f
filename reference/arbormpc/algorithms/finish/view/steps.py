"""The steps of the finisher. Its *items* are vertices, or for a matching pairs of them."""

from collections.abc import Mapping

from attrs import frozen

from arbormpc.trace.frozen_dict import FrozenDict
from arbormpc.trace.past import Past
from arbormpc.trace.steps import Edges, Item, Step, Vertex, Vertices
from arbormpc_invariants.journal import Entry

__all__ = ["Classify", "Gather", "Play", "Sparsify", "Switch"]


@frozen(kw_only=True)
class Switch(Step):
    """The finisher takes over. Luby's has no further step before `End`.

    Attributes:
        finisher: "ghaffari-uitto" or "luby".
        degrees: The vertices that are left, with their degrees.
        chosen: The items that the degree reduction has chosen.
    """

    finisher: str
    degrees: Mapping[Vertex, int]
    chosen: frozenset[Item]


@frozen(kw_only=True)
class Classify(Step):
    """The finisher turns to its next degree class. Without classes, one holds all the items.

    Attributes:
        degree_class: The step of the finisher, from 1.
        items: The items of the class.
        waiting: The other items that are left.
    """

    degree_class: int
    items: frozenset[Item]
    waiting: frozenset[Item]


@frozen(kw_only=True)
class Sparsify(Step):
    """A phase of the finisher has set its sparse graph aside.

    Attributes:
        degree_class: The step of the finisher, from 1.
        phase: The phase within that step, from 1.
        items: The items of the sparse graph.
        edges: The edges of the input that it keeps.
    """

    degree_class: int
    phase: int
    items: frozenset[Item]
    edges: Edges


@frozen(kw_only=True)
class Play(Step):
    """A phase of the finisher has been played.

    Attributes:
        degree_class: The step of the finisher, from 1.
        phase: The phase within that step, from 1.
        in_balls: Whether it was played in balls, and not round by round.
        stalled: The items that only halved their desires in it.
        desires: The undecided items, each with its probability of marking itself.
        chosen: The items that joined the solution since the `Play` or `Classify` before.
    """

    degree_class: int
    phase: int
    in_balls: bool
    stalled: frozenset[Item]
    desires: Mapping[Item, float]
    chosen: frozenset[Item]


@frozen(kw_only=True)
class Gather(Step):
    """Each component that is left lies on one machine, which finishes it.

    Attributes:
        components: The vertices of each.
    """

    components: frozenset[Vertices]


def _switch(entry: Entry, past: Past) -> None:
    past.record(Switch, entry, "remaining", degrees=past.labels.read(entry.remaining))


def _classify(entry: Entry, past: Past) -> None:
    waiting = past.labels.read(entry.rest) - past.labels.read(entry.items)
    past.record(Classify, entry, "rest", degree_class=len(past.of(Classify)) + 1, waiting=waiting)


def _this_class(past: Past) -> tuple[int, list[Play]]:
    """Give the number of the current degree class, and the phases that it has played."""
    number = len(past.of(Classify))
    return number, [step for step in past.of(Play) if step.degree_class == number]


def _sparsify(entry: Entry, past: Past) -> None:
    (number, played), items = _this_class(past), past.labels.read(entry.members)
    past.record(Sparsify, entry, "members", degree_class=number, phase=len(played) + 1, items=items)


def _play(entry: Entry, past: Past) -> None:
    (number, played), halvings = _this_class(past), past.labels.read(entry.items)
    past.record(
        Play,
        entry,
        "items",
        degree_class=number,
        phase=len(played) + 1,
        in_balls=entry.compressed,
        desires=FrozenDict({item: 0.5**times for item, times in halvings.items()}),
        chosen=past.labels.read(entry.joined).difference(*(step.chosen for step in played)),
    )


def _gather(entry: Entry, past: Past) -> None:
    labels, led = past.labels, entry.components
    machines = FrozenDict({labels[v]: at for at, rows in led.items() for _, v in rows})
    past.add(Gather(machines=machines, components=frozenset(labels.read(led).values())))


RECORDS = {
    "switch": _switch,
    "classify": _classify,
    "sparsify": _sparsify,
    "play": _play,
    "gather": _gather,
}
