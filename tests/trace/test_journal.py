"""`graph.step`: what an algorithm shows of itself reaches the checkers, the trace and the page."""

import pickle

import networkx as nx
import pytest
from tests.explorer.pages import data_of, looks
from tests.solving.lowest import lowest

import arbormpc
from arbormpc.graph import EVERYONE
from arbormpc.graph.line_graph import LineGraph
from arbormpc.local import Rule, play

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


def shown(show, edges=PATH):
    """A run of an algorithm that first lets `show` take a step."""

    @arbormpc.algorithm("mis")
    def showing(graph, task):
        yield from show(graph)
        return (yield from lowest(graph, task))

    return arbormpc.maximal_independent_set(edges, algorithm=showing, trace=True)


def test_a_step_has_its_name_and_its_columns_in_the_callers_labels():
    run = arbormpc.maximal_independent_set(PATH, algorithm=lowest, trace=True)
    assert [step.name for step in run.trace] == ["start", "join", "join", "end"]
    assert [step.joining for step in run.trace.of("join")] == [{"a"}, {"c"}]
    assert [step.graph for step in run.trace.of("join")] == [set("abcd"), set("cd")]
    assert pickle.loads(pickle.dumps(run.trace.steps)) == run.trace.steps
    assert "holds vertex c." in arbormpc.explore(run).html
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

    run = shown(show)
    step = run.trace[1]
    data = data_of(arbormpc.explore(run).html)
    assert data["runs"][0]["frames"][1]["edges"]["pointer"] == [[0, 1], [1, 0], [2, 1], [3, 2]]
    _, note, lit = looks(data, 1)["a"]
    assert note.startswith("degree: 1. heard: 1. least: b. wide: 7, 8. around: vertex b. balls:")
    assert lit == {"b"}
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

    assert shown(show).trace[1].beside == dict(zip(PATH, (1, 2, 1), strict=True))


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


class Least(Rule):
    def start(self, vertex):
        return vertex.id, vertex.id

    def speak(self, me, edges, time):
        return {EVERYONE: me[1]}

    def advance(self, me, heard, time):
        return me[0], min(me[1], heard.least)


def test_each_round_of_a_rule_is_a_step():
    def show(graph):
        yield from play(graph, Least(), graph.vertices.map(Least().start), range(3))

    run = shown(show)
    rounds = run.trace.of("round")
    assert [(step.time, step.states["d"]) for step in rounds] == [(t, (3, 2 - t)) for t in range(3)]
    assert rounds[0].mail["b"] == {("a", 0), ("c", 2)}
    note = looks(data_of(arbormpc.explore(run).html), 1)["b"][1]
    assert note == "mail: a, 0; c, 2. states: 0."


def test_a_program_that_solves_none_of_the_three_problems_ends_in_rows():
    def second(graph):
        return graph.vertices.map(lambda v: (v.id, 5, 6) if v.id == 1 else None)

    run = arbormpc.run_program(second, [("a", "b")], trace=True)
    assert run.trace[-1].solution == {"b": (1, 5, 6)}
    data = data_of(arbormpc.explore(run).html)
    assert [note for _, note, _ in looks(data, 1).values()] == [
        "Ends without a row.",
        "Ends with 5, 6.",
    ]


def test_two_runs_of_ones_own_differ_at_a_column():
    def seeded(shift):
        def show(graph):
            graph.step("pick", picked=graph.vertices.where(lambda v, k: v.id == k, shift).ids())
            yield from ()

        return shown(show)

    difference = data_of(arbormpc.explore(seeded(0), seeded(2)).html)["difference"]
    assert difference["text"] == "The runs first differ here, in “picked”, at vertices a and c."
    assert difference["ending"].endswith("the same solution.")


def test_no_attribute_of_a_step_hides_a_column():
    def with_column(name):
        def show(graph):
            graph.step("any", **{name: 7})
            yield from ()

        return show

    for name in (name for name in dir(arbormpc.trace.NamedStep) if not name.startswith("_")):
        with pytest.raises(TypeError, match="rename that column"):
            shown(with_column(name))
