"""The closing remark: the colour classes join an independent set one after another."""

from arbormpc.graph import Graph, Values, drop, scoped
from arbormpc.model import Rounds, Row


@scoped
def sweep_color_classes(graph: Graph, colors: Values) -> Rounds[Values]:
    """A vertex joins when its colour is called, unless a neighbour has joined before."""
    chosen = graph.nobody()
    for color in range(3):
        joining = colors.where(_has_color, color).ids()
        chosen |= joining
        colors -= joining
        covered = yield from graph.neighbours(joining)
        colors -= covered
        drop(joining, covered)
    return chosen | colors.ids()


def _has_color(row: Row, color: int) -> bool:
    _, own = row
    return own == color
