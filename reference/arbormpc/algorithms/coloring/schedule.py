"""Section 3.1.1: three turns for every layer at once, by Cole and Vishkin's algorithm.

A layer is a set of paths and has no orientation. So each edge points to its higher end, and a
vertex's first and second such edge make two rooted forests. A *shade* is a pair of colours, one for
each forest: both fall to 6 values, then to 3, and the 9 pairs to 3 turns.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from attrs import define

from arbormpc.graph import Values, drop, scoped
from arbormpc.graph.arcs import Arcs, Layers
from arbormpc.graph.journal import step
from arbormpc.model import Rounds, Row

TURNS = 3


class Shade(NamedTuple):
    id: int
    first: int
    second: int


class Turn(NamedTuple):
    id: int
    layer: int
    turn: int


@scoped
def schedule(layers: Layers, colors: int) -> Rounds[Values]:
    """Give each peeled vertex a `Turn`, in log* n + O(1) rounds.

    The ids serve as the first colours, so `colors` is n.
    """
    paths, ids = layers.within, layers.within.speakers.ids()
    shades = Shades(paths, ids.map(_shade_by_id), ids.map(_shade_by_id))
    drop(ids)
    while colors > 6:
        colors = 2 * (colors - 1).bit_length()
        yield from shades.recolor(lambda own: True, _shorten)
    for color in reversed(range(TURNS, colors)):
        yield from shades.recolor(_has_color, _drop_color, color)
    for pair in product((2, 1), range(TURNS)):
        yield from shades.recolor(_has_pair, _drop_pair, pair)
    paths.forget()
    turns = layers.vertices.map(_turn, shades.current)
    step(turns.site.cluster, "schedule", turns=(turns, "vertex -> number number"))
    return turns


@define
class Shades:
    """The `current` shades on the `paths`, and those that the neighbours have yet to be told."""

    paths: Arcs
    current: Values
    changed: Values

    @scoped
    def recolor(
        self, acts: Callable[..., bool], rule: Callable[..., Shade | None], *public: object
    ) -> Rounds[None]:
        """One round. The rule gives a vertex that acts its new shade, or None to keep the old."""
        yield from self.paths.tell(self.changed, words=2)
        drop(self.changed)
        self.changed = self.current.where(acts, *public).map(rule, self.paths.heard, *public)
        self.current |= self.changed


def _shade_by_id(row: Row) -> Shade:
    (vertex,) = row
    return Shade(vertex, vertex, vertex)


def _shorten(own: Shade, around: list[Row]) -> Shade | None:
    """One step of Cole and Vishkin in both forests, which takes c colours to about 2 log c.

    A root acts as if it had a parent whose colour differs from its own in the lowest bit.
    """
    vertex, first, second = own
    parents = [(a, b) for other, a, b in sorted(around) if other > vertex]
    (above_first, _), (_, above_second), *_ = parents + [(first ^ 1, second ^ 1)] * 2
    new = Shade(vertex, _differing_bit(first, above_first), _differing_bit(second, above_second))
    return None if new == own else new


def _differing_bit(color: int, parents_color: int) -> int:
    """The place of the lowest bit in which the two differ, and the vertex's own bit there."""
    differing = color ^ parents_color
    place = (differing & -differing).bit_length() - 1
    return 2 * place + (color >> place & 1)


def _has_color(own: Shade, color: int) -> bool:
    return color in (own.first, own.second)


def _drop_color(own: Shade, around: list[Row], color: int) -> Shade:
    """Replace a colour by the least free one. With two neighbours at most, that is below 3."""
    first = least_free([a for _, a, _ in around]) if own.first == color else own.first
    second = least_free([b for _, _, b in around]) if own.second == color else own.second
    return Shade(own.id, first, second)


def _has_pair(own: Shade, pair: Row) -> bool:
    return (own.first, own.second) == pair


def _drop_pair(own: Shade, around: list[Row], _: Row) -> Shade:
    """Replace a pair of colours by the least free one of the pairs (0, turn), which stay."""
    return Shade(own.id, 0, least_free([b for _, a, b in around if a == 0]))


def _turn(peeled: Row, shade: Shade | None) -> Turn:
    """A vertex with no neighbour in its layer has no shade."""
    vertex, layer = peeled
    return Turn(vertex, layer, shade.second if shade else 0)


def least_free(taken: list[int]) -> int:
    return 0 if 0 not in taken else 1 if 1 not in taken else 2
