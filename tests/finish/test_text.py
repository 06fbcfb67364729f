"""Where Ghaffari and Uitto's text needs care: the least input for each, or why it is harmless.

The tests follow the finisher's rows in docs/departures.md.
"""

from math import ceil, comb, sqrt

import networkx as nx
import pytest
from tests.planted.planting import assert_caught, substitute
from tests.planted.wrong_steps import find_nobody_left, skip_three_halvings
from tests.running import PROBLEMS, family, run

from arbormpc import InvariantViolation
from arbormpc.algorithms.finish import gathering, ghaffari_uitto, progress
from arbormpc.algorithms.finish.item import desire, halved
from arbormpc.algorithms.finish.schedule import finish_schedule
from arbormpc.preparing.profiles import PROFILES
from arbormpc_invariants import coins
from arbormpc_invariants.events.finish import MOST_HALVINGS
from arbormpc_invariants.events.graph import END_BITS
from arbormpc_invariants.finish.bounds import finish_parameters
from arbormpc_invariants.finish.checkers.course import GhaffariUittoCourse
from arbormpc_invariants.finish.checkers.progress import items_in
from arbormpc_invariants.finish.oracle import Conflicts, GhaffariUitto

GRAPHS = [family(name, 60) for name in ("preferential-tree", "forest-union", "grid")]


def paper(graph, problem="mis", listeners=None, **options):
    return run(problem, graph, listeners, algorithm="ghaffari-uitto", profile="paper", **options)


def seen(kind, graph, problem="mis", **options):
    events = []
    paper(graph, problem, {kind: events.append}, **options)
    return events


def sequential(graph, seed=0, **changes):
    degree = max(degree for _, degree in graph.degree)
    symbols = finish_parameters(degree, PROFILES["paper"].constants() | changes)
    oracle = GhaffariUitto(Conflicts(False, set(graph), graph.edges), seed, 0, symbols)
    oracle.begin_phase()
    oracle.play_to_the_end()
    return oracle.joined


def test_radius_r_is_too_small_on_a_path_of_three():
    """The middle halves its desire and is not marked. An end that sees only it takes it for marked.

    On two vertices radius 1 is all. This S gives each ball a machine, so none sees another's.
    """
    path, options = nx.path_graph(3), {"seed": 1603, "local_memory": 350}
    assert paper(path, **options).checks["finish.compressed-phase"].status == "passed"
    literal = {"literal_radius": True}
    assert_caught("finish.compressed-phase", lambda: paper(path, constants=literal, **options))


def test_bad_items_in_the_sparse_graph_are_harmless(monkeypatch):
    """Fair coins give no bad item, so these are loaded. Only the lemma that counts them fails."""
    substitute(monkeypatch, coins.rare_bits, skip_three_halvings)
    constants, ended = {"stall_factor": 8, "finish_budget": 10**4}, []
    listeners = {"play": ended.append}
    with pytest.raises(InvariantViolation) as caught:
        paper(nx.star_graph(70), "matching", listeners, constants=constants, local_memory=10**6)
    failed = {name for name, check in caught.value.checks.items() if check.status == "failed"}
    assert failed == {"finish.bad-items"}
    assert all(event.compressed and not items_in(event.stalled) for event in ended)


def test_a_heavy_vertex_need_not_stall():
    """With R = 1, heavy means d >= 8, which takes 16 neighbours. It stays whole in the graph."""
    constants = {"most_samples": 1, "degree_classes": False}
    first = seen("sparsify", nx.star_graph(16), seed=140, constants=constants)[0]
    assert 0 in items_in(first.members)


def test_with_the_text_s_samples_that_is_all_but_impossible():
    k = finish_schedule(PROFILES["paper"].records["finish"], 16).samples
    low = sum(comb(16, sampled) for sampled in range(4)) / 2**16
    assert comb(k, ceil(k / 2)) * low ** ceil(k / 2) < 1e-36


def test_a_light_vertex_may_stall():
    first = seen("play", nx.star_graph(7), constants={"degree_classes": False})[0]
    assert items_in(first.stalled) == {0}


def remove_only_the_covered(real, graph, task, schedule, degree_class, least):
    part = (yield from ghaffari_uitto.at_least(graph, least)) if least else graph
    graph.step("classify", items=(part.vertices, "item"), rest=(graph.vertices, "item"))
    joined = yield from ghaffari_uitto.decide(part, task, schedule, degree_class)
    graph.output(joined)
    yield from graph.remove((yield from graph.neighbours(joined)))


