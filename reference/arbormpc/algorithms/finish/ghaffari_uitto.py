"""The finisher of Ghaffari and Uitto (SODA 2019, section 3.4 of arXiv 1807.06251v1).

It finds a maximal independent set of *items*: the vertices, or for a matching the edges.
"""

from math import log2

from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.coins import Coins
from arbormpc.algorithms.finish.constants import FinishConstants
from arbormpc.algorithms.finish.desires import Desires, EdgeDesires
from arbormpc.algorithms.finish.gathering import gather
from arbormpc.algorithms.finish.item import fresh
from arbormpc.algorithms.finish.marks_first import MarksFirst
from arbormpc.algorithms.finish.packing import Packing
from arbormpc.algorithms.finish.schedule import FinishSchedule, degree_classes, finish_schedule
from arbormpc.algorithms.finish.shattering import shatter
from arbormpc.algorithms.finish.too_large import Attempts
from arbormpc.errors import InputError
from arbormpc.graph import Graph, Values, drop, scoped
from arbormpc.graph.line_graph import LineGraph
from arbormpc.model import Rounds
from arbormpc.task import Task
from arbormpc_invariants.events.graph import END_BITS

SITUATIONS = (
    "finish.degree-class",
    "finish.stalled-item",
    "finish.sparsified-phase",
    "finish.balls-did-not-fit",
    "finish.gathered-component",
    "finish.components-did-not-fit",
)


def ghaffari_uitto(graph: Graph, task: Task) -> Rounds[None]:
    """Decide the degree classes in turn. Class i has the items of degree Delta^(2^-i) or more."""
    constants, of_edges = task.part(FinishConstants), task.problem == "matching"
    if of_edges and task.vertices > 1 << END_BITS:
        raise InputError(
            f"ghaffari-uitto names an edge in one word, so it matches at most 2^{END_BITS} "
            "vertices; use --set finisher=luby or --algorithm luby"
        )
    for situation in SITUATIONS:
        graph.cluster.reach(situation, 0)
    degree = yield from graph.max_degree()
    if of_edges:
        graph, degree = LineGraph.of(graph), 2 * degree - 2
    for degree_class, (least, most) in enumerate(degree_classes(constants, degree)):
        # An edge with 2 Delta - 2 neighbours has the schedule of a vertex of degree Delta.
        schedule = finish_schedule(constants, most / 2 + 1 if of_edges else most)
        yield from decide_class(graph, task, schedule, degree_class, least)


@scoped
def decide_class(
    graph: Graph, task: Task, schedule: FinishSchedule, degree_class: int, least: float
) -> Rounds[None]:
    """Decide the items of at least this degree, and remove them with all whom they cover.

    The last class, whose least degree is 0, is the graph itself, and uses it up.
    """
    part = (yield from at_least(graph, least)) if least else graph
    graph.step("classify", items=(part.vertices, "item"), rest=(graph.vertices, "item"))
    members = part.vertices.ids() if least else graph.nobody()
    joined = yield from decide(part, task, schedule, degree_class)
    graph.output(joined)
    if least:
        drop(part)
        covered = yield from graph.neighbours(joined)
        members |= covered
        drop(covered)
        yield from graph.remove(members)


@scoped
def at_least(graph: Graph, degree: float) -> Rounds[Graph]:
    """The subgraph of the items that have at least this degree."""
    degrees = yield from graph.neighbours(graph.vertices)
    return (yield from graph.induced(degrees.where(lambda row, least: row[1] >= least, degree)))


@scoped
def decide(graph: Graph, task: Task, schedule: FinishSchedule, degree_class: int) -> Rounds[Values]:
    """Shatter the graph, and then gather its components. The result is the items that join."""
    constants = task.part(FinishConstants)
    size = (task.vertices + task.edges) * log2(task.vertices + 2)
    budget = graph.cluster.local_memory + int(constants.finish_budget * size)
    attempts = Attempts.within(graph.cluster, budget)
    kind = EdgeDesires if task.problem == "matching" else Desires
    state = kind(graph, graph.vertices.map(fresh))
    phase = first_phase(constants, schedule, task.seed, degree_class)
    while phase.number < schedule.phases:
        if not (yield from shatter(graph, state, phase, attempts, constants)):
            return state.joined
        phase = phase.next()
    yield from gather(graph, state, phase, attempts, task.vertices)
    return state.joined


def first_phase(
    constants: FinishConstants, schedule: FinishSchedule, seed: int, degree_class: int
) -> Phase:
    coins = Coins(seed, degree_class, 0, Packing(schedule.samples, schedule.counter_bits))
    kind = MarksFirst if constants.mark_first else Phase
    return kind(coins, schedule.length, schedule.stall, constants.estimate)
