"""Every tree of up to 12 vertices and every graph of the NetworkX atlas, for each algorithm.

All checks are on, with the `stress` profile: the others would leave such graphs to the last step.
"""

from functools import cache

import networkx as nx
import pytest
from tests.running import assert_solves, run

from arbormpc.algorithms import ALGORITHMS

METHODS = [(problem, name) for problem, named in ALGORITHMS.items() for name in named]
TREES_OF_SIZE = dict(enumerate([1, 1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551], 1))
GRAPHS_OF_SIZE = dict(enumerate([1, 1, 2, 4, 11, 34, 156, 1044]))
FORESTS_OF_SIZE = dict(enumerate([1, 1, 2, 3, 6, 10, 20, 37]))

atlas = cache(nx.graph_atlas_g)


def sizes(all_sizes, quick):
    return [pytest.param(size, marks=[pytest.mark.slow] * (size > quick)) for size in all_sizes]


def solve_all(problem, algorithm, graphs):
    for seed, graph in enumerate(graphs):
        result = run(problem, graph, algorithm=algorithm, profile="stress", seed=seed)
        assert_solves(problem, graph, result)
    return len(graphs)


@pytest.mark.parametrize(("problem", "algorithm"), METHODS)
@pytest.mark.parametrize("size", sizes(TREES_OF_SIZE, quick=6))
def test_every_tree(size, problem, algorithm):
    trees = list(nx.nonisomorphic_trees(size)) if size > 1 else [nx.empty_graph(1)]
    assert solve_all(problem, algorithm, trees) == TREES_OF_SIZE[size]


@pytest.mark.parametrize(("problem", "algorithm"), METHODS)
@pytest.mark.parametrize("size", sizes(GRAPHS_OF_SIZE, quick=4))
def test_every_graph(size, problem, algorithm):
    graphs, expected = [graph for graph in atlas() if len(graph) == size], GRAPHS_OF_SIZE
    if ALGORITHMS[problem][algorithm].forests_only:
        graphs, expected = [g for g in graphs if not nx.cycle_basis(g)], FORESTS_OF_SIZE
    assert solve_all(problem, algorithm, graphs) == expected[size]
