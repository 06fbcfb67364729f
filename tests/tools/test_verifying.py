"""`arbormpc.verify`, on solutions as Python programs hold them."""

import json

import networkx as nx
import pytest

import arbormpc
from arbormpc.formats import read_graph

PATH = nx.path_graph(["a", 2, (3,), "d"])


@pytest.mark.parametrize(
    ("problem", "solution", "size"),
    [
        ("mis", {"a", (3,)}, 2),
        ("mis", iter([2, "d", 2]), 2),
        ("cover", {2, "d"}, 2),
        ("cover", [False, True, True, True], 3),
        ("matching", [(2, (3,))], 1),
        ("matching", {frozenset(("a", 2)), frozenset(((3,), "d"))}, 2),
        ("matching", {"a": None, 2: (3,), (3,): 2, "d": None}, 1),
        ("coloring", {"a": "red", 2: 0, (3,): "red", "d": 7}, 3),
        ("coloring", zip(PATH, "xyxy", strict=True), 2),
    ],
)
def test_a_valid_solution_is_true(problem, solution, size):
    verdict = arbormpc.verify(problem, PATH, solution)
    assert (bool(verdict), verdict.failures, verdict.size) == (True, [], size)


@pytest.mark.parametrize(
    ("problem", "solution", "invariant", "witness"),
    [
        ("mis", ["a", 2, "d"], "mis.independent", {"a", 2}),
        ("cover", {"a", "d"}, "cover.valid", {2, (3,)}),
        ("mis", [2], "mis.maximal", {"d"}),
        ("mis", ["a", "2"], "solution.known-labels", {"2"}),
        ("matching", [("a", "d"), (2, (3,))], "matching.valid", {"a", "d"}),
        ("matching", [("a", 2)], "matching.maximal", {(3,), "d"}),
        ("coloring", {"a": 0, 2: 1, (3,): 0, "d": None}, "coloring.proper", {"d"}),
        ("coloring", {"a": 0, 2: 1, (3,): 1, "d": 0}, "coloring.proper", {2, (3,)}),
    ],
)
def test_a_wrong_solution_is_false_and_has_a_witness(problem, solution, invariant, witness):
    verdict = arbormpc.verify(problem, PATH, solution)
    (failure,) = verdict.failures
    assert (bool(verdict), failure.invariant, set(failure.witness)) == (False, invariant, witness)


def test_colours_are_limited_only_on_request():
    rainbow = dict(zip(PATH, range(4), strict=True))
    assert arbormpc.verify("coloring", PATH, rainbow, max_colors=4)
    assert not arbormpc.verify("coloring", PATH, rainbow, max_colors=3)


@pytest.mark.parametrize(
    ("problem", "solution", "cause"),
    [
        ("cut", [], "unknown problem 'cut'"),
        ("mis", "ad", "must be an iterable of nodes"),
        ("mis", {True, False}, "True and False are no nodes"),
        ("mis", None, "must be an iterable of nodes"),
        ("mis", [["a"]], "must be a hashable node"),
        ("matching", ["ad"], "must be a pair"),
        ("coloring", [0, 1, 0], "must be a pair"),
    ],
)
def test_a_solution_of_the_wrong_form_is_refused(problem, solution, cause):
    with pytest.raises(arbormpc.InputError, match=cause):
        arbormpc.verify(problem, PATH, solution)


@pytest.mark.slow
def test_networkx_solves_the_real_graphs_and_any_loss_is_noticed(graphs_dir):
    for name in json.loads((graphs_dir / "manifest.json").read_text(encoding="utf-8")):
        read = read_graph(str(graphs_dir / name)).graph
        graph = nx.empty_graph(len(read.labels))
        graph.add_edges_from(read.edges)
        colors = nx.greedy_color(graph)
        # A greedy colouring's first class is a maximal independent set.
        chosen = [vertex for vertex, color in colors.items() if color == 0]
        solutions = {
            "mis": chosen,
            "matching": nx.maximal_matching(graph),
            "coloring": colors.items(),
        }
        for problem, solution in solutions.items():
            assert arbormpc.verify(problem, graph, solution), (name, problem)
            assert not arbormpc.verify(problem, graph, list(solution)[1:]), (name, problem)


@pytest.mark.slow
def test_our_own_runs_pass_every_check_on_the_real_graphs(graphs_dir):
    manifest = json.loads((graphs_dir / "manifest.json").read_text(encoding="utf-8"))
    solvers = {"mis": arbormpc.maximal_independent_set, "matching": arbormpc.maximal_matching}
    for name, facts in manifest.items():
        graph = read_graph(str(graphs_dir / name)).graph
        colorer = {"coloring": arbormpc.color_forest} if facts["forest"] else {}
        for problem, solver in (solvers | colorer).items():
            assert arbormpc.verify(problem, graph, solver(graph).solution), (name, problem)


@pytest.mark.parametrize(
    ("problem", "solution", "valid"),
    [
        ("coloring", [{"nodeId": v, "color": v % 2} for v in range(3)], True),
        ("coloring", [{"color": v // 2, "nodeId": v} for v in range(3)], False),
        ("mis", [{"nodeId": v, "in_mis": v == 1} for v in range(3)], True),
        ("matching", [{"source": 2, "target": 1}], True),
        ("matching", [1, 0, 2**64 - 1], True),
        ("matching", {0: 1, 1: 0, 2: 2**64 - 1}, True),
        ("matching", [2**64 - 1] * 3, False),
    ],
)
def test_records_and_unsigned_marks_get_their_true_verdict(problem, solution, valid):
    assert bool(arbormpc.verify(problem, nx.path_graph(3), solution)) == valid
