"""`@arbormpc.algorithm`: a user's algorithm gets what the built-in ones have."""

import pickle

import networkx as nx
import pytest
from attrs import evolve
from tests.running import TWO_PHASES, assert_solves, family, run
from tests.solving.lowest import lowest

import arbormpc
from arbormpc import InputError, InvariantViolation
from arbormpc.algorithms import BUILT_IN
from arbormpc.trace import End
from arbormpc_invariants.coins import flip

TREE = family("preferential-tree", 60)


def statuses(result):
    return {name: check.status for name, check in result.checks.items()}


def greedy(graph, task):
    chosen = set()
    for vertex in sorted(graph):
        if chosen.isdisjoint(graph[vertex]):
            chosen.add(vertex)
    return chosen


@pytest.mark.parametrize("built_in", BUILT_IN, ids=lambda each: each.name)
def test_a_built_in_algorithm_is_checked_alike_under_another_name(built_in):
    problem, options = built_in.problems[0], {"profile": "stress", "constants": {"throttle": 0.3}}
    renamed = run(problem, TWO_PHASES, algorithm=evolve(built_in, name="other"), **options)
    known = run(problem, TWO_PHASES, algorithm=built_in.name, **options)
    assert renamed.record() == known.record() | {"algorithm": "other"}


def test_the_solution_the_model_and_the_meter_are_checked_and_other_bounds_skipped():
    result = run("mis", TREE, algorithm=lowest)
    assert_solves("mis", TREE, result)
    found = statuses(result)
    for name in ("mis.maximal", "memory.local", "model.purity", "cost.recounted"):
        assert found[name] == "passed"
    for name in ("memory.global", "rounds.total", "rounds.accounted"):
        assert result.checks[name].reason == "the algorithm declares no such bound"
    assert pickle.loads(pickle.dumps(result)).solution == result.solution


def test_a_long_loop_gives_its_memory_back_without_a_word_about_it():
    assert_solves("mis", nx.path_graph(300), run("mis", nx.path_graph(300), algorithm=lowest))


def test_an_oracle_bounds_and_invariants_are_held_against_the_run():
    def is_small(step: End):
        return len(step.solution) < 3

    declare = arbormpc.algorithm("mis", oracle=greedy, rounds=lambda task: 4 * task.vertices)
    found = statuses(run("mis", TREE, algorithm=declare(lowest.program)))
    assert (found["solution.equals-oracle"], found["rounds.total"]) == ("passed", "passed")
    wrong = arbormpc.algorithm(
        "mis",
        oracle=lambda graph, task: greedy(graph, task) - {0},
        rounds=lambda task: 2,
        memory=lambda task: task.edges,
        invariants=[is_small],
    )
    with pytest.raises(InvariantViolation, match="only the run chooses 0") as caught:
        run("mis", TREE, algorithm=wrong(lowest.program))
    failed = {failure.invariant for failure in caught.value.failures}
    assert failed == {"solution.equals-oracle", "rounds.total", "memory.global", "is_small"}


def test_the_oracle_of_a_colouring_names_a_colour():
    def by_parity(graph, task):
        yield from ()
        return graph.vertices.map(lambda vertex: (vertex.id, vertex.id % 2))

    declare = arbormpc.algorithm("coloring", oracle=lambda graph, task: {0: 0, 1: 2})
    with pytest.raises(InvariantViolation, match="only the run gives 1 colour 1"):
        run("coloring", nx.path_graph(2), algorithm=declare(by_parity))


@arbormpc.algorithm("matching", constants={"chance": 0.5, "lag": 7})
def proposals(graph, task):
    """The vertices that flip heads propose to their least neighbour, who takes the least."""
    matched, turn = graph.nobody(), 0
    while (yield from graph.max_degree()):
        key, chance = (task.seed, "propose", 0, turn), task.constants["chance"]
        heads = graph.vertices.where(lambda v, key, p: flip(key, p, v.id), key, chance)
        wanted = yield from graph.combine(graph.vertices - heads, lambda v: v.id, merge=min)
        mine = heads.map(lambda v, to: None if to is None else (v.id, to), wanted)
        heard = yield from graph.combine(mine, lambda row: row[1] << 20 | row[0], merge=min)
        taken = (graph.vertices - heads).map(
            lambda v, word: (
                (v.id, word % 2**20) if word is not None and word >> 20 == v.id else None
            ),
            heard,
        )
        matched |= taken
        back = yield from graph.combine(taken, lambda row: row[0] << 20 | row[1], merge=min)
        matched |= mine.where(lambda row, word: word == row[1] << 20 | row[0], back)
        yield from graph.remove(matched.ids())
        turn += 1
    return matched


def test_constants_and_coins_of_ones_own():
    star = nx.star_graph(3)
    coins = [{"coin": "propose", "outcome": False}, {"coin": "propose", "vertex": 2, "first": 0}]
    assert run("matching", star, algorithm=proposals, coins=coins).solution == {(0, 2)}
    result = run("matching", star, algorithm=proposals, constants={"chance": "0.3", "lag": 0})
    assert result.record()["constants"].items() >= {("chance", 0.3), ("lag", 0)}
    assert result.notices == ()
    with pytest.raises(InputError, match="cannot set lag to 'soon': it must be a whole number"):
        run("matching", star, algorithm=proposals, constants={"lag": "soon"})


def test_waste_is_reported_unless_the_algorithm_says_that_it_is_tidy():
    def chatty(graph, task):
        for _ in range(9):
            yield from graph.combine(graph.vertices, lambda v: v.id, merge=min)
        return (yield from lowest(graph, task))

    checks = run("mis", TREE, algorithm=arbormpc.algorithm("mis")(chatty)).checks
    assert (checks["words.read"].status, checks["words.read"].reason[:13]) == (
        "skipped",
        "only reported",
    )
    with pytest.raises(InvariantViolation, match=r"words\.read|memory\.needed"):
        run("mis", TREE, algorithm=arbormpc.algorithm("mis", tidy=True, words=200)(chatty))


@pytest.mark.parametrize(
    ("problem", "algorithm", "cause"),
    [
        ("matching", lowest, "lowest is declared for mis, not for matching"),
        ("mis", greedy, r'not greedy; declare it with @arbormpc.algorithm\("mis"\)'),
        ("mis", evolve(lowest, forests_only=True), "cycle"),
    ],
)
def test_what_does_not_fit_is_refused(problem, algorithm, cause):
    with pytest.raises(InputError, match=cause):
        run(problem, nx.cycle_graph(3), algorithm=algorithm)


@pytest.mark.parametrize(
    "declare",
    [
        lambda: arbormpc.algorithm(greedy),
        lambda: arbormpc.algorithm("cut"),
        lambda: arbormpc.algorithm("mis", rounds=9),
        lambda: arbormpc.algorithm("mis", words=2),
        lambda: arbormpc.algorithm("mis", constants={"name": "text"}),
    ],
)
def test_a_faulty_declaration_is_refused(declare):
    with pytest.raises(TypeError):
        declare()(lowest.program)
