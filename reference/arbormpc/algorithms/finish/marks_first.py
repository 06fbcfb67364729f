"""A variant of Algorithm 2, in which an item marks itself before it changes its desire.

The marks can then travel with the samples, so an iteration takes two hops in place of three. The
constant `mark_first` chooses this variant, and the profiles `practical` and `stress` use it.
"""

from typing import ClassVar

from attrs import frozen

from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.desires import Desires
from arbormpc.algorithms.finish.item import Item
from arbormpc.graph import drop, scoped
from arbormpc.model import Rounds


@frozen
class MarksFirst(Phase):
    hops: ClassVar[int] = 2

    @scoped
    def iterate(self, state: Desires, iteration: int) -> Rounds[None]:
        stalled = state.stalled
        # 1. Each item counts its neighbours in each sample, and its marked neighbours. A stalled
        #    item sends its samples without a mark.
        counts = yield from state.count_samples(
            self.coins.packing, self.coins.sample, iteration, stalled
        )
        # 4 and 3. A marked item joins if no neighbour is marked. The others change their desires.
        others = state.items.map(self._adjusted_unless_it_wins, counts, stalled, iteration)
        drop(counts)
        winners = state.join_all_but(others)
        yield from state.cover_neighbours(winners)

    def could_speak(self, item: Item, iteration: int) -> bool:
        return self.coins.sample(item, iteration, without_mark=False) is not None

    def _adjusted_unless_it_wins(
        self, item: Item, counts: int | None, stalled: object, iteration: int
    ) -> Item | None:
        has_rival = counts and self.coins.packing.has_mark(counts)
        if not has_rival and self.is_marked(item, stalled, iteration):
            return None
        return self.adjusted(item, counts, stalled)
