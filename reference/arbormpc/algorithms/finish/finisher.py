"""The switch from the degree reduction to a finisher."""

from collections.abc import Mapping
from typing import Any

from arbormpc.algorithms.finish.constants import FINISH, FinishConstants
from arbormpc.algorithms.finish.demand import ghaffari_uitto_demand
from arbormpc.algorithms.finish.ghaffari_uitto import ghaffari_uitto
from arbormpc.algorithms.finish.luby import Luby, LubyMatching
from arbormpc.graph import Graph, scoped
from arbormpc.graph.site import Demand
from arbormpc.local import play
from arbormpc.local.deciding import State
from arbormpc.model import Rounds
from arbormpc.task import Task


def finish(graph: Graph, task: Task, finisher: str | None = None) -> Rounds[None]:
    """Complete the solution on what is left of the graph."""
    finisher = finisher or task.part(FinishConstants).finisher
    chosen = graph.stored_output, "edge" if task.problem == "matching" else "vertex"
    left = graph.vertices, "vertex -> number"
    graph.step("switch", finisher=finisher, remaining=left, chosen=chosen)
    with graph.cluster.stage("finish"):
        yield from (luby if finisher == "luby" else ghaffari_uitto)(graph, task)


@scoped
def luby(graph: Graph, task: Task) -> Rounds[None]:
    rule = LubyMatching(task.seed) if task.problem == "matching" else Luby(task.seed)
    states = graph.vertices.map(rule.start)
    yield from play(graph, rule, states)
    graph.output(states.where(State.is_out).map(State.chosen))


def finisher_demand(task: Task, finisher: str | None = None) -> Demand:
    """What the finisher will store for each vertex and edge, for the layout to leave room."""
    if (finisher or task.part(FinishConstants).finisher) == "luby":
        return Demand()
    return ghaffari_uitto_demand(task)


def idle_constants(constants: Mapping[str, Any]) -> list[str]:
    """Luby's algorithm reads none of the other finisher's constants."""
    return [name for name in FINISH.names if name != "finisher" and constants["finisher"] == "luby"]
