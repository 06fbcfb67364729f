"""Theorem 2 (section 3 of the paper), with a call for each of its steps."""

from collections.abc import Callable

from arbormpc.algorithms.coloring.assign import Components, color_small, identify_components
from arbormpc.algorithms.coloring.depth import depth_parities
from arbormpc.algorithms.coloring.mis import sweep_color_classes
from arbormpc.algorithms.coloring.partition import partition, side
from arbormpc.algorithms.coloring.peel import peel
from arbormpc.algorithms.coloring.schedule import schedule
from arbormpc.algorithms.coloring.unpeel import unpeel
from arbormpc.graph import Graph, Values, drop, scoped
from arbormpc.graph.site import Demand
from arbormpc.model import Rounds
from arbormpc.primitives.relation import Relation
from arbormpc.task import Task

Rooting = Callable[[Components, Relation, Task], Rounds[Relation]]
"""A rooting takes the large components' edges, and returns rows (number, parent)."""

LEAST_MEMORY = 192
"""The least S. Every row has O(1) words, in lists and trials too, so it is enough at any n."""
DEMAND = Demand(words=14, scans=1, scan_share=4)
"""Of all steps, Cole and Vishkin's schedule stores the most words for a vertex, so it sets this.

The peeling stores fewer, which leaves it room to count and to remove vertices in the same rounds.
"""

STAGES = ("layout", "peeling", "components", "small components", "rooting", "pointer jumping")
SITUATIONS = ("small-component", "large-component", "parent-found")
RETRIES = ("extra-batch", "trials-given-up", "later-rooting-phase")


@scoped
def four_color(forest: Graph, task: Task, root: Rooting) -> Rounds[Values]:
    """Return rows (vertex, colour).

    The forest is used up, except that its edges are kept if an independent set is to follow.
    """
    cluster, core = forest.cluster, forest.copy()
    spare_edges = forest.edges if task.problem == "coloring" else forest.nobody()
    drop(forest.vertices)
    with cluster.stage("peeling"):
        peeled, last, left = yield from peel(core, task)
        if not last:
            drop(spare_edges)
    colors = (yield from color_core(core, task, root)) if left else forest.nobody()
    drop(core)
    if last:
        with cluster.stage("schedule"):
            layers = yield from forest.in_layers(peeled)
            drop(peeled, spare_edges)
            turns = yield from schedule(layers, task.vertices)
            drop(layers.vertices)
        with cluster.stage("unpeeling"):
            if left:
                yield from layers.down.tell(colors)
            yield from unpeel(layers, turns, last, colors)
            drop(layers)
    return colors


def color_core(core: Graph, task: Task, root: Rooting) -> Rounds[Values]:
    """Colour what the peeling has left: V_1 with 0 and 1, and V_2 with 2 and 3."""
    cluster = core.cluster
    with cluster.stage("components"):
        sides = yield from partition(core, task.seed)
        drop(core.edges)
        components = yield from identify_components(sides, task)
    with cluster.stage("small components"):
        parities = yield from color_small(components)
        if not components.large:
            components.edges.drop()
    if components.large:
        with cluster.stage("rooting"):
            edges = yield from components.large_edges()
            components.edges.drop()
            core.step("rooting-started", edges=(edges, "edge"))
            parents = yield from root(components, edges, task)
            cluster.reach("coloring.parent-found", edges.size)
        with cluster.stage("pointer jumping"):
            parities = yield from parities.dealt((yield from depth_parities(parents)))
    with cluster.stage("unpeeling"):
        named = yield from parities.join(components.members.select("number vertex"))
        return (yield from core.values_of(named.map("vertex color", _color, task.seed)))


def _color(vertex: int, parity: int, seed: int) -> tuple[int, int]:
    return vertex, 2 * side(vertex, seed) + parity


def solve(forest: Graph, task: Task, root: Rooting) -> Rounds[None]:
    """Output the colours or, as in the closing remark, an independent set in O(1) rounds more."""
    cluster = forest.cluster
    for stage in (*STAGES, "schedule", "unpeeling"):
        with cluster.stage(stage):
            pass  # So an idle stage shows, with 0 rounds.
    for situation in SITUATIONS + RETRIES:
        cluster.reach(f"coloring.{situation}", 0)
    solution = yield from four_color(forest, task, root)
    if task.problem == "mis":
        with cluster.stage("color classes"):
            solution = yield from sweep_color_classes(forest, solution)
    forest.output(solution)
