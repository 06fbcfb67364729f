"""Wrong versions of the Ghaffari-Uitto finisher, each caught by the invariant that guards it."""

import networkx as nx
import pytest
from tests.planted.planting import assert_caught, bug, plant
from tests.running import family, run

from arbormpc.algorithms.finish import compressed, gathering, ghaffari_uitto, schedule
from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.item import doubled
from arbormpc.graph import balls, line_graph, steps
from arbormpc_invariants import coins

LONG_PHASES = {"phase_factor": 1, "finish_budget": 100}
ROUND_BY_ROUND = {"compress": False}
AT_ONCE = {"shattering_factor": 0, "finish_budget": 10**4}


def alone(problem, graph, profile="stress", **options):
    return lambda: run(problem, graph, algorithm="ghaffari-uitto", profile=profile, **options)


def scattered_path(vertices):
    """Neighbours have distant numbers, so their balls lie on different machines."""
    return nx.path_graph([v * 37 % vertices for v in range(vertices)])


SCENES = {
    "mis": alone("mis", family("forest-union", 150)),
    "matching": alone("matching", family("random-tree", 150)),
    "grid": alone("mis", family("grid", 200), constants={"stall_factor": 2}, local_memory=8000),
    "path": alone("mis", scattered_path(200), constants=LONG_PHASES, local_memory=2500),
    "no balls": alone("mis", family("forest-union", 100), constants=ROUND_BY_ROUND),
    "star": alone("mis", nx.star_graph(300)),
    "long path": alone("mis", nx.path_graph(40), constants=AT_ONCE, local_memory=8000),
    "classes": alone("mis", family("preferential-tree", 60), "paper"),
    "classes of edges": alone("matching", family("preferential-tree", 40), "paper"),
    "star in classes": alone("mis", nx.star_graph(30), "paper"),
    "small grid": alone("mis", family("grid", 16), "paper"),
    "clique": alone("matching", nx.star_graph(80), "paper", constants=ROUND_BY_ROUND),
    "short path": alone("mis", nx.path_graph(2), "paper", constants=ROUND_BY_ROUND),
    "no budget": alone("mis", scattered_path(200), "practical", constants={"finish_budget": 0}),
}


