"""Short ways to run the product from a test, and graphs that reach its corners."""

from itertools import count

import networkx as nx
import pytest

from arbormpc import InputError
from arbormpc.graph import Graph
from arbormpc.graph.site import Demand
from arbormpc.model import Cluster
from arbormpc.numbering import number
from arbormpc.preparing.options import Options
from arbormpc.primitives.layout import load_graph
from arbormpc.solving.running import solve
from arbormpc_invariants.families import generate

PROBLEMS = ("mis", "matching")


def run(problem, graph, listeners=None, *, constants=None, **options):
    """Run on a NetworkX graph. A failed check raises `InvariantViolation`."""
    numbered = number(graph.nodes, graph.edges)
    return solve(problem, numbered, Options(set=constants, **options), listeners or {})


def stressed(problem, graph, listeners=None, *, constants=None, **options):
    """A run that is about the pipeline, so the finisher is the quick one."""
    constants = {"finisher": "luby", **(constants or {})}
    return run(problem, graph, listeners, constants=constants, profile="stress", **options)


def least_memory(problem, graph, **options):
    """The S that the refusal of a smaller one names."""
    with pytest.raises(InputError, match="the least that works is") as refusal:
        run(problem, graph, local_memory=10, **options)
    return int(str(refusal.value).split()[-1])


def laid_out(graph, memory, **demand):
    """A cluster, and a NetworkX graph on the vertices 0 to n - 1 as it lies there."""
    cluster = Cluster(memory)
    rows = load_graph(cluster, len(graph), [tuple(edge) for edge in graph.edges])
    return cluster, cluster.run(Graph.lay_out(cluster, rows, Demand(**demand)))


def assert_solves(problem, graph, result):
    """No check has failed, and NetworkX agrees that the solution is one."""
    assert "failed" not in {check.status for check in result.checks.values()}
    solution = result.solution
    if problem == "matching":
        assert nx.is_maximal_matching(graph, solution)
    elif problem == "mis":
        assert nx.is_dominating_set(graph, solution)
        assert not graph.subgraph(solution).edges
    else:
        assert solution.keys() == set(graph)
        assert set(solution.values()) <= {0, 1, 2, 3}
        assert all(solution[u] != solution[v] for u, v in graph.edges)


def family(name, size, seed=0):
    graph = nx.empty_graph(size)
    graph.add_edges_from(generate(name, size, seed))
    return graph


def chain(*row):
    """Hubs in a row. Each is given as (vertices on the path that leads to it, its leaves)."""
    graph, fresh, previous = nx.Graph(), count(), None
    for link, leaves in row:
        hub = next(fresh)
        graph.add_node(hub)
        if previous is not None:
            nx.add_path(graph, [previous, *(next(fresh) for _ in range(link)), hub])
        graph.add_edges_from((hub, next(fresh)) for _ in range(leaves))
        previous = hub
    return graph


def spider(*legs):
    """A vertex 0 with legs, each given as (vertices on its path, leaves at its foot)."""
    graph, fresh = nx.empty_graph(1), count(1)
    for link, leaves in legs:
        path = [0, *(next(fresh) for _ in range(link + 1))]
        nx.add_path(graph, path)
        graph.add_edges_from((path[-1], next(fresh)) for _ in range(leaves))
    return graph


TWO_PHASES = chain((0, 18), (2, 3), (0, 3), (3, 5), (1, 3), (2, 3), (3, 3), (3, 3))
"""With `stress`, a small graph on which phases overlap, vertices are pending and balls grow."""
