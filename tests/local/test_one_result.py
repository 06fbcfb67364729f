"""A rule or a program gives one result at every S and either way, or says what to write."""

from dataclasses import dataclass
from operator import sub

import networkx as nx
import numpy as np
import pytest
from attrs import frozen
from hypothesis import given, settings
from hypothesis import strategies as st

from arbormpc import InputError, play, run_program
from arbormpc.graph import EVERYONE
from arbormpc.local import Rule
from arbormpc.model import ModelViolation

STAR = nx.star_graph(100)
EITHER_WAY = pytest.mark.parametrize("compressed", [False, True])
SOUND, UNSOUND = ("all", "each", "odd", "last"), ("first", "count", "ranks")


@frozen
class Mixed(Rule):
    """A state is (vertex, number, the last sender). It sleeps if `naps` divides its number."""

    speech: str = "all"
    salt: int = 1
    naps: int = 1000

    def start(self, vertex):
        return vertex.id, vertex.id * self.salt % 101 + 1, -1

    def speak(self, me, edges, time):
        around, number = edges.neighbours(), me[1]
        return {
            "all": {EVERYONE: number},
            "each": {u: number + u for u in around},
            "odd": {u: number for u in around if (u + time) % 2},
            "last": {u: number for u in around if u == me[2]} if time else {EVERYONE: number},
            "first": dict.fromkeys(around[:1], number),
            "count": {EVERYONE: len(around)},
            "ranks": {u: rank for rank, u in enumerate(around)},
        }[self.speech]

    def advance(self, me, heard, time):
        mixed = me[1] * self.salt + heard.speakers + heard.least + heard.greatest + 1
        return me[0], mixed % 103, heard.sender

    def is_awake(self, me):
        return me[1] % self.naps != 0


@frozen
class Summing(Mixed):
    def tally(self, mail):
        return super().tally(mail)._replace(greatest=sum(mail.values()))


def by_definition(rule, graph, rounds):
    class Whole(list):
        neighbours = list.copy

    states = {v: (v, v * rule.salt % 101 + 1, -1) for v in graph}
    for time in range(rounds):
        mail = {v: {} for v in graph}
        for v in filter(lambda v: rule.is_awake(states[v]), graph):
            speech = rule.speak(states[v], Whole(sorted(graph[v])), time)
            for u in graph[v]:
                if (message := speech.get(u, speech.get(EVERYONE))) is not None:
                    mail[u][v] = message
        for v in graph:
            if mail[v] or rule.is_awake(states[v]):
                states[v] = rule.advance(states[v], rule.tally(mail[v]), time)
    return states


@st.composite
def graphs_with_hubs(draw):
    graph = nx.path_graph(n := draw(st.integers(2, 28)))
    for hub in draw(st.lists(st.integers(0, n - 1), max_size=2)):
        graph.add_edges_from((hub, v) for v in range(0, n, draw(st.integers(1, 3))) if v != hub)
    return graph


@settings(max_examples=60)
@given(
    st.builds(
        lambda kind, *fields: kind(*fields),
        st.sampled_from([Mixed, Mixed, Summing]),
        st.sampled_from(SOUND + UNSOUND),
        st.integers(1, 50),
        st.sampled_from([2, 3, 1000]),
    ),
    graphs_with_hubs(),
    st.integers(1, 7),
    st.sampled_from([200, 500, 1500, 30_000]),
    st.booleans(),
)
def test_a_random_rule_gives_its_true_states_or_an_error(rule, graph, rounds, memory, compressed):
    try:
        outcome = play(rule, graph, rounds, local_memory=memory, compressed=compressed)
    except InputError as error:
        assert "depends on S" in str(error)
        assert rule.speech in UNSOUND or type(rule) is Summing
    else:
        assert outcome.states == by_definition(rule, graph, rounds)


@pytest.mark.parametrize(
    ("rule", "advice"),
    [*((Mixed(speech), "each neighbour by itself") for speech in UNSOUND), (Summing(), "merge")],
)
def test_what_a_hub_s_pieces_would_get_wrong_is_refused(rule, advice):
    with pytest.raises(InputError, match=advice):
        play(rule, STAR, 2, local_memory=1024)
    assert play(rule, STAR, 2, local_memory=20_000).states == by_definition(rule, STAR, 2)


