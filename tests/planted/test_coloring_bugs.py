"""Wrong and wasteful versions of Theorem 2's steps, each caught by the invariant that guards it."""

from math import ceil

import pytest
from attrs import evolve
from tests.coloring.helpers import run
from tests.planted.planting import assert_caught, planted, substitute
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
from arbormpc.algorithms.coloring.constants import ColoringConstants, log_n
from arbormpc.algorithms.coloring.schedule import TURNS
from arbormpc.graph import Graph, arcs
from arbormpc.graph.journal import step as show
from arbormpc.model import together
from arbormpc.primitives import components
from arbormpc.primitives.components import budgets, contraction, labels, levels
from arbormpc.primitives.relation import Relation
from arbormpc_invariants import coins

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


@pytest.mark.parametrize("scene", [*SCENES, many_levels])
def test_without_a_planted_bug_all_holds(scene):
    assert scene().checks["rounds.accounted"].status == "passed"


@planted("coloring.proper", layers, unpeel._choose_color)
def test_the_later_layers_are_not_heard(real, vertex, later, beside):
    return real(vertex, [], beside)


@planted("coloring.proper", small, theorem._color)
def test_both_sides_share_two_colours(real, vertex, parity, seed):
    return vertex, parity


@planted("coloring.proper", hubs, arcs.copy_to_pieces, inside=arcs.Arcs.tell)
def test_the_later_pieces_of_a_hub_stay_silent(real, *_):
    yield from ()


@planted("coloring.four-colors", layers, unpeel._choose_color)
def test_a_colour_above_those_of_the_neighbours(real, vertex, later, beside):
    return vertex.id, 1 + max((color for _, color in later + beside), default=-1)


@planted("mis.independent", classes, Graph.neighbours, inside=mis.sweep_color_classes)
def test_a_covered_vertex_joins(real, graph, joining):
    return real(graph, graph.nobody())


@planted("coloring.peeling-shrinks", layers, peel._joins_layer)
def test_only_leaves_are_peeled(real, vertex, layer):
    return real(vertex, layer) if vertex.degree < 2 else None


@planted("coloring.peeling-shrinks", layers, peel._joins_layer)
def test_only_paths_are_peeled(real, vertex, layer):
    return real(vertex, layer) if vertex.degree == 2 else None


@planted("coloring.peeling-shrinks", stress, ColoringConstants.iterations, inside=peel.peel)
def test_the_peeling_goes_on_beyond_its_iterations(real, constants, vertices):
    return vertices


@planted("coloring.peeling-shrinks", layers, ColoringConstants.iterations, inside=peel.peel)
def test_the_peeling_stops_early(real, constants, vertices):
    return 1


@planted("coloring.layers", layers, peel._joins_layer)
def test_degree_three_is_peeled(real, vertex, layer):
    return real(vertex._replace(degree=vertex.degree - 1), layer)


@planted("coloring.layers", layers, Graph.remove, inside=peel.peel, to_the_end=True)
def test_a_layer_is_never_removed(real, graph, layer):
    return real(graph, graph.nobody())


@planted("coloring.schedule", layers, schedule._drop_pair)
def test_the_turns_of_the_neighbours_are_ignored(real, own, around, pair):
    return real(own, [], pair)


@planted("coloring.schedule", layers, schedule._turn)
def test_a_lone_vertex_gets_no_turn(real, peeled, shade):
    turn = real(peeled, shade)
    return turn if shade else turn._replace(turn=TURNS)


@planted("rounds.total", layers, schedule.schedule)
def test_the_schedule_takes_a_round_for_each_id(real, layers, ids):
    for _ in range(ids):
        yield []
    return (yield from real(layers, ids))


@planted("coloring.partition", path, Relation.where, inside=partition.partition)
def test_no_edge_is_cut(real, edges, *_):
    return real(edges, lambda u: True)


def one_side_for_all(real, vertex, seed):
    return real(0, seed)


test_one_coin_for_all = planted("coloring.diameter", path, partition.side)(one_side_for_all)


@planted("coloring.relabelling", small, Relation.map, inside=assign.identify_components)
def test_two_vertices_share_a_number(real, ranked, names, rule):
    members = real(ranked, names, rule)
    return real(members, names, lambda vertex, root, size: (vertex, root, root, size))


@planted("coloring.relabelling", small, Relation.map, inside=assign.identify_components)
def test_the_root_is_left_out_of_the_size(real, ranked, names, rule):
    members = real(ranked, names, rule)
    return real(
        members, names, lambda vertex, number, root, size: (vertex, number, root, max(1, size - 1))
    )


@planted("coloring.relabelling", small, Relation.map, inside=assign.identify_components)
def test_the_root_stands_for_all_members(real, ranked, names, rule):
    return real(ranked.select("vertex=label number rank size"), names, rule)


