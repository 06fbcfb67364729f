"""DIMACS: a line `p KIND VERTICES EDGES`, then `e U V` for an edge or `a U V` for an arc."""

from collections.abc import Iterator
from itertools import chain

from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted
from arbormpc.formats.numbered import Lines, Numbering, declared_count, worded_lines

# Vertex weights, coordinates, parameters and known solutions say nothing about the edges.
_OTHER_LINES = {"n", "v", "d", "x", "s", "f", "l", "b", "t"}
_NOT_GRAPHS = {"cnf", "wcnf", "sat", "hs"}


def parse_dimacs(document: Document) -> None:
    lines = worded_lines(document, "cC%#")
    top, header = next(lines, (1, []))
    if header[:1] in (["e"], ["E"], ["a"], ["A"]):
        return _without_header(document, chain([(top, header)], lines))
    if len(header) < 4 or header[0].lower() != "p" or header[1].lower() in _NOT_GRAPHS:
        cause = f"expected 'p edge VERTICES EDGES', found {quoted(' '.join(header))}"
        raise document.fault(f"{cause}; if this is not DIMACS, give --format", top)
    if header[1].lower() == "ocr" and len(header) > 4:
        # PACE 2024 counts the two sides apart, and may list an order of the vertices first.
        sides = (document.whole_number(word, "the size of a side", top) for word in header[2:4])
        lines = (each for each in lines if len(each[1]) > 1)
        header[2:4] = [str(sum(sides))]
    numbering = Numbering(document, declared_count(document, header[2], "vertices", top))
    declared = declared_count(document, header[3], "edges", top)
    for line, u, v in _edge_lines(document, lines):
        numbering.edge(numbering.vertex(u, line), numbering.vertex(v, line), line)
    found = document.draft.edges
    counts = f"the header declares {declared} edges, but the file holds {found}"
    # Published instances count an edge once or twice, and list it once or twice.
    if found < declared != 2 * found:
        raise document.fault(counts, top)
    if found != declared:
        document.note(counts, top)
    numbering.finish()


def _without_header(document: Document, lines: Lines) -> None:
    document.note("read as DIMACS without its 'p' line, so only the edges name the vertices")
    for line, *ends in _edge_lines(document, lines):
        u, v = (str(document.whole_number(end, "a vertex number", line)) for end in ends)
        document.add_edge(u, v, line)


def _edge_lines(document: Document, lines: Lines) -> Iterator[tuple[int, str, str]]:
    for line, words in lines:
        kind = words[0].lower()
        if kind in _OTHER_LINES:
            continue
        # The PACE challenges leave out the letter.
        ends = words[1:3] if kind in ("e", "a") else words[:2] if kind.isdigit() else []
        if len(ends) < 2:
            raise document.fault(f"expected 'e U V', found {quoted(' '.join(words))}", line)
        document.directed |= kind == "a"
        yield line, ends[0], ends[1]
