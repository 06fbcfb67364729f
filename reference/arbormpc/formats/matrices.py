"""Adjacency matrices in a table, with or without labels, and how they differ from edges."""

from collections.abc import Iterable
from itertools import chain, dropwhile, islice

from attrs import frozen

from arbormpc.formats.columns import as_number, cell, is_number, named_ends
from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted
from arbormpc.formats.rows import Row
from arbormpc.formats.tables import HEAD_ROWS, MOST_TITLE_ROWS, undecided
from arbormpc.numbering import Draft

_USUAL_ENTRIES = {"0": 0.0, "1": 1.0, "false": 0.0, "true": 1.0, "": 0.0}


@frozen
class _Axes:
    """The matrix begins after `skipped` rows, and after a column of labels if `beside`."""

    skipped: int
    above: list[str] | None
    beside: bool
    size: int

    @classmethod
    def find(cls, head: list[Row]) -> "_Axes":
        rows = [fields for _, fields in head]
        body = list(dropwhile(lambda fields: len(fields) == 1, rows)) or rows
        if not body:
            return cls(0, None, False, 0)
        titles, first, below = len(rows) - len(body), body[0], body[1:]
        down = {fields[0] for fields in below}
        beside = any(_value(label) is None for label in down)
        # R numbers the rows of a matrix without names, and calls its columns V1, V2, ... or X1, ...
        names = [name.upper() for name in (first if first[0] else first[1:])]
        stock = any(names == [f"{stem}{at + 1}" for at in range(len(names))] for stem in "VX")
        counting = all(fields[0] == str(at) for at, fields in enumerate(below, 1))
        if stock and counting and below and len(below[0]) == len(names) + 1:
            return cls(titles + 1, None, True, len(names))
        if not first[0] or (beside and first[0] not in down and not down.isdisjoint(first)):
            spelling = {label.lower(): label for label in down}
            above = [x if x in down else spelling.get(x.lower(), x) for x in first[1:]]
            return cls(titles + 1, above, True, len(above))
        beside = beside or (bool(below) and len(below[0]) == len(first) + 1)
        if None in map(_value, first[1:]) or (beside and bool(down) and down <= set(first)):
            corner = first[0] not in down and down == set(first[1:])
            return cls(titles + 1, first[corner:], beside or corner, len(first) - corner)
        if len(below) == len(first) == len(set(first)) and not beside:
            return cls(titles + 1, first, False, len(first))
        return cls(titles, None, beside, len(first) - beside)


def is_matrix(document: Document, head: list[Row], *, labelled_only: bool = False) -> bool:
    """Whether these rows are an adjacency matrix, which is noted. A doubtful square is refused."""
    verdict = _is_square(head, labelled_only)
    if verdict is None or (not verdict and not labelled_only and _shares_labels(head)):
        ways = [("as an adjacency matrix", "--format matrix"), ("as edges", "--columns A,B")]
        raise undecided(document, "this square of numbers", ways, head[0][0])
    if verdict:
        document.note("read as an adjacency matrix; --columns A,B reads its rows as edges")
    return verdict


def _shares_labels(head: list[Row]) -> bool:
    """Whether words above rows of numbers stand beside them too, as in a matrix with a flaw."""
    down = {fields[0] for _, fields in head if fields[2:] and all(map(is_number, fields[1:3]))}
    words = {label for label in down if label and not is_number(label)}
    return any(len(words.intersection(fields[1:])) > 1 for _, fields in head[:MOST_TITLE_ROWS])


def _is_square(head: list[Row], labelled_only: bool) -> bool | None:
    """None if these rows are as likely edges."""
    axes = _Axes.find(head)
    rows = [fields for _, fields in head[axes.skipped :]]
    whole = len(head) < HEAD_ROWS
    if axes.size < 2 or not (len(rows) == axes.size if whole else len(rows) <= axes.size):
        return False
    values = [list(map(_value, fields[axes.beside : HEAD_ROWS])) for fields in rows]
    if not any(values) or any(None in row or len(row) > axes.size for row in values):
        return False
    down = {fields[0] for fields in rows}
    labelled = axes.beside and len(down) == len(rows) and down <= set(axes.above or ())
    if labelled and (axes.size > 3 or not any(map(is_number, down))):
        return True
    ragged = any(len(fields) != axes.size + axes.beside for fields in rows)
    if labelled_only or ragged or axes.size < 3 or named_ends(axes.above or ()):
        return False
    places = range(min(len(rows), HEAD_ROWS - 1))
    bits = all(value in (0, 1) for row in values for value in row)
    hollow = not any(values[u][u] for u in places)
    bits &= hollow or axes.size > 3
    symmetric = all(values[u][v] == values[v][u] for u in places for v in range(u))
    # Rows of edges can be symmetric, as 1 2 3, 2 3 4 and 3 4 5 are, but hardly with such entries.
    unlike_edges = any((x or 0) < 0 or (x or 0) % 1 for row in values for x in row[:2])
    sparse = not all(values[u][v] for u in places for v in range(u))
    if symmetric and (bits or (axes.size > 3 and (hollow or sparse or unlike_edges))):
        return True
    doubtful = bits or (symmetric and (hollow or unlike_edges)) or (hollow and axes.size > 3)
    return None if doubtful else False


def parse_matrix(document: Document, head: list[Row], rest: Iterable[Row] = ()) -> None:
    """Every entry but zero is an edge. Without labels, the vertices count from 0."""
    axes = _Axes.find(head)
    document.within("vertices", axes.size)
    labels = axes.above or list(map(str, range(axes.size)))
    draft = document.draft = Draft(labels)
    if len(draft.places) < axes.size:
        raise document.fault("two columns of the matrix have the same label", head[0][0])
    names: list[str] = []
    # A symmetric matrix states an edge twice, which is no repeat to speak of.
    stated: set[tuple[int, int]] = set()
    for line, fields in islice(chain(head, rest), axes.skipped, None):
        entries = fields[axes.beside :]
        fits = len(entries) == axes.size or (len(entries) < axes.size and axes.beside)
        if not fits or len(names) == axes.size:
            cause = f"a matrix of {counted(axes.size, 'column')} needs as many rows, all that long"
            raise document.fault(cause, line)
        names.append(fields[0] if axes.beside else labels[len(names)])
        u = draft.places.get(names[-1]) if axes.above else len(names) - 1
        if u is None:
            raise document.fault(f"the row {quoted(names[-1])} is no column of the matrix", line)
        for v in range(axes.size):
            if (value := _value(cell(entries, v))) is None:
                raise document.fault(f"expected a number, found {quoted(entries[v])}", line)
            if value and (v, u) in stated:
                stated.remove((v, u))
            elif value:
                stated.add((u, v))
                document.add_edge(labels[u], labels[v], line)
    if len(set(names)) != axes.size:
        cause = f"the matrix has {counted(axes.size, 'column')}"
        raise document.fault(f"{cause}, but rows for {len(set(names))} vertices")
    if not axes.above:
        draft.rename(names)
    document.directed = any(u != v for u, v in stated)


def _value(text: str) -> float | None:
    usual = _USUAL_ENTRIES.get(text.lower())
    return as_number(text) if usual is None else usual
