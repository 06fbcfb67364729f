"""Theorem 1: reduce the degree, then finish. Its two baselines differ in how the phases run."""

from attrs import evolve, frozen

from arbormpc.algorithms.finish.finisher import finish, finisher_demand
from arbormpc.algorithms.reduction.constants import ReductionConstants
from arbormpc.algorithms.reduction.phase import Reduction
from arbormpc.algorithms.reduction.pipelined import one_after_another, pipeline
from arbormpc.algorithms.reduction.schedule import ReductionSchedule, make_schedule
from arbormpc.algorithms.reduction.showing import SITUATIONS
from arbormpc.graph import Graph
from arbormpc.graph.site import Demand
from arbormpc.model import Rounds
from arbormpc.task import Task

_GRAPH_WORDS, _PHASE_WORDS = 3, 13
"""The words that a machine keeps free for each of its vertices and edges.

An edge is a row of 3 words in the graph. A live phase has two more copies of the graph and a
message on each edge, which makes 9 words for an edge. For a vertex it has two rows of 2 words, a
state of 4, and a word in each of five sets, which makes 13.
"""


@frozen
class Theorem:
    """One way to run the phases: `overlapping` as in Algorithm 1, or one after another.

    Without `balls`, s is so large that Initialize plays each phase to its end.
    """

    overlapping: bool
    balls: bool = True

    def solve(self, graph: Graph, task: Task) -> Rounds[None]:
        """Run the phases of very high degree one by one, then the others, and then the finisher."""
        cluster = graph.cluster
        schedule = self.schedule(task, (yield from graph.max_degree()), cluster.local_memory)
        reduction = Reduction(graph, task, task.part(ReductionConstants), schedule)
        for situation in SITUATIONS:
            cluster.reach(situation, 0)
        with cluster.stage("hub-phases"):
            yield from one_after_another(reduction, schedule.phases[: schedule.hub_phases])
        with cluster.stage("degree-reduction"):
            run = pipeline if self.overlapping else one_after_another
            yield from run(reduction, schedule.phases[schedule.hub_phases :])
        graph.step("reduction-ended", remaining=graph.vertices, solution=graph.stored_output)
        yield from finish(graph, task)

    def schedule(self, task: Task, max_degree: int, local_memory: int) -> ReductionSchedule:
        constants = task.part(ReductionConstants)
        constants = constants if self.balls else evolve(constants, speed=10**4)
        given = task.vertices, max_degree, task.arboricity, task.delta, local_memory
        return make_schedule(constants, *given)

    def demand(self, task: Task) -> Demand:
        """What the phases will store for each vertex and edge, for the layout to leave room.

        The graph is laid out before its degree is known, so this reckons with the most phases that
        a graph of this n and m can have.
        """
        schedule, demand = self.schedule(task, task.highest_degree, 1), finisher_demand(task)
        if schedule.is_last(1) or not schedule.phases:
            return demand
        runs = min(len(schedule.phases), schedule.most_live) if self.overlapping else 1
        words = max(demand.words, _GRAPH_WORDS + runs * _PHASE_WORDS)
        return evolve(demand, words=words, programs=runs, notes=True)


PIPELINED = Theorem(overlapping=True)
UNPIPELINED = Theorem(overlapping=False)
ROUND_BY_ROUND = Theorem(overlapping=False, balls=False)
