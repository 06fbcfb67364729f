"""From chosen columns to the solution that they state, or to the first cell that does not fit."""

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain

from attrs import evolve, frozen

from arbormpc.formats.columns import as_flag, as_number, is_missing, one_spelling
from arbormpc.formats.messages import counted, quoted
from arbormpc.formats.solution_table import Body, Column

_ROW_OF = {"mis": "a vertex", "matching": "two vertices", "coloring": "a vertex and its colour"}
_VALUE_OF = {"mis": "flag", "matching": "partner", "coloring": "colour"}
# What -1 becomes in an unsigned integer, and the greatest signed ones.
_LIKE_MINUS_ONE = {-1.0, *(float(2**bits - 1) for bits in (31, 32, 63, 64))}


class MisfitError(Exception):
    """A layout does not account for the row at this `place` of the table."""

    def __init__(self, body: Body, row: int, cause: str = "") -> None:
        self.place = body.places[row] if row < len(body.rows) else len(body.table.rows)
        self.precise = bool(cause)
        if not cause:
            names = quoted(",".join(body.names))
            wanted = f"the columns {names}" if body.names else _ROW_OF[body.problem]
            found = quoted((body.table.separator.strip("\t") or " ").join(body.rows[row]))
            cause = f"expected {wanted}, found {found}"
        super().__init__(cause)


@frozen
class Stated:
    """A solution as one layout has it.

    `rows` are (vertex,), (vertex, vertex) or (vertex, colour), in order and with repeats.
    `unmatched` are said to have no partner, and `named` are all vertices that the reading names.
    `as_written` marks a reading for which `--output` would write this very file.
    """

    rows: tuple[tuple[Hashable, ...], ...]
    reading: str = ""
    options: str = ""
    unmatched: tuple[Hashable, ...] = ()
    named: tuple[str, ...] = ()
    as_written: bool = False


def follow(body: Body, columns: Sequence[Column], stop: int) -> Stated:
    """The solution in the columns of the vertex, its partner or colour, and a flag.

    The caller has understood the rows above `stop`.
    """
    known, arity, last = body.known, 1 if body.problem == "mis" else 2, columns[-1]
    entries, named = [], []
    for row, *cells in zip(last.rows, *(column.cells for column in columns), strict=False):
        if body.problem == "matching" and body.names and not cells[0]:
            cells[:2] = cells[1], ""
        if row == stop or not (cells[0] or columns[0].key in known.orders):
            raise MisfitError(body, row)
        named.append(known.spelled(cells[0]))
        if len(cells) == arity or _picks(body, row, cells[-1], last.only):
            entries.append((named[-1], *cells[1:arity]))
    if stop < len(body.rows):
        raise MisfitError(body, stop)
    if len(columns[0].cells) != len(last.cells):
        held = counted(len(last.cells), _VALUE_OF[body.problem])
        wanted = "the graph has" if columns[0].key in known.orders else "the list begins with"
        cause = f"there are {held}, but {wanted} {len(columns[0].cells):,} vertices"
        raise MisfitError(body, len(body.rows), cause)
    if body.problem == "matching":
        return _pairs(body, entries, last.role == "partner")
    if body.problem == "coloring":
        entries = [(vertex, one_spelling(x)) for vertex, x in entries if not is_missing(x)]
    return Stated(tuple(entries), named=tuple(named))


def offset_hint(names: Iterable[object], labels: Iterable[object]) -> str:
    """The words for a solution that counts from 1 where the graph counts from 0, or the reverse."""
    texts, known = [one_spelling(str(name)) for name in names], set(map(str, labels))
    for offset, change in ((-1, "less"), (1, "more")):
        if all(re.fullmatch(r"-?\d{1,18}", x) and str(int(x) + offset) in known for x in texts):
            return f"; an offset of one would fit, if each were one {change}"
    return ""


def is_minus_one(text: str) -> bool:
    return as_number(text) in _LIKE_MINUS_ONE


def with_no_color(stated: Stated) -> list[Stated]:
    """Among colours that are counted, a -1 is as likely the mark of a vertex without one."""
    colors = {str(row[1]) for row in stated.rows}
    nones = set(filter(is_minus_one, colors))
    if not nones or colors == {"-1", "1"} or not all(map(str.isdigit, colors - nones)):
        return [stated]
    rows = tuple(row for row in stated.rows if str(row[1]) not in nones)
    reading = f"{stated.reading}, with {min(nones)} for no colour"
    return [evolve(stated, as_written=False), Stated(rows, reading)]


def _picks(body: Body, row: int, text: str, only: str | None) -> bool:
    if only is not None and as_flag(only) is None:
        return one_spelling(text) == one_spelling(only)
    if (flag := as_flag(text) if len(text) else False) is None:
        cause = f"{quoted(text)} should say whether the vertex is in the solution: 1 or 0"
        raise MisfitError(body, row, f"{cause}, true or false, yes or no")
    return flag == (only is None or as_flag(only))


def _pairs(body: Body, entries: list[tuple[str, ...]], partners: bool) -> Stated:
    """A table of partners states a pair twice, and has more words for no partner."""
    known = body.known
    partners |= len(entries) == len({vertex for vertex, _ in entries}) == len(known.labels)
    rows, unmatched, seen = [], [], set()
    for vertex, text in entries:
        partner = known.spelled(text)
        zero = partners and known.numeric and one_spelling(text) == "0"
        nobody = partner not in known and (is_missing(text) or is_minus_one(text) or zero)
        if nobody or (partners and partner == vertex):
            unmatched.append(vertex)
        elif not (partners and (partner, vertex) in seen):
            rows.append((vertex, partner))
            seen.add((vertex, partner))
    return Stated(tuple(rows), unmatched=tuple(unmatched), named=(*chain(*rows), *unmatched))
