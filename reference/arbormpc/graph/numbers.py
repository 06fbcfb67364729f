"""Numbers that were sent to vertices, and are merged when read. Each may take many words."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache, reduce

from attrs import frozen

from arbormpc.graph.values import Column
from arbormpc.model import Machine, Row
from arbormpc.primitives.scan import Scanned

Merge = Callable[[int, int], int]
"""Merges two numbers. It must be associative and commutative."""

_BITS = 62
_LIMB = (1 << _BITS) - 1


def words_for(bits: int) -> int:
    return max(1, -(-bits // _BITS))


def to_words(number: int) -> Row:
    """The lowest word comes first. The number 1 takes none, so a set costs a word a vertex."""
    if number <= _LIMB:
        return () if number == 1 else (number,)
    return tuple([number >> shift & _LIMB for shift in range(0, number.bit_length(), _BITS)])


def from_words(words: Row) -> int:
    number = 0
    for word in reversed(words):
        number = (number << _BITS) + word
    return number if words else 1


def as_rows(numbers: Iterable[tuple[int, int]]) -> list[Row]:
    """From pairs (vertex, number). Most are rows already."""
    return [pair if 1 < pair[1] <= _LIMB else (pair[0], *to_words(pair[1])) for pair in numbers]


@frozen
class Numbers(Column):
    """Rows (vertex, *words), of which a vertex may have many. It reads as their merge."""

    merge: Merge
    width: int = 1

    def by_id(self, rows: Iterable[Row]) -> dict[int, int]:
        found: dict[int, int] = {}
        merge = self.merge
        for row in rows:
            key, size = row[0], len(row)
            number = row[1] if size == 2 else 1 if size == 1 else from_words(row[1:])
            found[key] = merge(found[key], number) if key in found else number
        return found

    def rows(self, machine: Machine) -> Sequence[Row]:
        return list(self.by_id(machine.rows(self.name)).items())

    def read(self, machine: Machine, ids: Iterable[int]) -> Iterable[int | None]:
        return map(self.by_id(machine.rows(self.name)).get, ids)

    def share(self, machine: Machine, hub: int) -> Row:
        """A piece that has heard nothing shares no words."""
        found = self.by_id([row for row in machine.rows(self.name) if row[0] == hub])
        return to_words(found[hub]) or (1,) if found else ()

    def merge_shares(self, shares: Sequence[Row]) -> Row:
        numbers = [from_words(share) for share in shares if share]
        return to_words(reduce(self.merge, numbers)) or (1,) if numbers else ()

    def adopt(self, machine: Machine, hub: int, found: Scanned) -> None:
        if found.total:
            others = [row for row in machine.rows(self.name) if row[0] != hub]
            machine.put(self.name, [*others, (hub, *found.total)])


@frozen
class Counters:
    """`count` small counters of `bits` bits each, packed into one number.

    A counter sticks just below half its range, so that its size does not depend on the degree.
    """

    count: int
    bits: int

    def add(self, first: int, second: int) -> int:
        total, top = first + second, self.bits - 1
        if full := total & _top_bits(self.count, self.bits):
            return (total | full - (full >> top)) ^ full
        return total


@lru_cache(maxsize=1 << 12)
def spread(flags: int, bits: int) -> int:
    """Counters of so many bits that are 1 where `flags` has a bit set."""
    return int(("0" * (bits - 1)).join(f"{flags:b}"), 2)


@cache
def _top_bits(count: int, bits: int) -> int:
    return spread((1 << count) - 1, bits) << bits - 1
