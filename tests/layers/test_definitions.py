"""The specification's definitions against brute force, and the lemmas on every small set."""

from itertools import combinations

import networkx as nx
import pytest

from arbormpc.algorithms.layers.conservative import peel_set
from arbormpc_invariants.layers.forest import Forest, peeling_layers
from arbormpc_invariants.layers.oracle import conservative_peeling, minimum


def trees(size):
    return [(tree, Forest(tree.adj, set(tree))) for tree in nx.nonisomorphic_trees(size)]


def subsets(tree):
    return [set(some) for size in range(len(tree)) for some in combinations(tree, size + 1)]


@pytest.mark.parametrize("size", range(2, 9))
def test_small_subtrees_are_the_sides_of_edges_and_the_components(size):
    for tree, forest in trees(size):
        cuts = [nx.restricted_view(tree, [], [edge]) for edge in tree.edges]
        sides = [set(tree), *(side for cut in cuts for side in nx.connected_components(cut))]
        for most in range(1, size + 1):
            small = set().union(*(side for side in sides if len(side) <= most))
            assert forest.in_small_subtrees(most) == small


def test_paths_are_those_of_networkx():
    for tree, forest in trees(7):
        for u, v in combinations(tree, 2):
            assert forest.path(u, v) == nx.shortest_path(tree, u, v)
    assert Forest(nx.path_graph(3).adj, {0, 2}).path(0, 2) is None


@pytest.mark.parametrize("size", range(2, 9))
def test_lemmas_20_to_22_on_every_set(size):
    for tree, forest in trees(size):
        for members in subsets(tree):
            inside = {member: set(tree[member]) & members for member in members}
            layers = peel_set(inside, dict(tree.degree))
            assert layers == conservative_peeling(forest, members)
            assert not list(forest.not_strict(layers))
            for vertex in (v for v in members if forest.is_good(members, v)):
                assert layers[vertex] <= peeling_layers(len(members))


def test_lemma_5_on_every_pair_of_sets():
    for tree, forest in trees(6):
        peelings = [conservative_peeling(forest, members) for members in subsets(tree)]
        for pair in combinations(peelings, 2):
            assert not list(forest.not_strict(minimum(pair)))


def test_an_h_decomposition_need_not_be_strict():
    path = Forest(nx.path_graph(3).adj, {0, 1, 2})
    assert [vertex for vertex, _ in path.not_strict({0: 2, 1: 1, 2: 2})] == [1]
    assert not list(path.not_strict({0: 1, 1: 1, 2: 2}))
