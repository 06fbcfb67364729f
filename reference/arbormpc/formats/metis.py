"""METIS: after the header, line i lists the neighbours of vertex i. A blank line lists none."""

from heapq import heappop, heappush
from itertools import dropwhile

from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted
from arbormpc.formats.numbered import Numbering, declared_count, worded_lines

_ADVICE = "if this is not METIS, give --format"
# That vertex v has yet to list u is kept in a heap, as the one number v * _ARC + u.
_ARC = 2**32


def parse_metis(document: Document) -> None:
    lines = dropwhile(lambda each: not each[1], worded_lines(document, blanks=True))
    top, header = next(lines, (1, []))
    before, step = _columns(document, header, top)
    numbering = Numbering(document, declared_count(document, header[0], "vertices", top))
    declared = declared_count(document, header[1], "edges", top)
    awaited: list[int] = []
    vertex = arcs = loops = 0
    for line, words in lines:
        if vertex < numbering.size:
            if len(words) < before or (len(words) - before) % step:
                raise document.fault("a weight that the header calls for is missing", line)
            vertex, ends = vertex + 1, [numbering.vertex(x, line) for x in words[before::step]]
            _check_symmetry(document, vertex, ends, awaited, line)
            for end in ends:
                if vertex < end:
                    heappush(awaited, end * _ARC + vertex)
                if vertex <= end:
                    numbering.edge(vertex, end, line)
            arcs, loops = arcs + len(ends), loops + ends.count(vertex)
        elif words:
            cause = f"the header declares {numbering.size} vertices, but there are more lines"
            raise document.fault(f"{cause}; {_ADVICE}", line)
    # Writers differ on whether a loop is one edge, half of one, or none.
    complete = arcs - loops <= 2 * declared <= arcs + loops
    missing = numbering.size - vertex
    if missing and (awaited or not complete):
        cause = f"the header declares {numbering.size} vertices, but lines follow for"
        raise document.fault(f"{cause} {vertex}; {_ADVICE}", top)
    if not complete:
        cause = f"the header declares {declared} edges, but the file holds {document.draft.edges}"
        raise document.fault(cause, top)
    if missing:
        document.note(f"took {counted(missing, 'missing line')} at the end for isolated vertices")
    numbering.finish()


def _columns(document: Document, header: list[str], line: int) -> tuple[int, int]:
    """How many sizes and weights precede a vertex's neighbours, and how far apart those stand."""
    code = header[2].zfill(3) if len(header) > 2 else "000"
    numeric = all(map(str.isdigit, header))
    if not (numeric and 2 <= len(header) <= 4 and len(code) == 3 and set(code) <= {"0", "1"}):
        cause = f"expected 'vertices edges [fmt [ncon]]', found {quoted(' '.join(header))}"
        raise document.fault(f"{cause}; {_ADVICE}", line)
    sizes, vertex_weights, edge_weights = map(int, code)
    count = document.whole_number(header[3], "a count of weights", line) if header[3:] else 1
    return sizes + vertex_weights * max(count, 1), 1 + edge_weights


def _check_symmetry(
    document: Document, vertex: int, ends: list[int], awaited: list[int], line: int
) -> None:
    """Every edge stands twice. A lost or stray line shifts the vertices, and shows here."""
    listed_by = set()
    while awaited and awaited[0] // _ARC == vertex:
        listed_by.add(heappop(awaited) % _ARC)
    for other in {end for end in ends if end < vertex} ^ listed_by:
        u, v = (vertex, other) if other in ends else (other, vertex)
        raise document.fault(f"vertex {u} lists {v}, but {v} does not list {u}; {_ADVICE}", line)
