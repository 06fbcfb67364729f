"""The coins of a phase. Each comes up with the probability that is the item's desire.

One random number, a *lot*, holds an item's coins for one iteration: its low bits are the samples,
and its top bit is the mark. An edge x lies at both its ends, as x and -x, and both copies draw the
lot of x.
"""

from attrs import field, frozen

from arbormpc.algorithms.finish.item import Item
from arbormpc.algorithms.finish.packing import Packing
from arbormpc_invariants.coins import rare_bits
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
    _purpose: str = field(init=False)
    """The part of a lot's key that tells these lots from all others."""
    _samples: int = field(init=False)
    """The bits of a lot that are in use as samples."""

    @_purpose.default
    def _first_purpose(self) -> str:
        return f"desire {self.degree_class} 0" if self.degree_class else "desire"

    @_samples.default
    def _first_samples(self) -> int:
        return _low_bits(self.packing.samples)

    def is_marked(self, item: Item, iteration: int) -> bool:
        name, halvings = item
        key = self.seed, self._purpose, self.phase, iteration
        return rare_bits(key, abs(name), halvings, _MARK) > 0

    def sample(self, item: Item, iteration: int, without_mark: object = True) -> int | None:
        """The item's k samples and perhaps its mark, packed. It is None if no coin came up."""
        name, halvings = item
        key, packing = (self.seed, self._purpose, self.phase, iteration), self.packing
        wanted = self._samples if without_mark else self._samples | _MARK
        drawn = rare_bits(key, abs(name), halvings, wanted)
        further = self._further_samples(item, iteration) if packing.samples > SAMPLE_BITS else 0
        if not (drawn or further):
            return None
        return packing.pack(drawn & _SAMPLES | further, drawn >= _MARK)

    def _further_samples(self, item: Item, iteration: int) -> int:
        """The samples for which the first lot has no room come from further lots."""
        name, halvings = item
        samples, drawn = self.packing.samples, 0
        for first in range(SAMPLE_BITS, samples, SAMPLE_BITS):
            key = self.seed, f"desire {self.degree_class} {first}", self.phase, iteration
            drawn |= rare_bits(key, abs(name), halvings, _low_bits(samples - first)) << first
        return drawn


def _low_bits(samples: int) -> int:
    """The bits of one lot that serve for so many samples, or for as many as it has room for."""
    return (1 << samples) - 1 & _SAMPLES
