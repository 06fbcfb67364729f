"""The words that Ghaffari and Uitto's finisher stores, row by row, at its fullest moments.

A compressed phase stores more than one that is played round by round. It is fullest either while
the sparse graph is sent to its balls, or when the items catch up with what happened there.
"""

from arbormpc.algorithms.finish.constants import FinishConstants
from arbormpc.algorithms.finish.packing import Packing
from arbormpc.algorithms.finish.schedule import finish_schedule
from arbormpc.graph.site import Demand
from arbormpc.task import Task

_ID = 1
"""A member of a bare set."""
_VERTEX = _ITEM = _SLOT = 2
"""A name with a degree, with a desire, or with the place of its ball."""
_EDGE = 3
"""An edge at one of its ends: both ends, and the machine of the other."""


def ghaffari_uitto_demand(task: Task) -> Demand:
    """What the finisher will store for each vertex and edge, for the layout to leave room.

    The degree is not known yet, so the counts are as wide as the highest degree would make them.
    """
    constants = task.part(FinishConstants)
    schedule = finish_schedule(constants, task.highest_degree)
    width = Packing(schedule.samples, schedule.counter_bits, schedule.length).words
    words = _for_matching(width) if task.problem == "matching" else _for_independent_set(width)
    if constants.degree_classes:
        # A class is a copy of its part of the graph, and the set of its members.
        words += _EDGE + _ID
    # The removal of the decided and the sum of desires share their rounds. An estimate is a third
    # exchange beside them, and a machine takes two rows or more to share the room for all three.
    scans, least_rows = (3, 2) if constants.estimate else (2, 1)
    # The hub phases play a LOCAL rule in the same layout, for which the default is made.
    return Demand(max(words, Demand().words), scans=scans, width=width, least_rows=least_rows)


def _for_independent_set(width: int) -> int:
    """The words for a vertex. An edge needs fewer: only its copy, and one row of mail."""
    label, from_stalled = _ITEM + width, _ID + width
    sparse_copy = _VERTEX
    return _VERTEX + _ITEM + from_stalled + sparse_copy + label + _SLOT


def _for_matching(width: int) -> int:
    """The words for an edge at one of its ends, where it is an item with counts from both ends."""
    label, report = _ITEM + width, _ID + width
    from_stalled = from_relevant = 2 * (_ID + width)
    sparse_copy = _EDGE
    always = _EDGE + _ITEM + from_stalled
    # The slot of its own end is counted with that vertex, whose other rows are gone by now.
    return always + max(sparse_copy + label + _SLOT, report + from_relevant + _ID)
