"""What the model, the primitives and the graph layer report. Algorithms write to the journal.

The code only marks a point. Fields of type `Snapshot` are filled in by the engine, from what
really lies in the machines' stores. The `inspector` makes its own event, beside the machines.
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
