"""Theorem 2 with either rooting, and the independent set of its closing remark, as algorithms."""

from functools import partial

from arbormpc.algorithms.coloring.constants import COLORING
from arbormpc.algorithms.coloring.root_brandt import root_by_exponentiation
from arbormpc.algorithms.coloring.root_random import root_by_trials
from arbormpc.algorithms.coloring.theorem import DEMAND, LEAST_MEMORY, solve
from arbormpc.declaring import algorithm
from arbormpc.graph import Graph
from arbormpc.model import Rounds
from arbormpc.task import Task

_SPECIFICATION = "arbormpc_invariants.coloring.specification"

_declare = partial(
    algorithm,
    constants=[COLORING],
    forests_only=True,
    words=lambda _: DEMAND,
    least_memory=LEAST_MEMORY,
    tidy=True,
    specification=f"{_SPECIFICATION}:RANDOM_ROOTING",
    view="arbormpc.algorithms.coloring.view:VIEW",
    hints="arbormpc_invariants.coloring.hints:HINTS",
)


@_declare("coloring", name="random-rooting")
def random_rooting(forest: Graph, task: Task) -> Rounds[None]:
    return solve(forest, task, root_by_trials)


@_declare(
    "coloring",
    name="brandt-rooting",
    ignores=lambda _: ["trials_factor"],
    specification=f"{_SPECIFICATION}:BRANDT_ROOTING",
)
def brandt_rooting(forest: Graph, task: Task) -> Rounds[None]:
    return solve(forest, task, root_by_exponentiation)


@_declare("mis", name="from-coloring")
def from_coloring(forest: Graph, task: Task) -> Rounds[None]:
    return solve(forest, task, root_by_trials)
