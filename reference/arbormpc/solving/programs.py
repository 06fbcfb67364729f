"""A caller's own program for the graph layer, or own LOCAL rule, run on a graph of theirs.

Each is declared as an algorithm that solves no problem, and takes the path of every other run.
"""

from collections.abc import Callable, Generator
from typing import Any, Unpack, cast

from attrs import evolve, fields_dict

from arbormpc import local
from arbormpc.declaring import Algorithm
from arbormpc.errors import InputError
from arbormpc.graph import Graph, Values
from arbormpc.local.anyones import require_rule
from arbormpc.model import ModelViolation, Rounds
from arbormpc.preparing.options import whole_number
from arbormpc.solving import graphs
from arbormpc.solving.functions import Shared, require_known, run_problem
from arbormpc.solving.run import Outcome
from arbormpc.solving.violation import InvariantViolation
from arbormpc.task import PROGRAM, Task
from arbormpc_invariants.model.recount import Recount
from arbormpc_invariants.model.rules import Rules

_MOST_WORDS = 1 << 20
_MOST_ROUNDS = 1 << 60


def run_program(
    program: Callable[..., Rounds[Values]],
    graph: graphs.Graph,
    *arguments: object,
    words: int = 32,
    **options: Unpack[Shared],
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
        words: What a machine keeps free for each of its vertices and edges.
        **options: `seed`, `coins`, `delta`, `local_memory`, `check`, `engine`, `scheduler`,
            `workers`, `client`, `trace`, `invariants`, `report`, `explore`, `around` and
            `progress`, as for `maximal_independent_set`. `given` names the attributes of a NetworkX
            graph that become initial values, each with its shape: "vertex -> number",
            "vertex -> vertex", or for the one weight "edge -> number".

    Raises:
        InputError: The graph or an option is not valid.
        ModelViolation: The program broke a rule of the model, such as the limit S.
        InvariantViolation: Another check failed, such as one of the `invariants`.
    """
    name = getattr(program, "__name__", type(program).__name__)
    spelled = ", ".join([f"run_program({name}", "graph", *map(repr, arguments)])
    return _run(_BoundProgram(program, arguments, spelled), name, graph, words, options)


def play(
    rule: local.Rule,
    graph: graphs.Graph,
    rounds: int,
    *,
    compressed: bool = False,
    words: int = 32,
    **options: Unpack[Shared],
) -> Outcome:
    """Play so many rounds of a LOCAL rule. Every S and both ways give the same states.

    Args:
        rule: An instance of a subclass of `arbormpc.local.Rule`.
        graph: As for `maximal_independent_set`.
        rounds: T. The run ends early once every vertex sleeps.
        compressed: Play inside balls, of the largest radius up to T that fits. Rounds for which no
            balls fit are counted in `cost.fallback_rounds`.
        **options: As for `run_program`. The vertices' `given` values are passed to `rule.start`,
            in their order. `seed` and `coins` go to the rule's field `seed`.

    Raises:
        InputError: Also if the rule's states would depend on S or on the way of playing.
    """
    require_rule(rule)
    turns = whole_number("rounds", rounds, 0, _MOST_ROUNDS)
    name, seeded = type(rule).__name__, "seed" in fields_dict(type(rule))
    if not seeded and (options.get("seed") or options.get("coins")):
        raise InputError(f"{name} takes no seed; write @attrs.frozen above it, and `seed: int = 0`")
    reseeded = seeded and ("seed" in options or "coins" in options)
    if seeded and isinstance(own := getattr(rule, "seed", None), int) and own.bit_length() < 64:
        options.setdefault("seed", int(own))
    spelled = f"play({rule!r}, graph, {turns}, compressed={compressed}"
    call = _BoundProgram(_play, (rule, turns, compressed, reseeded), spelled)
    return _run(call, name, graph, words, options)


def _play(graph: Graph, rule: Any, rounds: int, compressed: bool, seeded: bool) -> Rounds[Values]:
    rule, given = evolve(rule, seed=graph.seed) if seeded else rule, graph.given.values()
    with graph.cluster.stage("play"):
        return (yield from local.play_rule(graph, rule, rounds, *given, compressed=compressed))


class _BoundProgram:
    """A program with its arguments. Its name is the beginning of the call that replays it."""

    def __init__(self, program: Any, arguments: tuple[object, ...], spelled: str) -> None:
        self._program, self._arguments, self.__name__ = program, arguments, spelled

    def __call__(self, graph: Graph, _: Task) -> Rounds[Values]:
        running = self._program(graph, *self._arguments)
        result = (yield from running) if isinstance(running, Generator) else running
        if not isinstance(result, Values):
            raise InputError(f"the program must return Values, not {type(result).__name__}")
        return result

    def __reduce__(self) -> tuple[Any, ...]:
        """An outcome can be pickled even if its program cannot, and needs only the name."""
        return _BoundProgram, (None, (), self.__name__)


def _run(
    call: _BoundProgram, name: str, graph: graphs.Graph, words: int, options: Shared
) -> Outcome:
    require_known(options, Shared.__annotations__)
    words = whole_number("words", words, 8, _MOST_WORDS)
    if words != 32:
        call.__name__ += f", words={words}"
    declared = Algorithm(name=name, problems=(PROGRAM,), program=call, words=words)
    try:
        return cast("Outcome", run_problem(PROGRAM, graph, {**options, "algorithm": declared}))
    except InvariantViolation as violation:
        if not (refusal := _broken_rule(violation)):
            raise
    raise refusal


def _broken_rule(violation: InvariantViolation) -> ModelViolation | None:
    """The model's own refusal, or a rule of the model that a checker has found broken."""
    if isinstance(violation.__cause__, ModelViolation):
        return violation.__cause__
    rules = {rule.name for rule in (*Rules.invariants, *Recount.invariants)}
    for broken in violation.failures:
        if broken.invariant in rules:
            step = broken.step or "any"
            return ModelViolation(broken.invariant, step, broken.machine, broken.detail)
    return None
