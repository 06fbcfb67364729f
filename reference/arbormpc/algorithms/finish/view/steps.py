"""The steps of the finisher. Its *items* are vertices, or for a matching pairs of them."""

from collections.abc import Mapping
from typing import Any

from attrs import frozen

from arbormpc.trace.frozen_dict import FrozenDict
from arbormpc.trace.recording import Recording, ViewStep
from arbormpc.trace.steps import Edges, Item, Vertex, Vertices
from arbormpc_invariants.journal import Entry


@frozen(kw_only=True)
class Switch(ViewStep):
    """The finisher takes over. Luby's has no further step before `End`.

    Attributes:
        finisher: "ghaffari-uitto" or "luby".
        degrees: The vertices that are left, with their degrees.
        chosen: The items that the degree reduction has chosen.
    """

    finisher: str
    degrees: Mapping[Vertex, int]
    chosen: frozenset[Item]

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        past.add(past.labels.fill(cls, entry.but(degrees=entry.remaining), entry.remaining))


@frozen(kw_only=True)
class Classify(ViewStep):
    """The finisher turns to its next degree class. Without classes, one holds all the items.

    Attributes:
        degree_class: The step of the finisher, from 1.
        items: The items of the class.
        waiting: The other items that are left.
    """

    degree_class: int
    items: frozenset[Item]
    waiting: frozenset[Item]

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        labels, number = past.labels, len(past.of(cls)) + 1
        waiting = labels.read(entry.rest) - labels.read(entry.items)
        past.add(labels.fill(cls, entry, entry.rest, degree_class=number, waiting=waiting))


@frozen(kw_only=True)
class Sparsify(ViewStep):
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

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        renamed = entry.but(items=entry.members)
        past.add(past.labels.fill(cls, renamed, entry.members, **_this_phase(past)))


@frozen(kw_only=True)
class Play(ViewStep):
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

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        labels, earlier = past.labels, (step.chosen for step in past.of(cls))
        derived = _this_phase(past) | {
            "in_balls": entry.compressed,
            "desires": FrozenDict({v: 0.5**times for v, times in labels.read(entry.items).items()}),
            "chosen": labels.read(entry.joined).difference(*earlier),
        }
        past.add(labels.fill(cls, entry, entry.items, **derived))


@frozen(kw_only=True)
class Gather(ViewStep):
    """Each component that is left lies on one machine, which finishes it.

    Attributes:
        components: The vertices of each.
    """

    components: frozenset[Vertices]

    @classmethod
    def record(cls, entry: Entry, past: Recording) -> None:
        labels, led = past.labels, entry.components
        machines = FrozenDict({labels[v]: at for at, rows in led.items() for _, v in rows})
        past.add(cls(machines=machines, components=frozenset(labels.read(led).values())))


def _this_phase(past: Recording) -> dict[str, Any]:
    """Count the degree classes so far, and the phases that the last of them has begun."""
    number = len(past.of(Classify))
    played = sum(step.degree_class == number for step in past.of(Play))
    return {"degree_class": number, "phase": played + 1}
