"""The layer's operations against NetworkX, on machines so small that vertices are in pieces."""

from operator import add

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from arbormpc import InputError, run_program
from arbormpc.model import ModelViolation, each
from arbormpc_invariants import strategies

dense = st.builds(nx.gnp_random_graph, st.integers(1, 12), st.just(0.7), st.integers(0, 99))
graphs = strategies.low_arboricity_graphs(max_vertices=30) | dense
memories = st.sampled_from([120, 400, None])
few = settings(max_examples=12)


def every_third(graph):
    return graph.vertices.where(lambda vertex: vertex.id % 3 == 0)


def tails(program, graph, *arguments, **options):
    states = run_program(program, graph, *arguments, **options).states
    return {vertex: row[1:] for vertex, row in states.items()}


@few
@given(graphs, memories, st.sampled_from([add, min, max]))
def test_a_vertex_hears_the_merge_of_what_its_neighbours_say(graph, memory, merge):
    def program(on):
        return on.combine(every_third(on), lambda vertex: vertex.id - 2, merge=merge)

    whole = sum if merge is add else merge
    said = {v: [u - 2 for u in graph[v] if u % 3 == 0] for v in graph}
    expected = {v: (whole(words),) for v, words in said.items() if words}
    assert tails(program, graph, local_memory=memory) == expected


def test_a_number_may_take_several_words():
    def program(on):
        heard = yield from on.combine(on.vertices, lambda vertex: vertex.id << 100, words=2)
        return heard.map(lambda row: (row[0], row[1] >> 100))

    assert tails(program, nx.star_graph(200), local_memory=160)[0] == (sum(range(201)),)


@few
@given(graphs, memories, st.integers(0, 3))
def test_within(graph, memory, hops):
    found = tails(lambda on: on.within(hops, of=every_third(on)), graph, local_memory=memory)
    near = (nx.ego_graph(graph, v, hops) for v in graph if v % 3 == 0)
    assert found.keys() == set().union(*near)


@few
@given(graphs, memories, st.booleans())
def test_removing_some_or_inducing_the_others_leaves_the_true_degrees(graph, memory, removes):
    def program(on):
        if removes:
            yield from on.remove(every_third(on))
        else:
            on = yield from on.induced(on.vertices - every_third(on))
        sizes.extend([*(yield from on.count(on.vertices)), (yield from on.max_degree())])
        return on.vertices.map(lambda v, n: (*v, n or 0), (yield from on.neighbours(on.vertices)))

    sizes, degrees = [], dict(graph.subgraph(v for v in graph if v % 3).degree)
    assert tails(program, graph, local_memory=memory) == {v: (d, d) for v, d in degrees.items()}
    assert sizes == [len(degrees), max(degrees.values(), default=0)]


def count_walks(held, values, hops):
    walks = values.map(lambda row: (row[0], 1))
    for _ in range(hops):
        walks = yield from held.combine(walks, lambda row: row[1])
    return walks


@few
@given(graphs, st.integers(1, 3))
def test_a_program_runs_inside_restricted_balls(graph, hops):
    def program(on):
        balls = yield from on.balls(on.vertices)
        yield from balls.grow(hops)
        yield from balls.restrict(on.vertices - every_third(on))
        return (yield from balls.solve(count_walks, hops))

    rest = graph.subgraph(v for v in graph if v % 3)
    walks = dict.fromkeys(rest, 1)
    for _ in range(hops):
        walks = {v: sum(walks[u] for u in rest[v]) for v in rest}
    assert tails(program, graph, local_memory=30_000) == {v: (n,) for v, n in walks.items() if n}


def test_two_programs_run_side_by_side_in_the_same_balls():
    def program(on):
        balls = yield from on.balls(on.vertices)
        yield from balls.grow(2)
        short, long = yield from each([balls.solve(count_walks, hops) for hops in (1, 2)])
        return short.map(lambda row, walks: (*row, walks), long)

    assert tails(program, nx.cycle_graph(9)) == dict.fromkeys(range(9), (2, 4))


def test_values_are_sets_whose_rows_come_from_the_documented_side():
    def program(on, operation):
        left = every_third(on).map(lambda vertex: (vertex.id, 1))
        return operation(left, on.vertices.map(lambda v: (v.id, 2) if v.id < 2 else None))

    path = nx.path_graph(5)
    assert tails(program, path, lambda a, b: a | b) == {0: (2,), 1: (2,), 3: (1,)}
    assert tails(program, path, lambda a, b: a & b) == {0: (1,)}
    assert tails(program, path, lambda a, b: a - b) == {3: (1,)}


def test_values_that_the_driver_lets_go_of_free_their_words():
    def program(on, times):
        for _ in range(times):
            copy = on.vertices.copy()
            yield from on.count(copy)
        return copy

    once, often = (run_program(program, nx.path_graph(50), n, words=8).cost for n in (2, 40))
    assert once.peak_global_words == often.peak_global_words


def test_keeping_more_than_s_stops_the_run():
    def program(on):
        return [on.vertices.copy() for _ in range(100)][0]  # noqa: RUF015

    with pytest.raises(ModelViolation, match=r"memory\.local"):
        run_program(program, nx.path_graph(100))


def forgets_to_start(on):
    on.remove(on.vertices)
    return (yield from on.neighbours(on.vertices))


@pytest.mark.parametrize(
    ("program", "error", "cause"),
    [
        (forgets_to_start, ModelViolation, "never started by `yield from`"),
        (lambda on: on.vertices or None, TypeError, "use graph.count"),
        (lambda on: on.vertices.map(lambda v: (v.id + 1,)), ValueError, "starts with that vertex"),
        (lambda on: on.vertices.map(lambda v: v.degree), ValueError, "starts with that vertex"),
        (lambda on: on.vertices.map(lambda v: (v.id, on.span)), ModelViolation, "closes over on"),
        (lambda on: on.count(on.vertices), InputError, "must return Values, not tuple"),
    ],
)
def test_a_misuse_is_named(program, error, cause):
    with pytest.raises(error, match=cause):
        run_program(program, nx.path_graph(3))


def test_too_little_memory_is_refused_with_the_least_that_works():
    with pytest.raises(InputError, match=r"the least that works is .*114"):
        run_program(every_third, nx.star_graph(9), local_memory=113)
    assert len(run_program(every_third, nx.star_graph(9), local_memory=114).states) == 4
