"""`graph.step`: what an algorithm shows of itself reaches the checkers, the trace and the page."""

import pickle

import networkx as nx
import pytest
from tests.solving.lowest import lowest

import arbormpc
from arbormpc.graph.line_graph import LineGraph

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


def shown(show, edges=PATH):
    """The trace of an algorithm that first lets `show` take a step."""

    @arbormpc.algorithm("mis")
    def showing(graph, task):
        yield from show(graph)
        return (yield from lowest(graph, task))

    return arbormpc.maximal_independent_set(edges, algorithm=showing, trace=True).trace


def test_a_step_has_its_name_and_its_columns_in_the_callers_labels():
    run = arbormpc.maximal_independent_set(PATH, algorithm=lowest, trace=True)
    assert [step.name for step in run.trace] == ["start", "join", "join", "end"]
    assert [step.joining for step in run.trace.of("join")] == [{"a"}, {"c"}]
    assert [step.graph for step in run.trace.of("join")] == [set("abcd"), set("cd")]
    assert pickle.loads(pickle.dumps(run.trace.steps)) == run.trace.steps
    assert "joining holds vertex c." in arbormpc.explore(run).html
    with pytest.raises(AttributeError, match="'join' has no column 'leaving'"):
        run.trace[1].leaving  # noqa: B018


def test_a_step_changes_neither_solution_nor_cost():
    graph = nx.star_graph(700)
    watched = arbormpc.maximal_independent_set(graph, algorithm=lowest, trace=True)
    blind = arbormpc.maximal_independent_set(graph, algorithm=lowest, check="none")
    assert (watched.solution, watched.cost) == (blind.solution, blind.cost)


def test_columns_of_every_shape():
    def show(graph):
        least = yield from graph.combine(graph.vertices, lambda v: v.id, merge=min)
        balls = yield from graph.balls(graph.vertices)
        yield from balls.grow(1)
        graph.step(
            "all",
            degree=graph.vertices,
            heard=(yield from graph.neighbours(graph.vertices)),
            least=(least, "vertex -> vertex"),
            wide=graph.vertices.map(lambda v: (v.id, 7, 8)),
            edges=graph.edges,
            around=(graph.edges, "vertex -> {vertex}"),
            balls=balls,
            nobody=graph.nobody(),
            time=3,
            why="so",
        )

    step = shown(show)[1]
    assert step.degree == step.heard == {"a": 1, "b": 2, "c": 2, "d": 1}
    assert step.least == {"a": "b", "b": "a", "c": "b", "d": "c"}
    assert step.wide["b"] == (1, 7, 8)
    assert step.edges == set(PATH)
    assert step.around["b"] == {"a", "c"}
    assert step.balls["b"] == {"a", "b", "c"}
    assert step.nobody == set() == step.nobody | set() and step.nobody == {} == dict(step.nobody)
    assert (step.time, step.why) == (3, "so")


def test_the_vertices_of_a_line_graph_are_edges():
    def show(graph):
        line = LineGraph.of(graph.copy())
        line.step("line", beside=(yield from line.neighbours(line.vertices)))

    assert shown(show)[1].beside == dict(zip(PATH, (1, 2, 1), strict=True))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (lambda graph: {"round": 1}, "every step has a 'round' of its own"),
        (lambda graph: {"some": {1, 2}}, "'some' must be Values, .* not set"),
        (lambda graph: {"some": (graph.vertices, "parent")}, "has the shape 'parent'"),
        (lambda graph: {"some": (graph.vertices.ids(), "edge")}, "shorter than its shape"),
    ],
)
def test_a_wrong_column_is_named(columns, cause):
    def show(graph):
        graph.step("wrong", **columns(graph))
        yield from ()

    with pytest.raises((TypeError, ValueError), match=cause):
        shown(show)
