"""Section 3.1.1: remove the vertices with at most two neighbours, N times."""

from arbormpc.algorithms.coloring.constants import ColoringConstants
from arbormpc.graph import Graph, Values, Vertex, drop
from arbormpc.model import Rounds, together
from arbormpc.task import Task


def peel(graph: Graph, task: Task) -> Rounds[tuple[Values, int, int]]:
    """Return rows (vertex, i) for the layers W_i, the last i, and the number of vertices left."""
    iterations = task.part(ColoringConstants).iterations(task.vertices)
    peeled, layers, left = graph.nobody(), 0, task.vertices
    while left and layers < iterations:
        layers += 1
        layer = graph.vertices.map(_joins_layer, layers)
        staying = graph.vertices - layer
        (left,) = yield from together(graph.count(staying), graph.remove(layer))
        graph.step("peel", iteration=layers, layer=(layer, "item"), left=(graph.vertices, "item"))
        peeled |= layer
        drop(layer, staying)
    graph.cluster.reach("coloring.unpeeled-vertex", left)
    return peeled, layers, left


def _joins_layer(vertex: Vertex, layer: int) -> tuple[int, int] | None:
    return (vertex.id, layer) if vertex.degree <= 2 else None
