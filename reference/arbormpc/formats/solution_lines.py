"""From the lines of a solution to rows of cells. Where a line splits, the graph's labels say."""

import json
import re
from collections.abc import Container, Iterator
from contextlib import suppress

from attrs import evolve

from arbormpc.formats.columns import is_missing, is_number, role
from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted
from arbormpc.formats.rows import BLANKS, COMMENT_MARKS, RULE
from arbormpc.formats.separators import declared_separator
from arbormpc.formats.solution_table import EMPTY_LABEL, Known, SolutionTable
from arbormpc.formats.tables import HEAD_ROWS, Fields

_SEPARATORS = "\t;,|:=" + BLANKS
_QUOTED = r'"(?:[^"\\]|\\.|"")*"|"(?:[^"]|"")*"'
_CSV_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"\\]|"")*+"(?![^\s,;|])')
_HEX_COLOR = re.compile(r"#[0-9a-fA-F]{6}")
# DIMACS and PACE state the size on a line that begins with s, and mark comments with a letter.
_STATUS = re.compile(r"s\W+[a-z]+\W+\d", re.IGNORECASE)
_MARKED = re.compile(r"[cspo](?:\W|$)", re.IGNORECASE)
_REMARK = re.compile(
    r"(?=\D*\b(?:size|objective|optim(?:al|um)|found|total|sum|time|elapsed)\b)\D+\d[\d.,:]*\D*"
    r"|status\W+\w+\W*|.*\bdtype: \w+|\(\d+ rows?\)",
    re.IGNORECASE,
)
_CAPTION = re.compile(r"([^\W\d][^:\t]*):\s")


def text_table(document: Document, problem: str, known: Known) -> SolutionTable:
    """The lines of a text as rows, without its comments and a solver's remarks."""
    texts = dict(_data_lines(document, known.labels))
    usual = declared_separator(document) or _usual_separator([*texts.values()], known)
    split = ((line, _split(text, usual, problem, known)) for line, text in texts.items())
    rows = {line: row for line, row in split if any(row) and _is_data(texts[line], row[0], known)}
    # In a printed table, runs of separators only align the cells, even those of the header.
    padded = rows and re.search(rf"[{usual}]{{2}}[^\s{usual}]", texts[min(rows)])
    if padded and len(set(map(len, rows.values()))) > 1:
        rows = {line: [*filter(None, row)] for line, row in rows.items()}
    remarks = [line for line, row in rows.items() if _is_remark(texts[line].strip(), row, known)]
    sized = any(_STATUS.match(texts[line].strip()) for line in remarks)
    # If nothing else is there, the remarks may well hold the solution.
    if remarks and (sized or len(remarks) < len(rows)):
        others = f" and {counted(len(remarks) - 1, 'more line')}" * (len(remarks) > 1)
        first = quoted(texts[remarks[0]].strip())
        document.note(f"took {first}{others} for a solver's remark", remarks[0])
        for line in remarks:
            del rows[line]
    if len(rows) == 1:
        (line,) = rows
        rows[line] = _only_row(texts[line], rows[line], usual, problem, known)
    separator = "," if document.extension == ".csv" and usual == "\t" else usual
    width = max((at for row in rows.values() for at, text in enumerate(row, 1) if text), default=0)
    return SolutionTable(
        [row[:width] for row in rows.values()], [*rows], separator=separator, sized=sized
    )


def _data_lines(document: Document, labels: Container[str]) -> Iterator[tuple[int, str]]:
    def on_one_line(field: re.Match[str]) -> str:
        label = field[0][1:-1].replace('""', '"')
        return json.dumps(label) if "\n" in label and label in labels else field[0]

    for line, text in evolve(document, text=_CSV_QUOTED.sub(on_one_line, document.text)).lines():
        bare = text.strip()
        drawn = not bare.strip(",;|\t ") or RULE.fullmatch(bare)
        if bare and (bare in labels or not (drawn or (line == 1 and declared_separator(document)))):
            plain = "\t" in text or '"' in text or bare in labels
            yield line, text if plain else text.partition(" # ")[0]