def test_a_step_leaves_some_of_its_class_undecided(monkeypatch):
    """Two classes need degree 4, so five vertices. Left ungathered, the hub keeps its degree."""
    graph = nx.Graph([*nx.star_graph(4).edges, (1, 2)])
    options = {"seed": 1, "constants": {"shattering_factor": 0.1}}
    assert items_in(seen("shatter", graph, **options)[0].items) == {0, 1, 2}
    substitute(monkeypatch, progress.census, find_nobody_left, inside=gathering.gather)
    substitute(monkeypatch, ghaffari_uitto.decide_class, remove_only_the_covered)
    # The text has no gathering in a class, so that step must not be due.
    monkeypatch.setattr(GhaffariUittoCourse, "handlers", lambda course: {})
    with pytest.raises(InvariantViolation, match="0 is left with degree 4, above 2"):
        paper(graph, **options)


def test_the_last_step_takes_degrees_one_and_zero():
    """Every Delta^(2^-i) is above 1 here, so the text has no step for the edge and the vertex."""
    graph = nx.disjoint_union_all([nx.star_graph(4), nx.path_graph(2), nx.empty_graph(1)])
    assert [items_in(event.items) for event in seen("classify", graph)] == [{0}, {5, 6, 7}]


def leave_at_once(monkeypatch):
    def with_the_stalled(real, oracle, items):
        real(oracle, items | oracle.left.neighbours(items & oracle.joined))

    substitute(monkeypatch, GhaffariUitto._remove, with_the_stalled, GhaffariUitto.play_phase)


def test_balls_cannot_tell_that_a_stalled_vertex_has_left(monkeypatch):
    """It needs a neighbour that joins, and another that has a second one to count: a path of 4."""
    constants = {"phase_factor": 1, "most_samples": 2, "stall_factor": 0.5}
    paper(nx.path_graph(4), seed=13, constants=constants)
    leave_at_once(monkeypatch)
    assert_caught(
        "finish.compressed-phase", lambda: paper(nx.path_graph(4), seed=13, constants=constants)
    )


def test_when_the_stalled_leave_is_all_one_in_phases_of_one_iteration(monkeypatch):
    at_the_end = [*map(sequential, GRAPHS)]
    leave_at_once(monkeypatch)
    assert [*map(sequential, GRAPHS)] == at_the_end


def test_an_item_with_no_neighbour_would_join_anyway(monkeypatch):
    def let_nobody_join(real, oracle):
        before = oracle.left, oracle.halvings, set(oracle.joined)
        real(oracle)
        oracle.left, oracle.halvings, oracle.joined = before

    at_once = [*map(sequential, GRAPHS)]
    substitute(monkeypatch, GhaffariUitto.begin_phase, let_nobody_join)
    assert [*map(sequential, GRAPHS)] == at_once


@pytest.mark.parametrize("problem", PROBLEMS)
def test_finishing_on_one_machine_chooses_what_more_iterations_would(problem):
    graph, memory = family("preferential-tree", 40), {"local_memory": 10**5}
    gathered = paper(graph, problem, constants={"shattering_factor": 0}, **memory)
    iterated = paper(graph, problem, **memory)
    situation = "finish.gathered-component"
    assert gathered.reached[situation] > iterated.reached[situation] == 0
    assert gathered.solution == iterated.solution


def test_a_matching_s_classes_are_those_of_the_line_graph():
    """Four vertices are the fewest on which an edge has more than Delta neighbours."""
    first, _ = seen("classify", nx.diamond_graph(), "matching")
    degrees = Conflicts(True, items_in(first.items), nx.diamond_graph().edges).degrees()
    assert degrees[1 << END_BITS | 2] == 2 * 3 - 2


def test_desires_stay_far_above_their_floor():
    """They fall to about 1 / Delta. In a clique all fall together, and that far."""
    ended = seen("play", nx.star_graph(128), "matching", constants={"compress": False})
    deepest = max(row[1] for event in ended for rows in event.items.values() for row in rows)
    assert 6 <= deepest <= 8
    assert desire(halved((0, MOST_HALVINGS))) == 1


@pytest.mark.parametrize("delta", [0.01, 0.5, 0.99])
def test_the_phase_has_the_text_s_length_at_every_delta(delta):
    for bits in range(1, 101):
        length = finish_schedule(PROFILES["paper"].records["finish"], 2**bits).length
        assert length == ceil(delta * sqrt(bits) / 10) == 1
