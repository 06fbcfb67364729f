"""Memory is given back where the code says so, whoever else may hold on to a handle."""

import sys
from contextlib import contextmanager

import networkx as nx
import pytest
from attrs import define
from tests.running import TWO_PHASES, family, laid_out, run

import arbormpc
from arbormpc.algorithms.finish.luby import Luby
from arbormpc.graph import DoesNotFit, Values, drop, scoped
from arbormpc.model import each


@contextmanager
def nothing_forgotten():
    """Keep every frame's variables and results, as a debugger or a traceback keeps some."""
    kept, outer = [], sys.getprofile()

    def keep(frame, event, result):
        if event == "return" and "site-packages" not in frame.f_code.co_filename:
            kept.append((result, *frame.f_locals.values()))

    sys.setprofile(keep)
    try:
        yield
    finally:
        sys.setprofile(outer)


PHASES = {"executions_factor": 6, "throttle": 0.1}


@pytest.mark.parametrize(
    ("problem", "graph", "options"),
    [
        ("mis", TWO_PHASES, {"profile": "stress", "constants": PHASES}),
        ("matching", TWO_PHASES, {"profile": "stress", "constants": PHASES, "local_memory": 900}),
        ("matching", family("forest-union", 40), {"profile": "paper"}),
        ("mis", family("random-tree", 40), {"profile": "stress", "algorithm": "from-coloring"}),
        ("coloring", family("preferential-tree", 200), {}),
    ],
)
def test_a_run_costs_the_same_where_every_frame_is_kept(problem, graph, options):
    plain = run(problem, graph, check="none", **options)
    with nothing_forgotten():
        held = run(problem, graph, check="none", **options)
    assert (held.cost, held.machines) == (plain.cost, plain.machines)


@pytest.mark.parametrize("compressed", [False, True])
def test_so_does_a_rule(compressed):
    def cost():
        return arbormpc.play(Luby(0), nx.path_graph(40), 8, compressed=compressed).cost

    plain = cost()
    with nothing_forgotten():
        assert cost() == plain


def lowest_join(graph, chosen):
    least = yield from graph.combine(graph.vertices, lambda v: v.id, merge=min)
    joining = graph.vertices.where(lambda v, other: other is None or v.id < other, least).ids()
    chosen |= joining
    covered = yield from graph.neighbours(joining)
    yield from graph.remove(joining | covered.ids())


def lowest(graph, join):
    """On a path it takes an iteration for every other vertex."""
    chosen = graph.nobody()
    while any((yield from graph.count(graph.vertices))):
        yield from join(graph, chosen)
    return chosen


def test_a_program_without_scopes_fills_no_machine():
    outcome = arbormpc.run_program(lowest, nx.path_graph(200), lowest_join, local_memory=512)
    assert set(outcome.states) == set(range(0, 200, 2))


def test_a_callers_scoped_program_costs_the_same_where_every_frame_is_kept():
    def cost():
        return arbormpc.run_program(scoped(lowest), nx.path_graph(60), scoped(lowest_join)).cost

    plain = cost()
    with nothing_forgotten():
        assert cost() == plain


@define
class Box:
    values: Values


def rows(cluster, stored):
    return cluster.collect(stored.machines, stored.table)


def test_a_scope_keeps_what_its_result_and_its_arguments_hold():
    cluster, graph = laid_out(nx.path_graph(3), 512)
    box, stored = Box(graph.vertices.ids()), {}

    @scoped
    def program(graph, box):
        stored["replaced"] = box.values.stored
        box.values, result, local = (graph.vertices.ids() for _ in range(3))
        stored.update(field=box.values.stored, result=result.stored, local=local.stored)
        yield from graph.count(local)
        return {"in": [result]}

    cluster.run(program(graph, box))
    assert {name for name, table in stored.items() if rows(cluster, table)} == {"field", "result"}


def test_scopes_side_by_side_end_apart():
    cluster, graph = laid_out(nx.path_graph(3), 512)

    @scoped
    def counting(graph, times):
        yield from graph.count(graph.vertices)
        own = graph.vertices.ids()
        for _ in range(times):
            counts = yield from graph.count(own)
        return counts

    assert cluster.run(each([counting(graph, 3), counting(graph, 1)])) == [(3,), (3,)]


def test_a_scope_that_raises_gives_its_balls_back():
    cluster, graph = laid_out(nx.path_graph(30), 512)
    before = cluster.machines

    @scoped
    def too_far(graph):
        balls = yield from graph.balls(graph.vertices)
        yield from balls.grow(30)

    def twice(graph):
        peaks = []
        for _ in range(2):
            with pytest.raises(DoesNotFit):
                yield from too_far(graph)
            peaks.append(cluster.machines)
        return peaks

    first, second = cluster.run(twice(graph))
    assert before < first == second


def test_what_was_dropped_cannot_be_used():
    cluster, graph = laid_out(nx.path_graph(3), 512)
    ids, balls = graph.vertices.ids(), cluster.run(graph.balls(graph.vertices))
    drop(ids, balls)
    with pytest.raises(ValueError, match="these values were dropped"):
        graph.vertices - ids
    with pytest.raises(ValueError, match="these balls were dropped"):
        cluster.run(balls.grow(1))


def test_a_scope_needs_a_graph():
    cluster, _ = laid_out(nx.path_graph(3), 512)
    with pytest.raises(TypeError, match="lowest is scoped, but got no graph"):
        cluster.run(scoped(lowest)(None, None))
