"""How samples and marks travel: as small counters that are packed into one number.

An item sends a counter of 0 or 1 for each of its samples, and one for its mark. The sum of its
neighbours' numbers is its *counts*: how many of them were in each sample, and how many are marked.
"""

from functools import cache, lru_cache
from statistics import median_low

from attrs import evolve, frozen

from arbormpc.graph.numbers import words_for


@frozen
class Packing:
    """A number has `samples` (k) counters of `bits` bits for each of some `iterations`.

    The first iteration lies lowest, and the counter of the marks lies above all others.
    """

    samples: int
    bits: int
    iterations: int = 1

    def times(self, iterations: int) -> "Packing":
        """The packing that holds so many iterations in one number."""
        return evolve(self, iterations=iterations)

    def add(self, first: int, second: int) -> int:
        """Add two numbers, counter by counter.

        A counter sticks just below half its range, so that its size does not depend on the degree.
        """
        total = first + second
        if full := total & _top_bits(self.iterations * self.samples + 1, self.bits):
            return (total | full - (full >> self.bits - 1)) ^ full
        return total

    @property
    def words(self) -> int:
        """The most words of memory that a number takes."""
        return words_for((self.iterations * self.samples + 1) * self.bits)

    def pack(self, sampled: int, marked: bool) -> int:
        """One item's number. Bit i of `sampled` says whether the item is in sample i."""
        return _as_counters(sampled | marked << self.iterations * self.samples, self.bits)

    def has_mark(self, counts: int) -> bool:
        return counts >> self.iterations * self.samples * self.bits > 0

    def median(self, counts: int) -> int:
        """The lower median of the first iteration's k counters."""
        return _median(counts, self.samples, self.bits)

    def placed(self, counts: int, iteration: int) -> int:
        """One iteration's counts, moved to that iteration's place in the number."""
        return counts << iteration * self.samples * self.bits

    def taken(self, counts: int, iteration: int) -> int:
        """The counts that lie at an iteration's place. This undoes `placed`."""
        width = self.samples * self.bits
        return counts >> iteration * width & (1 << width) - 1


@lru_cache(maxsize=1 << 12)
def _median(counts: int, samples: int, bits: int) -> int:
    mask = (1 << bits) - 1
    return median_low(counts >> at & mask for at in range(0, samples * bits, bits))


@lru_cache(maxsize=1 << 12)
def _as_counters(flags: int, bits: int) -> int:
    """Make counters of so many bits that are 1 where `flags` has a bit set."""
    return int(("0" * (bits - 1)).join(f"{flags:b}"), 2)


@cache
def _top_bits(count: int, bits: int) -> int:
    return _as_counters((1 << count) - 1, bits) << bits - 1
