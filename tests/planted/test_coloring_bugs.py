"""Wrong and wasteful versions of Theorem 2's steps, each caught by the invariant that guards it."""

import pytest
from tests.coloring.helpers import run
from tests.planted.planting import assert_caught, bug, plant
from tests.running import family

from arbormpc import InvariantViolation
from arbormpc.algorithms.coloring import (
    assign,
    depth,
    frontiers,
    mis,
    orphans,
    partition,
    peel,
    root_brandt,
    root_random,
    schedule,
    theorem,
    unpeel,
)
from arbormpc.algorithms.coloring.constants import ColoringConstants
from arbormpc.graph import arcs
from arbormpc.primitives import connected_components
from arbormpc.primitives.components import budgets, contraction, labels, levels

BUSY = {"peeling_iterations": 0, "small_component": 5}
ALL_SMALL = {"peeling_iterations": 0}
ROOMY = 32768


def layers():
    return run(family("random-tree", 200))


def hubs():
    return run(family("preferential-tree", 400), local_memory=192)


def classes():
    return run(family("random-tree", 90), "mis", algorithm="from-coloring")


def small():
    return run(family("random-tree", 90), set=ALL_SMALL, local_memory=256)


def path():
    return run(family("path", 90), set=ALL_SMALL, local_memory=2**32)


def peeled():
    return run(family("kary-tree", 40), set={"small_component": 5})


def stress():
    return run(family("kary-tree", 600), profile="stress")


def star(trials_factor, size=16):
    return run(
        family("star", size),
        set=BUSY | {"trials_factor": trials_factor, "frontier_factor": 0.1},
        local_memory=ROOMY,
    )


def one_batch():
    return star(1.5, size=12)


def batches():
    return star(0.2)


def hopeless():
    return star(0.01, size=40)


def doubling():
    return run(family("random-tree", 90), set=BUSY, algorithm="brandt-rooting", local_memory=ROOMY)


def many_levels():
    """The lone vertices pay for the budgets, so the levels start on the trees as they are."""
    forest = family("preferential-tree", 200)
    forest.add_nodes_from(range(2000))
    return run(forest, set=ALL_SMALL, local_memory=ROOMY)


SCENES = layers, hubs, classes, small, path, peeled, stress, one_batch, batches, hopeless, doubling

# fmt: off
WRONG = [
    bug("the later layers are not heard", "coloring.proper", layers,
        unpeel._choose_color, "later + beside", "beside"),
    bug("both sides share two colours", "coloring.proper", small,
        theorem._color, "2 * side(vertex, seed) + ", ""),
    bug("a hub's later pieces stay silent", "coloring.proper", hubs,
        arcs.Arcs.tell, "yield from spread(values, self.span, words)", "pass"),
    bug("a colour above the neighbours'", "coloring.four-colors", layers,
        unpeel._choose_color, "least_free([color for _, color in later + beside])",
        "1 + max([-1] + [color for _, color in later + beside])"),
    bug("a covered vertex joins", "mis.independent", classes,
        mis.sweep_color_classes, "colors -= covered", "pass"),
    bug("only leaves are peeled", "coloring.peeling-shrinks", layers,
        peel._joins_layer, "<= 2", "< 2"),
    bug("only paths are peeled", "coloring.peeling-shrinks", layers,
        peel._joins_layer, "<= 2", "== 2"),
    bug("the peeling goes on beyond N", "coloring.peeling-shrinks", stress,
        peel.peel, " and layers < iterations", ""),
    bug("the peeling stops early", "coloring.peeling-shrinks", layers,
        peel.peel, "layers < iterations", "layers < 1"),
    bug("degree three is peeled", "coloring.layers", layers,
        peel._joins_layer, "<= 2", "<= 3"),
    bug("a layer is never removed", "coloring.layers", layers,
        peel.peel, "graph.remove(layer)", "graph.remove(graph.nobody())"),
    bug("the neighbours' turns are ignored", "coloring.schedule", layers,
        schedule._drop_pair, "if a == 0", "if a < 0"),
    bug("a lone vertex gets no turn", "coloring.schedule", layers,
        schedule._turn, "else 0", "else 3"),
    bug("the ids are dropped one by one", "rounds.total", layers,
        schedule.schedule, "colors > 6", "False"),
    bug("no edge is cut", "coloring.partition", path,
        partition.partition, "side(u, seed) == side(v, seed)", "True"),
    bug("one coin for all", "coloring.diameter", path,
        partition.side, "0.5, vertex", "0.5, 0"),
    bug("two vertices share a number", "coloring.relabelling", small,
        assign.identify_components, "(vertex, number, ", "(vertex, number - rank, "),
    bug("the root is left out of the size", "coloring.relabelling", small,
        assign.identify_components, "rank, size),", "rank, max(1, size - 1)),"),
    bug("the root stands for all members", "coloring.relabelling", small,
        assign.identify_components, "lambda vertex, number, rank, size: (vertex,",
        "lambda label, number, rank, size: (label,"),
    bug("gathered by vertex, not by root", "coloring.small-components", small,
        assign.color_small, '"root", ', '"a", '),
    bug("no component counts as small", "coloring.small-components", doubling,
        ColoringConstants.largest_small, "local_memory // 16", "1"),
    bug("labelled by the survivor", "components.labels", small,
        labels._take_least, "(vertex, *least.total) for _,", "(vertex, *key) for key,"),
    bug("the least vertex gets no label", "components.labels", path,
        labels._members, "if name <", "if 0 < name <"),
    bug("a vertex is labelled twice", "components.labels", path,
        labels._take_least, "vertex in run]", "vertex in run + run[:1]]"),
    bug("nobody asks who has no parent", "coloring.parents", batches,
        orphans.adopt_orphans, "components.large + edges.size", "0"),
    bug("parent and child are swapped", "coloring.parents", batches,
        root_random._run_batch, "(other % n, vertex % n)", "(vertex % n, other % n)"),
    bug("the light arc is taken", "coloring.parents", doubling,
        root_brandt._parent, "(a, b) if forth", "(a, b) if back"),
    bug("the parent's list is forgotten", "coloring.ancestors", doubling,
        depth._jump, "farther != NONE", "False"),
    bug("a jump is one hop short", "coloring.ancestors", doubling,
        depth._jump, "distance + length", "distance + length - 1"),
    bug("the nearest ancestor is kept", "coloring.depths", doubling,
        depth.depth_parities, "reduce(max", "reduce(min"),
    bug("a trial for each pair", "coloring.rooting-memory", batches,
        ColoringConstants.trials, "ceil(self.trials_factor * log_n(vertices) ** 2)", "vertices**2"),
    bug("nothing is peeled", "memory.global", peeled,
        ColoringConstants.iterations, "ceil(2 * log(log_n(vertices), 1.5))", "0"),
]

