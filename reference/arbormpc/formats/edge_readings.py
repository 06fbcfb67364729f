"""Where the data of an edge list begin, and which two columns hold the ends."""

from attrs import frozen

from arbormpc.errors import InputError
from arbormpc.formats.columns import cell, counts_rows, named_ends, role
from arbormpc.formats.document import Document
from arbormpc.formats.edge_headers import find_header, forced_header
from arbormpc.formats.messages import quoted
from arbormpc.formats.rows import Row
from arbormpc.formats.tables import (
    Fields,
    find_column,
    header_with,
    lacks_corner,
    spoken_top,
    undecided,
)


@frozen
class Reading:
    """The data begin after `skipped` rows, and have their ends in these `columns`."""

    skipped: int
    names: Fields
    columns: tuple[int, ...]


def picked_columns(columns: str | None) -> tuple[str, ...]:
    words = () if columns is None else tuple(word.strip() for word in columns.split(","))
    if columns is not None and (len(words) != 2 or not all(words)):
        raise InputError(f"--columns needs two names or numbers as in A,B, not {quoted(columns)}")
    return words


def edge_reading(
    document: Document, head: list[Row], header: bool | None, picked: tuple[str, ...]
) -> Reading:
    """How to read a table that begins with `head`. `picked` are the words of `--columns`."""
    rows = [fields for _, fields in head]
    skipped = 0 if header is False else _skipped(document, head, bool(header), picked)
    line, top = head[skipped - 1] if skipped else (None, [])
    names, below = top, rows[skipped:]
    # R's `write.table` numbers the rows from 1.
    if (len(top) > 1 or top == ["x"]) and lacks_corner(top, below) and below[0][0] == "1":
        names = ["", *top]
    ends, *others = [_picked(document, rows, names, picked)] if picked else _ends(names, below)
    if others:
        ways = [(f"with {_spoken(x)}", f"--columns {x[0] + 1},{x[1] + 1}") for x in (ends, *others)]
        raise undecided(document, f"the table under {quoted(' '.join(top))}", ways, line)
    if skipped:
        notice = f"skipped {spoken_top(rows, skipped)}"
        notice += f", and took {_spoken(ends)}" * ({*ends} != {0, 1})
        notice += "; --no-header reads every row as data" * (not header and not picked)
        document.note(notice, line)
    return Reading(skipped, names, ends)


def _skipped(document: Document, head: list[Row], forced: bool, picked: tuple[str, ...]) -> int:
    rows = [fields for _, fields in head]
    if named := header_with(rows, picked):
        return named
    if picked and all(map(str.isdecimal, picked)):
        ends = [find_column(document, "--columns", word, ()) for word in picked]
        skipped, doubtful = find_header([_ends_first(fields, ends) for fields in rows])
        if skipped and not doubtful:
            return skipped
    skipped, doubtful = find_header(rows)
    if forced:
        return skipped or forced_header(rows)
    if doubtful:
        line, fields = head[skipped - 1]
        ways = [("as a header", "--header"), ("as an edge", "--no-header")]
        raise undecided(document, quoted(" ".join(fields)), ways, line)
    return skipped


def _ends_first(fields: Fields, ends: list[int]) -> Fields:
    """A header is known by the labels below it, which are looked for in the first two columns."""
    if len(fields) <= max(ends):
        return fields
    return [fields[end] for end in ends] + [x for at, x in enumerate(fields) if at not in ends]


def _picked(
    document: Document, rows: list[Fields], names: Fields, picked: tuple[str, ...]
) -> tuple[int, ...]:
    u, v = (find_column(document, "--columns", word, names) for word in picked)
    if u == v:
        raise document.fault("--columns names the same column twice")
    if rows and max(u, v) >= (width := max(map(len, rows))):
        raise document.fault(f"--columns {','.join(picked)}: the table has only {width} columns")
    return u, v


def _ends(names: Fields, below: list[Fields]) -> list[tuple[int, ...]]:
    """The columns of the ends. There are two answers if the first column may be an index."""
    if named := named_ends(names):
        return [named]
    if (len(names) > 2 and not names[0]) or (below and not any(row[0] for row in below)):
        return [(1, 2)]
    if len(names) > 2 and role(names[0]) in ("index", "name"):
        a, b, c = ([cell(fields, column) for fields in below] for column in range(3))
        # The two ends of edges share their labels, which an index does only by chance.
        linked = len(set(b) & set(c)) > len(set(a) & set(b))
        if counts_rows(a) and (linked or role(names[0]) == "index"):
            return [(0, 1), (1, 2)]
    return [(0, 1)]


def _spoken(ends: tuple[int, ...]) -> str:
    return f"the ends from columns {ends[0] + 1} and {ends[1] + 1}"
