"""What a caller's own program or rule can be given, and what it can do with it."""

import pickle

import networkx as nx
import pytest
from attrs import frozen
from tests.solving.test_play import Extremes

import arbormpc
from arbormpc import InputError, InvariantViolation, play, run_program
from arbormpc.graph import EVERYONE
from arbormpc.local import Rule, play_rule
from arbormpc.solving import progress
from arbormpc.trace import NamedStep
from arbormpc_invariants.coins import flip

SIZES = pytest.mark.parametrize("memory", [256, 20_000])
WHEEL = nx.wheel_graph(30)
nx.set_edge_attributes(
    WHEEL, {(u, v): u * v % 7 + (9 if u == 0 else 1) for u, v in WHEEL.edges}, "km"
)
nx.set_node_attributes(WHEEL, {3: 0}, "start")
ROADS = {"start": "vertex -> number", "km": "edge -> number"}


class Distances(Rule):
    def start(self, vertex, start):
        return vertex.id, 999 if start is None else start

    def speak(self, me, edges, time):
        return {u: me[1] + weight for u, weight in edges.weights().items()}

    def advance(self, me, heard, time):
        return me[0], min(me[1], heard.least)


@pytest.mark.parametrize(("memory", "compressed"), [(114, False), (30_000, True)])
def test_a_rule_starts_from_given_values_and_weights(memory, compressed):
    outcome = play(Distances(), WHEEL, 9, given=ROADS, local_memory=memory, compressed=compressed)
    truth = nx.single_source_dijkstra_path_length(WHEEL, 3, weight="km")
    assert outcome.states == {v: (v, far) for v, far in truth.items()}
    assert (outcome.cost.fallback_rounds, outcome.notices) == (0, ())


def test_a_given_vertex_is_passed_by_its_number_and_other_attributes_get_a_notice():
    tree = nx.Graph([("b", "a"), ("c", "b")])
    nx.set_node_attributes(tree, {"a": None, "b": "a", "c": "b"}, "parent")
    tree.nodes["a"]["age"] = 3
    outcome = run_program(
        lambda graph: graph.look_up(graph.given["parent"], graph.given["parent"]),
        tree,
        given={"parent": "vertex -> vertex"},
    )
    assert outcome.states == {"c": (2, 0)}
    assert "notice    ignored the attributes ['age']" in str(outcome)


def test_a_declared_algorithm_takes_given_values_and_ours_refuse_them():
    marked = arbormpc.algorithm("mis")(lambda graph, task: graph.given["in"])
    path = nx.path_graph(3)
    path.nodes[1]["in"] = 1
    given = {"in": "vertex -> number"}
    assert arbormpc.maximal_independent_set(path, algorithm=marked, given=given).solution == {1}
    with pytest.raises(InputError, match="no values were given as 'in'"):
        arbormpc.maximal_independent_set(path, algorithm=marked)
    with pytest.raises(InputError, match="reads no initial values"):
        arbormpc.maximal_independent_set(path, given=given)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (["km"], "must map"),
        ({"km": "vertex -> number"}, "no node has"),
        ({"x": "vertex -> number"}, "is 0.5, but must be a whole number"),
        ({"x": "vertex -> vertex"}, "no node of the graph"),
        ({"x": "edge -> number"}, "is None"),
        ({"km": "edge -> number"}, "differs between its repeats"),
        ({"x": "edge -> number", "km": "edge -> number"}, "only one"),
    ],
)
def test_bad_initial_values_are_named(given, cause):
    graph = nx.MultiGraph([(0, 1, {"km": 1}), (0, 1, {"km": 2})])
    graph.nodes[0]["x"] = 0.5
    with pytest.raises(InputError, match=cause):
        play(Extremes(), graph, 1, given=given)


@SIZES
def test_edges_are_filtered_by_weight_and_by_both_ends(memory):
    def program(graph):
        kinds = graph.vertices.map(lambda v: (v.id, v.id % 3))
        part = yield from graph.where_edges(
            lambda edge, ends, most: edge.weight <= most and ends[0][1] <= ends[1][1], kinds, 9
        )
        heard = yield from part.combine(part.vertices, lambda v: v.id)
        return part.vertices.map(lambda v, total: (*v, total or 0), heard)

    kept = nx.empty_graph(30)
    kept.add_edges_from(e for e in WHEEL.edges if min(e) % 3 <= max(e) % 3)
    states = run_program(program, WHEEL, given=ROADS, local_memory=memory).states
    assert states == {v: (v, len(kept[v]), sum(kept[v])) for v in kept}


