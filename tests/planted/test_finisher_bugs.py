"""Wrong versions of the Ghaffari-Uitto finisher, each caught by the invariant that guards it."""

from math import floor, inf
from operator import add
from unittest.mock import patch

import networkx as nx
import pytest
from attrs import evolve
from tests.planted.planting import planted
from tests.planted.wrong_steps import add_one_hop, find_nobody_left, skip_three_halvings
from tests.running import family, run

from arbormpc.algorithms.finish import compressed, gathering, ghaffari_uitto, progress, schedule
from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.item import doubled, halved
from arbormpc.algorithms.finish.too_large import Attempts
from arbormpc.graph import balls, line_graph, steps
from arbormpc.graph.numbers import as_rows
from arbormpc.graph.view import CENTRES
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


@pytest.mark.parametrize("scene", SCENES)
def test_without_a_planted_bug_all_holds(scene):
    assert SCENES[scene]().checks["finish.equals-oracle"].status == "passed"


@planted("finish.equals-oracle", SCENES["no balls"], Phase.adjusted)
def test_one_sampled_neighbour_halves_the_desire(real, phase, item, counts, stalled):
    if counts and phase.coins.packing.median(counts):
        return halved(item)
    return real(phase, item, counts, stalled)


@planted("finish.equals-oracle", SCENES["matching"], gathering.finish_components)
def test_a_gathered_component_skips_the_coins_of_a_phase(real, graph, state, phase, *rest):
    return real(graph, state, phase.next(), *rest)


@planted("finish.compressed-phase", SCENES["path"], balls.Balls.grow, inside=compressed.compress)
def test_balls_are_one_hop_short(real, balls, radius):
    """They claim the full radius, or `solve` itself would refuse to look that far."""
    yield from real(balls, radius - 1)
    balls._home = evolve(balls._home, radius=radius)


@planted("finish.compressed-phase", SCENES["mis"], compressed._label)
def test_the_balls_do_not_hear_the_stalled(real, item, from_stalled, whole):
    return real(item, None, whole)


@planted("finish.equals-oracle", SCENES["matching"], line_graph._cross)
def test_an_edge_counts_its_own_sample(real, machine, say, edges, sums):
    real(machine, say, edges, sums)
    if sums.hubs.merge is not add:
        own = say.said(machine)
        machine.add(sums.heard.name, as_rows((edge, 2 * said) for edge, said in own.items()))


@planted("finish.sparsified-graph", SCENES["mis"], Phase.is_relevant)
def test_the_relevant_are_found_as_if_desires_never_grew(real, phase, item, stalled):
    return not stalled and any(phase.could_speak(item, at) for at in range(phase.length))


@planted("finish.sparsified-graph", SCENES["grid"], steps.keep_greeted)
def test_the_edge_to_a_silent_neighbour_is_kept(real, machine, edges, notices):
    machine.put(notices, [(neighbour,) for _, neighbour, _ in machine.rows(edges)])
    real(machine, edges, notices)


@planted("finish.sparsified-degree", SCENES["star"], Phase._stalls_by_sum)
def test_nobody_stalls(real, *_):
    return False


@planted("finish.components", SCENES["matching"], balls._lead_components)
def test_each_centre_finishes_its_component(real, view):
    real(view)
    led = view.machine.rows(balls._LED)
    view.machine.put(balls._LED, [(u, v) for least, u in led for same, v in led if least == same])


@planted("finish.components", SCENES["long path"], balls.Balls._deliver)
def test_a_ball_is_taken_for_a_whole_component(real, balls, *given):
    return balls.radius <= 2 and (yield from real(balls, *given))


@planted("finish.components", SCENES["matching"], ghaffari_uitto.decide)
def test_gathering_begins_a_phase_early(real, graph, task, schedule, degree_class):
    return real(graph, task, evolve(schedule, phases=schedule.phases - 1), degree_class)


test_components_are_gathered_a_hop_at_a_time = planted(
    "exponentiation.progress", SCENES["long path"], balls.Balls._deliver
)(add_one_hop)


@planted("finish.equals-oracle", SCENES["clique"], ghaffari_uitto.first_phase)
def test_an_item_marks_itself_before_its_desire_is_updated(real, constants, *rest):
    return real(evolve(constants, mark_first=True), *rest)


@planted("finish.equals-oracle", SCENES["classes of edges"], Phase._stalls_by_estimate)
def test_an_item_stalls_only_above_the_threshold(real, phase, item, counts):
    return phase.coins.packing.median(counts or 0) > 1 << phase.stall


@planted("finish.compressed-phase", SCENES["classes"], ghaffari_uitto.first_phase)
def test_every_class_has_the_coins_of_the_first(real, constants, schedule, seed, degree_class):
    return real(constants, schedule, seed, 0)


@planted("finish.equals-oracle", SCENES["classes"], ghaffari_uitto.decide_class)
def test_the_last_class_is_not_output(real, graph, task, schedule, degree_class, least):
    with patch.object(graph, "output", graph.output if least else lambda joined: None):
        yield from real(graph, task, schedule, degree_class, least)


