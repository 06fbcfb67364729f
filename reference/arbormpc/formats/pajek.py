"""Pajek: `*Vertices N` with their labels, then sections of edges, of lists or of a matrix.

NetworkX's reader needs a line for every vertex, knows no lists, and names no line.
"""

import re

from arbormpc.formats.columns import as_number, cell, is_number
from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted
from arbormpc.formats.numbered import Numbering, declared_count

# NetworkX 3.7 puts a backslash before each quote and backslash in a label.
_ESCAPED_LABEL = re.compile(r'\s*\S+\s+"([^"\\]*+(?:\\["\\][^"\\]*+)++)"(?=\s|$)')
# Older versions leave the quotes as they are, and write two coordinates after the label.
_LABEL = re.compile(
    r"""\s*\S+\s+(?:"(.*?)"(?=(?:\s+[-+]?[\d.][\d.eE+-]*+){2}(?:\s|$))"""
    r"""|"(.*?)"(?=\s|$)|(\S+))"""
)
MOST_TITLE_LINES = 20
_SECTIONS = {"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"}
# In a project file, these follow the network and have a `*Vertices` line of their own.
_OTHER_DATA = {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}


def parse_pajek(document: Document) -> None:
    numbering = None
    labels: dict[int, str] = {}
    section, row, first_mode = "", 0, 0
    for line, text in document.lines():
        words = text.split()
        if not words or words[0].lower().startswith(("%", "#", "*description")):
            continue
        key = words[0].lower()
        if key in _OTHER_DATA or (section in _OTHER_DATA and key != "*network"):
            section = key if key in _OTHER_DATA else section
        elif key in ("*network", "*vertices") and numbering:
            raise document.fault("a second graph begins; keep one graph in a file", line)
        elif key == "*vertices" and words[1:]:
            section = key
            numbering = Numbering(document, declared_count(document, words[1], "vertices", line))
            first_mode = int(words[2]) if re.fullmatch("[0-9]{1,18}", cell(words, 2)) else 0
        elif key == "*network" or (numbering and key in _SECTIONS):
            section, row = key, 0
        elif numbering is None:
            if section or key in _SECTIONS or line > MOST_TITLE_LINES:
                raise document.fault(f"expected '*Vertices N', found {quoted(text)}", line)
            document.note(f"skipped {quoted(text)} as a title", line)
        elif section == "*vertices":
            labels[numbering.vertex(words[0], line)] = _label(text)
        else:
            row += 1
            if section == "*matrix":
                u, ends = row, _matrix_row(numbering, first_mode, row, words, line)
            else:
                u, *ends = _ends(numbering, section, words, line)
            for v in ends:
                numbering.edge(u, v, line)
            document.directed |= section.startswith("*arcs")
    if numbering is None:
        raise document.fault("there is no '*Vertices N'; if this is not Pajek, give --format")
    numbering.finish()
    names = [labels.get(vertex, str(vertex)) for vertex in range(1, numbering.size + 1)]
    if len(set(names)) == len(names):
        document.draft.rename(names)
    else:
        document.note("some labels are repeated, so numbers name the vertices")


def _label(text: str) -> str:
    """The label in the line of a vertex, or its number if it has none."""
    if escaped := _ESCAPED_LABEL.match(text):
        return re.sub(r"\\(.)", r"\1", escaped[1])
    label = _LABEL.match(text)
    return "".join(label.groups("")) if label else text.split()[0]


def _ends(numbering: Numbering, section: str, words: list[str], line: int) -> list[int]:
    """A vertex, and then its neighbours. Pajek ignores the sign of a number in a list."""
    if section.endswith("list"):
        return [numbering.vertex(word.removeprefix("-"), line) for word in words]
    if len(words) < 2:
        raise numbering.document.fault(f"expected two vertices, found {quoted(words[0])}", line)
    return [numbering.vertex(word, line) for word in words[:2]]


def _matrix_row(
    numbering: Numbering, first_mode: int, row: int, words: list[str], line: int
) -> list[int]:
    """The neighbours of vertex `row`.

    After `*Vertices N K`, the rows are the first K vertices and the columns are the others.
    """
    size, document = numbering.size, numbering.document
    before = 0 if len(words) == size else first_mode
    if len(words) != size - before or row > (before or size):
        shape = f"{first_mode} by {size - first_mode}" if first_mode else f"{size} square"
        raise document.fault(f"the matrix must be {shape}", line)
    for word in words:
        if not is_number(word):
            raise document.fault(f"expected a number, found {quoted(word)}", line)
    return [v for v, word in enumerate(words, before + 1) if as_number(word)]
