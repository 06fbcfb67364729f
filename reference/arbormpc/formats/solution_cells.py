"""Whether the columns that a layout proposes account for every cell of a table."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import takewhile

from arbormpc.formats.columns import as_flag, cell, counts_rows, is_missing, is_number, one_spelling
from arbormpc.formats.messages import quoted
from arbormpc.formats.rows import BLANKS
from arbormpc.formats.solution_layouts import Columns, picking
from arbormpc.formats.solution_rows import MisfitError, Stated, is_minus_one, offset_hint
from arbormpc.formats.solution_table import Body, Column, Known

_BARE_COLOR = re.compile(r"(?:tab:)?[^\W\d_]+\d*|#\w+", re.IGNORECASE)
_NAMED_COLOR = re.compile(r"[^\W\d_][\w:/-]*(?: [^\W\d_]+)*(?: \d+)?|\([\d., ]+\)")
_NO_PARTNERS = (
    "the partners do not name each other; if they are places counted from 0, or numbers that "
    "partners share, write their labels, and write -1 if it means none"
)


def understood(body: Body, columns: Columns) -> int:
    """Down to which row these columns hold what they should, and all others are accounted for."""
    others = (_accounted(body, columns, other) for other in _others(body, columns))
    return min([_fitting(body, columns), *others])


def _others(body: Body, columns: Columns) -> list[Column]:
    keys = {column.key for column in columns}
    return [] if "all" in keys else [each for each in body.columns if each.key not in keys]


def is_doubtful(body: Body, columns: Columns, stated: Stated) -> bool:
    """Whether a reading names a vertex twice or one that the graph lacks, or rests on an index.

    Raises `MisfitError` where such a flaw shows that the columns mean something else.
    """
    first, others, end = columns[0], _others(body, columns), len(body.rows)
    strangers = [name for name in stated.named if name not in body.known.labels]
    if 2 * len(strangers) > len(stated.named):
        cause = f"most names, such as {quoted(strangers[0])}, are no vertices of the graph"
        raise MisfitError(body, end, cause + offset_hint(stated.named, body.known.labels))
    flawed = bool(strangers) or len(set(stated.named)) < len(stated.named)
    if first.key in body.known.orders:
        if body.problem == "matching" and _means_otherwise(columns[1], body.known, flawed):
            raise MisfitError(body, end, _NO_PARTNERS)
        return flawed
    corner = body.names and first.key.isdigit() and not cell(body.names, int(first.key) - 1)
    by_index = bool(corner) and first.is_index
    # What counts the rows without a header to say so may be the vertex, and no index.
    shifted = others and others[0].is_index and not body.has_corner
    misread = body.problem != "matching" and (shifted or _may_be_values(body, columns))
    if flawed and (by_index or misread):
        raise MisfitError(body, 0)
    return flawed or by_index


def check_offset(body: Body, stated: Stated) -> None:
    """Names that are all off by one are mostly vertices still, and show by the first or last."""
    stranger = next((name for name in stated.named if name not in body.known.labels), None)
    if stranger and (hint := offset_hint(stated.named, body.known.labels)):
        cause = f"{quoted(stranger)} is no vertex of the graph{hint}"
        raise MisfitError(body, len(body.rows), cause)


def _may_be_values(body: Body, columns: Columns) -> bool:
    """Whether what was taken for vertices repeats as flags or colours do."""
    cells, values = columns[0].cells, {*map(one_spelling, columns[0].cells)}
    if len(cells) > 2 and values <= {"0", "1"}:
        return True
    every = body.problem == "coloring" and len(cells) == len(body.known.labels) > len(values)
    return every and (len(values) < len(cells) - 1 or not is_number(columns[1].cells[0]))


def _means_otherwise(partners: Column, known: Known, flawed: bool) -> bool:
    """Whether a value for each vertex may be a place in the list, or the number of a pair."""
    places = {str(place): one_spelling(text) for place, text in enumerate(partners.cells)}
    mutual = {places[x] == place for place, x in places.items() if x in places} == {True}
    numbers = all(x.isdigit() and not is_minus_one(x) for x in places.values())
    shared = numbers and max(Counter(places.values()).values()) == 2
    from_zero = "0" in places.values() and "0" not in known
    return (mutual and from_zero) or (flawed and (mutual or shared))


def _fitting(body: Body, columns: Columns) -> int:
    """Down to which row the width is right, and the columns hold what they should."""
    first = columns[0]
    # Among several named columns, a row that lacks a cell could lack any of them.
    least = len(body.columns) if len(body.names) > 2 and body.table.separator != BLANKS else 0
    most = None if "all" in (first.key, columns[-1].key) else body.width
    values = columns[body.problem != "mis"]
    for row, vertex, text in zip(columns[-1].rows, first.cells, values.cells, strict=False):
        wide = len(body.rows[row]) >= least and not (most and any(body.rows[row][most:]))
        # A header that comes again with some change is no vertex.
        named = vertex in body.known or (_is_name(body, vertex) and vertex != (first.name or None))
        if not (wide and named and (values is first or _is_value(body, first, row, text))):
            return row
    return len(body.rows)


def _is_name(body: Body, text: str) -> bool:
    """A name that the graph lacks makes a solution wrong, if it could be a vertex's at all."""
    known = body.known
    if not text or text in known:
        return True
    return known.resembles(text) if body.table.lines else is_number(text) or not known.numeric


def _is_value(body: Body, vertices: Column, row: int, text: str) -> bool:
    """Whether a cell could be a partner or a colour, or say that there is none."""
    if not text:
        # Without a header, only a table with a row for each vertex may have short rows.
        every = len(body.rows) == len(body.known.labels) and vertices.cells[row] in body.known
        return every or bool(body.names) or len(body.rows[row]) >= body.width > 1
    if body.problem == "matching":
        return _is_name(body, text) or is_missing(text) or is_minus_one(text)
    if is_number(text) or is_missing(text) or _BARE_COLOR.fullmatch(text):
        return True
    # With no vertex beside it, a longer text may be a row that was not split.
    listed = " " in text and all(word in body.known for word in text.split()[:2])
    named = not body.table.lines or _NAMED_COLOR.fullmatch(text)
    return bool(named) and not listed and vertices.key not in body.known.orders


def _accounted(body: Body, columns: Columns, other: Column) -> int:
    """Down to which row a column that is not read is an index, a named one, a mark or a weight."""
    cells, after = other.cells, int(other.key) > int(columns[-1].key)
    if other.key == "1" and body.names[:1] == ("",):
        return _leading(is_number(text) or not body.known.numeric for text in cells)
    if other.name and body.problem != "coloring":
        if other.role == "member":
            return 0
        if other.flags:
            return _leading(not text or as_flag(text) is not None for text in cells)
    if body.known.is_mark(cells[0]) and not (after or other.name):
        return _leading(text == cells[0] for text in cells)
    # With a row for each vertex, some column must say which of them are in the set.
    if len(columns) == 1 and body.is_complete and not other.is_index:
        return len(cells) if other.name and picking(body, other) else 0
    if other.name:
        return len(cells)
    numbers = cells[: _leading(map(is_number, cells))]
    # Beside a vertex, a whole number could be a colour, a flag or one more vertex.
    ends = len(set(numbers)) == len(numbers) and all(text in body.known for text in numbers)
    whole = body.problem == "matching" and not (other.flags or ends)
    weights = after and (whole or any("." in one_spelling(text) for text in numbers))
    return len(numbers) if weights or (other is body.columns[0] and counts_rows(numbers)) else 0


def _leading(truths: Iterable[bool]) -> int:
    return sum(takewhile(bool, truths))
