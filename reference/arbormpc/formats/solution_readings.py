"""Which layouts apply to a table: those that account for every row and cell.

No layout is weighed against another. The verifier needs all that apply to agree.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, takewhile

from attrs import evolve

from arbormpc.errors import InputError
from arbormpc.formats.columns import as_flag, cell, counts_rows, is_missing, is_number, one_spelling
from arbormpc.formats.messages import counted, escaped, quoted
from arbormpc.formats.rows import BLANKS
from arbormpc.formats.solution_headers import states_size
from arbormpc.formats.solution_layouts import LAYOUTS, Columns, Layout, picking
from arbormpc.formats.solution_rows import (
    MisfitError,
    Stated,
    follow,
    is_minus_one,
    offset_hint,
    with_no_color,
)
from arbormpc.formats.solution_table import Body, Column, Known
from arbormpc.shell import shell_line

_BARE_COLOR = re.compile(r"(?:tab:)?[^\W\d_]+\d*|#\w+", re.IGNORECASE)
_NAMED_COLOR = re.compile(r"[^\W\d_][\w:/-]*(?: [^\W\d_]+)*(?: \d+)?|\([\d., ]+\)")
_NO_PARTNERS = (
    "the partners do not name each other; if they are places counted from 0, or numbers that "
    "partners share, write their labels, and write -1 if it means none"
)
_ORDERS = {
    "order": "in ascending order",
    "file-order": "in the order in which the graph names them",
}


def readings(bodies: Sequence[Body], told: Callable[[Body], Columns] | None) -> list[Stated]:
    """The solution by each layout that applies, or in the columns that the user has `told`.

    A doubtful reading is left out if another is free of doubt. If there is no reading, this raises
    the `MisfitError` of the layout that got furthest.
    """
    found, misfits = [], []
    for body in bodies:
        layouts = [layout for layout in LAYOUTS if layout.problem == body.problem]
        proposed = ((layout, columns) for layout in layouts for columns in layout.propose(body))
        for layout, columns in [_with_layout(layouts, told(body))] if told else proposed:
            try:
                stated, doubtful = (
                    (follow(body, columns, len(body.rows)), False)
                    if told
                    else _applied(body, columns)
                )
            except MisfitError as misfit:
                # A row as wide as the data is data, until it is found to state their size.
                if not body.sized or len(body.table.rows[body.skipped - 1]) != body.width:
                    misfits.append(misfit)
                continue
            if not body.sized or states_size(body, stated.rows):
                found.append((_described(body, layout, columns, stated), doubtful, body.guess))
    if not found:
        raise max(
            misfits, key=lambda each: (each.place, each.precise), default=None
        ) or MisfitError(bodies[0], 0)
    settled = any(not (doubtful or guess) for _, doubtful, guess in found)
    kept = [stated for stated, doubtful, _ in found if not (settled and doubtful)]
    colors = bodies[0].problem == "coloring" and not told
    return [sense for each in kept for sense in with_no_color(each)] if colors else kept


def _with_layout(layouts: list[Layout], columns: Columns) -> tuple[Layout, Columns]:
    keys = ",".join(column.key for column in columns)
    form = re.sub(r"\d+|(?<=order,)all", "A", keys).removeprefix("file-")
    for layout in layouts:
        if re.sub("[A-Z]+", "A", layout.option) == form and len({*keys.split(",")}) == len(columns):
            return layout, columns[0].halves() if (layout.problem, form) == (
                "matching",
                "all",
            ) else columns
    options = " or ".join(layout.option for layout in layouts)
    raise InputError(f"--solution-columns {keys} fits no layout of this problem; give {options}")


def _applied(body: Body, columns: Columns) -> tuple[Stated, bool]:
    """The solution in these columns, and whether it is doubtful.

    It is if it names a vertex twice, or one that the graph lacks. A frame's own index is doubtful
    too, so that it is the vertex only for want of another.
    """
    first, keys = columns[0], {column.key for column in columns}
    others = [] if "all" in keys else [each for each in body.columns if each.key not in keys]
    stop = min([_fitting(body, columns), *(_accounted(body, columns, other) for other in others)])
    stated = follow(body, columns, stop)
    strangers = [name for name in stated.named if name not in body.known.labels]
    if 2 * len(strangers) > len(stated.named):
        cause = f"most names, such as {quoted(strangers[0])}, are no vertices of the graph"
        raise MisfitError(
            body, len(body.rows), cause + offset_hint(stated.named, body.known.labels)
        )
    flawed = bool(strangers) or len(set(stated.named)) < len(stated.named)
    if first.key in _ORDERS:
        if body.problem == "matching" and _means_otherwise(columns[1], body.known, flawed):
            raise MisfitError(body, len(body.rows), _NO_PARTNERS)
        return stated, flawed
    corner = body.names and first.key.isdigit() and not cell(body.names, int(first.key) - 1)
    by_index = bool(corner) and first.is_index
    # What counts the rows without a header to say so may be the vertex, and no index.
    shifted = others and others[0].is_index and not body.has_corner
    misread = body.problem != "matching" and (shifted or _may_be_values(body, columns))
    if flawed and (by_index or misread):
        raise MisfitError(body, 0)
    return stated, flawed or by_index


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
    return (mutual and (flawed or ("0" in places.values() and "0" not in known))) or (
        shared and flawed
    )


def _fitting(body: Body, columns: Columns) -> int:
    """Down to which row the width is right, and the columns hold what they should."""
    first = columns[0]
    # Among several named columns, a row that lacks a cell could lack any of them.
    least = len(body.columns) if len(body.names) > 2 and body.table.separator != BLANKS else 0
    most = None if "all" in (first.key, columns[-1].key) else body.width
    values = columns[body.problem != "mis"]
    for row, vertex, text in zip(columns[-1].rows, first.cells, values.cells, strict=False):
        wide = len(body.rows[row]) >= least and not (most and any(body.rows[row][most:]))
        named = _is_name(body, vertex) and (
            vertex in body.known or vertex != first.name or not vertex
        )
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
    return bool(named) and not listed and vertices.key not in _ORDERS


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
    whole = body.problem == "matching" and not (
        other.flags or all(x in body.known for x in numbers)
    )
    weights = after and (whole or any("." in one_spelling(text) for text in numbers))
    return len(numbers) if weights or (other is body.columns[0] and counts_rows(numbers)) else 0


def _leading(truths: Iterable[bool]) -> int:
    return sum(takewhile(bool, truths))


def _described(body: Body, layout: Layout, columns: Columns, stated: Stated) -> Stated:
    """Add the words for a reading, and the options that pick it."""
    keys, table, only = [*dict.fromkeys(each.key for each in columns)], body.table, columns[-1].only
    flagged = layout.option.endswith("FLAG") and (keys[0] not in _ORDERS or only)
    used = [each for each in (columns[:-1] if flagged else columns) if each.key.isdigit()]
    ignored = [str(each) for each in body.columns if used and each.key not in keys]
    words = [layout.name, _ORDERS.get(keys[0], "")]
    if used and (ignored or flagged or used[0].key != "1"):
        words.append(f"from {' and '.join(map(str, used))}")
    if flagged:
        words.append(f"where {columns[-1]} is {quoted(only) if only else 'true'}")
    if ignored:
        words.append(f"ignoring {', '.join(ignored[:3])}" + " and more" * (len(ignored) > 3))
    if body.skipped and table.lines:
        words.append(f"below the header {quoted(' '.join(table.rows[body.skipped - 1]).strip())}")
        words[-1] += f" and {counted(body.skipped - 1, 'title row')} above it" * (body.skipped > 1)
    option = shell_line([",".join(keys) + (f"={only}" if only else "")])
    skip = f"--solution-skip {body.skipped} " if table.lines else ""
    ascending = all(a < b for a, b in pairwise(map(output_order, table.rows)))
    return evolve(
        stated,
        reading=escaped(", ".join(filter(None, words))),
        options=f"{skip}--solution-columns {option}",
        as_written=ascending and [*map(list, stated.rows)] == table.rows,
    )


def output_order(row: Sequence[str]) -> list[tuple[int, str]]:
    return [(len(field), field) for field in row]
