"""Checking a solution by rounds, from its files and the graph's, with a witness.

It starts from the ids as they stand in the files, so it also checks numbering and writing.
"""

from collections.abc import Callable, Iterator

from attrs import frozen

from arbormpc.engines.partitioned_graph import NOTHING, derive, with_values
from arbormpc.model import Cluster, Machine, Rounds, Row, Rows
from arbormpc.primitives import Table, aggregate, deal, reduce_by_key, sums, transform
from arbormpc.task import Problem
from arbormpc_invariants.claims import Failure, Invariant
from arbormpc_invariants.solutions.colors import FOUR_COLORS, PROPER
from arbormpc_invariants.solutions.sets import INDEPENDENT, MATCHING_MAXIMAL, MIS_MAXIMAL, VALID

_COLORS = range(4)


@frozen
class Fault:
    """A way to be wrong. `test` gets the values of an edge's two ends, or a vertex's three counts.

    Those are how often it stands in the graph, how often in the solution, and how many edges
    support it: a chosen neighbour in an independent set, or the edge to its partner in a matching.
    """

    invariant: Invariant
    detail: str
    test: Callable[..., object]


_EDGE_FAULTS: dict[Problem, tuple[Fault, ...]] = {
    "mis": (
        Fault(INDEPENDENT, "{} and {} are adjacent and both chosen", lambda *v: NOTHING not in v),
    ),
    "matching": (
        Fault(MATCHING_MAXIMAL, "the edge from {} to {} could be added", lambda a, b: a == b < 0),
    ),
    "coloring": (
        Fault(PROPER, "{} and {} are adjacent and share a colour", lambda a, b: a == b != NOTHING),
    ),
}
_STRANGER = "{} is in the solution, but not in the graph"
_VERTEX_FAULTS: dict[Problem, tuple[Fault, ...]] = {
    "mis": (
        Fault(INDEPENDENT, _STRANGER, lambda known, listed, support: not known),
        Fault(
            MIS_MAXIMAL,
            "{} could be added: no neighbour is chosen",
            lambda known, listed, support: not (listed or support),
        ),
    ),
    "matching": (
        Fault(VALID, "{} is matched more than once", lambda known, listed, support: listed > 1),
        Fault(
            VALID,
            "{} is matched to a vertex that is not its neighbour",
            lambda known, listed, support: listed and not support,
        ),
    ),
    "coloring": (
        Fault(PROPER, _STRANGER, lambda known, listed, support: not known),
        Fault(PROPER, "{} has no colour, or several", lambda known, listed, support: listed != 1),
    ),
}
_COLOR_FAULT = Fault(FOUR_COLORS, "{} has a colour above 3", lambda color: color not in _COLORS)


def cases(problem: Problem, vertices: int, edges: int, size: int) -> dict[Invariant, int]:
    """The invariants that `find_failures` puts to the test, and on how many cases."""
    return {
        "mis": {INDEPENDENT: edges, MIS_MAXIMAL: vertices},
        "matching": {VALID: size, MATCHING_MAXIMAL: edges},
        "coloring": {PROPER: vertices, FOUR_COLORS: vertices},
    }[problem]


def find_failures(
    cluster: Cluster, problem: Problem, pairs: Table, solution: Table
) -> Rounds[list[Failure]]:
    """Both tables are even, with rows of two ids: a chosen vertex stands twice in its row."""
    failures: list[Failure] = []

    def search(table: Table, witness: int, faults: tuple[Fault, ...]) -> Rounds[None]:
        for fault in faults:
            asked = table.name, witness, fault.test
            found = yield from aggregate(
                cluster, table.machines, _least, *asked, merge=min, empty=(NOTHING,) * witness
            )
            if NOTHING not in found:
                labels = tuple(map(str, sorted(found)))
                detail = fault.detail.format(*map(repr, labels))
                failures.append(Failure(fault.invariant.name, detail, labels))

    if problem == "matching":
        solution = yield from derive(cluster, solution, _both_ways, 2)
    if problem == "coloring":
        yield from search(solution, 1, (_COLOR_FAULT,))
    edges = yield from with_values(cluster, pairs, solution)
    yield from search(edges, 2, _EDGE_FAULTS[problem])
    facts = yield from deal(
        cluster,
        transform(cluster, edges, _facts_of_edges, problem),
        transform(cluster, solution, _facts_of_solution, width=4),
    )
    vertices = yield from reduce_by_key(cluster, facts, sums)
    yield from search(vertices, 1, _VERTEX_FAULTS[problem])
    return failures


def _least(machine: Machine, table: str, witness: int, test: Callable[..., object]) -> Row | None:
    """The least faulty vertex or edge. A loop only names its vertex, and is no edge."""
    faulty = (row[:witness] for row in machine.rows(table) if test(*row[witness:]))
    return min((ids for ids in faulty if len(set(ids)) == witness), default=None)


def _both_ways(rows: Rows) -> list[Row]:
    return [*rows, *((v, u) for u, v in rows)]


def _facts_of_edges(rows: Rows, problem: Problem) -> Iterator[Row]:
    for v, u, of_u, of_v in rows:
        for end, other, of_other in ((u, v, of_v), (v, u, of_u)):
            supports = of_other == end if problem == "matching" else of_other != NOTHING
            yield end, 1, 0, int(supports and end != other)


def _facts_of_solution(rows: Rows) -> list[Row]:
    return [(vertex, 0, 1, 0) for vertex, _ in rows]
