"""What the sample sort owes: how fast its buckets shrink, and the rounds of a level."""

from collections.abc import Iterator, Sequence
from math import ceil, exp, isqrt, lgamma, log

from attrs import frozen

FAILURE = 1e-6
"""The probability with which one sort may miss these bounds."""
_ORDERS = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)


def height(leaves: int, fan_out: int) -> int:
    """The levels of the lowest tree with this many leaves."""
    levels = 0
    while max(2, fan_out) ** levels < leaves:
        levels += 1
    return levels


@frozen
class SortBounds:
    """The bounds for a sort of `rows` rows of `width` words.

    A machine's `share` is the rows that fill S/4 words. A bucket of at most three shares is
    `finished`, since one machine can sort it.
    """

    local_memory: int
    rows: int
    width: int

    @property
    def share(self) -> int:
        return max(1, self.local_memory // (4 * self.width))

    @property
    def finished(self) -> int:
        return 3 * self.share

    def machines(self, rows: int) -> int:
        return max(1, -(-rows // self.share))

    @property
    def most_parts(self) -> int:
        """The most parts of a split: 1.5 sqrt(S / (w + 1)), if the splitters fit in S/4 words."""
        words = self.width + 1
        fit = (self.local_memory // 4 - 3) // max(4, words)
        return max(2, min(fit, 3 * isqrt(self.local_memory // words) // 2))

    @property
    def parts(self) -> int:
        """The parts of a split: a tenth above the K^(1/L) that makes K shares in L levels.

        L is the fewest levels that can do it.
        """
        levels = max(1, height(self.machines(self.rows), self.most_parts))
        return max(2, min(self.most_parts, ceil(1.1 * (self.rows / self.share) ** (1 / levels))))

    def largest_buckets(self) -> Iterator[int]:
        """The rows of the largest bucket after each level, until one machine can sort it.

        A bucket of fewer than `parts` shares is only split into shares, and so into at least four.
        """
        size, start, splits = self.rows, self.rows, list[int]()
        while size > self.finished and self.machines(size) >= self.parts:
            splits.append(self.parts)
            size = self._largest(start, splits)
            if self.parts > 4 and len(splits) > 1:
                size = max(size, self._largest(self.parts * self.share, [self.parts], apart=True))
            yield size
            if self.parts > 4 and self.machines(size) <= self.parts:
                break
        start, splits = self.machines(size) * self.share, [self.machines(size)]
        while size > self.finished:
            size = self._largest(start, splits, apart=True)
            splits.append(4)
            yield size

    def _largest(self, size: int, splits: Sequence[int], apart: bool = False) -> int:
        """Bound the largest bucket that these splits make of `size` rows, by Markov's inequality.

        Between two splitters that lie g apart in a sample of s is a Beta(g, s + 1 - g) fraction of
        the rows. The bound takes the best moment of the product of a bucket's fractions. With
        `apart`, all the table's rows may lie in buckets of this size.
        """

        def log_moment(parts: int, order: int) -> float:
            sample = min((self.local_memory - 2) // (self.width + 1), 24 * parts)
            gap = sample // parts + 1
            return (
                lgamma(gap + order) - lgamma(gap) - lgamma(sample + 1 + order) + lgamma(sample + 1)
            )

        chances = log(max(1, self.rows / size if apart else 1) / FAILURE) + sum(map(log, splits))
        fraction = min(
            (chances + sum(log_moment(parts, order) for parts in splits)) / order
            for order in _ORDERS
        )
        return int(size * exp(min(0, fraction)))

    def level_rounds(self, crew: int, size: int) -> int:
        """The rounds in which a `crew` of machines splits a bucket of at most `size` rows.

        Splitters go down a tree, counts up and offsets down, the last while the driver hears from
        all buckets. One round each moves the sample, the counts among the tree's roots, and the
        rows. A node has as many children as it can send the splitters to, and there are as many
        roots as can be sent the sample, but only one for each twelve shares.
        """
        memory = self.local_memory
        fan_out = max(2, (memory - 4) // (self.parts * (self.width + 1) + 2))
        roots = min(fan_out, memory // (4 * self.width + 8))
        under_a_root = max(crew / max(1, roots), 12 * crew / max(12, self.machines(size)))
        trip = max(1, height(ceil(under_a_root), fan_out))
        return 2 * trip + max(trip, height(self.machines(self.rows), memory // 2)) + 3