WASTEFUL = [
    bug("random contraction alone", "components.progress", stress,
        connected_components, " and left * LEAST_BUDGET**2 > words", ""),
    bug("no contraction pays for the budgets", "components.progress", path,
        connected_components, "left * LEAST_BUDGET**2 > words", "False"),
    bug("the contraction goes on without edges", "components.progress", path,
        connected_components, "while graph.size:", "while graph.size or iteration < 30:"),
    bug("few vertices lead the contraction", "components.progress", path,
        contraction._leading_neighbour, "0.5, u)", "0.25, u)"),
    bug("no link spans two hops, and the run never ends", "components.progress", many_levels,
        levels._ask_for_peers, "if v in short", "if False"),
    bug("a budget never grows", "components.progress", many_levels,
        budgets.Budgets.budget, "self.level(name)", "0"),
    bug("too few saturated vertices lead", "components.progress", many_levels,
        budgets.Budgets.chance_to_lead, "budget**-0.5", "1 / budget"),
    bug("edges are deleted with probability 1/2", "coloring.trials", stress,
        root_random._run_batch, "1 / log_n(task.vertices)", "0.5"),
    bug("only log n trials", "coloring.trials", one_batch,
        ColoringConstants.trials, " ** 2", ""),
    bug("all trials share their coins", "coloring.trials", one_batch,
        root_random._toss, "chance, first + a", "chance, a"),
    bug("only the first trial is read", "coloring.trials", one_batch,
        root_random._ends_of_deleted, "if deleted", "if deleted and root < 12"),
    bug("a frontier gets the least budget", "coloring.frontiers", doubling,
        root_brandt.root_by_exponentiation, "max(2, int(words / edges.size))", "2"),
    bug("a frontier grows without a budget", "coloring.frontiers", hopeless,
        frontiers._afford, "total <= budget", "total <= 99"),
    bug("a phase ends after one step", "coloring.frontiers", doubling,
        root_brandt._heavy_arcs, "target != HEAVY", "False"),
    bug("settled frontiers are doubled", "coloring.frontiers", doubling,
        root_brandt._heavy_arcs, "return frontiers",
        "step(edges.cluster, 'double', frontiers=frontiers); return frontiers"),
    bug("a second batch always runs", "fallback.justified", one_batch,
        orphans.adopt_orphans, "+ edges.size", "+ edges.size + (batch == 1)"),
    bug("the trials are given up at once", "fallback.justified", batches,
        orphans.adopt_orphans, "batch == MOST_BATCHES", "True"),
    bug("the trials are given up late", "fallback.justified", hopeless,
        orphans.adopt_orphans, "== MOST_BATCHES", "> MOST_BATCHES"),
    bug("the whole rooting is booked as a fallback", "fallback.justified", one_batch,
        theorem.color_core, 'stage("rooting")', 'stage("rooting"), cluster.fallback()'),
    bug("the peeling goes on in an empty forest", "rounds.accounted", layers,
        peel.peel, "left and layers", "layers"),
    bug("a pair is dropped twice", "rounds.accounted", layers,
        schedule.schedule, "(2, 1)", "(2, 2, 1)"),
    bug("empty layers are coloured", "rounds.accounted", layers,
        unpeel.unpeel, "range(last, ", "range(last + 1, "),
    bug("the pointers jump on beyond the roots", "coloring.ancestors", one_batch,
        depth.depth_parities, "pointer != NONE", "True"),
    bug("the labels are sought twice", "rounds.accounted", small,
        assign.identify_components, "    labels = ",
        "    yield from forest.kept.components(task.vertices, task.seed)\n    labels = "),
]
# fmt: on


