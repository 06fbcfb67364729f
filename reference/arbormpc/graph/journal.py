"""How a step's columns are pointed out to the observer, which alone reads their rows.

A column's *shape* says what the words of its rows stand for. Words past the shape are left out.

    vertex, number   one word each             item   a vertex of the graph, or of a line graph
    edge             two ends, in any order    row    the whole row
    _                a word that is skipped

"vertex" is a set of vertices, and "vertex vertex" a set of pairs. "vertex -> number" maps each
vertex to a number, and "vertex -> {vertex}" to the set that its many rows make up.
"""

import re
from numbers import Real

from attrs import evolve

from arbormpc.graph.balls import Balls
from arbormpc.graph.mail import Mail
from arbormpc.graph.numbers import Numbers
from arbormpc.graph.values import Values
from arbormpc.graph.view import SHOWN
from arbormpc.model import Cluster, Stored
from arbormpc.model.observer import StoredBalls
from arbormpc.primitives.relation import Relation

_TAKEN = ("name", "round", "machines", "peak_words", "columns", "shapes", "graph")
_WORDS = r"(vertex|number|edge|item|row|_)( (vertex|number|edge|item|row|_))*"
_SHAPE = re.compile(rf"{_WORDS}( -> ({_WORDS}|\{{{_WORDS}\}}))?")


def step(cluster: Cluster, name: str, /, **columns: object) -> None:
    """Show a step as `Graph.step` does, from code that has only tables."""
    cluster.mark(name, **pointed_out(name, columns, "vertex"))


def pointed_out(name: str, columns: dict[str, object], item: str) -> dict[str, object]:
    """Point out each column's rows. `item` is "vertex", or "edge-id" in a line graph."""
    if not isinstance(name, str) or not name:
        raise TypeError('a step starts with its name, as in graph.step("join", joining=joining)')
    for column in columns:
        if column in _TAKEN:
            raise TypeError(f"every step has a {column!r} of its own, so rename that column")
    return {column: _column(column, given, item) for column, given in columns.items()}


def _column(name: str, given: object, item: str) -> object:
    if given is None or isinstance(given, str | Real):
        return given
    if isinstance(given, Balls):
        return StoredBalls(given.radius, *map(given.stored, SHOWN))
    rows, shape = given if isinstance(given, tuple) and len(given) == 2 else (given, None)
    stored = _stored(name, rows)
    if shape is not None and not (isinstance(shape, str) and _SHAPE.fullmatch(shape)):
        raise TypeError(
            f"the column {name!r} has the shape {shape!r}; write one such as "
            '"vertex", "edge", "vertex -> vertex" or "vertex -> number number"'
        )
    return evolve(stored, shape=(shape or stored.shape).replace("item", item))


def _stored(name: str, rows: object) -> Stored:
    """Give a column its default shape. What follows a bare "->" is left to the rows' width."""
    if isinstance(rows, Values) and isinstance(rows.column, Mail):
        return evolve(rows.stored, shape="vertex -> {vertex number}")
    if isinstance(rows, Values) and isinstance(rows.column, Numbers):
        return evolve(rows.stored, shape="item -> number", merged=rows.column.by_id)
    if isinstance(rows, Values):
        return evolve(rows.stored, shape="item ->")
    if isinstance(rows, Relation):
        numbers = " ".join(["number"] * (len(rows.names) - 1))
        return evolve(rows.stored, shape=f"vertex -> {{{numbers}}}" if numbers else "vertex")
    if isinstance(rows, Stored):
        return evolve(rows, shape="item ->")
    raise TypeError(
        f"the column {name!r} must be Values, Balls, a Relation, a number or a text, "
        f"not {type(rows).__name__}"
    )
