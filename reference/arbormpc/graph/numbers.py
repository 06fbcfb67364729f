"""Numbers that were sent to vertices, and are merged when read. Each may take many words."""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import add

from attrs import frozen

from arbormpc.graph.values import Column
from arbormpc.model import Machine, Row
from arbormpc.primitives.scan import Scanned

Merge = Callable[[int, int], int]
"""A function that merges two numbers. It must be associative and commutative."""

_BITS = 62
_LIMB = (1 << _BITS) - 1


def guarded(merge: Merge) -> Merge:
    """Hold a user's merge to its laws, since the order of merging depends on S."""
    ours = str(getattr(merge, "__module__", None)).startswith("arbormpc.")
    return merge if ours or merge in (add, min, max) else _Guard(merge).merged


@frozen
class _Guard:
    merge: Merge

    def merged(self, a: int, b: int) -> int:
        merge = self.merge
        both = merge(a, b)
        if both != merge(b, a) or merge(both, b) != merge(a, merge(b, b)):
            raise ValueError(
                f"merging {a} and {b} gives results that depend on the order; write a merge that "
                "is associative and commutative, such as min, max or operator.add"
            )
        return both


def words_for(bits: int) -> int:
    return max(1, -(-bits // _BITS))


def to_words(number: int) -> Row:
    """Split a number into words, the lowest first. The number 1 takes none, as sets need it."""
    if number <= _LIMB:
        return () if number == 1 else (number,)
    return tuple([number >> shift & _LIMB for shift in range(0, number.bit_length(), _BITS)])


def from_words(words: Row) -> int:
    number = 0
    for word in reversed(words):
        number = (number << _BITS) + word
    return number if words else 1


def as_rows(numbers: Iterable[tuple[int, int]]) -> list[Row]:
    """Turn pairs (vertex, number) into rows of words. Most are such rows already."""
    return [pair if 1 < pair[1] <= _LIMB else (pair[0], *to_words(pair[1])) for pair in numbers]


@frozen
class Numbers(Column):
    """A table of rows (vertex, *words). A vertex may have many, and reads as their merge."""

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
