"""Section 3.1.4, second half: depths by pointer jumping with ancestor lists.

AL(v) lies one entry a row, so a list may be longer than S. After j jumps it holds the ancestors
nearer than 2^j, and the pointer p(v) is the next one, or NONE beyond the root.
"""

from collections.abc import Iterator

from arbormpc.graph.journal import step
from arbormpc.model import Rounds, Row
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.relation import Relation

ENTRY = "number distance ancestor pointer"


def depth_parities(parents: Relation) -> Rounds[Relation]:
    """Turn rows (number, parent) into rows (number, the parity of its depth).

    The join is the paper's: the items (p(v), v) are sorted behind u's own, and a broadcast tree
    carries u's answer to the machines that hold them. Entry k of v asks for entry k of p(v).
    """
    lists = yield from parents.map(
        ENTRY, lambda number, parent: (number, 0, number, parent)
    ).dealt()
    for jumps in range(lists.size.bit_length()):
        if not (yield from lists.count(lambda pointer: pointer != NONE)):
            break
        theirs = lists.kept.select("pointer=number distance farther=ancestor beyond=pointer")
        answered = yield from lists.join(theirs, default=(NONE, NONE))
        lists = yield from answered.expand(ENTRY, _jump, 2**jumps).dealt()
        step(lists.cluster, "jump", jumps=jumps + 1, lists=(lists, "vertex -> {number vertex}"))
    depths = yield from lists.select("number depth=distance").reduce(max, by="number")
    step(depths.cluster, "find-depths", depths=(depths, "vertex -> number"))
    return depths.map("number parity", lambda number, depth: (number, depth % 2))


def _jump(
    number: int, distance: int, ancestor: int, farther: int, beyond: int, length: int
) -> Iterator[Row]:
    """AL(v) takes in AL(p(v)), and p(v) becomes p(p(v))."""
    yield number, distance, ancestor, beyond
    if farther != NONE:
        yield number, distance + length, farther, beyond
