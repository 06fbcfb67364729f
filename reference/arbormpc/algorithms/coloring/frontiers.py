"""A step of the deterministic rooting: follow one relation by another, within a budget."""

from arbormpc.model import Rounds, Row
from arbormpc.primitives.relation import Relation

HEAVY = -1
"""It stands for all the targets of one source."""


def compose(first: Relation, second: Relation, budget: int) -> Rounds[Relation]:
    """From two relations (source, target), each source's targets' targets, or HEAVY for too many.

    The widths are added up before anything is copied, so no source ever has more than its budget.
    """
    listed = yield from second.select("via=source target").totals("place width", by="via")
    widths = yield from listed.kept.expand("via width", _width, budget).dealt()
    asked = yield from first.select("source via=target").join(widths, default=(0,))
    weighed = asked.expand("source via width", _weigh, budget)
    totals = yield from weighed.totals("before total", by="source", of="width")
    places = yield from totals.expand("source via place", _afford, budget).repeat("place")
    joined = yield from places.join(listed.select("via place target"), default=(HEAVY,))
    return joined.select("source target")


def _width(via: int, target: int, place: int, width: int, budget: int) -> list[Row]:
    return [] if place else [(via, budget + 1 if target == HEAVY else width)]


def _weigh(source: int, via: int, width: int, budget: int) -> list[Row]:
    return [(source, via, budget + 1)] if via == HEAVY else [(source, via, width)] * (width > 0)


def _afford(source: int, via: int, width: int, before: int, total: int, budget: int) -> list[Row]:
    return [(source, via, width)] if total <= budget else [(source, HEAVY, 1)] * (before == 0)