@planted(
    "coloring.small-components",
    small,
    Relation.gathered,
    inside=assign.color_small,
    to_the_end=True,
)
def test_edges_are_gathered_by_vertex_and_not_by_root(real, edges, by, *rest):
    return real(edges, "a", *rest)


@planted("coloring.small-components", doubling, ColoringConstants.largest_small)
def test_no_component_counts_as_small(real, constants, local_memory):
    return 1


def by_the_survivor(real, machine, table, scan):
    members = machine.rows(table)
    real(machine, table, scan)
    machine.put(table, [(vertex, survivor) for survivor, vertex in members])


test_labelled_by_the_survivor = planted("components.labels", small, labels._take_least)(
    by_the_survivor
)


@planted("components.labels", path, labels._members)
def test_the_least_vertex_gets_no_label(real, pointers, vertices):
    return [(survivor, vertex) for survivor, vertex in real(pointers, vertices) if vertex]


@planted("components.labels", path, labels._take_least)
def test_a_vertex_is_labelled_twice(real, machine, table, scan):
    real(machine, table, scan)
    machine.add(table, machine.rows(table)[:1])


@planted("coloring.parents", batches, orphans.adopt_orphans)
def test_nobody_asks_who_has_no_parent(real, components, edges, task, parents, run_batch):
    yield from parents.count()
    edges.drop()
    return parents


@planted("coloring.parents", batches, Relation.map, inside=root_random._run_batch)
def test_parent_and_child_are_swapped(real, *given):
    rows = real(*given)
    return rows.select("number=parent parent=number") if "parent" in rows.names else rows


@planted("coloring.ancestors", doubling, depth._jump)
def test_the_list_of_the_parent_is_forgotten(real, number, distance, ancestor, farther, *rest):
    return real(number, distance, ancestor, depth.NONE, *rest)


@planted("coloring.ancestors", doubling, depth._jump)
def test_a_jump_is_one_hop_short(real, *given):
    *entry, length = given
    return real(*entry, length - 1)


@planted("coloring.depths", doubling, Relation.reduce, inside=depth.depth_parities)
def test_the_nearest_ancestor_is_kept(real, lists, merge, by):
    return real(lists, min, by)


@planted("coloring.rooting-memory", batches, ColoringConstants.trials)
def test_a_trial_for_each_pair(real, constants, vertices):
    return vertices**2


@planted("memory.global", peeled, ColoringConstants.iterations)
def test_nothing_is_peeled(real, constants, vertices):
    return 0


@pytest.mark.catches("components.progress")
def test_random_contraction_alone(monkeypatch):
    monkeypatch.setattr(components, "LEAST_BUDGET", 10**9)
    assert_caught("components.progress", stress)


@pytest.mark.catches("components.progress")
def test_no_contraction_pays_for_the_budgets(monkeypatch):
    monkeypatch.setattr(components, "LEAST_BUDGET", 0)
    assert_caught("components.progress", path)


@planted("components.progress", stress, levels.relabel_within_levels)
def test_the_contraction_goes_on_without_edges(real, cluster, graph, budgets, key):
    *_, iteration = key
    graph = yield from real(cluster, graph, budgets, key)
    return evolve(graph, size=graph.size or int(iteration < 30))


@planted("components.progress", path, contraction._leading_neighbour)
def test_few_vertices_lead_the_contraction(real, name, neighbours, key):
    return real(name, [u for u in neighbours if coins.flip(key, 0.25, u)], key)


@planted("components.progress", many_levels, levels._ask_for_peers)
def test_no_link_spans_two_hops(real, machine, budgets):
    pass


@planted("components.progress", many_levels, budgets.Budgets.budget)
def test_a_budget_never_grows(real, budgets, name):
    return real(budgets, 0)


@planted("components.progress", many_levels, budgets.Budgets.chance_to_lead)
def test_too_few_saturated_vertices_lead(real, budgets, name):
    return 1 / budgets.budget(name)


@planted("coloring.trials", stress, root_random._toss)
def test_edges_are_deleted_with_probability_one_half(real, *given):
    *copy, _chance = given
    return real(*copy, 0.5)


@planted("coloring.trials", one_batch, ColoringConstants.trials)
def test_only_log_n_trials(real, constants, vertices):
    return ceil(constants.trials_factor * log_n(vertices))


@planted("coloring.trials", one_batch, root_random._toss)
def test_all_trials_share_their_coins(real, a, b, root, trial, *rest):
    *copy, _ = real(a, b, root, trial, *rest)
    *_, deleted_in_the_first = real(a, b, root, 0, *rest)
    return *copy, deleted_in_the_first


@planted("coloring.trials", one_batch, root_random._ends_of_deleted)
def test_only_the_first_trial_is_read(real, u, v, root, deleted):
    return real(u, v, root, deleted and root < 12)


@planted("coloring.frontiers", doubling, root_brandt._heavy_arcs)
def test_a_frontier_gets_the_least_budget(real, edges, parents, n, budget):
    return real(edges, parents, n, 2)


