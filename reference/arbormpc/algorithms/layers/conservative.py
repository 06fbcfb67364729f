"""Algorithm 2, the conservative peeling. One machine runs it on a set that it holds (Lemma 22)."""

from collections.abc import Mapping


def peel_set(inside: Mapping[int, set[int]], degrees: Mapping[int, int]) -> dict[int, int]:
    """The layers of some members, from the edges `inside` the set and the degrees in the forest.

    Vertices outside the set never leave, so the layers are strict whatever those do (Lemma 20).
    """
    outside = {v: degrees[v] - len(inside[v]) for v in inside}
    left, layers = dict(inside), dict[int, int]()
    for layer in range(1, len(inside).bit_length() + 1):
        thin = {v for v in left if len(left[v]) + outside[v] <= 2}
        pivots = {v for v in thin if not outside[v] and left[v] <= thin}
        leaving = pivots | {v for v in left if len(left[v] - pivots) + outside[v] <= 1}
        layers |= dict.fromkeys(leaving, layer)
        left = {v: left[v] - leaving for v in left if v not in leaving}
    return layers
