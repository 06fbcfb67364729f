"""Exact costs on small cases, so that a change in cost shows in a diff."""

import pytest
from tests.model.harness import checked

from arbormpc import primitives as p
from arbormpc.model import Cluster
from arbormpc.primitives.layout import lay_out, load_graph

ROWS = [(index * 37 % 101, index) for index in range(200)]
STAR = [(0, leaf) for leaf in range(1, 100)]


def table(cluster):
    return p.load(cluster, ROWS, 2)


def broadcast(cluster):
    machines = cluster.allocate(100)
    cluster.compute(machines[:1], lambda machine: machine.put("news", [(1, 2)]))
    return p.broadcast(cluster, machines, "news", 2)


PROGRAMS = {
    "broadcast": broadcast,
    "count": lambda c: p.count(c, p.transform(c, table(c), lambda rows: rows)),
    "deal": lambda c: p.deal(c, table(c), table(c)),
    "prefix-sums": lambda c: p.prefix_sums(c, table(c), 1),
    "sort": lambda c: p.sort(c, table(c)),
    "reduce-by-key": lambda c: p.reduce_by_key(c, table(c), p.sums),
    "look-up": lambda c: p.look_up(c, table(c), table(c)),
    "layout": lambda c: lay_out(c, load_graph(c, 100, STAR), c.local_memory // 10),
}

# Rounds, peak local words, peak global words, message words.
COSTS = {
    ("broadcast", 64): (2, 2, 200, 198),
    ("broadcast", 1024): (1, 2, 200, 198),
    ("count", 64): (3, 21, 425, 31),
    ("count", 1024): (2, 258, 402, 3),
    ("deal", 64): (6, 21, 1044, 988),
    ("deal", 1024): (2, 259, 814, 802),
    ("prefix-sums", 64): (2, 24, 600, 140),
    ("prefix-sums", 1024): (1, 384, 600, 1),
    ("sort", 64): (22, 62, 725, 2847),
    ("sort", 1024): (2, 400, 400, 545),
    ("reduce-by-key", 64): (24, 62, 960, 3207),
    ("reduce-by-key", 1024): (3, 400, 420, 549),
    ("look-up", 64): (56, 62, 2987, 17607),
    ("look-up", 1024): (10, 482, 1697, 3245),
    ("layout", 64): (38, 62, 2860, 9806),
    ("layout", 1024): (9, 642, 1210, 1634),
}


@pytest.mark.parametrize(("name", "memory"), COSTS)
def test_exact_cost(name, memory):
    with checked(memory) as cluster:
        cluster.run(PROGRAMS[name](cluster))
    cost = cluster.cost
    figures = cost.rounds, cost.peak_local_words, cost.peak_global_words, cost.message_words
    assert figures == COSTS[name, memory]


@pytest.mark.parametrize("widths", [(1, 2), (2, 1)])
def test_tables_of_different_widths_are_not_joined(widths):
    cluster = Cluster(64)
    tables = [p.load(cluster, [(0,) * width], width) for width in widths]
    with pytest.raises(ValueError, match="cannot join tables of widths"):
        cluster.run(p.deal(cluster, *tables))
