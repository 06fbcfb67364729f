"""Checking a solution by rounds, from its files and the graph's, with a witness.

It starts from the ids as they stand in the files, so it also checks numbering and writing.
"""

from collections.abc import Callable, Iterator

from attrs import frozen

from arbormpc.engines.partitioned_graph import with_values
from arbormpc.model import Rounds, Row
from arbormpc.primitives import sums
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.relation import Relation
from arbormpc.task import Problem
from arbormpc_invariants.claims import Failure, Invariant
from arbormpc_invariants.solutions.colors import FOUR_COLORS, PROPER
from arbormpc_invariants.solutions.sets import INDEPENDENT, MATCHING_MAXIMAL, MIS_MAXIMAL, VALID

_COLORS = range(4)


@frozen
class Fault:
    """A way to be wrong. `test` is a formula of an edge with its ends' values, or of a vertex.

    A vertex has three counts: how often it is `known` from the graph, how often it is `listed` in
    the solution, and how many edges `support` it. Those lead to a chosen neighbour in an
    independent set, or to its partner in a matching.
    """

    invariant: Invariant
    detail: str
    test: Callable[..., object]


# A loop only names its vertex, and is no edge.
_EDGE_FAULTS: dict[Problem, Fault] = {
    "mis": Fault(
        INDEPENDENT,
        "{} and {} are adjacent and both chosen",
        lambda u, v, of_u, of_v: u != v and NONE not in (of_u, of_v),
    ),
    "matching": Fault(
        MATCHING_MAXIMAL,
        "the edge from {} to {} could be added",
        lambda u, v, of_u, of_v: u != v and of_u == of_v == NONE,
    ),
    "coloring": Fault(
        PROPER,
        "{} and {} are adjacent and share a colour",
        lambda u, v, of_u, of_v: u != v and of_u == of_v != NONE,
    ),
}
_STRANGER = "{} is in the solution, but not in the graph"
_VERTEX_FAULTS: dict[Problem, tuple[Fault, ...]] = {
    "mis": (
        Fault(INDEPENDENT, _STRANGER, lambda known: not known),
        Fault(
            MIS_MAXIMAL,
            "{} could be added: no neighbour is chosen",
            lambda listed, support: not (listed or support),
        ),
    ),
    "matching": (
        Fault(VALID, "{} is matched more than once", lambda listed: listed > 1),
        Fault(
            VALID,
            "{} is matched to a vertex that is not its neighbour",
            lambda listed, support: listed and not support,
        ),
    ),
    "coloring": (
        Fault(PROPER, _STRANGER, lambda known: not known),
        Fault(PROPER, "{} has no colour, or several", lambda listed: listed != 1),
    ),
}
_COLOR_FAULT = Fault(FOUR_COLORS, "{} has a colour above 3", lambda value: value not in _COLORS)


def cases(problem: Problem, vertices: int, edges: int, size: int) -> dict[Invariant, int]:
    """The invariants that `find_failures` puts to the test, and on how many cases."""
    return {
        "mis": {INDEPENDENT: edges, MIS_MAXIMAL: vertices},
        "matching": {VALID: size, MATCHING_MAXIMAL: edges},
        "coloring": {PROPER: vertices, FOUR_COLORS: vertices},
    }[problem]


def find_failures(problem: Problem, pairs: Relation, solution: Relation) -> Rounds[list[Failure]]:
    """Both relations are "u v", and lie evenly. A chosen vertex stands twice in its row."""
    failures: list[Failure] = []

    def search(rows: Relation, witness: str, *faults: Fault) -> Rounds[None]:
        for fault in faults:
            if NONE not in (found := (yield from rows.least(witness, fault.test))):
                labels = tuple(map(str, sorted(found)))
                detail = fault.detail.format(*map(repr, labels))
                failures.append(Failure(fault.invariant.name, detail, labels))

    if problem == "matching":
        solution = yield from solution.kept.expand("u v", lambda u, v: [(u, v), (v, u)]).dealt()
    records = solution.select("vertex=u value=v")
    if problem == "coloring":
        yield from search(records, "vertex", _COLOR_FAULT)
    edges = yield from with_values(pairs, records)
    yield from search(edges, "v u", _EDGE_FAULTS[problem])
    counts = "vertex known listed support"
    facts = yield from edges.expand(counts, _counts_of_ends, problem).dealt(
        records.map(counts, lambda vertex: (vertex, 0, 1, 0))
    )
    vertices = yield from facts.reduce(sums, by="vertex")
    yield from search(vertices, "vertex", *_VERTEX_FAULTS[problem])
    return failures


def _counts_of_ends(u: int, v: int, of_u: int, of_v: int, problem: Problem) -> Iterator[Row]:
    for end, of_other in ((u, of_v), (v, of_u)):
        supports = of_other == end if problem == "matching" else of_other != NONE
        yield end, 1, 0, int(supports and u != v)
