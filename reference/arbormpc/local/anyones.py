"""Play anyone's rule inside a program, round by round or compressed."""

from contextlib import suppress

from arbormpc.errors import InputError
from arbormpc.graph import DoesNotFit, Graph, Values, drop, scoped
from arbormpc.local.in_balls import play_in_balls
from arbormpc.local.rehearsal import announce
from arbormpc.local.round_by_round import play
from arbormpc.local.rule import Rule
from arbormpc.model import Rounds, program


@program
@scoped
def play_rule(
    graph: Graph,
    rule: Rule,
    rounds: int,
    *arguments: object,
    states: Values | None = None,
    compressed: bool = False,
) -> Rounds[Values]:
    """Play a rule on a graph, or on a subgraph such as `induced` gives, and return the last states.

    Args:
        rounds: T. The times count from 0, and the play ends early once every vertex sleeps.
        *arguments: They are passed to `rule.start(vertex, *arguments)`, as by `Values.map`.
        states: Earlier states to go on from, in place of `rule.start`. They stay as they are.
        compressed: Play inside balls, of the largest radius up to T that fits. If none fit, the
            rule is played round by round, as a fallback.
    """
    require_rule(rule)
    if not isinstance(rounds, int) or rounds < 0:
        raise InputError(f"rounds must be an int from 0 on, not {rounds!r}")
    if states is None:
        states = graph.vertices.map(rule.start, *arguments)
    else:
        states = states & graph.vertices
    announce(graph, rule, states, rounds)
    if compressed and rounds:
        return (yield from _compressed(graph, rule, states, rounds))
    yield from play(graph, rule, states, range(rounds))
    return states


def require_rule(rule: object) -> None:
    if not isinstance(rule, Rule):
        raise InputError(f"the rule must be an instance of arbormpc.local.Rule, not {rule!r}")


def _compressed(graph: Graph, rule: Rule, states: Values, rounds: int) -> Rounds[Values]:
    """Round compression: T rounds take O(log T) doublings of the balls, as far as S allows."""
    balls = None
    with graph.cluster.stage("exponentiation"), suppress(DoesNotFit):
        balls = yield from graph.balls(states)
        yield from balls.grow(rounds + -rounds % rule.period)
    if balls and balls.radius >= rule.period:
        may_sleep = type(rule).is_awake is not Rule.is_awake
        states = yield from play_in_balls(balls, rule, states, rounds, counting=may_sleep)
        graph.step("balls", radius=balls.radius, states=(states, "vertex -> row"))
        return states
    drop(balls)
    with graph.cluster.fallback():
        yield from play(graph, rule, states, range(rounds))
    return states
