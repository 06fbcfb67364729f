"""Wrong MIS algorithms, one for each way in which a run can fail."""

import arbormpc
from arbormpc.algorithms import ALGORITHMS
from arbormpc.model import one_round
from arbormpc_invariants.events.model import PrimitiveEnded

wrong = arbormpc.algorithm("mis", words=8)


def _hoard(machine, rows):
    machine.add("hoard", [(row,) for row in range(rows)])


@wrong
def everything(graph, task):
    with graph.cluster.stage("choose"):
        yield from graph.neighbours(graph.vertices)
    return graph.vertices


@wrong
def overfill(graph, task):
    yield from one_round(graph.site.machines, _hoard, graph.cluster.local_memory + 1)


@wrong
def crash(graph, task):
    yield from one_round(graph.site.machines, _hoard, 1)
    raise ZeroDivisionError("planted")


@wrong
def slow_then_crash(graph, task):
    graph.cluster._tell(PrimitiveEnded("sort", rounds=10**6, width=2, machines=1))
    yield from crash(graph, task)


@wrong
def interrupted(graph, task):
    yield from one_round(graph.site.machines, _hoard, 1)
    raise KeyboardInterrupt


def register(monkeypatch, *algorithms):
    for algorithm in algorithms:
        monkeypatch.setitem(ALGORITHMS["mis"], algorithm.name, algorithm)
