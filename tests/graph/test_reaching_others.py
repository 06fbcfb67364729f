"""Telling one neighbour and looking up any vertex, with and without hubs."""

import networkx as nx
import pytest

import arbormpc

BROOM = nx.star_graph(120)
nx.add_path(BROOM, range(120, 140))
SIZES = pytest.mark.parametrize("memory", [256, 20_000])


def parents(graph):
    least = yield from graph.combine(graph.vertices, lambda v: v.id, merge=min)
    return graph.vertices.map(lambda v, other: (v.id, min(v.id, other)), least)


def sum_of_children(graph):
    above = yield from parents(graph)
    return (yield from graph.tell(above, lambda row: row[::-1] if row[0] else None))


def the_hub_tells(graph, whom):
    return graph.tell(graph.vertices, lambda v, whom: None if v.id else (whom, 7), whom)


def jump(graph, times):
    pointers = yield from parents(graph)
    for _ in range(times):
        pointers = yield from graph.look_up(pointers, pointers)
    return pointers


@SIZES
def test_what_is_told_is_merged_at_the_receiver(memory):
    states = arbormpc.run_program(sum_of_children, BROOM, local_memory=memory).states
    assert states == {0: (0, sum(range(121)))} | {v: (v, v + 1) for v in range(120, 139)}


@SIZES
def test_a_hub_tells_one_neighbour_and_no_stranger(memory):
    outcome = arbormpc.run_program(the_hub_tells, BROOM, 77, local_memory=memory)
    assert outcome.states == {77: (77, 7)}
    with pytest.raises(ValueError, match="not its neighbour"):
        arbormpc.run_program(the_hub_tells, BROOM, 130, local_memory=memory)


@SIZES
def test_pointers_jump(memory):
    states = arbormpc.run_program(jump, BROOM, 3, local_memory=memory).states
    assert states == {v: (v, v - 8 if v >= 128 else 0) for v in BROOM}


def test_a_look_up_says_how_wide_its_rows_must_be():
    def wide(graph):
        rows = graph.vertices.map(lambda v: (v.id, 1, 2))
        return (yield from graph.look_up((yield from parents(graph)), rows))

    with pytest.raises(ValueError, match="how many `words`"):
        arbormpc.run_program(wide, BROOM)
