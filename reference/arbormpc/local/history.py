"""A vertex's *history* is what it has heard. It is replayed once the senders have left.

A row is (receiver, sender, first time, last time, message). A message that is repeated in every
period, as "I am high" is, takes one row.
"""

from collections.abc import Iterable, Iterator

from arbormpc.graph.mail import OVERFLOW
from arbormpc.model import Machine, Row
from arbormpc_invariants.events.local import UNKNOWN


def extended(rows: Iterable[Row], letters: Iterable[Row], time: int, period: int) -> list[Row]:
    """Add the letters of one more round to the rows of a history."""
    firsts = {(v, u, last, message): first for v, u, first, last, message in rows}
    for v, u, message in letters:
        if message != UNKNOWN:
            firsts[v, u, time, message] = firsts.pop((v, u, time - period, message), time)
    return sorted((v, u, first, last, message) for (v, u, last, message), first in firsts.items())


def log(
    machine: Machine, notes: str, letters: Iterable[Row], time: int, period: int, room: int
) -> None:
    """Extend the history in a machine's `notes`, or give it up for good if it passes its room."""
    if (old := machine.rows(notes)) != OVERFLOW:
        new = extended(old, letters, time, period)
        machine.put(notes, new if sum(map(len, new)) <= room else OVERFLOW)


def replay(history: Iterable[Row], period: int, times: range) -> Iterator[tuple[int, Row]]:
    """List the letters of a history that fall into `times`, as pairs (time, letter)."""
    for receiver, sender, first, last, message in history:
        start = first + max(0, -(-(times.start - first) // period)) * period
        for time in range(start, min(last + 1, times.stop), period):
            yield time, (receiver, sender, message)