def _is_data(text: str, first: str, known: Known) -> bool:
    """A label, a colour and a spreadsheet's error may begin as a comment does."""
    is_cell = first in known or _HEX_COLOR.fullmatch(first) or (first and is_missing(first))
    return not text.lstrip().startswith(COMMENT_MARKS) or bool(is_cell)


def _is_remark(text: str, fields: Fields, known: Known) -> bool:
    if fields[0] in known or any(each in known and not is_number(each) for each in fields):
        return False
    marked = _STATUS.match(text) or (known.numeric and _MARKED.match(text))
    return bool(marked or _REMARK.fullmatch(text[:200]))


def _only_row(text: str, fields: Fields, usual: str, problem: str, known: Known) -> Fields:
    """A solution on one line may follow a caption, or be a string of bits."""
    caption = _CAPTION.match(text)
    if caption and caption[1] not in known and fields[0] not in known:
        fields = _split(text[caption.end() :], usual, problem, known)
    bits = fields[0] if len(fields) == 1 and fields[0] not in known else ""
    return list(bits) if len(bits) == len(known.labels) > 3 and not bits.strip("01") else fields


def _usual_separator(texts: list[str], known: Known) -> str:
    """The separator that sets a vertex free in the most lines, or else stands in most of them."""
    sample = [text[:2000] for text in texts[:HEAD_ROWS]]

    def lines_split(separator: str) -> tuple[int, int]:
        inside = [text for text in sample if separator in text and text.strip() not in known.labels]
        rows = [row for text in inside if len(row := _cells(text, separator, known.labels)) > 1]
        freed = sum(any(each in known for each in row) for row in rows)
        return freed, len(rows) if freed or 2 * len(rows) > len(sample) else 0

    return max(_SEPARATORS, key=lines_split)


def _split(text: str, usual: str, problem: str, known: Known) -> Fields:
    """Split at the first separator that sets a vertex free, or else at the file's usual one."""
    bare = text.strip()
    if bare in known.labels and problem == "mis" and "\t" not in text and bare[0] != '"':
        return [bare]
    for separator in dict.fromkeys("\t" + usual + _SEPARATORS):
        if separator in text:
            label, _, value = bare.rpartition(BLANKS)
            if separator == BLANKS and problem == "coloring" and label.strip() in known.labels:
                return [label.strip(), value]
            cells = _cells(text, separator, known.labels)
            if any(each in known for each in cells):
                return cells
    return _cells(text, usual, known.labels)


def _cells(text: str, separator: str, labels: Container[str]) -> Fields:
    if '"' not in text:
        fields = [field.strip() for field in text.split(separator.strip(BLANKS) or None)]
    else:
        pattern = f"[{separator}] *(?:({_QUOTED}) *(?![^{separator}])|([^{separator}]*))"
        found = re.findall(pattern, separator + text)
        fields = [_unquoted(inner, labels) if inner else bare.strip() for inner, bare in found]
        if "" not in labels and len(fields) > 1:
            fields = [field if len(field) else "" for field in fields]
    if "'" in text or ":" in text:
        bare = [x[1:-1] if x[:1] == x[-1:] == "'" else x.removesuffix(":") for x in fields]
        fields = [
            inner if field not in labels and (inner in labels or role(inner)) else field
            for field, inner in zip(fields, bare, strict=True)
        ]
    return list(filter(None, fields)) if separator == BLANKS else fields


def _unquoted(field: str, labels: Container[str]) -> str:
    """We quote as JSON does, and spreadsheets as CSV does; they differ on backslashes."""
    as_csv = field[1:-1].replace('""', '"')
    with suppress(ValueError):
        as_json: str = json.loads(field)
        if as_json in labels or as_csv not in labels:
            return as_json or EMPTY_LABEL
    return as_csv
