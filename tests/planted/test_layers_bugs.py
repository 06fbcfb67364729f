"""Bugs in the strict decomposition and its colouring. Most of them still colour properly."""

from copy import copy

import networkx as nx
import pytest
from tests.layers.helpers import unpeeled
from tests.planted.planting import assert_caught, stop_at
from tests.running import family, spider

from arbormpc.algorithms.layers import color, decompose, exponentiation, matching, subtrees
from arbormpc.algorithms.layers.color import jump
from arbormpc.algorithms.layers.conservative import peel_set
from arbormpc.algorithms.layers.constants import Reach
from arbormpc.algorithms.layers.exponentiation import _entry, _plan, explore
from arbormpc.algorithms.layers.matching import _suitor
from arbormpc.graph import scoped
from arbormpc.primitives import sums

TREE = family("random-tree", 60)


def tree():
    return unpeeled(TREE, subtree_size=5)


def matched_tree():
    return unpeeled(TREE, "matching", subtree_size=5)


def long_path():
    return unpeeled(nx.path_graph(40), subtree_size=2)


def far_views():
    return unpeeled(nx.path_graph(20), subtree_size=20, view_radius=15)


def only_leaves():
    return unpeeled(TREE, subtree_size=1)


def ternary():
    return unpeeled(nx.balanced_tree(3, 3), subtree_size=1)


def one_edge():
    return unpeeled(nx.path_graph(2))


def short_legs():
    return unpeeled(spider(*[(1, 0)] * 4), subtree_size=3)


def star():
    return unpeeled(nx.star_graph(40), view_radius=2)


def forgets_own_distance(owner, out, other, near, far, back, origin, radius):
    return _entry(owner, out, other, 0, far, back, origin, radius)


def one_hop_at_a_time(owner, out, other, near, far, back, origin, radius):
    return _entry(owner, out, other, near, far, back, origin, radius) if far == 1 else []


def plain_doubling(owner, reach):
    return [(owner, owner, 1)]


def hubs_fetch_too(owner, out, largest, second, reach):
    return _plan(owner, out, largest, second, 1, reach)


def nobody_learns_back(views, learnt, plans):
    plans.drop()
    return (yield from views.dealt(learnt))


def explores_twice(forest, reach):
    unseen = copy(forest)
    unseen.step = lambda *_, **__: None
    (yield from explore(unseen, reach)).drop()
    return (yield from explore(forest, reach))


def never_complete(top, children, radius):
    return None


def degrees_within_the_set(inside, degrees):
    return peel_set(inside, {member: len(inside[member]) for member in inside})


def first_layer_only(inside, degrees):
    return {member: layer for member, layer in peel_set(inside, degrees).items() if layer == 1}


def no_subtrees(forest, reach):
    yield from ()
    return forest.nobody()


def removing(degree):
    @scoped
    def compress_and_rake(forest, layer):
        leaving = forest.vertices.where(lambda vertex, most: vertex.degree <= most, degree)
        yield from forest.remove(leaving)
        return leaving.map(lambda vertex, layer: (vertex.id, layer), layer)

    return compress_and_rake


def all_pivots_alike(vertex, parent):
    return None if parent else (vertex.id, 0)


def everybody_is_a_pivot(vertex, parent):
    return vertex.id, vertex.turn


def own_parent(vertex, higher):
    return (vertex.id, vertex.id) if higher else None


def jumps_twice(links):
    return (yield from jump((yield from jump(links))))


def greatest_free(taken):
    return max({0, 1, 2}.difference(taken))


def higher_colors(vertex, parent):
    return None if parent else (vertex.id, 3 - vertex.turn)


def lesser_target_first(layered, colored, around, n):
    suitor = _suitor(layered, colored, around, n)
    return suitor._replace(first=suitor.second, second=suitor.first)


def bug(invariant, scene, *substitutes):
    """Each substitute is (where, the name of a step, what takes its place)."""
    name = "-".join(getattr(new, "__name__", old) for _, old, new in substitutes)
    marks = pytest.mark.catches(invariant)
    return pytest.param(invariant, scene, substitutes, marks=marks, id=f"{invariant}-{name}")


SLOW_VIEWS = exponentiation, "_entry", one_hop_at_a_time
BUGS = [
    bug("layers.views-true", tree, (exponentiation, "_entry", forgets_own_distance)),
    bug("layers.balanced", tree, (exponentiation, "_plan", plain_doubling)),
    bug("layers.balanced", only_leaves, (exponentiation, "_plan", hubs_fetch_too)),
    bug("layers.views-total", star, (exponentiation, "_plan", plain_doubling)),
    bug("layers.views-reach", far_views, SLOW_VIEWS),
    bug("layers.views-reach", tree, (Reach, "repetitions", 1)),
    bug("layers.repetitions", far_views, SLOW_VIEWS, (Reach, "repetitions", 100)),
    bug("layers.equals-oracle", tree, (exponentiation, "learn_back", nobody_learns_back)),
    bug("rounds.accounted", tree, (subtrees, "explore", explores_twice)),
    bug("layers.sets-fit", short_legs, (Reach, "largest_set", 100)),
    bug("layers.good-sets", tree, (subtrees, "_walk", never_complete)),
    bug("layers.peel-strict", tree, (subtrees, "peel_set", degrees_within_the_set)),
    bug("layers.peel-reaches", tree, (subtrees, "peel_set", first_layer_only)),
    bug("layers.minimum", tree, (subtrees, "min", sums)),
    bug("layers.subtrees", tree, (decompose, "layer_subtrees", no_subtrees)),
    bug("layers.strict", only_leaves, (decompose, "compress_and_rake", removing(2))),
    bug("layers.shrinks", long_path, (decompose, "compress_and_rake", removing(1))),
    bug("layers.pivots", tree, (color, "_color_of_pivot", all_pivots_alike)),
    bug("layers.forbidden", tree, (color, "_color_of_pivot", everybody_is_a_pivot)),
    bug("layers.paths", tree, (color, "_parent", own_parent)),
    bug("layers.jumps", ternary, (color, "jump", jumps_twice)),
    bug("layers.greedy", tree, (color, "least_free", greatest_free)),
    bug("layers.three-colors", one_edge, (color, "_color_of_pivot", higher_colors)),
    bug("layers.by-colors", matched_tree, (matching, "_suitor", lesser_target_first)),
]


@pytest.mark.parametrize("scene", dict.fromkeys(case.values[1] for case in BUGS))
def test_without_a_bug_the_scenes_pass(scene):
    assert scene().checks["layers.equals-oracle"].status == "passed"


@pytest.mark.parametrize(("invariant", "scene", "substitutes"), BUGS)
def test_bug(monkeypatch, invariant, scene, substitutes):
    for where, name, substitute in substitutes:
        # The built-in `min` is no attribute of its module yet.
        monkeypatch.setattr(where, name, substitute, raising=name != "min")
    stop_at(monkeypatch, invariant)
    assert_caught(invariant, scene)
