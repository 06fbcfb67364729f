"""The runs that show Theorem 2. n enters the rooting through the diameter D, which is dialled."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from arbormpc.algorithms.coloring.constants import log_n
from arbormpc.formats.coins import Coin, Coins
from arbormpc.tools.reproduce.trials import Grid, Trial

ON_ONE_SIDE = Coins((Coin("partition", outcome=False),), "one-side.json")
"""These coins put every vertex into V_1, so that a whole path is one component."""

TREE_DEPTHS = {"small": (8, 9), "default": (8, 10, 12), "large": (8, 10, 12, 14, 16)}
_DIAMETERS = {
    "small": (8, 32),
    "default": (8, 16, 32, 64, 128, 256),
    "large": (8, 16, 32, 64, 128, 256, 512),
}
_ROOTINGS = ("random-rooting", "brandt-rooting")
_ITERATION_STARTS = ("random contraction", "two hops")
_PEEL_TO_THE_END = 100
_ROOMY = 2**24
"""An S at which a sort takes the same rounds for every D."""


def on_trees(grid: Grid) -> Iterator[Trial]:
    for vertices in (2**depth - 1 for depth in TREE_DEPTHS[grid.name]):
        for algorithm, seed in product(_ROOTINGS, range(grid.seeds)):
            yield Trial("coloring", "binary-tree", vertices, algorithm, seed, {})
        alone = {"peeling_iterations": _PEEL_TO_THE_END}
        yield Trial("coloring", "binary-tree", vertices, _ROOTINGS[0], 0, alone)


def measure_all(trial: Trial, check: str) -> dict[str, Any]:
    run, peelings = trial.run(check, "peel")
    return trial.row(run) | {
        "peeling_alone": not run.reached["coloring.unpeeled-vertex"],
        "layers": len(peelings),
        "rooted_components": run.reached["coloring.large-component"],
    }


def on_paths(grid: Grid) -> Iterator[Trial]:
    for diameter, algorithm, seed in product(_DIAMETERS[grid.name], _ROOTINGS, range(grid.seeds)):
        size, coins = diameter + 1, ON_ONE_SIDE
        constants: dict[str, float] = {"peeling_iterations": 0, "small_component": 1}
        if algorithm == "random-rooting":
            # A batch then has D trials.
            constants["trials_factor"] = round((diameter - 0.5) / log_n(size) ** 2, 3)
            coins = Coins((*coins.chosen, *_deletions(diameter)), f"deletions-{diameter}.json")
        yield Trial("coloring", "path", size, algorithm, seed, constants, _ROOMY, coins=coins)


def _deletions(diameter: int) -> Iterator[Coin]:
    """Trial t deletes only the path's edge t. That is one edge in D, as the proof wants."""
    yield Coin("delete-edge", phase=1, outcome=False)
    for trial in range(diameter):
        ends = trial * (diameter + 1) + trial, trial + 1
        yield Coin("delete-edge", phase=1, numbers=ends, outcome=True)


def measure_rooting(trial: Trial, check: str) -> dict[str, Any]:
    """A step is a doubling, a jump, or an iteration of the components that the trials ask for."""
    run, events = trial.run(check, "rooting-started", "_components-stepped", "double", "jump")
    start = [event.name for event in events].index("rooting-started")
    steps = sum(
        event.name != "_components-stepped" or event.step in _ITERATION_STARTS
        for event in events[start + 1 :]
    )
    rooted = trial.row(run, "rooting", "pointer jumping")
    return rooted | {"diameter": trial.vertices - 1, "steps": steps}
