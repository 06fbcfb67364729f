"""Theorem 17: a maximal matching from the layers and the colours, in O(1) rounds.

Each edge points to its end with the greater *rank*, which is the pair (layer, id) as one number. So
a vertex has at most two *targets*, and they are its two neighbours of the greatest ranks.
"""

from itertools import product
from typing import NamedTuple

from arbormpc.graph import Graph, Values, drop, scoped
from arbormpc.model import Rounds, Row
from arbormpc.primitives.groups import NONE

_WORD = 1 << 62
"""Two ranks travel as one number in this base. No rank is 0."""


class Suitor(NamedTuple):
    """An unmatched vertex. Its target of the greater id is the `first`. A missing one is NONE."""

    id: int
    color: int
    first: int
    second: int


@scoped
def match_by_colors(forest: Graph, layers: Values, colors: Values, n: int) -> Rounds[Values]:
    """Return the matched pairs, the smaller end first. The layers and colours are used up."""
    around = yield from forest.combine(layers, _rank, n, merge=_two_greatest, words=2)
    single = layers.map(_suitor, colors, around, n)
    drop(layers, colors, around)
    matching = forest.nobody()
    for color, attempt in product(range(3), range(2)):
        couples = yield from propose(forest, single, color, attempt)
        matching |= couples
        drop(couples)
    return matching


def _rank(layered: Row, n: int) -> int:
    vertex, layer = layered
    return layer * n + vertex


def _two_greatest(some: int, others: int) -> int:
    *_, second, first = sorted([*divmod(some, _WORD), *divmod(others, _WORD)])
    return second * _WORD + first


def _suitor(layered: Row, colored: Row, around: int | None, n: int) -> Suitor:
    own = _rank(layered, n)
    targets = [rank % n if rank > own else NONE for rank in divmod(around or 0, _WORD)]
    return Suitor(*colored, *sorted(targets, reverse=True))


@scoped
def propose(forest: Graph, single: Values, color: int, attempt: int) -> Rounds[Values]:
    """The `single` vertices of a colour propose, and a single target accepts the greatest."""
    asking = single.map(_proposal, color, attempt)
    greatest = yield from forest.tell(asking, _own_id_to_the_other, merge=max)
    accepting = greatest & single
    accepted = yield from forest.tell(accepting, _own_id_to_the_other, merge=max)
    couples = accepting | accepted
    forest.step("proposals", target=(asking, "vertex -> vertex"), matched=(couples, "edge"))
    single -= couples
    return couples.where(lambda pair: pair[0] < pair[1])


def _proposal(vertex: Suitor, color: int, attempt: int) -> Row | None:
    target = vertex.second if attempt else vertex.first
    return (vertex.id, target) if vertex.color == color and target != NONE else None


def _own_id_to_the_other(pair: Row) -> tuple[int, int]:
    vertex, other = pair
    return other, vertex
