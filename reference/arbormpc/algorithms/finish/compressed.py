"""Compression: a phase of R iterations is played in balls, which take O(log R) doublings.

This is section 3.3 of Ghaffari and Uitto. The balls are those of the *sparse graph*, which has only
the *relevant* items: those that do not stall, and could be sampled or marked. Any other item is
silent throughout the phase, or it stalls, and then all its samples are known in advance.

An item's *report* is one number. It holds the item's samples of all the phase's iterations, and a
mark if the item has joined. Reports add up like the counts of a single iteration.
"""

from collections.abc import Callable

from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.desires import Desires
from arbormpc.algorithms.finish.item import Item, halved
from arbormpc.algorithms.finish.packing import Packing
from arbormpc.graph import Balls, Graph, Values, drop, scoped
from arbormpc.graph.neighbourly import Neighbourly
from arbormpc.graph.numbers import from_words, to_words
from arbormpc.model import Rounds, Row
from arbormpc.model.rounds import both


@scoped
def compress(
    graph: Graph, state: Desires, phase: Phase, literal: bool, budget: int
) -> Rounds[None]:
    """Play a phase that has begun. If the balls do not fit, the state is unchanged.

    The `literal` radius is the text's R. It is too small, and serves to show what then goes wrong.
    """
    whole = phase.coins.packing.times(phase.length)
    balls, from_stalled = yield from _sparsify(graph, state, phase, whole, budget)
    # Who is covered in the last iteration is settled outside the balls, which saves a hop.
    yield from balls.grow(phase.length if literal else phase.hops * phase.length - 1)
    reports = yield from balls.run(_simulate, phase, whole, words=whole.words, guarded=not literal)
    drop(balls)
    from_relevant = yield from graph.combine(reports, _report, merge=whole.add, words=whole.words)
    state.join(reports.map(_if_joined, whole))
    state.items.update(_catch_up, from_relevant, from_stalled, state.stalled, phase, whole)


@scoped
def _sparsify(
    graph: Graph, state: Desires, phase: Phase, whole: Packing, budget: int
) -> Rounds[tuple[Balls, Values]]:
    """Start the sparse graph's balls, and add up the reports of each item's stalled neighbours.

    A relevant item takes that sum and its desire into its ball, as its *label*.
    """
    relevant = state.items.where(phase.is_relevant, state.stalled)
    stalled_report = state.stalled, _stalled_report, phase, whole
    sparse, from_stalled = yield from both(
        graph.induced(relevant), graph.combine(*stalled_report, merge=whole.add, words=whole.words)
    )
    sparse.step("sparsify", members=(relevant, "item"), edges=sparse.edges)
    relevant.update(_label, from_stalled, whole)
    return (yield from sparse.balls(relevant, budget)), from_stalled


def _stalled_report(item: Item, phase: Phase, whole: Packing) -> int | None:
    """A stalled item's report is known ahead: it halves its desire whatever it hears."""
    report = 0
    for iteration in range(phase.length):
        report += whole.placed(phase.coins.sample(item, iteration) or 0, iteration)
        item = halved(item)
    return report or None


def _label(item: Item, from_stalled: int | None, whole: Packing) -> Row:
    return *item, *to_words(_capped(from_stalled, whole))


def _simulate(graph: Neighbourly, labels: Values, phase: Phase, whole: Packing) -> Rounds[Values]:
    """Play the phase on a machine that holds balls, in no round, and find the items' reports."""
    state = _InBalls(graph, labels)
    reports = labels.map(lambda label: (label[0], 0))
    for iteration in range(phase.length):
        reports.update(_with_samples, state.items, phase, whole, iteration, among=[state.items])
        yield from phase.iterate(state, iteration)
    reports.update(_with_mark, whole, among=[state.joined])
    return reports


class _InBalls(Desires):
    """The items in one machine's balls.

    The stalled items are not among them, so their samples are added from the labels.
    """

    def __init__(self, graph: Neighbourly, labels: Values) -> None:
        super().__init__(graph, labels.map(lambda label: label[:2]))
        self.from_stalled = labels.map(_if_beside_stalled)

    def count_samples(
        self, packing: Packing, draw: Callable[..., int | None], iteration: int, *more: object
    ) -> Rounds[Values]:
        counts = yield from super().count_samples(packing, draw, iteration, *more)
        counts |= self.from_stalled.map(_plus_stalled, counts, packing, iteration)
        return counts


def _if_beside_stalled(label: Row) -> Row | None:
    from_stalled = from_words(label[2:])
    return (label[0], from_stalled) if from_stalled else None


def _plus_stalled(row: Row, counts: int | None, packing: Packing, iteration: int) -> Row:
    name, from_stalled = row
    return name, (counts or 0) + packing.taken(from_stalled, iteration)


def _with_samples(row: Row, item: Item, phase: Phase, whole: Packing, iteration: int) -> Row:
    name, report = row
    return name, report + whole.placed(phase.coins.sample(item, iteration) or 0, iteration)


def _with_mark(row: Row, whole: Packing) -> Row:
    name, report = row
    return name, report + whole.pack(sampled=0, marked=True)


def _report(row: Row) -> int | None:
    _, report = row
    return report or None


def _if_joined(row: Row, whole: Packing) -> Row | None:
    name, report = row
    return (name,) if whole.has_mark(report) else None


def _catch_up(
    item: Item,
    from_relevant: int | None,
    from_stalled: int | None,
    stalled: object,
    phase: Phase,
    whole: Packing,
) -> Item | None:
    """An item leaves if a neighbour has joined. Otherwise it takes step 3 of every iteration."""
    counts = _capped(from_relevant, whole) + _capped(from_stalled, whole)
    if whole.has_mark(counts):
        return None
    for iteration in range(phase.length):
        item = phase.adjusted(item, whole.taken(counts, iteration), stalled)
    return item


def _capped(counts: int | None, whole: Packing) -> int:
    """Adding 0 cuts each counter to below half its range, which leaves room for one more sum."""
    return whole.add(counts, 0) if counts else 0
