"""Round compression: T rounds of any rule in O(log T) doublings, as far as S allows."""

from contextlib import suppress

from arbormpc.graph import DoesNotFit, Graph, Values, scoped
from arbormpc.local.in_balls import play_in_balls
from arbormpc.local.round_by_round import play
from arbormpc.local.rule import Rule
from arbormpc.model import Rounds, program


@program
@scoped
def play_compressed(graph: Graph, rule: Rule, states: Values, rounds: int) -> Rounds[Values]:
    """Grow balls towards radius T while they fit, and play the rule in them.

    If the balls do not even cover a period of the rule, the fallback is to play round by round.
    """
    balls = None
    with graph.cluster.stage("exponentiation"), suppress(DoesNotFit):
        balls = yield from graph.balls(states)
        yield from balls.grow(rounds + -rounds % rule.period)
    if balls and balls.radius >= rule.period:
        return (yield from play_in_balls(balls, rule, states, rounds))
    with graph.cluster.fallback():
        yield from play(graph, rule, states, range(rounds))
    return states
