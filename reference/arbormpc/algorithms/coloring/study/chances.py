"""Theorem 2's claims of chance: the sides of the partition, and the trials of the rooting."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby
from typing import Any

from arbormpc.algorithms.coloring.study.runs import ON_ONE_SIDE
from arbormpc.tools.reproduce.chances import Chances, Count, experiment
from arbormpc.tools.reproduce.trials import Series, Trial
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.journal import Entry

_PATH_EDGES = 240


def _split_path() -> Series:
    constants = {"peeling_iterations": 0, "small_component": "none"}
    trial = Trial("coloring", "path", _PATH_EDGES + 1, "random-rooting", 0, constants)
    return experiment(trial, _one_sided, "split")


def _one_sided(events: list[Entry]) -> Iterator[Count]:
    """With fair coins, the edges of a tree lie within a side independently of each other."""
    inside = {min(edge) for edge in all_rows(events[0].forest) if edge[0] != edge[1]}
    kept = [edge in inside for edge in range(_PATH_EDGES)]
    for length in (1, 2, 4, 6):
        paths = [all(kept[start : start + length]) for start in range(0, _PATH_EDGES, length)]
        yield Count("side", length, sum(paths), len(paths), 0.5**length)
    diameter = max((len(list(run)) for within, run in groupby(kept) if within), default=0)
    for length in (8, 10):
        union_bound = (_PATH_EDGES - length + 1) * 0.5**length
        yield Count("diameter", length, diameter >= length, 1, union_bound, is_upper_bound=True)


def _rooted_path() -> Series:
    """With 6 vertices, log2(n + 2) is 3. So p is 1/3, and a batch has 9 trials_factor trials."""
    constants = {"peeling_iterations": 0, "small_component": 1, "trials_factor": 10}
    trial = Trial("coloring", "path", 6, "random-rooting", 0, constants, coins=ON_ONE_SIDE)
    return experiment(trial, partial(_parents, 1 / 3, 90), "find-components", "find-parents")


def _parents(deletion: float, trials: int, events: list[Any]) -> Iterator[Count]:
    """Vertex k lies at depth k. The first batch has a row for each trial that found its parent."""
    relabelled, batch, *_ = events
    numbers: Mapping[int, int] = {row[0]: row[1] for row in all_rows(relabelled.members)}
    found = list(all_rows(batch.parents))
    for depth in range(1, len(numbers)):
        hits = found.count((numbers[depth], numbers[depth - 1]))
        yield Count("parent", depth, hits, trials, deletion * (1 - deletion) ** (depth - 1))


OF_THE_COLORING = Chances(
    [_split_path(), _rooted_path()],
    {
        "side": ("a path of k edges lies on one side", "k", "2^-k"),
        "diameter": ("a side has diameter k or more", "k", "(n-k) 2^-k"),
        "parent": ("a trial finds the parent at depth k", "k", "p (1-p)^(k-1)"),
    },
    "The partition splits a path, and only the formula for its diameter is an upper bound. The "
    "rooting's trials run on a path of 6 vertices, where an edge is deleted with probability "
    "p = 1/3.",
)
