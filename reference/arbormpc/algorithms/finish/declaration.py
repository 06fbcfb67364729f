"""Each finisher as an algorithm of its own, which gets the whole graph."""

from functools import partial

from arbormpc.algorithms.finish.constants import FINISH
from arbormpc.algorithms.finish.finisher import finish, finisher_demand
from arbormpc.declaring import algorithm
from arbormpc.graph import Graph
from arbormpc.model import Rounds
from arbormpc.task import Task


@algorithm(
    "mis",
    "matching",
    name="ghaffari-uitto",
    constants=[FINISH],
    ignores=lambda _: ["finisher"],
    words=partial(finisher_demand, finisher="ghaffari-uitto"),
    tidy=True,
    specification="arbormpc_invariants.finish.specification:GHAFFARI_UITTO",
    view="arbormpc.algorithms.finish.view:VIEW",
    hints="arbormpc_invariants.finish.hints:FOR_GHAFFARI_UITTO",
)
def ghaffari_uitto(graph: Graph, task: Task) -> Rounds[None]:
    return finish(graph, task, "ghaffari-uitto")


@algorithm(
    "mis",
    "matching",
    words=partial(finisher_demand, finisher="luby"),
    tidy=True,
    specification="arbormpc_invariants.finish.specification:LUBY",
    view="arbormpc.algorithms.finish.view:VIEW",
    hints="arbormpc_invariants.finish.hints:FOR_LUBY",
)
def luby(graph: Graph, task: Task) -> Rounds[None]:
    return finish(graph, task, "luby")
