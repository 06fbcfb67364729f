"""Where the ends of the edges stand in each file of a graph in parts.

The reader of single files decides that, from the first lines. Files that begin alike are judged
together, as if they had been joined, so that a short one reads like the others.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, takewhile

from attrs import evolve, frozen

from arbormpc.errors import InputError
from arbormpc.formats.columns import cell, id_space
from arbormpc.formats.decoding import stated_encoding
from arbormpc.formats.document import Document
from arbormpc.formats.edge_readings import edge_reading, picked_columns
from arbormpc.formats.edgelist import is_two_sided
from arbormpc.formats.messages import quoted
from arbormpc.formats.rows import BLANKS, COMMENT_MARKS, QuoteError, Row, split_line, split_rows
from arbormpc.formats.separators import SEPARATORS, detect_format, sample_lines
from arbormpc.formats.tables import is_repeatable
from arbormpc.formats.unpacking import opened, unpacked

HEAD_BYTES = 1 << 17
_HEAD_LINES = 100
# 007 is not 7, and 19 digits are the most that a word can hold.
_ID = re.compile(r"0|[1-9][0-9]{0,18}")
_ID_CELL = re.compile(r'(?<![^\s,;|"])[0-9]+(?![^\s,;|"])')
# Where the ends come first, blanks and commas separate them in any file.
_PLAIN_EDGE = re.compile(
    rf"[ \t]*({_ID.pattern})(?:(?:[ \t]*,[ \t]*|[ \t]+)({_ID.pattern})(?:[ \t,].*)?)?"
)


@frozen
class Layout:
    """How to read a file. The data begin after `skipped` lines, of which the last is the `header`.

    A file is `splittable` if a part may begin after any of its newline bytes.
    """

    separator: str = BLANKS
    columns: tuple[int, ...] = (0, 1)
    header: tuple[str, ...] = ()
    skipped: int = 0
    encoding: str = "utf-8"
    splittable: bool = True

    def fields(self, line: str) -> list[str]:
        try:
            return split_line(line, self.separator, '"')
        except QuoteError:
            return [line]

    def ids(self, line: str) -> tuple[int, ...] | None:
        """The two ends of an edge, one vertex, or nothing. None if the line is not understood."""
        fields = self.fields(line)
        u, v = (cell(fields, column) for column in self.columns)
        if _ID.fullmatch(u) and _ID.fullmatch(v):
            return int(u), int(v)
        # Under a header, an empty cell is a missing end.
        lone = not (u and v) and (self.header or not any(fields[1:]))
        if lone and (not u + v or _ID.fullmatch(u + v)):
            return (int(u + v),) if u + v else ()
        if tuple(fields) == self.header and is_repeatable(fields):
            return ()
        if self.columns == (0, 1) and (plain := _PLAIN_EDGE.fullmatch(line)):
            return tuple(map(int, filter(None, plain.groups())))
        return None


def find_layouts(
    paths: Sequence[str], header: bool | None, columns: str | None, notices: list[str]
) -> dict[str, Layout]:
    """The layout of each file. What the reader skips or assumes is added to `notices`."""
    picked, groups = picked_columns(columns), defaultdict(list)
    for path in paths:
        groups[_opening(_head(path)[0])].append(path)
    layouts: dict[str, Layout] = {}
    said: dict[str, str] = {}
    latest = Layout()
    for opening, group in groups.items():
        if opening and not header and _continues(latest, opening[0]):
            shared, rows = latest, 0
        else:
            joined = _joined(group, opening)
            shared, rows = _judge(joined, header, picked)
            latest = shared if rows else latest
            for notice in joined.notices:  # Each is given once, whatever its file and its numbers.
                said.setdefault(re.sub(r"\d+", "", notice.removeprefix(group[0])), notice)
        layouts |= {path: _fitted(shared, rows, path) for path in group}
    notices += said.values()
    return layouts


def _head(path: str) -> tuple[Document, Layout]:
    """The first lines of a file, and what its bytes say of its layout."""
    with opened(path) as file, unpacked(file, path) as stream:
        data = stream.read(HEAD_BYTES)
    encoding = stated_encoding(data) or "utf-8"
    text = data.decode(encoding, "replace").lstrip("\ufeff")
    bare_returns = "\n" not in text and "\r" in text
    lines = text.replace("\r", "\n" if bare_returns else "").split("\n")
    splittable = encoding == "utf-8" and not bare_returns and stream is file
    whole_lines = lines[: -1 if len(data) == HEAD_BYTES else None]
    first = next((at for at, line in enumerate(whole_lines) if _is_row(line)), len(lines))
    text = "\n".join(whole_lines[: first + _HEAD_LINES])
    layout = Layout(encoding=encoding, splittable=splittable)
    return Document(path, text), layout


def _is_row(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith(COMMENT_MARKS)


def _opening(document: Document) -> tuple[str, ...]:
    """The first row, and those right after it that hold no id: any titles and header."""
    rows = (line for _, line in document.lines() if _is_row(line))
    return *islice(rows, 1), *takewhile(lambda line: not _ID_CELL.search(line), rows)


def _rows(document: Document, separator: str) -> Iterator[Row]:
    return split_rows(document, separator, '"', [])


def _joined(paths: list[str], opening: tuple[str, ...]) -> Document:
    """The first lines of these files in turn, with their `opening` only once."""
    document = _head(paths[0])[0]
    lines = [line for _, line in document.lines()]
    for path in paths[1:]:
        if len(lines) >= _HEAD_LINES:
            break
        lines += [line for _, line in _head(path)[0].lines() if line not in opening]
    return evolve(document, text="\n".join(lines))


def _continues(earlier: Layout, first: str) -> bool:
    """Where a table was cut into files, only the first of them has the header."""
    as_wide = len(earlier.fields(first)) == len(earlier.header)
    return as_wide and len(earlier.ids(first) or ()) == 2 and is_repeatable(earlier.header)


def _judge(document: Document, header: bool | None, picked: tuple[str, ...]) -> tuple[Layout, int]:
    """The layout of a table, and the number of its rows that stand above the data."""
    separator, head = BLANKS, list[Row]()
    # A line that cannot be split is named when its turn comes.
    with suppress(InputError):
        separator = SEPARATORS[detect_format(document, sample_lines(document), '"')]
    with suppress(InputError):
        head.extend(_rows(document, separator))
    if not head and picked and len(document.text) > HEAD_BYTES // 8:
        raise document.fault(f"--columns needs a row within the first {HEAD_BYTES:,} bytes")
    if not head:
        return Layout(), 0
    line, first = head[0]
    # A line that begins with ids is data. Only the file's first line can be declared a header.
    lines = islice(document.lines(), bool(header), None)
    edges = {at for at, text in lines if _PLAIN_EDGE.fullmatch(text.rstrip())}
    most = next((rows for rows, (at, _) in enumerate(head) if at in edges), len(head))
    reading = edge_reading(document, head, header and most > 0, picked)
    if (rows := reading.skipped) > most:
        document.notices.clear()
        reading, rows = edge_reading(document, head[most:], False, picked), most
    names = tuple(head[rows - 1][1]) if rows else ()
    layout = Layout(separator, tuple(sorted(reading.columns)), names)
    if not picked and any(len(fields) > max(layout.columns) + 1 for _, fields in head[rows:]):
        document.note("ignored further columns; --columns A,B picks the ends")
    if header is None and not rows and separator == "," and first == [*map(str, range(len(first)))]:
        doubt = "if it is a header of column numbers, give --header"
        document.note(f"read {quoted(','.join(first))} as data; {doubt}", line)
    spaces = {id_space(cell(layout.header, column)) for column in layout.columns}
    if len(spaces) > 1 or is_two_sided(text for _, text in islice(document.lines(), line)):
        document.note("the two sides are numbered apart, but in parts equal ids are one vertex")
    return layout, rows


def _fitted(shared: Layout, rows: int, path: str) -> Layout:
    """The layout of one file, whose comments and encoding may differ from those of its group."""
    document, own = _head(path)
    skipped = 0
    if rows:
        skipped, names = next(islice(_rows(document, shared.separator), rows - 1, None), (0, []))
        if tuple(names) != shared.header:
            cause = f"expected the header {quoted(' '.join(shared.header))}, as in the other parts"
            raise document.fault(cause, skipped or None)
    return evolve(shared, skipped=skipped, encoding=own.encoding, splittable=own.splittable)
