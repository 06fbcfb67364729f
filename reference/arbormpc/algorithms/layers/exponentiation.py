"""Balanced exponentiation: a vertex of a small subtree learns k hops in all directions but one.

The published text gives only this step's guarantee (Lemma 19). The steps here are our adaptation of
section 4.3 of Balliu, Latypov, Maus, Olivetti and Uitto (SODA 2023), and are not proved.

A *view* is what its owner knows of the forest. It lies one entry a row, so a hub's may be longer
than S. An entry names an `other` vertex and its `distance`, the first hop `out` from the owner,
which is the entry's *direction*, and the first hop `back` from the other vertex.
"""

from collections.abc import Sequence

from arbormpc.algorithms.layers.constants import Reach
from arbormpc.graph import Graph
from arbormpc.model import Rounds, Row
from arbormpc.primitives import ByColumn, sums
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.relation import Relation

ENTRY = "owner out other distance back"
_OTHERS = "vertex -> {_ vertex}"
OLD, FETCHED, ON_TRIAL = range(3)
"""The origins of an entry. One that is on trial is given up if its direction proves the largest."""


def explore(forest: Graph, reach: Reach) -> Rounds[Relation]:
    """Grow the views from the neighbours until nobody learns more, and return their entries."""
    edges = yield from forest.edge_rows().where(lambda u, v: u != v).dealt()
    arcs = yield from edges.expand("u v", lambda u, v: [(u, v), (v, u)]).dealt()
    views = arcs.map(ENTRY, lambda u, v: (u, v, v, 1, u))
    for repetition in range(1, reach.repetitions + 1):
        listed = yield from views.totals("place known", by="owner")
        offers = yield from probe(listed, reach)
        plans = yield from plan(offers, reach)
        fetched = yield from fetch(offers, plans, listed, reach)
        views, learnt = yield from spare_largest(listed.select(ENTRY), fetched)
        forest.step("fetch", repetition=repetition, learnt=(learnt, _OTHERS))
        if not learnt.size:
            plans.drop()
            learnt.drop()
            break
        views = yield from learn_back(views, learnt, plans)
    forest.step("views", views=(views, _OTHERS))
    return views


def probe(listed: Relation, reach: Reach) -> Rounds[Relation]:
    """Each entry asks its other vertex, `via`, how many it knows away from the owner.

    A view is listed by direction, so those are all its places but `skipped` many from `start` on.
    Only these numbers travel, and a join carries a hub's to all who ask.
    """
    ranges = listed.kept.map(
        "via back start skipped known",
        lambda owner, out, place, known: (owner, out, place, 1, known),
    )
    ranges = yield from ranges.reduce(ByColumn((min, sum, max)), by="via back")
    asking = listed.kept.select("via=other back owner out near=distance")
    answered = yield from asking.join(ranges)
    return answered.map("owner out via near start skipped offered", _offer, reach.radius)


def _offer(
    owner: int, out: int, via: int, near: int, start: int, skipped: int, known: int, radius: int
) -> Row:
    return owner, out, via, near, start, skipped, known - skipped if near < radius else 0


def plan(offers: Relation, reach: Reach) -> Rounds[Relation]:
    """Decide who fetches, and return rows (owner, spared, full) for them.

    A vertex *spares* its largest direction, in which it fetches nothing. `full` says whether that
    has more than x vertices. With two full directions a vertex lies in no small subtree, and only
    answers others. Counts never fall, so it does so from then on.
    """
    counts = offers.kept.map(
        "owner out count", lambda owner, out, offered: (owner, out, 1 + offered)
    )
    counts = yield from counts.reduce(sums, by="owner out")
    ranked = yield from rank_directions(counts)
    return ranked.expand("owner spared full", _plan, reach)


def _plan(owner: int, out: int, largest: int, second: int, degree: int, reach: Reach) -> list[Row]:
    """One owner's row, if it fetches. It spares NONE if the counts cannot tell the largest.

    A count may be k times too high, so the largest must be k times the second.
    """
    if degree > reach.subtree + 1 or second > reach.full:
        return []
    if largest > reach.full:
        return [(owner, out, 1)]
    return [(owner, out if largest >= reach.radius * second else NONE, 0)]


def rank_directions(counts: Relation) -> Rounds[Relation]:
    """Find each owner's `largest` count with its direction `out`, and its `second` largest."""
    alone = counts.map(
        "owner largest out second degree", lambda owner, out, count: (owner, count, out, 0, 1)
    )
    return (yield from alone.reduce(_two_largest, by="owner"))


def _two_largest(parts: Sequence[Row]) -> Row:
    (largest, out, second, _), *others = sorted(parts, reverse=True)
    second = max([second, *(count for count, *_ in others)])
    return largest, out, second, sum(degree for *_, degree in parts)


def fetch(offers: Relation, plans: Relation, listed: Relation, reach: Reach) -> Rounds[Relation]:
    """Copy the offered entries within k hops, in the directions that are not spared.

    An owner may get the same entry several times.
    """
    planned = yield from offers.where(lambda offered: offered).join(
        plans.kept.select("owner spared")
    )
    wanted = planned.where(lambda out, spared: out != spared)
    asked = yield from wanted.repeat("offered")
    places = asked.map("via place owner out near origin", _place)
    theirs = listed.kept.select("via=owner place other far=distance back")
    return (yield from places.join(theirs)).expand(f"{ENTRY} origin", _entry, reach.radius)


def _place(
    owner: int, out: int, via: int, near: int, start: int, skipped: int, offered: int, spared: int
) -> Row:
    place = offered if offered < start else offered + skipped
    return via, place, owner, out, near, ON_TRIAL if spared == NONE else FETCHED


def _entry(
    owner: int, out: int, other: int, near: int, far: int, back: int, origin: int, radius: int
) -> list[Row]:
    return [(owner, out, other, near + far, back, origin)] if near + far <= radius else []


def spare_largest(views: Relation, fetched: Relation) -> Rounds[tuple[Relation, Relation]]:
    """Return the old entries and the new ones.

    An owner that has fetched all its directions on trial can now count them exactly, and gives up
    what it got in the largest.
    """
    old = views.map(f"{ENTRY} origin", _as_old)
    merged = yield from (yield from old.dealt(fetched)).reduce(min, by="owner out other")
    counts = merged.kept.map("owner out count", lambda owner, out: (owner, out, 1))
    ranked = yield from rank_directions((yield from counts.reduce(sums, by="owner out")))
    new = merged.kept.where(lambda origin: origin != OLD)
    new = yield from new.join(ranked.select("owner spared=out"))
    learnt = new.where(lambda origin, out, spared: origin == FETCHED or out != spared)
    views = merged.where(lambda origin: origin == OLD).select(ENTRY)
    return views, (yield from learnt.select(ENTRY).dealt())


def _as_old(owner: int, out: int, other: int, distance: int, back: int) -> Row:
    return owner, out, other, distance, back, OLD


def learn_back(views: Relation, learnt: Relation, plans: Relation) -> Rounds[Relation]:
    """Add what was learnt. A vertex with no full direction also learns who has just learnt it."""
    mirrored = learnt.kept.select("owner=other out=back other=owner distance back=out")
    mirrored = yield from mirrored.join(plans.where(lambda full: not full).select("owner"))
    together = yield from views.dealt(learnt, mirrored)
    return (yield from together.reduce(min, by="owner out other"))
