"""Rows and labels that are read as they stand, but may not be what their author meant."""

import re
import unicodedata
from collections.abc import Container, Iterable, Sequence
from itertools import islice

from arbormpc.formats.adjacency import lists_neighbors
from arbormpc.formats.columns import is_number
from arbormpc.formats.document import Document
from arbormpc.formats.graph6 import is_graph6
from arbormpc.formats.messages import counted, quoted
from arbormpc.formats.rows import BLANKS, TUPLES, Row, split_plain
from arbormpc.formats.separators import SEPARATORS, Sample, choices
from arbormpc.formats.tables import HEAD_ROWS
from arbormpc.numbering import Draft

_TOTALS = {"total", "totals", "grand total", "sum"}
_OTHER_NOTATIONS = {
    "an edge drawn as an arrow": r"\S+ +(?:--?|<?--?>|=>) +\S",
    "pairs in brackets": r"[\[{]?[(\[][^()\[\],\t]+,[^()\[\]\t]+[)\]] *(?:[,\]}]|$)",
}


def refuse_other_notation(document: Document, sample: Sample, quote: str) -> None:
    for notation, pattern in _OTHER_NOTATIONS.items():
        rows = [(line, text) for line, text in sample if re.match(pattern, text.strip())]
        if 2 * len(rows) > len(sample) and quote != TUPLES:
            line, text = rows[0]
            advice = "write two labels a row, or give --format to split it as it stands"
            raise document.fault(f"{quoted(text)} looks like {notation}; {advice}", line)


def refuse_unsplit(document: Document, lone: dict[str, int], separator: str, quote: str) -> None:
    """A lone label that holds a separator, as no other label does, may be an edge or a title."""
    doubtful = {line: label for label, line in lone.items() if label not in document.draft.places}
    if not doubtful:
        return
    joined = "".join(document.draft.places)
    unseen = [each for each in SEPARATORS.values() if each not in joined]
    for line, text in document.lines():
        if line in doubtful and quote not in text:
            label = " ".join(doubtful[line].split())
            if other := next((each for each in reversed(unseen) if each in label), None):
                cause = f"{quoted(doubtful[line])} may be one label, an edge or a title"
                options = choices(*dict.fromkeys((separator, other)))
                raise document.fault(f"{cause}; choose {options}, and --header for a title", line)


def note_graph6(document: Document, sample: Sample) -> None:
    """A code such as Dhc has nothing but its length to tell it from a word."""
    if sample and all(len(text.strip()) > 1 and is_graph6(text.strip()) for _, text in sample):
        line, text = sample[0]
        document.note(f"read {quoted(text)} as text; if it is graph6, give --format graph6", line)


def note_neighbor_rows(document: Document, head: list[Row]) -> None:
    rows = [fields for _, fields in head]
    if len(rows) > 3 and lists_neighbors(rows, whole=len(rows) < HEAD_ROWS):
        doubt = "if they list the neighbours of 0, 1, 2, ..., begin each with its vertex"
        document.note(f"read the rows as edges; {doubt} and give --format adjlist", head[0][0])


def note_mixed_blanks(document: Document, sample: Sample, separator: str) -> None:
    spaced = next((line for line, text in sample if "\t" not in text and " " in text.strip()), None)
    if separator != BLANKS or spaced is None:
        return
    if any("\t" in text.strip() for _, text in sample):
        document.note("split at spaces as well as tabs; --format tsv keeps spaces", spaced)
    elif document.extension in (".tsv", ".tab", ".csv"):
        document.note("found no other separator, so split at spaces; --format decides", spaced)


def check_comments(document: Document, comments: list[tuple[int, str]], separator: str) -> None:
    """A row that begins with a hashtag or with #N/A reads as a comment, and would be lost."""
    labels, noted = document.draft.places, False
    for line, text in comments:
        fields = split_plain(text, separator)
        if len(fields) < 2 or not text[1:2].strip("#% \t"):
            continue
        if fields[0] in labels:
            cause = f"{quoted(fields[0])} starts a comment here, but is a label elsewhere"
            raise document.fault(f"{cause}; quote the label, or put a space after the mark", line)
        if not noted and (separator != BLANKS or fields[1] in labels or len(fields) == 2):
            document.note(f"skipped {quoted(text)} as a comment; quote it if it is a label", line)
            noted = True


def note_first_row(document: Document, row: Row, lone: dict[str, int], separator: str) -> None:
    """The first row was read as data. The whole file shows whether it is unlike the others."""
    (line, fields), draft = row, document.draft
    is_edge = len(fields) > 1
    later = {
        label
        for label in fields[:2]
        if label in draft.places and draft.places[label] in islice(draft.ends, 2 * is_edge, None)
    }
    strange = not later and all(lone.get(label, line) == line for label in fields[:2])
    vertices = len(draft.places) - is_edge * len({*fields[:2]} - later)
    vertices += sum(at != line and label not in draft.places for label, at in lone.items())
    if not all(map(is_number, fields[:2])):
        doubt = "a header" if is_edge else "a title"
        doubtful = strange and (separator != BLANKS or len(fields) != 2)
    elif fields == list(map(str, range(len(fields)))) and is_edge:
        doubt = "a header of column numbers"
        doubtful = strange and (separator == "," or not all(map(is_number, list(draft.places)[2:])))
    elif is_edge:
        doubt = "the counts of vertices and edges"
        doubtful = fields[1] == str(draft.edges - 1) and fields[0].isdecimal()
        doubtful &= fields[0] == str(vertices) or strange or fields[0] == _largest(draft)
    else:
        doubt = "the count of vertices or edges"
        doubtful = strange or fields[0] in (str(vertices), str(draft.edges))
    if doubtful:
        notice = f"read {quoted(' '.join(fields))} as data; if it is {doubt}, give --header"
        document.note(notice, line)


def _largest(draft: Draft) -> str:
    return str(max(draft.places, key=lambda label: (len(label), label)))


def note_total_row(document: Document, last: Iterable[str], vertices: Container[str]) -> bool:
    totals = [label for label in last if label.lower().rstrip(":") in _TOTALS]
    for label in totals:
        what = "a vertex" if label in vertices else "data"
        document.note(f"read {quoted(label)} as {what}; delete its row if that is a sum")
    return bool(totals)


def note_empty_cells(
    document: Document, lone: dict[str, int], names: list[str] | None, separator: str
) -> None:
    """A row of one label is a vertex. One with an empty cell may have lost its other end."""
    lines = set(lone.values())
    if lines and not (names and len(names) > 1):
        short = (line for line, text in document.lines() if text.rstrip(" ").endswith(separator))
        lines.intersection_update(short)
    if lines:
        notice = f"an end is missing in {counted(len(lines), 'row')}: that is a vertex, but no edge"
        document.note(notice, min(lines))


def note_lookalikes(document: Document, labels: Sequence[str]) -> None:
    """Accents composed in two ways, a no-break space, or 7.0 beside 7 split a vertex in two."""
    unusual = [label for label in labels if not label.isascii() or label.endswith(".0")]
    plain = set(labels).difference(unusual) if unusual else set()
    seen: dict[str, str] = {}
    for label in unusual:
        form = unicodedata.normalize("NFKC", label).removesuffix(".0")
        twin = form if form in plain else seen.setdefault(form, label)
        if twin != label:
            pair = f"{quoted(twin)} and {quoted(label)}".encode("ascii", "backslashreplace")
            document.note(f"{pair.decode()} look alike, but are two vertices: labels are text")
            return
