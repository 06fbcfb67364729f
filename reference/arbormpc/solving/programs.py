"""A caller's own program for the graph layer, or own LOCAL rule, run on a graph of theirs."""

from collections.abc import Callable, Generator, Hashable, Sequence
from typing import Any

from attrs import field, frozen

from arbormpc import local
from arbormpc.errors import InputError
from arbormpc.graph import Graph, Values, scoped
from arbormpc.graph.site import Demand
from arbormpc.graph.unscoped import end_when_forgotten
from arbormpc.local.compression import play_compressed
from arbormpc.model import Cluster, Cost, ModelViolation, Rounds
from arbormpc.primitives import collect
from arbormpc.primitives.layout import load_graph
from arbormpc.solving import graphs
from arbormpc.solving.options import Options, whole_number
from arbormpc.solving.profiles import ModelConstants
from arbormpc.solving.running import collector_paused
from arbormpc_invariants.checkers.model.lifetimes import Lifetimes
from arbormpc_invariants.checkers.model.mail import Mail
from arbormpc_invariants.checkers.model.recount import Recount
from arbormpc_invariants.checkers.model.rules import Rules
from arbormpc_invariants.claims import Failure, Subject
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.monitor import Monitor

_MOST_WORDS = 1 << 20
_MOST_ROUNDS = 1 << 60


@frozen
class Outcome:
    """What `run_program` and `play` return.

    Attributes:
        states: The last row of each vertex that has one, by the caller's own node.
        labels: The nodes by the numbers that stand for them in rows.
        local_memory: S.
        cost: The rounds and words, with the layout's.
        waste: The laws for words and memory that the program did not keep. They fail no run.
    """

    states: dict[Hashable, Any] = field(repr=False)
    labels: Sequence[Hashable] = field(repr=False)
    local_memory: int
    cost: Cost
    waste: tuple[Failure, ...] = field(default=(), repr=False)


def run_program(
    program: Callable[..., Rounds[Values]],
    graph: graphs.Graph,
    *arguments: object,
    delta: float = 0.5,
    local_memory: int | None = None,
    words: int = 32,
) -> Outcome:
    """Lay a graph out on machines, and run `program(graph, *arguments)` under the model's rules.

    >>> def neighbours_of_leaves(graph):
    ...     leaves = graph.vertices.where(lambda vertex: vertex.degree == 1)
    ...     return (yield from graph.neighbours(leaves))
    >>> run_program(neighbours_of_leaves, [("a", "b"), ("b", "c")]).states
    {'b': (1, 2)}

    Args:
        program: A generator function that takes an `arbormpc.graph.Graph` and returns `Values`.
        graph: As for `maximal_independent_set`.
        delta: S is 16 n^delta words, and at least 1,024.
        local_memory: S itself.
        words: What a machine keeps free for each of its vertices and edges.

    Raises:
        InputError: The graph or an option is not valid.
        ModelViolation: The program broke a rule of the model, such as the limit S.
    """
    options, numbered = Options(delta=delta, local_memory=local_memory), graphs.as_graph(graph)
    labels, demand = numbered.labels, Demand(whole_number("words", words, 8, _MOST_WORDS), talks=3)
    least = demand.least_memory()
    memory = local_memory or max(least, ModelConstants().local_memory(len(labels), options.delta))
    if memory < least:
        raise InputError(f"local_memory={memory} is too small; the least that works is {least}")
    subject = Subject("own", "own", labels, numbered.edges, 0, options.delta, memory, 0, {})
    monitor = Monitor(subject, checkers=(Rules, Recount, Lifetimes, Mail))
    with collector_paused():
        cluster = Cluster(memory, observer=monitor)
        rows = load_graph(cluster, len(labels), numbered.edges)
        laid_out = cluster.run(Graph.lay_out(cluster, rows, demand))
        laid_out.site.scopes.adopt = end_when_forgotten
        running = program(laid_out, *arguments)
        result = cluster.run(running) if isinstance(running, Generator) else running
        if not isinstance(result, Values):
            raise InputError(f"the program must return Values, not {type(result).__name__}")
        laid_out.output(result)
        states = {labels[row[0]]: row for row in sorted(collect(cluster, laid_out.result(1)))}
    cost = cluster.cost
    monitor.see(RunEnded((), cost.rounds, cost.fallback_rounds, cost.peak_global_words))
    return Outcome(states, labels, memory, cost, _waste(monitor))


def _waste(monitor: Monitor) -> tuple[Failure, ...]:
    """Waste is only reported. Any other failure would make the cost untrue, and is raised."""
    failures = monitor.findings.failures
    for rule in (*Rules.invariants, *Recount.invariants):
        if broken := failures.get(rule.name):
            raise ModelViolation(rule.name, broken.step or "any", broken.machine, broken.detail)
    return tuple(failures.values())


def play(
    rule: local.Rule, graph: graphs.Graph, rounds: int, *, compressed: bool = False, **options: Any
) -> Outcome:
    """Play so many rounds of a LOCAL rule. Both ways give the same states.

    Args:
        rule: An instance of a subclass of `arbormpc.local.Rule`.
        graph: As for `maximal_independent_set`.
        rounds: T. Round by round, the run ends early once every vertex sleeps.
        compressed: Play inside balls, of the largest radius up to T that fits. Rounds for which no
            balls fit are counted in `cost.fallback_rounds`.
        **options: As for `run_program`.
    """
    if not isinstance(rule, local.Rule):
        raise InputError(f"the rule must be an instance of arbormpc.local.Rule, not {rule!r}")
    turns = whole_number("rounds", rounds, 0, _MOST_ROUNDS)
    return run_program(_play, graph, rule, turns, compressed, **options)


@scoped
def _play(graph: Graph, rule: local.Rule, rounds: int, compressed: bool) -> Rounds[Values]:
    states = graph.vertices.map(rule.start)
    with graph.cluster.stage("play"):
        if compressed and rounds:
            return (yield from play_compressed(graph, rule, states, rounds))
        yield from local.play(graph, rule, states, range(rounds))
    return states
