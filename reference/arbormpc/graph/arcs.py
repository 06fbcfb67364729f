"""The edges of a graph in layers, where each vertex has O(1) neighbours in its own and later ones.

A vertex then hears those neighbours on one machine, even if it is a hub. So what follows from
`Arcs.heard` is known on a hub's first piece alone, until the hub tells it.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from attrs import frozen

from arbormpc.graph.site import Site
from arbormpc.graph.values import Column, Values
from arbormpc.graph.view import by_vertex
from arbormpc.model import Machine, Rounds, Row, one_round, program
from arbormpc.primitives.groups import pairs
from arbormpc.primitives.layout import PIECES, continued
from arbormpc.primitives.scan import Scanned


@frozen
class _Heard(Column):
    """A table of rows (listener, *a speaker's row), which reads as a list for each listener."""

    def read(self, machine: Machine, ids: Iterable[int]) -> Iterable[list[Row]]:
        ids = list(ids)
        heard = by_vertex(machine.rows(self.name) if ids else ())
        return [[row[1:] for row in heard[vertex]] for vertex in ids]


class Arcs:
    """Arcs are directed edges. `speakers` has a row (speaker, listener, its machine) for each.

    As an argument, `heard` stands for a list of the last row that each neighbour told the vertex.
    """

    def __init__(self, site: Site, span: int) -> None:
        self.speakers, self.span = Values(site), span
        self.heard = Values(site, _Heard(site.cluster.name("heard")))

    @program
    def tell(self, values: Values, words: int = 1) -> Rounds[None]:
        """Send rows of a vertex and so many `words` along the arcs, in one round without hubs."""
        site, heard = values.site, self.heard.column.name
        yield from copy_to_pieces(values, self.span, words)
        given = values.column, self.speakers.column.name, heard + "new"
        yield from one_round(site.machines, _tell, *given, holding=values.column.tables)
        site.cluster.compute(site.machines, _keep_latest, heard, holding=(heard + "new",))

    def forget(self) -> None:
        """Drop all that was heard."""
        self.heard.site.cluster.erase(self.heard.site.machines, self.heard.column.name)


class Layers(NamedTuple):
    """A graph whose edges are directed by the layers of their ends.

    `vertices` has the layers' rows. `within` has both directions of the edges inside a layer, and
    `down` leads to each vertex from its neighbours in later layers or in none.
    """

    vertices: Values
    within: Arcs
    down: Arcs


def orient(edges: Values, span: int, layers: Values) -> Rounds[Layers]:
    site = edges.site
    result = Layers(Values(site), Arcs(site, 1), Arcs(site, span))
    own, within, down = (
        values.column.name
        for values in (result.vertices, result.within.speakers, result.down.speakers)
    )
    given = layers.column, edges.column.name, down
    yield from one_round(site.machines, _introduce, *given, own, holding=layers.column.tables)
    site.cluster.compute(site.machines, _sort_out, *given, within, holding=(down,))
    if span > 1:
        yield from one_round(site.machines, _to_first_piece, within, holding=(PIECES,))
    return result


def copy_to_pieces(values: Values, span: int, words: int) -> Rounds[None]:
    """Copy each hub's row from its first piece to the others."""
    return values.site.agree(span, _FirstPiece(values.column.name, words + 1))


@frozen
class _FirstPiece:
    """The `Parts` of a hub's row that only its first piece has. The other pieces share nothing."""

    table: str
    width: int

    def share(self, machine: Machine, hub: int) -> Row:
        rows = () if hub in continued(machine) else machine.rows(self.table)
        return next((tuple(row) for row in rows if row[0] == hub), ())

    def merge_shares(self, shares: Sequence[Row]) -> Row:
        return max(shares)

    def adopt(self, machine: Machine, hub: int, found: Scanned) -> None:
        if found.total and hub in continued(machine):
            others = [row for row in machine.rows(self.table) if row[0] != hub]
            machine.put(self.table, [*others, found.total])


def _first_pieces(machine: Machine) -> dict[int, int]:
    return {hub: first for hub, first, _ in machine.rows(PIECES) if first != machine.id}


def _introduce(machine: Machine, layers: Column, edges: str, letters: str, own: str) -> None:
    first, rows = _first_pieces(machine), layers.rows(machine)
    card = {v: (v, layer, first.get(v, machine.id)) for v, layer in rows}
    machine.scatter(letters, {(there, card[v]) for v, _, there in machine.rows(edges) if v in card})
    machine.put(own, [row for row in rows if row[0] not in first])


def _sort_out(machine: Machine, layers: Column, edges: str, down: str, within: str) -> None:
    cards = {u: (layer, first) for u, layer, first in machine.take(down)}
    own = pairs(machine.rows(layers.name))
    arcs = [(v, u, *cards[u]) for v, u, _ in machine.rows(edges) if u in cards]
    machine.put(within, [(v, u, first) for v, u, layer, first in arcs if own.get(v) == layer])
    machine.put(
        down, [(v, u, first) for v, u, layer, first in arcs if own.get(v, layer + 1) > layer]
    )


def _to_first_piece(machine: Machine, table: str) -> None:
    first, rows = _first_pieces(machine), machine.rows(table)
    machine.scatter(table, [(first[row[0]], row) for row in rows if row[0] in first])
    machine.put(table, [row for row in rows if row[0] not in first])


def _tell(machine: Machine, values: Column, arcs: str, letters: str) -> None:
    said = {row[0]: row for row in values.rows(machine)}
    rows = machine.rows(arcs)
    machine.scatter(letters, [(there, (u, *said[v])) for v, u, there in rows if v in said])


def _keep_latest(machine: Machine, heard: str) -> None:
    rows = machine.take(heard) + machine.take(heard + "new")
    machine.put(heard, {row[:2]: row for row in rows}.values())
