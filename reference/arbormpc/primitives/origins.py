"""A row can name its *origin*, the machine where it began, which is later told where it went.

Such a row has the table's full width and ends in that address; a shorter row has no origin. On
their first way, the rows of one letter have the same origin, and the letter names it only once.
"""

from collections.abc import Callable, Iterable
from itertools import chain, repeat

from arbormpc.model import Machine, Row, Rows

Leave = Callable[[Rows], Iterable[Row]]
"""A function that chooses what a machine keeps of the sorted rows that it sends off."""


def take_rows(machine: Machine, table: str, leave: Leave | None) -> Rows:
    rows = machine.take(table)
    if leave:
        machine.put(table, leave(rows))
    return rows


def bundled(rows: Rows, width: int, origin: int) -> list[Row]:
    """Join the full rows into one, (origin, *their other words). Short rows stay as they are."""
    letter = [row for row in rows if len(row) < width]
    if full := [row[:-1] for row in rows if len(row) == width]:
        letter.append((origin, *chain.from_iterable(full)))
    return letter


def unbundle(machine: Machine, table: str, width: int) -> None:
    """Turn the letters that have arrived into sorted rows again."""
    rows: list[Row] = []
    for row in machine.rows(table):
        if len(row) < width:
            rows.append(row)
        else:
            columns = [row[column :: width - 1] for column in range(1, width)]
            rows += zip(*columns, repeat(row[0]), strict=False)
    machine.put(table, sorted(rows))
