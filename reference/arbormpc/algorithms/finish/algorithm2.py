"""Algorithm 2 of Ghaffari and Uitto (arXiv 1807.06251v1), which Theorem 1 only cites.

It finds a maximal independent set of *items*: the vertices, or for a matching the edges, two of
which are neighbours if they share an end. The same code plays it on the graph and inside balls.

An item has a *desire* p, at first 1/2, and d is the sum of its neighbours' desires. The iterations
come in *phases* of R, which are not those of the degree reduction. An iteration has four steps:

1. Each item is sampled k times with probability p. It counts its neighbours in each sample, and
   the median of those counts estimates d.
2. In a phase's first iteration, an item whose estimate is large *stalls* until the phase ends.
3. An item halves p if it stalls or if its estimate is at least 2. Otherwise p doubles, up to 1/2.
4. Unless it stalls, an item marks itself with probability p. It joins the set if no neighbour is
   marked, and then its neighbours leave.

A call such as `items.where(function, counts, stalled)` gives the function each item, with what the
item has in `counts` and in `stalled`, or None where it has nothing. So an argument `stalled` is
true just if the item stalls. Its `counts` are the k counts of step 1, packed into one number.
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

    If `estimate` is set, an item goes by the estimate of step 1, as Ghaffari and Uitto have it.
    Otherwise it adds up d exactly, and stalls if that is above the bound.
    """

    coins: Coins
    length: int
    stall: int
    estimate: bool

    hops: ClassVar[int] = 3
    """The LOCAL rounds of an iteration: one each for the samples, the marks and the joining."""

    @property
    def number(self) -> int:
        """The phases of a degree class count from 0."""
        return self.coins.phase

    def next(self) -> Self:
        return evolve(self, coins=evolve(self.coins, phase=self.number + 1))

    @scoped
    def begin(self, state: Desires) -> Rounds[None]:
        """Take step 2 ahead, since a phase can be compressed only once it is known who stalls.

        An item that hears no desire has no neighbour left, and joins at once.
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
        """One iteration, in which all items take the four steps at once."""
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
        """Step 3 for one item: its row with the new desire."""
        if stalled or (counts and self.coins.packing.median(counts) >= 2):
            return halved(item)
        return doubled(item)

    def is_marked(self, item: Item, stalled: object, iteration: int) -> bool:
        return not stalled and self.coins.is_marked(item, iteration)

    def is_relevant(self, item: Item, stalled: object) -> bool:
        """Whether the item does not stall, and could be sampled or marked in this phase.

        The iterations do not ask this. `compressed` does, as only such items need to lie in balls.
        A desire at most doubles in an iteration, and a coin that comes up at some desire does so at
        every larger one, so it is enough to try the largest.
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
