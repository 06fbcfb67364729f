"""The three-colouring as `arbormpc reproduce` measures it, on the trees of Theorem 2's study."""

from collections.abc import Iterator
from typing import Any

from arbormpc.algorithms.coloring.study.runs import TREE_DEPTHS
from arbormpc.tools.reproduce.parts import Listing, Part, Record
from arbormpc.tools.reproduce.studies import Study
from arbormpc.tools.reproduce.trials import Grid, Series, Trial


def _trials(grid: Grid) -> Iterator[Trial]:
    constants = {"subtree_size": "none", "subtree_exponent": 0.34}
    for depth in TREE_DEPTHS[grid.name]:
        yield Trial("coloring", "binary-tree", 2**depth - 1, "strict-layers", 0, constants)


def _measure(trial: Trial, check: str) -> dict[str, Any]:
    run, _ = trial.run(check)
    return trial.row(run) | {"iterations": run.reached["layers.iteration"]}


def _part(record: Record) -> Part:
    rows = record["strict_layers"]
    listing = Listing(
        "On the same binary trees, and after the same one peeling, strict-layers takes x = n^0.34. "
        "So it needs a constant number of iterations. It has no coins, and runs once.",
        ["n", "rounds", "iterations"],
        [[f"{row[key]:,}" for key in ("vertices", "rounds", "iterations")] for row in rows],
    )
    return Part("layers", "Three colours in strict layers", [], [listing], rows)


STUDY = Study(series={"strict_layers": Series(_trials, _measure)}, part=_part)
