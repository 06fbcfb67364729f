"""A step of the deterministic rooting: follow one relation by another, within a budget."""

from arbormpc.model import Rounds, Row
from arbormpc.primitives.relation import Relation

HEAVY = -1
"""A source that has too many targets gets this one in place of them all."""


def compose(first: Relation, second: Relation, budget: int) -> Rounds[Relation]:
    """Give each source of `first` its targets' targets in `second`, or HEAVY if they are too many.

    Both relations have rows (source, target). A source's *width* is the number of its targets. The
    widths are added up before anything is copied, so no source ever has more than its budget.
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
    """One row for each source of the second relation, made from the first of its rows."""
    return [] if place else [(via, budget + 1 if target == HEAVY else width)]


def _weigh(source: int, via: int, width: int, budget: int) -> list[Row]:
    """What a source would gain through `via`. Through HEAVY it passes any budget."""
    if via == HEAVY:
        return [(source, via, budget + 1)]
    return [(source, via, width)] if width else []


def _afford(source: int, via: int, width: int, before: int, total: int, budget: int) -> list[Row]:
    """A source within its budget keeps its rows. Any other keeps only its first, as HEAVY."""
    if total <= budget:
        return [(source, via, width)]
    return [] if before else [(source, HEAVY, 1)]
