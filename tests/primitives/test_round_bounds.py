"""The specification's close bounds on rounds, against runs: never below one, and not far above."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.model.harness import checked, watched

from arbormpc import maximal_independent_set
from arbormpc import primitives as p
from arbormpc.model import Cluster, Cost, Stage
from arbormpc.primitives.layout import lay_out, load_graph
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.families import generate
from arbormpc_invariants.model import round_bounds as bounds
from arbormpc_invariants.model.accounted import Account


def rounds(cluster, program):
    before = cluster.cost.rounds
    cluster.run(program)
    return cluster.cost.rounds - before


def with_holes(cluster, rows, width, per_machine):
    name = cluster.name("holes")
    return p.Table(name, cluster.load(name, rows, per_machine), width)


def granted(cluster, monitor, program, **bound):
    """The rounds of a program, and what the account allows it for this bound."""
    monitor.findings.grant("test", "step", **bound)
    with cluster.stage("test"):
        spent = rounds(cluster, program)
    monitor.findings.checker(Account).handlers()[RunEnded](
        RunEnded((), Cost(spent, 0, 0, 0, (Stage("test", spent, 0),), spent))
    )
    assert not monitor.findings.failures
    return spent, monitor.checks()["rounds.accounted"].bound


@pytest.mark.parametrize("family", ["preferential-tree", "forest-union"])
@pytest.mark.parametrize("vertices", [30, 300, 3000])
def test_a_layout_is_within_half_of_its_bound(family, vertices):
    (cluster, monitor), edges = watched(1024), generate(family, vertices)
    program = lay_out(cluster, load_graph(cluster, vertices, edges), 64)
    spent, bound = granted(cluster, monitor, program, rounds=1, sorts=1)
    assert spent <= bound <= 1.5 * spent
    assert spent <= 18
    assert cluster.cost.message_words <= 40 * len(edges)


@settings(max_examples=25)
@given(st.integers(64, 700), st.integers(0, 500), st.integers(1, 10), st.data())
def test_no_step_on_tables_passes_its_grant(memory, size, keys, data):
    random, per_machine = Random(size), data.draw(st.integers(1, memory // 8))
    rows = [(random.randrange(keys**3), 1000 + index) for index in range(size)]

    def holes(cluster):
        return with_holes(cluster, rows, 2, per_machine)

    for program, bound in [
        (lambda c: p.sort(c, p.load(c, rows, 2)), {}),
        (lambda c: p.reduce_by_key(c, holes(c), min), {}),
        (lambda c: p.look_up(c, holes(c), holes(c)), {"rounds": 1}),
        (lambda c: lay_out(c, holes(c), memory // 16), {"passes": 2}),
    ]:
        cluster, monitor = watched(memory)
        spent, most = granted(cluster, monitor, program(cluster), sorts=1, **bound)
        assert spent <= most


@pytest.mark.parametrize("machines", [1, 2, 9, 100, 700])
@pytest.mark.parametrize("memory", [64, 1024])
def test_the_bounds_of_the_trees_are_exact(memory, machines):
    c = Cluster(memory, audited=False)
    table = with_holes(c, [(1,)] * machines, 1, 1)
    assert rounds(c, p.count(c, table)) == bounds.aggregate_rounds(memory, machines)
    assert rounds(c, p.prefix_sums(c, table, 0)) == bounds.scan_rounds(memory, machines, 1)
    table = with_holes(c, [(1,)] * machines, 1, 1)
    assert rounds(c, p.deal(c, table)) == bounds.pass_rounds(memory, machines) + 1


def test_a_level_too_many_is_counted():
    random = Random(0)
    rows = [(random.random() < 0.5, random.randrange(999)) for _ in range(8 * 3**5)]
    with checked(64) as cluster:
        table = cluster.run(p.sort(cluster, p.load(cluster, rows, 2)))
    assert list(p.collect(cluster, table)) == sorted(rows)
    assert cluster.reached["model.sort-retry"] >= 1


def test_poor_samples_change_only_the_cost_and_the_run_says_so(monkeypatch):
    def run():
        return maximal_independent_set(
            generate("random-tree", 450), algorithm="luby", check="solution"
        )

    lucky = run()
    monkeypatch.setattr("arbormpc.primitives.buckets.OVERSAMPLING", 1)
    unlucky = run()
    assert unlucky.solution == lucky.solution
    assert "model.sort-retry" not in lucky.reached
    assert unlucky.reached["model.sort-retry"] >= 1
