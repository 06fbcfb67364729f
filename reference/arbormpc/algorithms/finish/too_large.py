"""The fallback where the finisher's balls do not fit: the phase is played round by round."""

from attrs import define

from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.desires import Desires
from arbormpc.graph import DoesNotFit
from arbormpc.model import Cluster, Rounds
from arbormpc_invariants.events.finish import LEAST_BALL


@define
class Attempts:
    """Decides when balls are worth trying: for at most `most_items` items, in `budget` words.

    After balls have failed to fit, they are tried again only for half as many items, so that
    failures are few.
    """

    cluster: Cluster
    budget: int
    most_items: int

    @classmethod
    def within(cls, cluster: Cluster, budget: int) -> "Attempts":
        return cls(cluster, budget, budget // LEAST_BALL)

    def or_round_by_round(
        self, in_balls: Rounds[None], items: int, state: Desires, phase: Phase
    ) -> Rounds[bool]:
        """Run a program that needs balls for so many items, or else play the phase without.

        The result says whether the balls fitted.
        """
        if items <= self.most_items:
            try:
                yield from in_balls
            except DoesNotFit:
                self.most_items = items // 2
            else:
                return True
        in_balls.close()
        with self.cluster.fallback():
            yield from phase.play(state)
        return False