@SIZES
def test_the_driver_learns_sums_and_maxima(memory):
    found = []

    def program(graph):
        found.append((yield from graph.total(graph.vertices, lambda v: v.degree)))
        found.append((yield from graph.total(graph.vertices, lambda v: -v.id - 1, merge=max)))
        found.append((yield from graph.total(graph.vertices, lambda v: None)))
        return graph.nobody()

    run_program(program, WHEEL, local_memory=memory)
    assert found == [2 * WHEEL.size(), -1, None]


@pytest.mark.parametrize("compressed", [False, True])
def test_a_rule_is_played_on_a_subgraph_and_then_from_its_states(compressed):
    def program(graph):
        rim = yield from graph.induced(graph.vertices.where(lambda v: v.id > 0))
        early = yield from play_rule(rim, Extremes(), 2, compressed=compressed)
        return (yield from play_rule(rim, Extremes(), 4, states=early, compressed=compressed))

    expected = play(Extremes(), WHEEL.subgraph(range(1, 30)), 6).states
    states = run_program(program, WHEEL, local_memory=4000).states
    assert states == {v: tuple(number + 1 for number in row) for v, row in expected.items()}


@frozen
class Tossing(Rule):
    seed: int = 0

    def start(self, vertex):
        return vertex.id, 0

    def speak(self, me, edges, time):
        return {EVERYONE: 1}

    def advance(self, me, heard, time):
        return me[0], 2 * me[1] + flip((self.seed, "toss", 0, time), 0.5, me[0])


def test_the_seed_and_the_coins_reach_a_rule():
    path = nx.path_graph(9)
    assert play(Tossing(), path, 4, seed=5).states == play(Tossing(5), path, 4).states
    assert play(Tossing(), path, 4).states != play(Tossing(5), path, 4).states
    heads = play(Tossing(), path, 1, coins=[{"coin": "toss", "outcome": True}])
    assert {state[1] for state in heads.states.values()} == {1}
    with pytest.raises(InputError, match="`seed: int = 0`"):
        play(Extremes(), path, 1, seed=5)


def test_an_outcome_is_printed_traced_explored_and_pickled(tmp_path):
    pages = {"explore": tmp_path / "steps.html", "report": tmp_path / "report.html"}
    outcome = play(Extremes(), nx.path_graph("abc"), 2, **pages)
    assert str(outcome).startswith("A program: 3 vertices\n")
    assert [step.time for step in outcome.trace.of("round")] == [0, 1]
    assert arbormpc.explore(outcome).html == pages["explore"].read_text(encoding="utf-8")
    assert "Extremes" in pages["report"].read_text(encoding="utf-8")
    unnamed = run_program(lambda graph: graph.vertices, [(1, 2)])
    assert pickle.loads(pickle.dumps(unnamed)).states == {1: (0, 1), 2: (1, 1)}


def test_a_failed_invariant_of_a_rule_comes_with_its_replay():
    def is_short(step: NamedStep):
        return step.time < 1

    replay = r"arbormpc\.play\(Extremes\(\), graph, 2, compressed=False, seed=0, .*\[is_short\]\)"
    with pytest.raises(InvariantViolation, match=replay):
        play(Extremes(), nx.path_graph(3), 2, invariants=[is_short])
    with pytest.raises(TypeError, match="unexpected keyword argument 'profile'"):
        play(Extremes(), nx.path_graph(3), 2, profile="paper")


def test_progress_is_shown_when_it_is_asked_for(monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    play(Extremes(), nx.path_graph(3), 2, progress=True)
    assert "program: round" in capsys.readouterr().err


@pytest.mark.slow
def test_a_rule_is_played_on_dask():
    pytest.importorskip("distributed")
    here, there = (play(Distances(), WHEEL, 3, given=ROADS, workers=n) for n in (None, 1))
    assert (here.states, here.cost) == (there.states, there.cost)