BUGS = [
    bug(
        "one sampled neighbour halves the desire",
        "finish.equals-oracle",
        "no balls",
        Phase.adjusted,
        ">= 2",
        ">= 1",
    ),
    bug(
        "a gathered component skips a phase's coins",
        "finish.equals-oracle",
        "matching",
        gathering.finish_components,
        "_play_to_the_end, phase",
        "_play_to_the_end, phase.next()",
    ),
    bug(
        "balls are one hop short",
        "finish.compressed-phase",
        "path",
        compressed.compress,
        "grow(radius)",
        "grow(radius - 1)",
    ),
    bug(
        "the balls do not hear the stalled",
        "finish.compressed-phase",
        "mis",
        compressed._label,
        "_capped(from_stalled, whole)",
        "0",
    ),
    bug(
        "an edge counts its own sample",
        "finish.equals-oracle",
        "matching",
        line_graph._cross,
        " - said.get(edge, 0)",
        " - said.get(edge, 0) * (sums.hubs.merge is add)",
    ),
    bug(
        "the relevant are found as if desires never grew",
        "finish.sparsified-graph",
        "mis",
        Phase.is_relevant,
        "item = doubled(item)",
        "pass",
    ),
    bug(
        "a silent neighbour's edge is kept",
        "finish.sparsified-graph",
        "grid",
        steps.keep_greeted,
        " if edge[1] in members",
        "",
    ),
    bug(
        "nobody stalls",
        "finish.sparsified-degree",
        "star",
        Phase._stalls_by_sum,
        "(desires or 0) > WHOLE_DESIRE << self.stall",
        "False",
    ),
    bug(
        "each centre finishes its component",
        "finish.components",
        "matching",
        balls._lead_components,
        "[(centre, vertex) for vertex in component]",
        "[(other, vertex) for other in component for vertex in component]",
    ),
    bug(
        "a ball is taken for a whole component",
        "finish.components",
        "long path",
        balls.Balls.grow,
        "self._whole = not",
        "self._whole = self.radius > 2 or not",
    ),
    bug(
        "gathering begins a phase early",
        "finish.components",
        "matching",
        ghaffari_uitto.decide,
        "< schedule.phases",
        "< schedule.phases - 1",
    ),
    bug(
        "components are gathered a hop at a time",
        "exponentiation.progress",
        "long path",
        balls.Balls.grow,
        "min(self.radius, radius - self.radius - 1)",
        "0",
    ),
    bug(
        "an item marks itself before its desire is updated",
        "finish.equals-oracle",
        "clique",
        ghaffari_uitto.first_phase,
        "if constants.mark_first",
        "if True",
    ),
    bug(
        "an item stalls only above the threshold",
        "finish.equals-oracle",
        "classes of edges",
        Phase._stalls_by_estimate,
        ">= 1 << self.stall",
        "> 1 << self.stall",
    ),
    bug(
        "every class has the first one's coins",
        "finish.compressed-phase",
        "classes",
        ghaffari_uitto.first_phase,
        "Coins(seed, degree_class,",
        "Coins(seed, 0,",
    ),
    bug(
        "the last class is not output",
        "finish.equals-oracle",
        "classes",
        ghaffari_uitto.decide_class,
        "graph.output(joined)",
        "graph.output(joined if least else graph.nobody())",
    ),
    bug(
        "the sparse graph loses its edges",
        "finish.sparsified-graph",
        "grid",
        steps.keep_greeted,
        "edge[1] in members",
        "edge[1] in members and min(edge[:2]) % 50",
    ),
    bug(
        "the stalled are relevant",
        "finish.sparsified-graph",
        "mis",
        Phase.is_relevant,
        "if stalled:",
        "if False:",
    ),
    bug(
        "a desire that may double goes back to 1/2",
        "finish.slow-growth",
        "classes of edges",
        doubled,
        "halvings - 1",
        "1 if halvings == 3 else halvings - 1",
    ),
    bug(
        "three halvings have no effect on the coins",
        "finish.bad-items",
        "clique",
        coins.rare_bits,
        "range(halvings)",
        "range(max(1, halvings - 3))",
    ),
    bug(
        "marks are 256 times too rare",
        "finish.survivors",
        "short path",
        coins.rare_bits,
        "range(halvings)",
        "range(halvings + 8 * (bits == 1 << 61))",
    ),
    bug(
        "a class takes all who have an edge",
        "finish.ball-memory",
        "star in classes",
        ghaffari_uitto.at_least,
        "row[1] >= least",
        "True",
    ),
    bug(
        "the balls have no budget",
        "finish.ball-memory",
        "no budget",
        ghaffari_uitto.decide,
        "budget = graph.cluster",
        "budget = 1000 * graph.cluster",
    ),
    bug(
        "balls are twice as wide as a phase needs",
        "finish.ball-memory",
        "mis",
        compressed.compress,
        "grow(radius)",
        "grow(2 * radius)",
    ),
    bug(
        "there are no degree classes",
        "finish.degree-classes",
        "classes",
        schedule.degree_classes,
        "constants.degree_classes and",
        "False and",
    ),
    bug(
        "a class leaves out its least degree",
        "finish.degree-classes",
        "small grid",
        ghaffari_uitto.at_least,
        "row[1] >= least",
        "row[1] > least",
    ),
    bug(
        "a step removes nobody",
        "finish.degree-classes",
        "classes",
        ghaffari_uitto.decide_class,
        "graph.remove(members)",
        "graph.remove(graph.nobody())",
    ),
    bug(
        "the classes of edges go by the degree of vertices",
        "finish.degree-classes",
        "classes of edges",
        ghaffari_uitto.ghaffari_uitto,
        "2 * degree - 2",
        "degree",
    ),
    bug(
        "there is a step too many",
        "finish.degree-classes",
        "classes",
        schedule.degree_classes,
        "[*classes, (0, degree)]",
        "[*classes, (0, degree), (degree, degree)]",
    ),
    bug(
        "a class ends when it is shattered",
        "finish.components",
        "matching",
        gathering.gather,
        "if not left:",
        "if True:",
    ),
    bug(
        "phases go on where gathering is due",
        "finish.components",
        "matching",
        ghaffari_uitto.decide,
        "phase.number < schedule.phases",
        "True",
    ),
    bug(
        "the covered are gathered as well",
        "finish.components",
        "matching",
        compressed._catch_up,
        "if whole.has_mark(counts)",
        "if whole.has_mark(counts) and phase.number != 1",
    ),
    bug(
        "components of an odd least vertex are forgotten",
        "finish.components",
        "matching",
        balls._lead_components,
        "centre == min(component)",
        "centre == min(component) and centre % 2 == 0",
    ),
]


@pytest.mark.parametrize("scene", SCENES)
def test_without_a_planted_bug_all_holds(scene):
    assert SCENES[scene]().checks["finish.equals-oracle"].status == "passed"


@pytest.mark.parametrize(("invariant", "scene", "function", "right", "wrong"), BUGS)
def test_the_bug_is_caught_by_name(monkeypatch, invariant, scene, function, right, wrong):
    plant(monkeypatch, function, right, wrong)
    assert_caught(invariant, SCENES[scene])


@pytest.mark.catches("finish.component-size")
def test_a_graph_that_is_not_shattered_has_a_large_component(monkeypatch):
    plant(monkeypatch, ghaffari_uitto.decide, "< schedule.phases", "< 0")
    scene = alone("mis", nx.path_graph(900), "paper", constants=ROUND_BY_ROUND)
    assert_caught("finish.component-size", scene)