@frozen
class Faulty(Mixed):
    fault: str = ""

    def speak(self, me, edges, time):
        said = {"stranger": {me[0]: 1}, "text": {EVERYONE: "hi"}, "huge": {EVERYONE: 1 << 70}}
        return (said | {"list": [1]}).get(self.fault, {})

    def advance(self, me, heard, time):
        return {"id": (me[0] + 1, 1), "float": (me[0], 0.5)}.get(self.fault, me)


@EITHER_WAY
@pytest.mark.parametrize(
    ("fault", "advice"),
    [
        ("stranger", "not its neighbour"),
        ("text", r"write int\("),
        ("huge", "over 64 bits"),
        ("list", "neighbour: message"),
        ("id", "starts with that vertex"),
        ("float", r"write int\("),
    ],
)
def test_a_faulty_rule_is_refused_either_way(fault, advice, compressed):
    with pytest.raises(InputError, match=advice):
        play(Faulty(fault=fault), nx.path_graph(4), 3, compressed=compressed)


class Wave(Rule):
    """It needs a message in each round, which the rim of a ball does not get."""

    def start(self, vertex):
        return vertex.id, 9, vertex.degree

    def speak(self, me, edges, time):
        return {EVERYONE: 1}

    def advance(self, me, heard, time):
        assert heard.speakers == me[2]
        return me[0], me[1] - 1, me[2]

    def is_awake(self, me):
        return me[1] > 0


@EITHER_WAY
def test_the_play_ends_when_all_sleep(compressed):
    outcome = play(Wave(), nx.cycle_graph(60), 10**9, compressed=compressed)
    assert set(outcome.states.values()) == {(v, 0, 2) for v in range(60)}
    assert outcome.cost.fallback_rounds == 0


def test_a_rule_with_parameters_is_told_how_to_have_them():
    class WithInit(Wave):
        def __init__(self, k):
            self.k = k

    @dataclass
    class Plain(Wave):
        k: int

    @dataclass(frozen=True)
    class Frozen(Wave):
        k: int

    for kind in (WithInit, Plain, Frozen):
        with pytest.raises((TypeError, ModelViolation), match=r"write @attrs\.frozen"):
            play(kind(1), STAR, 1)
    with pytest.raises(ModelViolation, match=r"write int\("):
        play(Mixed(salt=np.int64(3)), STAR, 1)


def least_within(held, values, steps):
    least = values.map(lambda row: (row[0], row[0]))
    for _ in range(steps):
        heard = yield from held.combine(least, lambda row: row[1], merge=min)
        least.update(lambda row, low: (row[0], min(row[1], row[1] if low is None else low)), heard)
    return least


def in_balls(graph, radius, inside, *arguments, step=1):
    balls = yield from graph.balls(graph.vertices.where(lambda v, n: v.id % 5 < n, 6 - step))
    yield from balls.grow(radius)
    return (yield from balls.solve(inside, *arguments))


@pytest.mark.parametrize("memory", [1024, 30_000])
def test_a_program_looks_no_further_than_its_balls(memory):
    path = nx.path_graph(30)
    with pytest.raises(ValueError, match=r"looks 20 hops far.*balls\.grow\(20\)"):
        run_program(in_balls, path, 1, least_within, 20, local_memory=memory)
    states = run_program(in_balls, path, 2, least_within, 2, local_memory=memory).states
    assert states == {v: (v, max(0, v - 2)) for v in path}


def test_in_the_balls_of_a_subset_whole_components_allow_any_number_of_steps():
    states = run_program(lambda on: in_balls(on, 3, least_within, 9, step=2), nx.path_graph(20))
    assert states.states == {v: (v, v - v % 5) for v in range(20) if v % 5 < 4}


def test_what_depends_on_the_machines_is_refused_in_a_program():
    with pytest.raises(ValueError, match="count before or after"):
        run_program(in_balls, nx.path_graph(3), 1, lambda held, values: held.count(values))
    for merge in (sub, lambda a, b: (a + b) // 2):
        with pytest.raises(ValueError, match="associative and commutative"):
            run_program(lambda on, f: on.combine(on.vertices, lambda v: v.id, merge=f), STAR, merge)
