"""The built-in algorithms. Each lies in a folder of its own, and is declared there."""

from importlib import import_module
from pkgutil import iter_modules
from typing import get_args

from arbormpc.declaring import Algorithm
from arbormpc.task import Problem

# The paper's own come first, as they are the defaults. Any other folder is found.
_FIRST = ("reduction", "finish", "coloring")
_FOLDERS = dict.fromkeys([*_FIRST, *(each.name for each in iter_modules(__path__) if each.ispkg)])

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