@planted("coloring.frontiers", hopeless, frontiers._afford)
def test_a_frontier_grows_without_a_budget(real, *given):
    *row, _budget = given
    return real(*row, 99)


@planted("coloring.frontiers", doubling, Relation.count, inside=root_brandt._heavy_arcs)
def test_a_phase_ends_after_one_step(real, frontiers, is_open):
    return real(frontiers, lambda target: False)


@planted("coloring.frontiers", doubling, root_brandt._heavy_arcs)
def test_settled_frontiers_are_doubled(real, edges, parents, n, budget):
    settled = yield from real(edges, parents, n, budget)
    doubled = yield from frontiers.compose(settled, settled.kept, budget)
    show(edges.cluster, "double", frontiers=(doubled, "number -> {number}"))
    return doubled


@planted("fallback.justified", one_batch, orphans.adopt_orphans)
def test_a_second_batch_always_runs(real, components, edges, task, parents, run_batch):
    with edges.cluster.fallback():
        parents = yield from run_batch(2, parents)
    return (yield from real(components, edges, task, parents, run_batch))


@pytest.mark.catches("fallback.justified")
@pytest.mark.parametrize(("scene", "most"), [(batches, 1), (hopeless, orphans.MOST_BATCHES + 1)])
def test_the_trials_are_given_up_at_once_or_late(monkeypatch, scene, most):
    monkeypatch.setattr(orphans, "MOST_BATCHES", most)
    assert_caught("fallback.justified", scene)


@planted("fallback.justified", one_batch, root_random._run_batch)
def test_every_batch_is_booked_as_a_fallback(real, edges, *rest):
    with edges.cluster.fallback():
        return (yield from real(edges, *rest))


@planted("rounds.accounted", layers, peel.peel)
def test_the_peeling_goes_on_in_an_empty_forest(real, graph, task):
    peeled, last, left = yield from real(graph, task)
    iterations = task.part(ColoringConstants).iterations(task.vertices)
    for iteration in range(last + 1, iterations + 1):
        empty = graph.nobody()
        yield from together(graph.count(empty), graph.remove(empty))
        graph.step("peel", iteration=iteration, layer=empty, left=empty)
    return peeled, iterations, left


@planted("rounds.accounted", layers, schedule.Shades.recolor)
def test_a_pair_is_dropped_twice(real, shades, acts, rule, *public):
    yield from real(shades, acts, rule, *public)
    if rule is schedule._drop_pair and public[0][0] == 2:
        yield from real(shades, acts, rule, *public)


@planted("rounds.accounted", layers, unpeel.unpeel)
def test_empty_layers_are_coloured(real, layers, turns, last, colors):
    return real(layers, turns, last + 1, colors)


@planted("coloring.ancestors", one_batch, Relation.count, inside=depth.depth_parities)
def test_the_pointers_jump_on_beyond_the_roots(real, lists, points_on):
    return real(lists)


@planted("rounds.accounted", small, assign.identify_components)
def test_the_labels_are_sought_twice(real, forest, task):
    yield from forest.kept.components(task.vertices, task.seed)
    return (yield from real(forest, task))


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
    def a_machine_for_each(real, kind, vertices, words_per_vertex, local_memory):
        return real(kind, vertices, local_memory, local_memory)

    monkeypatch.setattr(components, "LEAST_BUDGET", 0)
    substitute(monkeypatch, budgets.Budgets.of, a_machine_for_each)
    substitute(monkeypatch, partition.side, one_side_for_all)
    assert "above the bound" in failure_of("components.memory", path).detail


def test_a_component_that_takes_too_many_words_is_named_by_its_root(monkeypatch):
    monkeypatch.setattr("arbormpc_invariants.coloring.bounds.ROOTING_FACTOR", 1)
    assert failure_of("coloring.rooting-memory", one_batch).witness == (0,)


@pytest.mark.catches("coloring.parents")
def test_the_light_arc_is_taken_and_the_wrong_parent_is_named_with_its_child(monkeypatch):
    def take_the_light_arc(real, a, b, forth, back):
        return real(a, b, back, forth)

    substitute(monkeypatch, root_brandt._parent, take_the_light_arc)
    child, parent = failure_of("coloring.parents", doubling).witness
    assert family("random-tree", 90).has_edge(child, parent)


@pytest.mark.catches("components.labels")
def test_wrong_labels_in_the_trials_are_not_blamed_on_the_users_vertices(monkeypatch):
    def go_wrong_from_now_on(event):
        substitute(monkeypatch, labels._take_least, by_the_survivor)

    with pytest.raises(InvariantViolation) as caught:
        run(
            family("star", 16),
            set=BUSY,
            local_memory=ROOMY,
            listeners={"find-components": go_wrong_from_now_on},
        )
    failure = caught.value.checks["components.labels"].failure
    assert (failure.detail.partition(" copy ")[0], failure.witness) == ("in the trials,", ())
