"""What the meter reports, and the constants on which the code and the specification must agree.

What a step has left in the stores is no event, but an entry of the journal.
"""

from collections.abc import Iterable, Mapping
from itertools import chain

__all__ = ["Row", "Rows", "Snapshot", "all_rows"]

Row = tuple[int, ...]
Rows = tuple[Row, ...]
Snapshot = Mapping[int, Rows]
"""The rows of one table, by the machine that holds them."""


def all_rows(snapshot: Snapshot) -> Iterable[Row]:
    return chain.from_iterable(snapshot.values())
