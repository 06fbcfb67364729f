"""A biased version of each random step fails its claim of chance.

The real steps agree with theirs for the same seeds, as tests/cli/test_reproduce.py shows.
"""

import pytest
from scipy.stats import binomtest

from arbormpc.algorithms.coloring import partition, root_random, theorem
from arbormpc.algorithms.reduction.black_box import BlackBox
from arbormpc.tools.reproduce.chances import interval, pooled
from arbormpc.tools.reproduce.studies import experiments
from arbormpc.tools.reproduce.trials import GRIDS
from arbormpc_invariants import coins

GRID = GRIDS["small"]
BY_GRAPH = {experiment.trials(GRID)[0].graph: experiment for experiment in experiments()}


def refuted(graph):
    rows = pooled(BY_GRAPH[graph].rows(GRID, "solution", lambda _: None))
    return {row["claim"] for row in rows if not row["agrees"]}


def lots_by_id(monkeypatch):
    monkeypatch.setattr(BlackBox, "_lot", lambda self, me, time: me.id)


def one_lot_for_all_of_a_hub_s_edges(monkeypatch):
    lot = coins.lot

    def shared(key, vertex, other=0):
        return lot(key, 0 if key[1] == "choose" else vertex, other)

    monkeypatch.setattr(coins, "lot", shared)


def unfair_sides(monkeypatch):
    def side(vertex, seed):
        return int(coins.flip((seed, "partition", 0, 0), 0.65, vertex))

    for module in (partition, theorem):
        monkeypatch.setattr(module, "side", side)


def sides_in_blocks(monkeypatch):
    """Each vertex's coin is fair, but twelve in a row share it."""
    lot = coins.lot

    def shared(key, vertex, other=0):
        return lot(key, vertex // 12 if key[1] == "partition" else vertex, other)

    monkeypatch.setattr(coins, "lot", shared)


def rare_deletions(monkeypatch):
    monkeypatch.setattr(root_random, "log_n", lambda vertices: 4)


def eager_marks(monkeypatch):
    """Each bit of the finisher's lots is set with probability 3/4."""
    lot = coins.lot

    def eager(key, vertex, other=0):
        more = lot(key, vertex, other + 1000) if key[1] == "desire" else 0
        return lot(key, vertex, other) | more

    monkeypatch.setattr(coins, "lot", eager)


@pytest.mark.parametrize(
    ("bias", "graph", "claims"),
    [
        (lots_by_id, "hubs-mis-2.txt", {"pass-mis"}),
        (one_lot_for_all_of_a_hub_s_edges, "hubs-matching-3.txt", {"pass-matching"}),
        (eager_marks, "lone-edges.txt", {"shattering"}),
        (unfair_sides, "gen:path:241", {"side"}),
        (sides_in_blocks, "gen:path:241", {"side", "diameter"}),
        (rare_deletions, "gen:path:6", {"parent"}),
    ],
)
def test_a_biased_step_gives_right_answers_and_is_refuted(monkeypatch, bias, graph, claims):
    bias(monkeypatch)
    assert refuted(graph) >= claims


@pytest.mark.parametrize(("hits", "cases"), [(0, 10), (3, 10), (10, 10), (250, 1000)])
def test_the_interval_is_wilson_s(hits, cases):
    expected = binomtest(hits, cases).proportion_ci(0.999, method="wilson")
    assert interval(hits, cases) == pytest.approx(tuple(expected))
