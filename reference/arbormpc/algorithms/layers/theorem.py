"""Theorem 1 of Grunau et al., with a call for each step of its proof in Appendix B.

O(log log n) layers are peeled and *frozen*. They leave a *core* of n / polylog n vertices, so that
its strict decomposition takes O(n) words. The core is coloured first, and then the frozen layers.
"""

from arbormpc.algorithms.coloring.mis import sweep_color_classes
from arbormpc.algorithms.coloring.peel import peel
from arbormpc.algorithms.coloring.schedule import schedule
from arbormpc.algorithms.coloring.unpeel import unpeel
from arbormpc.algorithms.layers.color import follow, link_to_parents
from arbormpc.algorithms.layers.constants import LayersConstants
from arbormpc.algorithms.layers.decompose import decompose
from arbormpc.algorithms.layers.matching import match_by_colors
from arbormpc.graph import Graph, Values, drop, scoped
from arbormpc.model import Rounds
from arbormpc.task import Task

STAGES = ("peeling", "exponentiation", "sets", "rake and compress", "schedule", "pointer jumping")


@scoped
def solve(forest: Graph, task: Task) -> Rounds[Values]:
    """Return the colours, or an independent set or a matching (Theorems 16 and 17)."""
    cluster = forest.cluster
    for stage in STAGES:
        with cluster.stage(stage):
            pass  # So an idle stage shows, with 0 rounds.
    cluster.reach("layers.iteration", 0)
    if not task.vertices:
        return forest.nobody()
    layer_of, colors = yield from three_color(forest, task)
    forest.step("colors", color=colors)
    if task.problem == "mis":
        with cluster.stage("color classes"):
            return (yield from sweep_color_classes(forest, colors))
    if task.problem == "matching":
        with cluster.stage("proposals"):
            return (yield from match_by_colors(forest, layer_of, colors, task.vertices))
    return colors


@scoped
def three_color(forest: Graph, task: Task) -> Rounds[tuple[Values, Values]]:
    """Return rows (vertex, layer) and rows (vertex, colour). Only a matching keeps the first."""
    cluster, core, colors = forest.cluster, forest.copy(), forest.nobody()
    drop(forest.vertices)
    with cluster.stage("peeling"):
        layer_of, frozen, left = yield from peel(core, task)
    reach = task.part(LayersConstants).reach(task.vertices)
    unlayered = core.copy()
    drop(core.edges)
    strict = yield from decompose(unlayered, left, reach, frozen)
    layer_of |= strict
    drop(strict, unlayered)
    with cluster.stage("schedule"):
        layers = yield from forest.in_layers(layer_of)
        if task.problem != "matching":
            drop(layer_of)
        if task.problem == "coloring":
            drop(forest.edges)
        turns = yield from schedule(layers, task.vertices)
        drop(layers.vertices)
    if left:
        with cluster.stage("pointer jumping"):
            links = yield from link_to_parents(core, layers, turns)
            if not frozen:
                drop(layers)
            found = yield from follow(core, links)
    with cluster.stage("unpeeling"):
        if left:
            colors = yield from core.values_of(found)
            drop(core)
        if left and frozen:
            yield from layers.down.tell(colors)
        yield from unpeel(layers, turns, frozen, colors)
    return layer_of, colors
