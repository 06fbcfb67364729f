"""The built-in algorithms. Each lies in a folder of its own, and is declared there."""

from importlib import import_module
from typing import get_args

from arbormpc.declaring import Algorithm
from arbormpc.task import Problem

_FOLDERS = ("reduction", "finish", "coloring", "layers")

BUILT_IN: tuple[Algorithm, ...] = tuple(
    declared
    for folder in _FOLDERS
    for declared in vars(import_module(f"{__name__}.{folder}.declaration")).values()
    if isinstance(declared, Algorithm)
)

ALGORITHMS: dict[Problem, dict[str, Algorithm]] = {
    problem: {each.name: each for each in BUILT_IN if problem in each.problems}
    for problem in get_args(Problem)
}
"""By problem and name. The first of a problem is its default."""
