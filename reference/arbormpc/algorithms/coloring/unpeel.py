"""Section 3.1.1: colour the layers from the last to the first, each turn by turn.

A peeled vertex has at most two neighbours that are coloured before it, so 0, 1 or 2 is free.
"""

from arbormpc.algorithms.coloring.schedule import TURNS, Turn, least_free
from arbormpc.graph import Values, drop, scoped
from arbormpc.graph.arcs import Layers
from arbormpc.model import Rounds, Row


def unpeel(layers: Layers, turns: Values, last: int, colors: Values) -> Rounds[None]:
    """Colour the layers from the `last` down to 1, and add their rows to `colors`.

    Their vertices must have been told the colours of their neighbours that are in `colors` already.
    """
    for index in range(last, 0, -1):
        yield from color_layer(layers, turns, index, colors)


@scoped
def color_layer(layers: Layers, turns: Values, index: int, colors: Values) -> Rounds[None]:
    """Colour one layer in three turns, and tell the earlier layers its colours."""
    layer = turns.where(lambda vertex, index: vertex.layer == index, index)
    turns -= layer
    colored = Values(turns.site)
    for turn in range(TURNS):
        acting = layer.where(lambda vertex, turn: vertex.turn == turn, turn)
        fresh = acting.map(_choose_color, layers.down.heard, layers.within.heard)
        colored |= fresh
        drop(acting)
        if turn < TURNS - 1:
            yield from layers.within.tell(fresh)
        drop(fresh)
    layers.within.forget()
    yield from layers.down.tell(colored)
    colors |= colored


def _choose_color(vertex: Turn, later: list[Row], beside: list[Row]) -> Row:
    return vertex.id, least_free([color for _, color in later + beside])
