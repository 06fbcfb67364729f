"""The ways in which a table may list edges, and which of them is the least doubtful."""

from collections.abc import Iterator

from attrs import frozen

from arbormpc.errors import InputError
from arbormpc.formats.columns import cell, counts_rows, named_ends, role
from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted
from arbormpc.formats.rows import Row
from arbormpc.formats.tables import (
    MOST_TITLE_ROWS,
    Fields,
    Top,
    find_column,
    header_with,
    is_data,
    possible_tops,
    spoken_top,
    top_after,
    undecided,
)

# A reading this close to the best one is a rival, which may not be passed over in silence.
_MARGIN = 1


@frozen
class Reading:
    """The ends of the edges stand in these `columns`, below the `top`."""

    doubt: int
    top: Top
    columns: tuple[int, ...]


@frozen
class _Edges:
    """`picked` are the two words of `--columns`, if it was given."""

    document: Document
    rows: list[Fields]
    picked: tuple[str, ...]

    def weigh(self, skipped: int | None) -> list[Reading]:
        """The plausible readings, best first. `skipped` is the user's word."""
        tops = possible_tops(self.rows) if skipped is None else [top_after(self.rows, skipped, 0)]
        readings = [reading for top in tops for reading in self.readings(top)]
        readings.sort(key=lambda reading: reading.doubt)
        return [reading for reading in readings if reading.doubt <= readings[0].doubt + _MARGIN]

    def readings(self, top: Top) -> Iterator[Reading]:
        names, below = top.names, self.rows[top.skipped :]
        if self.picked:
            ends = (find_column(self.document, "--columns", word, names) for word in self.picked)
            yield Reading(top.doubt, top, tuple(ends))
        elif named := named_ends(names):
            yield Reading(top.doubt, top, named)
        elif (len(names) > 2 and not names[0]) or (below and not any(row[0] for row in below)):
            yield Reading(top.doubt, top, (1, 2))
        else:
            yield Reading(top.doubt, top, (0, 1))
            if len(names) > 2 and role(names[0]) in ("index", "name"):
                a, b, c = ([cell(fields, column) for fields in below] for column in range(3))
                # The two ends of edges share their labels, which an index does only by chance.
                linked = len(set(b) & set(c)) > len(set(a) & set(b))
                if counts_rows(a) and (linked or role(names[0]) == "index"):
                    yield Reading(top.doubt, top, (1, 2))


def picked_columns(columns: str | None) -> tuple[str, ...]:
    words = () if columns is None else tuple(word.strip() for word in columns.split(","))
    if columns is not None and (len(words) != 2 or not all(words)):
        raise InputError(f"--columns needs two names or numbers as in A,B, not {quoted(columns)}")
    return words


def edge_readings(
    document: Document, head: list[Row], header: bool | None, picked: tuple[str, ...]
) -> list[Reading]:
    """The reading to follow, and then its close rivals. A tie is refused."""
    rows = [fields for _, fields in head]
    edges = _Edges(document, rows, picked)
    skipped = 0 if header is False else header_with(rows, picked)
    if skipped is None and picked and all(map(str.isdecimal, picked)):
        skipped = _skipped_above(document, rows, picked)
    readings = edges.weigh(None if header and not skipped else skipped)
    if header and not skipped:
        sure = [each.top for each in readings if each.top.skipped and each.top.doubt <= 0]
        readings = edges.weigh(sure[0].skipped if sure else _forced_header(rows))
    best = readings[0]
    if len(tied := [each for each in readings if each.doubt == best.doubt]) > 1:
        line, fields = head[max(each.top.skipped for each in tied) - 1]
        what = quoted(" ".join(fields))
        if tied[0].top != tied[1].top:
            ways = [("as a header", "--header"), ("as an edge", "--no-header")]
            raise undecided(document, what, ways, line)
        ways = [(f"with {_ends(each)}", _option(each)) for each in tied]
        raise undecided(document, f"the table under {what}", ways, line)
    _check_ends(document, rows, best, picked)
    if best.top.skipped:
        notice = f"skipped {spoken_top(rows, best.top.skipped)}"
        notice += f", and took {_ends(best)}" * ({*best.columns} != {0, 1})
        notice += "; --no-header reads every row as data" * (not header and not picked)
        document.note(notice, head[best.top.skipped - 1][0])
    return readings


def _skipped_above(document: Document, rows: list[Fields], picked: tuple[str, ...]) -> int | None:
    """The header is judged with the picked columns in front, where it looks for the labels."""
    ends = [find_column(document, "--columns", word, ()) for word in picked]
    turned = [
        [cell(fields, end) for end in ends] + [x for at, x in enumerate(fields) if at not in ends]
        if len(fields) > max(ends)
        else fields
        for fields in rows
    ]
    best = _Edges(document, turned, ()).weigh(None)[0]
    return best.top.skipped or None


def _check_ends(
    document: Document, rows: list[Fields], reading: Reading, picked: tuple[str, ...]
) -> None:
    if reading.columns[0] == reading.columns[1]:
        raise document.fault("--columns names the same column twice")
    width = max(map(len, rows), default=0)
    if picked and rows and max(reading.columns) >= width:
        raise document.fault(f"--columns {','.join(picked)}: the table has only {width} columns")


def _forced_header(rows: list[Fields]) -> int:
    """The rows down to the first, or down to the row of words below titles of one field."""
    wide = next((index for index, fields in enumerate(rows) if len(fields) > 1), 0)
    if not 0 < wide < MOST_TITLE_ROWS:
        return 1
    labels = {label for fields in rows[wide + 1 :] for label in fields[:2]}
    return wide if is_data(rows[wide], labels) or rows[wide][1] in labels else wide + 1


def _ends(reading: Reading) -> str:
    return "the ends from columns {} and {}".format(*(column + 1 for column in reading.columns))


def _option(reading: Reading) -> str:
    return "--columns " + ",".join(str(column + 1) for column in reading.columns)
