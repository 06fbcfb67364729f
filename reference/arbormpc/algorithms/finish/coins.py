"""The coins of a phase. Each comes up with the probability that is the item's desire.

One random number, a *lot*, holds an item's coins for one iteration: its low bits are the samples,
and its top bit is the mark. An edge x lies at both its ends, as x and -x, and both copies draw the
lot of x.
"""

from attrs import frozen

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

    def is_marked(self, item: Item, iteration: int) -> bool:
        return self._lot(item, iteration, _MARK) > 0

    def sample(self, item: Item, iteration: int, without_mark: object = True) -> int | None:
        """The item's k samples and perhaps its mark, packed. It is None if no coin came up."""
        samples = self.packing.samples
        wanted = (1 << samples) - 1
        drawn = self._lot(item, iteration, wanted & _SAMPLES | (0 if without_mark else _MARK))
        sampled, marked = drawn & _SAMPLES, drawn >= _MARK
        # The samples for which the first lot has no room come from further lots.
        for first in range(SAMPLE_BITS, samples, SAMPLE_BITS):
            sampled |= self._lot(item, iteration, wanted >> first & _SAMPLES, first) << first
        return self.packing.pack(sampled, marked) if sampled or marked else None

    def _lot(self, item: Item, iteration: int, bits: int, first: int = 0) -> int:
        """Draw these bits of the item's lot that begins with the sample `first`."""
        name, halvings = item
        purpose = f"desire {self.degree_class} {first}" if self.degree_class or first else "desire"
        return rare_bits((self.seed, purpose, self.phase, iteration), abs(name), halvings, bits)
