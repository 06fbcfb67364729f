"""Adjacency lists: each vertex with its neighbours, on one line or on several."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted
from arbormpc.formats.rows import COMMENT_MARKS, Row
from arbormpc.formats.separators import Sample

_COLON_ROW = re.compile(r"([^\s:,;|]+) ?:(?: +([^\t]*))?")
# The two kinds of line of NetworkX's `write_multiline_adjlist`.
_VERTEX_LINE = re.compile(r"(.+)[\s,;|]([0-9]{1,18})")
_NEIGHBOR_LINE = re.compile(r"(.+?)[\s,;|]\{.*\}")
_LONE_NEIGHBOR = re.compile(r"(?:[^\s,;|]+|\([^{]*\))[\s,;|]\{.*\}")


def parse_lists(document: Document, rows: Iterable[Row]) -> None:
    for line, (vertex, *neighbors) in rows:
        if not vertex:
            raise document.fault("column 1 is empty, but should hold a label", line)
        document.add_vertex(vertex, line)
        for neighbor in filter(None, neighbors):
            document.add_edge(vertex, neighbor, line)


def marked_rows(document: Document, sample: Sample) -> Iterator[Row] | None:
    """The rows of lists that are known by their content: by colons, or by counts and attributes."""
    lines = [text.strip() for _, text in sample]
    rows = [row for text in lines if (row := _COLON_ROW.fullmatch(text))]
    if 2 * len(rows) > len(lines) and any(row[2] for row in rows):
        return _colon_rows(document)
    # A vertex with a count comes first, and one label with attributes comes later.
    if any(map(_LONE_NEIGHBOR.fullmatch, lines)) and _VERTEX_LINE.fullmatch(lines[0]):
        return _multiline_rows(document)
    return None


def _colon_rows(document: Document) -> Iterator[Row]:
    """Rows such as `1: 2 3` and `a: [b, c]`."""
    for line, text in document.lines():
        if (text := text.strip()) and not text.startswith(COMMENT_MARKS):
            if not (row := _COLON_ROW.fullmatch(text)):
                cause = f"expected 'VERTEX: NEIGHBOURS' as in the other rows, found {quoted(text)}"
                raise document.fault(cause, line)
            listed = re.sub(r"^[\[{](.*)[\]}]$", r"\1", row[2] or "")
            if re.search(r"""["'(]|:(?!\w)""", listed):
                raise document.fault(f"{quoted(text)} holds more than bare labels", line)
            yield line, [row[1], *re.split(r"[\s,;|]+", listed)]


def _multiline_rows(document: Document) -> Iterator[Row]:
    """A line `VERTEX COUNT`, and then that many lines `NEIGHBOUR {ATTRIBUTES}`."""
    lines = ((line, text.strip()) for line, text in document.lines())
    lines = ((line, text) for line, text in lines if text and not text.startswith("#"))
    for line, text in lines:
        if not (vertex := _VERTEX_LINE.fullmatch(text)):
            raise document.fault(f"expected 'VERTEX COUNT', found {quoted(text)}", line)
        row, count = [vertex[1].strip()], int(vertex[2])
        while len(row) <= count:
            if not (neighbor := _NEIGHBOR_LINE.fullmatch(next(lines, (0, ""))[1])):
                cause = f"{quoted(text)} announces {counted(count, 'neighbour')}"
                raise document.fault(f"{cause}, but is followed by {len(row) - 1}", line)
            row.append(neighbor[1].strip())
        yield line, row


def lists_neighbors(rows: Sequence[Sequence[object]], *, whole: bool = True) -> bool:
    """Whether row v holds the neighbours of v, counted from 0, as igraph's `get_adjlist` has it.

    Each edge then stands at both its ends. If the rows are only the first ones and not the
    `whole`, the entries that name no row among them are passed over.
    """
    if not any(rows):
        return bool(rows)
    # Nearly every list of edges fails at its first entry, which saves counting the others.
    u, first = next((u, str(row[0])) for u, row in enumerate(rows) if row)
    if not (first.isdecimal() and len(first) < 20):
        return False
    if int(first) < len(rows) and str(u) not in map(str, rows[int(first)]):
        return False
    place = {str(v): v for v in range(len(rows))}
    arcs: Counter[tuple[int, int]] = Counter()
    for u, row in enumerate(rows):
        for entry in row:
            if (v := place.get(str(entry))) is not None:
                arcs[u, v] += 1
            elif whole or not str(entry).isdecimal():
                return False
    # The edges (0, 1), (0, 2), (1, 2) would pass, if the vertices 0 and 2 had loops.
    if could_be_edges(rows) and any(u == v for u, v in arcs):
        return False
    return bool(arcs) and all(arcs[v, u] == count for (u, v), count in arcs.items())


def could_be_edges(rows: Sequence[Sequence[object]]) -> bool:
    """Whether each row is a pair, with at most a weight."""
    return all(len(row) in (2, 3) for row in rows)


def is_ambiguous(rows: Sequence[Sequence[object]]) -> bool:
    """Whether rows that list neighbours are also edges, and of another graph than a triangle."""
    return could_be_edges(rows) and list(map(len, rows)) != [2, 2, 2]
