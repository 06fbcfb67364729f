"""The three steps of an iteration: connect two hops, relabel across levels and within them.

A vertex that has been contracted can stay in the graph as the target of others. It then always
has a neighbour of a higher level, so it never leads, and the pointers never close a cycle.
"""

from arbormpc.model import Cluster, Machine, Rounds, Row, one_round
from arbormpc.primitives.components.budgets import Affordable, Budgets
from arbormpc.primitives.components.contraction import (
    NEW_EDGES,
    TARGETS,
    WORDS_PER_ROW,
    Contracted,
    Merged,
    contract,
    lay_out_edges,
    look_around,
    rebuild,
)
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.keyed import by_key
from arbormpc.primitives.layout import EDGES, Layout, continued
from arbormpc.primitives.trees import ByColumn, Merge
from arbormpc_invariants import coins

KNOWN = "known"
"""The table of rows (name, *the least b + 1 names of its level that it knows, its own counted)."""
ASKED = "asked"
"""The table of rows (name, the neighbour that asks, its machine)."""
AROUND = "around"
"""The table of rows (name, its neighbours of the same level, least, greatest).

Those two are the least and the greatest name among the vertex and all its neighbours.
"""
NEARBY = "nearby"
"""The table of rows (name, a leader, the lowest and the highest `least`), over some hops."""


def connect_two_hops(cluster: Cluster, graph: Contracted, budgets: Budgets) -> Rounds[Contracted]:
    """A vertex with fewer than b neighbours of its level links to up to b within two hops.

    Only such a vertex asks, so it is sent O(b^2) words.
    """
    known = Merged(KNOWN, Affordable(budgets), width=budgets.by_level[-1] + 1)
    per_machine = cluster.local_memory // (WORDS_PER_ROW + 4 * known.width)
    # The lists spread the graph thin, so a hub's pieces may only use O(1) words for each edge.
    room = 5 * per_machine
    layout = yield from lay_out_edges(cluster, graph, per_machine)
    yield from look_around(cluster, layout, known, _known_peers, budgets, room=room)
    yield from one_round(layout.machines, _ask_for_peers, budgets)
    yield from one_round(layout.machines, _answer_with_peers, holding=(ASKED,))
    yield from _merge_by_vertex(cluster, layout, known, room)
    cluster.compute(layout.machines, _link_known)
    return (yield from rebuild(cluster, graph, layout))


def _known_peers(name: int, neighbours: list[int], budgets: Budgets) -> Row:
    peers = budgets.peers(name)
    return Affordable(budgets)([(name, *(u for u in neighbours if u in peers))])


def _ask_for_peers(machine: Machine, budgets: Budgets) -> None:
    short = {v for v, *known in machine.rows(KNOWN) if len(known) <= budgets.budget(v)}
    edges = [(v, u, there) for v, u, there in machine.rows(EDGES) if v in short]
    machine.scatter(
        ASKED, [(there, (u, v, machine.id)) for v, u, there in edges if u in budgets.peers(v)]
    )


def _answer_with_peers(machine: Machine) -> None:
    known = {row[0]: row[1:] for row in machine.rows(KNOWN)}
    machine.scatter(KNOWN, [(there, (u, *known[v])) for v, u, there in machine.take(ASKED)])


def _link_known(machine: Machine) -> None:
    elsewhere = continued(machine)
    old = {(v, u) for v, u, _ in machine.take(EDGES)}
    new = {(v, u) for v, *known in machine.take(KNOWN) if v not in elsewhere for u in known}
    machine.put(NEW_EDGES, sorted({(v, u) for v, u in old if v < u} | (new - old)))


def _merge_by_vertex(
    cluster: Cluster, layout: Layout, rows: Merged, room: int | None = None
) -> Rounds[None]:
    cluster.compute(layout.machines, _merge_locally, rows.table, rows.merge)
    yield from rows.agree(cluster, layout, room)


def _merge_locally(machine: Machine, table: str, merge: Merge) -> None:
    found = by_key(sorted(machine.rows(table)), 1)
    machine.put(table, [key + merge([row[1:] for row in alike]) for key, alike in found])


def relabel_across_levels(
    cluster: Cluster, graph: Contracted, budgets: Budgets
) -> Rounds[Contracted]:
    """A vertex with a neighbour of a higher level is contracted into the highest."""
    layout = yield from lay_out_edges(cluster, graph)
    yield from look_around(cluster, layout, Merged(TARGETS, max), _highest_above, budgets)
    return (yield from contract(cluster, graph, layout))


def _highest_above(name: int, neighbours: list[int], budgets: Budgets) -> Row:
    highest = max(neighbours)
    return (highest if budgets.level(highest) > budgets.level(name) else name,)


def relabel_within_levels(
    cluster: Cluster, graph: Contracted, budgets: Budgets, key: coins.Key
) -> Rounds[Contracted]:
    """Some saturated vertices lead and go up a level; the others join a leader within two hops.

    A vertex also joins its least neighbour if that is the least neighbour of all within two hops,
    which ends a component that has become a clique.
    """
    layout = yield from lay_out_edges(cluster, graph)
    yield from look_around(
        cluster, layout, Merged(AROUND, ByColumn((sum, min, max)), 3), _around, budgets
    )
    cluster.compute(layout.machines, _elect, budgets, key)
    for _ in range(2):
        yield from one_round(layout.machines, _tell_peers, budgets)
        yield from _merge_by_vertex(cluster, layout, Merged(NEARBY, ByColumn((max, min, max)), 3))
    cluster.compute(layout.machines, _follow, budgets, key)
    return (yield from contract(cluster, graph, layout))


def _around(name: int, neighbours: list[int], budgets: Budgets) -> Row:
    peers = budgets.peers(name)
    return sum(u in peers for u in neighbours), min(name, *neighbours), max(name, *neighbours)


def _is_saturated(around: Row, budgets: Budgets) -> bool:
    name, peers, _, greatest = around
    return peers >= budgets.budget(name) and greatest in budgets.peers(name)


def _leads(around: Row, budgets: Budgets, key: coins.Key) -> bool:
    name = around[0]
    return _is_saturated(around, budgets) and coins.flip(key, budgets.chance_to_lead(name), name)


def _elect(machine: Machine, budgets: Budgets, key: coins.Key) -> None:
    nearby = []
    for around in machine.rows(AROUND):
        name, _, least, _ = around
        nearby.append((name, name if _leads(around, budgets, key) else NONE, least, least))
    machine.put(NEARBY, nearby)


def _tell_peers(machine: Machine, budgets: Budgets) -> None:
    nearby = {row[0]: row[1:] for row in machine.rows(NEARBY)}
    edges = machine.rows(EDGES)
    machine.scatter(
        NEARBY, [(there, (u, *nearby[v])) for v, u, there in edges if u in budgets.peers(v)]
    )


def _follow(machine: Machine, budgets: Budgets, key: coins.Key) -> None:
    nearby = {row[0]: row[1:] for row in machine.take(NEARBY)}
    targets = []
    for around in machine.take(AROUND):
        name, _, least, greatest = around
        leader, lowest_least, highest_least = nearby[name]
        if _leads(around, budgets, key):
            target = budgets.promoted(name)
        elif _is_saturated(around, budgets) and leader != NONE:
            target = budgets.promoted(leader)
        elif budgets.level(least) == budgets.level(greatest) and lowest_least == highest_least:
            target = least
        else:
            target = name
        targets.append((name, target))
    machine.put(TARGETS, targets)
