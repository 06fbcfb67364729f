"""The built-in algorithms. Each lies in a folder of its own, and is declared there."""

from importlib import import_module
from importlib.util import find_spec
from math import inf
from pkgutil import iter_modules
from types import ModuleType
from typing import get_args

from arbormpc.declaring import Algorithm
from arbormpc.task import Problem


def modules(name: str) -> list[ModuleType]:
    """The module of this name from each folder that has one.

    A folder's `__init__` may give its `PLACE` in that order. Those that give none come last.
    """
    folders = [import_module(each.name) for each in iter_modules(__path__, f"{__name__}.")]
    folders.sort(key=lambda folder: getattr(folder, "PLACE", inf))
    wanted = (f"{folder.__name__}.{name}" for folder in folders)
    return [import_module(module) for module in wanted if find_spec(module)]


BUILT_IN: tuple[Algorithm, ...] = tuple(
    declared
    for module in modules("declaration")
    for declared in vars(module).values()
    if isinstance(declared, Algorithm)
)

ALGORITHMS: dict[Problem, dict[str, Algorithm]] = {
    problem: {each.name: each for each in BUILT_IN if problem in each.problems}
    for problem in get_args(Problem)
}
"""By problem and name. The first of a problem is its default."""
