"""Algorithm 1: a strict H-decomposition, by generalized rake and compress.

In an H-decomposition a vertex has at most two neighbours in its own and higher layers. A *pivot*
has no higher neighbour. In a *strict* one, every other vertex has exactly one, and in its own layer
at most one neighbour, which is a pivot.
"""

from arbormpc.algorithms.layers.constants import Reach
from arbormpc.algorithms.layers.subtrees import layer_subtrees
from arbormpc.graph import Graph, Values, drop, scoped
from arbormpc.model import Rounds, Row


@scoped
def decompose(forest: Graph, left: int, reach: Reach, base: int) -> Rounds[Values]:
    """Layer the `left` vertices of the forest, which is used up. Return rows (vertex, layer).

    The layers lie above `base`. Grunau et al. stop after ceil(10/delta) iterations, but by Lemma 7
    those may leave some vertices, so we go on until none is left.
    """
    layers, offset, iteration = forest.nobody(), left.bit_length() + 1, 0
    while left:
        iteration += 1
        forest.cluster.reach("layers.iteration")
        forest.step("unlayered", iteration=iteration)
        layers |= yield from rake_subtrees(forest, reach, iteration * offset)
        with forest.cluster.stage("rake and compress"):
            layers |= yield from compress_and_rake(forest, (iteration + 1) * offset)
            (left,) = yield from forest.count(forest.vertices)
        forest.step("iteration", iteration=iteration, layer=layers)
    return layers.map(_lifted, base)


@scoped
def rake_subtrees(forest: Graph, reach: Reach, base: int) -> Rounds[Values]:
    """Line 6: the small subtrees take the layers above `base`."""
    layers = yield from layer_subtrees(forest, reach)
    forest.step("subtrees", layer=layers)
    with forest.cluster.stage("rake and compress"):
        yield from forest.remove(layers)
    return layers.map(_lifted, base)


@scoped
def compress_and_rake(forest: Graph, layer: int) -> Rounds[Values]:
    """Lines 7 to 9: the inner vertices of paths leave, and then those of degree 0 or 1."""
    branching = forest.vertices.where(lambda vertex: vertex.degree > 2)
    beside = yield from forest.neighbours(branching)
    pivots = (forest.vertices - branching) - beside
    drop(branching, beside)
    yield from forest.remove(pivots)
    leaves = forest.vertices.where(lambda vertex: vertex.degree <= 1)
    yield from forest.remove(leaves)
    return (pivots | leaves).map(lambda vertex, layer: (vertex.id, layer), layer)


def _lifted(row: Row, base: int) -> Row:
    vertex, layer = row
    return vertex, base + layer
