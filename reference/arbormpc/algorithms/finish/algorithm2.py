"""Algorithm 2 of Ghaffari and Uitto. The same code plays it on the graph and inside balls.

An item has a desire p, and d is the sum of its neighbours' desires. An iteration has four steps:

1. Each item is sampled k times with probability p. It counts its neighbours in each sample, and
   the median of those counts estimates d.
2. In a phase's first iteration, an item whose estimate is large *stalls* until the phase ends.
3. An item halves p if it stalls or if its estimate is at least 2. Otherwise it doubles p.
4. Unless it stalls, an item marks itself with probability p, and joins if no neighbour is marked.

An argument `stalled` is an item's row in that set: None unless the item stalls.
"""

from typing import ClassVar, Self

from attrs import evolve, frozen

from arbormpc.algorithms.finish.coins import Coins
from arbormpc.algorithms.finish.desires import Desires
from arbormpc.algorithms.finish.item import WHOLE_DESIRE, Item, desire, doubled, halved
from arbormpc.graph import Values, drop, scoped
from arbormpc.model import Rounds
from arbormpc.model.rounds import both


@frozen
class Phase:
    """A phase has `length` (R) iterations. An item stalls if d reaches 2^`stall`.

    It goes by its `estimate` of d, as in the text, or else by d itself, which must pass that bound.
    """

    coins: Coins
    length: int
    stall: int
    estimate: bool

    hops: ClassVar[int] = 3
    """An iteration looks this far: the samples, the marks and the joining take a hop each."""

    @property
    def number(self) -> int:
        """The phases of a degree class count from 0."""
        return self.coins.phase

    def next(self) -> Self:
        return evolve(self, coins=evolve(self.coins, phase=self.number + 1))

    @scoped
    def begin(self, state: Desires) -> Rounds[None]:
        """Step 2 is taken ahead, since a phase can be compressed only once it is known who stalls.

        An item with no neighbour left joins at once.
        """
        summing = state.graph.combine(state.items, desire)
        if self.estimate:
            sums, counts = yield from both(summing, self._count_samples(state, 0))
            state.stalled = state.items.where(self._stalls_by_estimate, counts)
        else:
            sums = yield from summing
            state.stalled = state.items.where(self._stalls_by_sum, sums)
        state.join((state.items - sums).ids())

    def play(self, state: Desires) -> Rounds[None]:
        """Play a phase that has begun, one iteration after another."""
        for iteration in range(self.length):
            yield from self.iterate(state, iteration)
        state.end_phase()

    @scoped
    def iterate(self, state: Desires, iteration: int) -> Rounds[None]:
        # 1. Each item counts its neighbours in each sample.
        counts = yield from self._count_samples(state, iteration)
        # 2. `begin` has found the items that stall.
        stalled = state.stalled
        # 3. Each item halves or doubles its desire.
        state.items.update(self.adjusted, counts, stalled)
        drop(counts)
        # 4. A marked item joins if no neighbour is marked.
        marked = state.items.where(self.is_marked, stalled, iteration).ids()
        rivals = yield from state.graph.neighbours(marked)
        winners = marked - rivals
        drop(marked, rivals)
        state.join(winners)
        yield from state.cover_neighbours(winners)

    def adjusted(self, item: Item, counts: int | None, stalled: object) -> Item:
        if stalled or (counts and self.coins.packing.median(counts) >= 2):
            return halved(item)
        return doubled(item)

    def is_marked(self, item: Item, stalled: object, iteration: int) -> bool:
        return not stalled and self.coins.is_marked(item, iteration)

    def is_relevant(self, item: Item, stalled: object) -> bool:
        """Whether the item does not stall, and could be sampled or marked in this phase.

        Its desire at most doubles in an iteration, and a larger desire loses none of its coins.
        """
        if stalled:
            return False
        for iteration in range(self.length):
            if self.could_speak(item, iteration):
                return True
            item = doubled(item)
        return False

    def could_speak(self, item: Item, iteration: int) -> bool:
        """Whether an item that starts an iteration with this desire could be sampled or marked."""
        coins = self.coins
        return bool(coins.sample(item, iteration)) or coins.is_marked(doubled(item), iteration)

    def _count_samples(self, state: Desires, iteration: int) -> Rounds[Values]:
        return state.count_samples(self.coins.packing, self.coins.sample, iteration)

    def _stalls_by_estimate(self, item: Item, counts: int | None) -> bool:
        return self.coins.packing.median(counts or 0) >= 1 << self.stall

    def _stalls_by_sum(self, item: Item, desires: int | None) -> bool:
        return (desires or 0) > WHOLE_DESIRE << self.stall
