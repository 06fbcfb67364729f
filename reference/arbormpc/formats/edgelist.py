"""A graph as a table. Mostly that is an edge list: two labels a row, or one for a lone vertex."""

import re
from collections import ChainMap
from collections.abc import Iterable
from itertools import chain, islice

from arbormpc.formats import adjacency, doubts
from arbormpc.formats.columns import cell, id_space, named_ends
from arbormpc.formats.document import Document
from arbormpc.formats.edge_readings import Reading, edge_reading
from arbormpc.formats.matrices import is_matrix, parse_matrix
from arbormpc.formats.messages import counted
from arbormpc.formats.rows import BLANKS, Row, split_rows
from arbormpc.formats.separators import (
    SEPARATORS,
    declared_separator,
    detect_format,
    detect_quote,
    sample_lines,
)
from arbormpc.formats.tables import HEAD_ROWS, is_repeatable

SHAPES = ("adjlist", "matrix")


def parse_table(
    document: Document, format: str | None, header: bool | None, picked: tuple[str, ...]
) -> str:
    """Read the graph, and return its format, which is detected if none is given."""
    sample = sample_lines(document)
    may_be_lists = format in (None, "adjlist") and not picked
    if may_be_lists and (lists := adjacency.marked_rows(document, sample)):
        adjacency.parse_lists(document, lists)
        return "adjlist"
    quote = detect_quote(sample)
    chosen = format if format in SEPARATORS else detect_format(document, sample, quote)
    separator = SEPARATORS[chosen]
    comments: list[tuple[int, str]] = []
    rows = split_rows(document, separator, quote, comments)
    if declared_separator(document):
        next(rows)
    if format == "adjlist":
        adjacency.parse_lists(document, islice(rows, bool(header), None))
        return format
    head = list(islice(rows, HEAD_ROWS))
    said = format is not None or header is not None
    if format == "matrix" or (not picked and is_matrix(document, head, labelled_only=said)):
        parse_matrix(document, head, rows)
        return "matrix"
    if format is None:
        doubts.note_graph6(document, sample)
        doubts.refuse_other_notation(document, sample, quote)
    if format is None and not picked:
        doubts.note_neighbor_rows(document, head)
    reading = edge_reading(document, head, header, picked)
    skipped = reading.skipped
    names = head[skipped - 1][1] if skipped else None
    _refuse_too_many(document, head, reading, separator)
    remarks = [text.lower() for _, text in comments[:5]]
    two_sided = is_two_sided(remarks)
    if len({id_space(cell(reading.names, column)) for column in reading.columns}) > 1:
        rows = iter(rest := list(rows))
        u, v = ({cell(row, at) for _, row in (*head[skipped:], *rest)} for at in reading.columns)
        two_sided = bool(u & v - {""})
    lone, last = _collect(document, chain(head[skipped:], rows), reading, names, two_sided, picked)
    draft = document.draft
    if format is None:
        doubts.refuse_unsplit(document, lone, separator, quote)
        doubts.note_mixed_blanks(document, sample, separator)
    if lone and not draft.edges:
        document.note(f"no row has two labels when read as {chosen}, so there is no edge")
    doubts.check_comments(document, comments, separator)
    foot = [*dict.fromkeys(last[: min(reading.columns) + 1]), *islice(reversed(lone), 1)]
    if not doubts.note_total_row(document, foot, ChainMap(draft.places, lone)):
        doubts.note_empty_cells(document, lone, names, separator)
    if header is None and not skipped and draft.edges > 1:
        line, fields = head[0]
        fields = [cell(fields, at) for at in reading.columns] if picked else fields
        doubts.note_first_row(document, (line, fields), lone, separator)
    for label in lone:
        draft.vertex(label)
    document.directed = any(text.startswith(("# directed", "% asym")) for text in remarks)
    return chosen


def is_two_sided(comments: Iterable[str]) -> bool:
    """Whether KONECT's mark says that the two ends of an edge are numbered apart."""
    return any(re.match(r"%\s*bip\b", text, re.IGNORECASE) for text in comments)


def _collect(
    document: Document,
    rows: Iterable[Row],
    reading: Reading,
    names: list[str] | None,
    two_sided: bool,
    picked: tuple[str, ...],
) -> tuple[dict[str, int], list[str]]:
    """Add the edges. Returns the line of each label that stands alone, and the last edge's row."""
    lone: dict[str, int] = {}
    last: list[str] = []
    first, second = sorted(reading.columns)
    wide = first_wide = endless = first_endless = 0
    repeated = names if names and is_repeatable(names) else None
    named = names and (picked or named_ends([cell(reading.names, at) for at in (first, second)]))
    for line, fields in rows:
        if fields == repeated:
            continue
        u, v = cell(fields, first), cell(fields, second)
        if u and v:
            last = fields
            if two_sided:
                u, v = f"L{u}", f"R{v}"
            document.add_edge(u, v, line)
            if len(fields) > second + 1:
                wide, first_wide = wide + 1, first_wide or line
        # Under a header an empty cell is a missing end, as for the root of a tree.
        elif (u and len(fields) <= second) or (names and (u or v)):
            lone.setdefault(u or v, line)
            document.within("vertices", len(lone), line)
        elif named:
            endless, first_endless = endless + 1, first_endless or line
        else:
            cause = f"column {(second if u else first) + 1} is empty, but should hold a label"
            advice = "; --columns A,B picks the ends" * (len(fields) > 2 and not picked)
            raise document.fault(cause + advice, line)
    if endless:
        document.note(f"skipped {counted(endless, 'row')} with neither end", first_endless)
    if two_sided:
        document.note("the two sides are numbered apart, so their vertices are L1, ... and R1, ...")
    if wide and not picked:
        advice = "--columns A,B picks the ends" + ", --format adjlist reads them all" * (not names)
        document.note(f"ignored further columns in {counted(wide, 'row')}; {advice}", first_wide)
    return lone, last


def _refuse_too_many(document: Document, head: list[Row], reading: Reading, separator: str) -> None:
    """Count the rows that surely are edges, which takes a small part of the time to read them."""
    text, skipped, limit = document.text, reading.skipped, document.limits.edges
    if len(text) < 2 * limit or len(head) <= skipped:
        return
    top = [line for _, line in islice(document.lines(), head[skipped][0])]
    start = sum(map(len, top)) + len(top) - 1
    first = all(cell(head[skipped][1], column) for column in reading.columns)
    edges = first + text.count("\n", start)
    if skipped and edges > limit:
        edges -= text.count(f"\n{top[head[skipped - 1][0] - 1]}\n", start)
    stops, before = " \t" if separator == BLANKS else separator, max(reading.columns)
    gap = "[ \t]++" if separator == BLANKS else f"[{separator}] *+"
    field = rf"""(?:[^\s{stops}"'(#%][^\n{stops}"]*+|"[^\n"]++")"""
    usual = f"[0-9A-Za-z]++[{separator}]" * before + "[0-9A-Za-z]"
    no_edge = re.compile(rf"\n(?!{usual}| *+{(field + gap) * before}{field})")
    if edges > limit:
        edges -= sum(1 for _ in islice(no_edge.finditer(text, start), edges - limit))
        document.within("edges", edges)