@planted("finish.sparsified-graph", SCENES["grid"], steps.keep_greeted)
def test_the_sparse_graph_loses_its_edges(real, machine, edges, notices):
    machine.put(edges, [edge for edge in machine.rows(edges) if min(edge[:2]) % 50])
    real(machine, edges, notices)


@planted("finish.sparsified-graph", SCENES["mis"], Phase.is_relevant)
def test_the_stalled_are_relevant(real, phase, item, stalled):
    return real(phase, item, None)


@planted("finish.slow-growth", SCENES["classes of edges"], doubled)
def test_a_desire_that_may_double_goes_back_to_one_half(real, item):
    name, halvings = item
    return (name, 1) if halvings == 3 else real(item)


test_three_halvings_have_no_effect_on_the_coins = planted(
    "finish.bad-items", SCENES["clique"], coins.rare_bits
)(skip_three_halvings)


@planted("finish.survivors", SCENES["short path"], coins.rare_bits)
def test_marks_are_256_times_too_rare(real, key, vertex, halvings, bits):
    return real(key, vertex, halvings + 8 if bits == 1 << 61 else halvings, bits)


@planted("finish.ball-memory", SCENES["star in classes"], ghaffari_uitto.at_least)
def test_a_class_takes_all_who_have_an_edge(real, graph, degree):
    return real(graph, 1)


@planted("finish.ball-memory", SCENES["no budget"], Attempts.within)
def test_the_balls_have_no_budget(real, kind, cluster, budget):
    return real(kind, cluster, budget + 1000 * cluster.local_memory)


@planted("finish.ball-memory", SCENES["mis"], balls.Balls.grow, inside=compressed.compress)
def test_balls_are_twice_as_wide_as_a_phase_needs(real, balls, radius):
    return real(balls, 2 * radius)


@planted("finish.degree-classes", SCENES["classes"], schedule.degree_classes, to_the_end=True)
def test_there_are_no_degree_classes(real, constants, degree):
    return real(evolve(constants, degree_classes=False), degree)


@planted("finish.degree-classes", SCENES["small grid"], ghaffari_uitto.at_least, to_the_end=True)
def test_a_class_leaves_out_its_least_degree(real, graph, degree):
    return real(graph, floor(degree) + 1)


@planted("finish.degree-classes", SCENES["classes"], ghaffari_uitto.decide_class)
def test_a_step_removes_nobody(real, graph, task, schedule, degree_class, least):
    def remove_nobody(gone, remove=graph.remove):
        return remove(graph.nobody() if least else gone)

    with patch.object(graph, "remove", remove_nobody):
        yield from real(graph, task, schedule, degree_class, least)


@planted("finish.degree-classes", SCENES["classes of edges"], ghaffari_uitto.ghaffari_uitto)
def test_the_classes_of_edges_go_by_the_degree_of_vertices(real, graph, task):
    def half_the_degree(max_degree=graph.max_degree):
        degree = yield from max_degree()
        return degree / 2 + 1 if task.problem == "matching" else degree

    with patch.object(graph, "max_degree", half_the_degree):
        yield from real(graph, task)


@planted("finish.degree-classes", SCENES["classes"], schedule.degree_classes)
def test_there_is_a_step_too_many(real, constants, degree):
    classes = real(constants, degree)
    _, lowest = classes[-1]
    return [*classes, (lowest, lowest)]


test_a_class_ends_when_it_is_shattered = planted(
    "finish.components", SCENES["matching"], progress.census, inside=gathering.gather
)(find_nobody_left)


@planted("finish.components", SCENES["matching"], ghaffari_uitto.decide)
def test_phases_go_on_where_gathering_is_due(real, graph, task, schedule, degree_class):
    return real(graph, task, evolve(schedule, phases=inf), degree_class)


@planted("finish.components", SCENES["matching"], compressed._catch_up)
def test_the_covered_are_gathered_as_well(
    real, item, from_relevant, from_stalled, stalled, phase, whole
):
    caught_up = real(item, from_relevant, from_stalled, stalled, phase, whole)
    return caught_up or (item if phase.number == 1 else None)


@planted("finish.components", SCENES["matching"], balls._lead_components)
def test_components_of_an_odd_least_vertex_are_forgotten(real, view):
    real(view)
    led = [(least, vertex) for least, vertex in view.machine.rows(balls._LED) if least % 2 == 0]
    view.machine.put(balls._LED, led)
    view.machine.put(CENTRES, [(vertex, view.slots[vertex]) for _, vertex in led])


def path_of_900():
    return alone("mis", nx.path_graph(900), "paper", constants=ROUND_BY_ROUND)()


@planted("finish.component-size", path_of_900, ghaffari_uitto.decide)
def test_a_graph_that_is_not_shattered_has_a_large_component(real, graph, task, schedule, *rest):
    return real(graph, task, evolve(schedule, phases=0), *rest)
