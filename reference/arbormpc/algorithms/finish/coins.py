"""The coins of a phase. Each comes up with the probability that is the item's desire.

One lot holds an item's coins for one iteration: its low bits are the samples, and its top bit is
the mark. The two copies of an edge have the ids x and -x, and so draw by `abs(id)`.
"""

from attrs import frozen

from arbormpc.algorithms.finish.item import Item
from arbormpc.algorithms.finish.packing import Packing
from arbormpc_invariants.coins import Key, rare_bits
from arbormpc_invariants.events.finish import SAMPLE_BITS

_MARK = 1 << SAMPLE_BITS
_SAMPLES = _MARK - 1


@frozen
class Coins:
    """The coins of all items, in one phase of one degree class."""

    seed: int
    degree_class: int
    phase: int
    packing: Packing

    def is_marked(self, item: Item, iteration: int) -> bool:
        return rare_bits(self._key(iteration), abs(item.id), item.halvings, _MARK) > 0

    def sample(self, item: Item, iteration: int, with_mark: bool = False) -> int | None:
        """The item's k samples and perhaps its mark, packed. It is None if no coin came up."""
        samples = self.packing.samples
        wanted = (1 << samples) - 1 & _SAMPLES | _MARK * with_mark
        drawn = rare_bits(self._key(iteration), abs(item.id), item.halvings, wanted)
        further = self._further_samples(item, iteration) if samples > SAMPLE_BITS else 0
        if not (drawn or further):
            return None
        return self.packing.pack(drawn & _SAMPLES | further, drawn >> SAMPLE_BITS)

    def _further_samples(self, item: Item, iteration: int) -> int:
        """The samples for which the first lot has no room come from further lots."""
        samples, drawn = self.packing.samples, 0
        for first in range(SAMPLE_BITS, samples, SAMPLE_BITS):
            key, wanted = self._key(iteration, first), (1 << samples - first) - 1 & _SAMPLES
            drawn |= rare_bits(key, abs(item.id), item.halvings, wanted) << first
        return drawn

    def _key(self, iteration: int, first_sample: int = 0) -> Key:
        if self.degree_class or first_sample:
            return self.seed, f"desire {self.degree_class} {first_sample}", self.phase, iteration
        return self.seed, "desire", self.phase, iteration
