"""A solution as a table of cells, beside what the graph says about them."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property

from attrs import frozen

from arbormpc.formats.columns import (
    as_flag,
    as_number,
    cell,
    counts_rows,
    is_missing,
    is_number,
    one_spelling,
    role,
)
from arbormpc.formats.messages import quoted
from arbormpc.formats.tables import Fields, is_repeatable

VALUE_NAMES = {"mis": "member", "matching": "partner", "coloring": "color"}
FORMS = {"mis": "mis", "matching": "matching", "coloring": "coloring", "cover": "mis"}
"""Whose layouts each problem has. A cover is a set of vertices, as an independent set is."""

NAME = re.compile(r"[^\W\d].*")
_MARK = re.compile(r"[velmx]|[-=<>:]+|has|is|with", re.IGNORECASE)


class _Filled(str):
    def __bool__(self) -> bool:
        return True


EMPTY_LABEL = _Filled()
"""The label "", which unlike an empty cell is true."""


class Known:
    """The graph's labels, the orders in which a list may follow them, and its number of edges."""

    def __init__(self, labels: Sequence[str], edges: int, ascending: Sequence[str] = ()) -> None:
        self.labels, self.edges = frozenset(labels), edges
        self._numbers = set(map(is_number, labels))
        self.numeric = False not in self._numbers
        by_value = (lambda label: as_number(label) or 0) if self.numeric else None
        self.orders = {"order": ascending or sorted(labels, key=by_value), "file-order": labels}
        # Vertices that a file numbers from 0 or 1 go by their numbers.
        numbers = enumerate(self.orders["order"], int("0" not in self.labels))
        numbered = not ascending and all(label == str(number) for number, label in numbers)
        self.has_one_order = numbered or list(self.orders["order"]) == list(labels)
        self._alphabet = _kinds_of_characters("".join(labels) + "-_")

    def spelled(self, text: str) -> str:
        """A data frame with a gap in a column writes the label 7 as 7.0."""
        if text in self.labels or text.isdigit() or one_spelling(text) not in self.labels:
            return text
        return one_spelling(text)

    def __contains__(self, text: str) -> bool:
        return bool(text) and (text in self.labels or self.spelled(text) in self.labels)

    def resembles(self, text: str) -> bool:
        """Whether a text is a number or not as some label is, and has only their characters."""
        characters = _kinds_of_characters(one_spelling(text))
        return is_number(text) in self._numbers and characters <= self._alphabet

    def is_mark(self, text: str) -> bool:
        """Whether a cell is a word that rows repeat, as in `e 1 2` and `Node 1 --> Colour 2`."""
        word = role(text) and as_flag(text) is None
        return bool(word or _MARK.fullmatch(text)) and text not in self


def _kinds_of_characters(text: str) -> set[str]:
    return {unicodedata.category(char) if char.isalnum() else char for char in set(text)}


@frozen
class SolutionTable:
    """Rows of cells. A text has `lines` and a `separator`; a structure knows its `skipped` rows.

    `columns` are set if the format fixes them, and `sized` if a status line has stated the size.
    """

    rows: list[Fields]
    lines: list[int] | None = None
    skipped: int | None = None
    columns: str | None = None
    separator: str = ""
    sized: bool = False

    @classmethod
    def of(cls, rows: list[Fields], names: Fields, columns: str | None = None) -> "SolutionTable":
        return cls([names, *rows] if names else rows, None, int(bool(names)), columns)


@frozen(slots=False, eq=False)
class Column:
    """Cells with the row of each. `key` is what `--solution-columns` calls the column.

    If the column picks rows, it picks the true ones, or those with the value `only`.
    """

    key: str
    cells: Sequence[str]
    rows: Sequence[int]
    name: str = ""
    only: str | None = None

    def __str__(self) -> str:
        return f"column {quoted(self.name)}" if self.name else f"column {self.key}"

    @cached_property
    def role(self) -> str | None:
        return role(self.name)

    @cached_property
    def is_index(self) -> bool:
        return self.role != "vertex" and (counts_rows(self.cells) or self.cells == ["0"])

    @cached_property
    def flags(self) -> set[bool | None]:
        """Its truth values, or none if it holds anything else."""
        flags = {as_flag(text) for text in set(self.cells) if not is_missing(text)}
        return set() if None in flags else flags

    def halves(self) -> tuple["Column", ...]:
        return tuple(Column(self.key, self.cells[at::2], self.rows[at::2]) for at in (0, 1))

    def row_numbers(self) -> "Column":
        return Column("row", [str(row + 1) for row in self.rows], self.rows)


@frozen(slots=False)
class Body:
    """The rows of a table below its first `skipped`, with the `names` of their columns.

    `guess` is set if the skipped rows may as well be data, and `sized` if the last of them has to
    state the solution's size.
    """

    problem: str
    table: SolutionTable
    known: Known
    skipped: int = 0
    names: tuple[str, ...] = ()
    guess: bool = False
    sized: bool = False

    @cached_property
    def places(self) -> Sequence[int]:
        """Where each row stands in the table. Parts that were joined repeat their header."""
        rows, places = self.table.rows, range(self.skipped, len(self.table.rows))
        header = rows[self.skipped - 1] if self.names and self.table.lines else []
        # A lone word above colours may come again as a colour.
        color = self.guess and self.problem == "coloring" and len(header) == 1
        repeats = is_repeatable(header) and not color
        return [place for place in places if rows[place] != header] if repeats else places

    @cached_property
    def rows(self) -> list[Fields]:
        """In ragged lines without a header, empty cells only align the others."""
        rows = [self.table.rows[place] for place in self.places]
        aligned = self.table.lines and not self.names and len(set(map(len, rows))) > 1
        return [[*filter(None, fields)] for fields in rows] if aligned else rows

    @property
    def width(self) -> int:
        return len(self.names) or (len(self.rows[0]) if self.rows else 0)

    @property
    def has_corner(self) -> bool:
        """Whether the header itself has a cell above the first column."""
        return bool(self.names) and len(self.names) == len(self.table.rows[self.skipped - 1])

    @property
    def is_complete(self) -> bool:
        """Whether there is a row for each vertex, or for a matching each edge, to pick from."""
        candidates = self.known.edges if self.problem == "matching" else len(self.known.labels)
        return len(self.rows) >= candidates > 1

    def column(self, at: int) -> Column:
        """A name begins with a letter, so the numbers that pandas gives columns are none."""
        cells, name = [cell(fields, at) for fields in self.rows], cell(self.names, at)
        return Column(str(at + 1), cells, range(len(cells)), name if NAME.fullmatch(name) else "")

    @cached_property
    def columns(self) -> list[Column]:
        """Those that have a name or hold anything. A long list on one line has none."""
        if not self.rows:
            return [Column(key, [], []) for key in "12"[: 1 + (self.problem != "mis")]]
        every = map(self.column, range(self.width if self.names or self.width < 10 else 0))
        return [column for column in every if column.name or any(column.cells)]

    @cached_property
    def all_cells(self) -> Column:
        """Every cell in turn, but for a mark that begins the rows."""
        marked = self.rows and self.width > 1 and self.known.is_mark(self.rows[0][0])
        rows = [each[bool(marked) and each[0] == self.rows[0][0] :] for each in self.rows]
        found = [(text, row) for row, fields in enumerate(rows) for text in fields if text]
        return Column("all", [text for text, _ in found], [row for _, row in found])
