"""Theorem 1 and its two baselines, as algorithms."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from arbormpc.algorithms.finish.constants import FINISH
from arbormpc.algorithms.finish.finisher import idle_constants
from arbormpc.algorithms.reduction.constants import REDUCTION
from arbormpc.algorithms.reduction.theorem import PIPELINED, ROUND_BY_ROUND, UNPIPELINED, Theorem
from arbormpc.declaring import Algorithm, Program, algorithm
from arbormpc.graph import Graph
from arbormpc.model import Rounds
from arbormpc.task import Task

_SPECIFICATION = "arbormpc_invariants.reduction"


def _idle(theorem: Theorem, constants: Mapping[str, Any]) -> list[str]:
    """The constants that this way of running the phases never reads."""
    of_the_pipeline = [] if theorem.overlapping else ["lag", "keep_lagging"]
    of_the_balls = [] if theorem.balls else ["speed", "ball_budget"]
    return [*of_the_pipeline, *of_the_balls, *idle_constants(constants)]


def _declare(name: str, theorem: Theorem, specification: str) -> Callable[[Program], Algorithm]:
    return algorithm(
        "mis",
        "matching",
        name=name,
        constants=[REDUCTION, FINISH],
        ignores=partial(_idle, theorem),
        words=theorem.demand,
        tidy=True,
        specification=f"{_SPECIFICATION}.specification:{specification}",
        view="arbormpc.algorithms.reduction.view:VIEW",
        hints=f"{_SPECIFICATION}.hints:{'HINTS' if theorem.overlapping else 'FOR_BASELINES'}",
    )


@_declare("pipelined", PIPELINED, "PIPELINED")
def pipelined(graph: Graph, task: Task) -> Rounds[None]:
    return PIPELINED.solve(graph, task)


@_declare("unpipelined", UNPIPELINED, "UNPIPELINED")
def unpipelined(graph: Graph, task: Task) -> Rounds[None]:
    return UNPIPELINED.solve(graph, task)


@_declare("round-by-round", ROUND_BY_ROUND, "ROUND_BY_ROUND")
def round_by_round(graph: Graph, task: Task) -> Rounds[None]:
    return ROUND_BY_ROUND.solve(graph, task)


WITH_PHASES = (pipelined.name, unpipelined.name, round_by_round.name)
