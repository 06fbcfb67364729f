"""Theorem 2 at full size, with all checks on. Run with `-m slow`."""

import networkx as nx
import pytest
from tests.coloring.helpers import MIDDLE, expected_colors, run, stage_rounds
from tests.running import family

import arbormpc

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", ["star", "path", "caterpillar", "random-tree"])
def test_ten_times_the_vertices_cost_no_more_for_each(name):
    small, large = (run(family(name, size)) for size in (10**4, 10**5))
    assert large.checks["memory.global"].status == large.checks["rounds.total"].status == "passed"
    assert [stage_rounds(large)[stage] for stage in MIDDLE] == [0] * 4
    assert large.cost.peak_global_words / 10 <= 1.2 * small.cost.peak_global_words
    assert large.cost.rounds <= 1.5 * small.cost.rounds


def test_wordnet(graphs_dir):
    lines = (graphs_dir / "wordnet-nouns.tsv").read_text(encoding="utf-8").splitlines()
    result = arbormpc.color_forest(line.split("\t") for line in lines if line[0] != "#")
    assert len(result.solution) > 80_000
    for name in ("coloring.proper", "coloring.schedule", "memory.global", "rounds.total"):
        assert result.checks[name].status == "passed"


def test_a_tree_that_outlasts_the_papers_peeling():
    tree = nx.balanced_tree(2, 16)
    tree = nx.disjoint_union(tree, nx.balanced_tree(2, 15))
    tree.add_edge(0, 2**17 - 1)
    result = run(tree, profile="paper")
    assert result.reached["coloring.small-component"] > 0
    assert result.checks["memory.global"].status == "passed"
    assert result.solution == expected_colors(tree, result)


def test_stress_roots_a_large_component_for_most_seeds():
    tree, rooted = family("kary-tree", 2000), 0
    for seed in range(10):
        calls = []
        result = run(
            tree, profile="stress", seed=seed, listeners={"_components-started": calls.append}
        )
        assert result.solution == expected_colors(tree, result)
        rooted += (
            result.reached["coloring.large-component"] > 0
            and result.reached["coloring.parent-found"] > 0
            and len(calls[-1].edges) > 1
            and result.checks["coloring.parents"].status == "passed"
            and result.checks["coloring.depths"].status == "passed"
        )
    assert rooted >= 8