@pytest.mark.parametrize("scene", [*SCENES, many_levels])
def test_without_a_planted_bug_all_holds(scene):
    assert scene().checks["rounds.accounted"].status == "passed"


@pytest.mark.parametrize(("invariant", "scene", "function", "right", "wrong"), WRONG + WASTEFUL)
def test_the_bug_is_caught_by_name(monkeypatch, invariant, scene, function, right, wrong):
    plant(monkeypatch, function, right, wrong)
    assert_caught(invariant, scene)


def failure_of(invariant, scene):
    with pytest.raises(InvariantViolation) as caught:
        scene()
    return caught.value.checks[invariant].failure


@pytest.mark.parametrize(
    ("scene", "owner", "step", "stage"),
    [
        (layers, theorem, "peel", "peeling"),
        (layers, theorem, "schedule", "schedule"),
        (layers, theorem, "unpeel", "unpeeling"),
        (classes, theorem, "sweep_color_classes", "color classes"),
        (path, theorem, "partition", "components"),
        (path, theorem, "color_small", "small components"),
        (one_batch, root_random, "_run_batch", "rooting"),
        (doubling, root_brandt, "_heavy_arcs", "rooting"),
        (doubling, theorem, "depth_parities", "pointer jumping"),
    ],
)
def test_a_stage_that_idles_for_its_own_length_fails(monkeypatch, scene, owner, step, stage):
    program = getattr(owner, step)
    (rounds,) = (own.rounds for own in scene().cost.stages if own.name == stage)

    def idle_first(*arguments):
        for _ in range(rounds):
            yield []
        return (yield from program(*arguments))

    monkeypatch.setattr(owner, step, idle_first)
    assert failure_of("rounds.accounted", scene).step == stage


@pytest.mark.catches("components.memory")
def test_budgets_that_no_contraction_has_paid_for(monkeypatch):
    monkeypatch.setattr("arbormpc.primitives.components.LEAST_BUDGET", 0)
    plant(monkeypatch, connected_components, "words // max(1, left)", "cluster.local_memory")
    plant(monkeypatch, partition.side, "0.5, vertex", "0.5, 0")
    assert "above the bound" in failure_of("components.memory", path).detail


def test_a_component_that_takes_too_many_words_is_named_by_its_root(monkeypatch):
    monkeypatch.setattr("arbormpc_invariants.coloring.bounds.ROOTING_FACTOR", 1)
    assert failure_of("coloring.rooting-memory", one_batch).witness == (0,)


@pytest.mark.catches("coloring.parents")
def test_a_wrong_parent_is_named_with_its_child(monkeypatch):
    plant(monkeypatch, root_brandt._parent, "(a, b) if forth", "(a, b) if back")
    child, parent = failure_of("coloring.parents", doubling).witness
    assert family("random-tree", 90).has_edge(child, parent)


@pytest.mark.catches("components.labels")
def test_wrong_labels_in_the_trials_are_not_blamed_on_the_users_vertices(monkeypatch):
    def go_wrong_from_now_on(event):
        plant(monkeypatch, labels._take_least, "*least.total) for _,", "*key) for key,")

    with pytest.raises(InvariantViolation) as caught:
        run(
            family("star", 16),
            set=BUSY,
            local_memory=ROOMY,
            listeners={"find-components": go_wrong_from_now_on},
        )
    failure = caught.value.checks["components.labels"].failure
    assert (failure.detail.partition(" copy ")[0], failure.witness) == ("in the trials,", ())
