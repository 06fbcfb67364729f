"""A rule is written once, and gives the same states round by round and inside balls."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.running import laid_out

from arbormpc.algorithms.finish.luby import Luby, LubyMatching
from arbormpc.algorithms.reduction.black_box import BlackBox
from arbormpc.local import play, play_in_balls
from arbormpc_invariants import strategies

ROUNDS = 12
RULES = [
    Luby(1),
    LubyMatching(1),
    *(BlackBox(matching, 1, 1, 2.5, 2, 5, 0.7) for matching in (False, True)),
]


def rows(values):
    return set(values.site.cluster.collect(values.site.machines, values.column.name))


@pytest.mark.parametrize(
    "rule", RULES, ids=["luby-mis", "luby-matching", "box-mis", "box-matching"]
)
@settings(max_examples=12)
@given(
    graph=strategies.trees(max_vertices=24) | strategies.low_arboricity_graphs(max_vertices=14),
    k=st.integers(1, 2),
)
def test_a_rule_gives_the_same_states_both_ways(rule, graph, k):
    cluster, laid = laid_out(graph, 96)
    states = laid.vertices.map(rule.start)
    cluster.run(play(laid, rule, states, range(ROUNDS)))
    round_by_round = rows(states)

    cluster, laid = laid_out(graph, 60_000)
    balls = cluster.run(laid.balls(laid.vertices))
    cluster.run(balls.grow(k * rule.period))
    before = cluster.cost.rounds
    states = cluster.run(play_in_balls(balls, rule, laid.vertices.map(rule.start), ROUNDS))
    assert rows(states) == round_by_round
    assert cluster.cost.rounds - before == 2 + ROUNDS // (k * rule.period)
