"""METIS: after the header, line i lists the neighbours of vertex i. A blank line lists none."""

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from itertools import dropwhile

from attrs import frozen

from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted
from arbormpc.formats.numbered import Numbering, declared_edges, worded_lines

_ADVICE = "if this is not METIS, give --format"


@frozen
class _Columns:
    """A vertex's size and weights come `before` its neighbours, which stand `step` apart."""

    before: int
    step: int


def parse_metis(document: Document) -> None:
    lines = dropwhile(lambda each: not each[1], worded_lines(document, blanks=True))
    top, header = next(lines, (1, []))
    columns = _columns(document, header, top)
    numbering = Numbering.declared(document, header[0], top)
    declared = declared_edges(document, header[1], top)
    lists: list[tuple[int, ...]] = []
    line_of = array("Q")
    arcs = loops = 0
    for line, words in lines:
        if len(lists) < numbering.size:
            line_of.append(line)
            ends = _neighbors(numbering, columns, words, line)
            lists.append(tuple(sorted(ends)))
            vertex = len(lists)
            for end in ends:
                if vertex <= end:
                    numbering.edge(vertex, end, line)
            arcs, loops = arcs + len(ends), loops + ends.count(vertex)
        elif words:
            cause = f"the header declares {numbering.size} vertices, but there are more lines"
            raise document.fault(f"{cause}; {_ADVICE}", line)
    # Writers differ on whether a loop is one edge, half of one, or none.
    complete = arcs - loops <= 2 * declared <= arcs + loops
    missing = numbering.size - len(lists)
    if missing and not complete:
        cause = f"the header declares {numbering.size} vertices, but lines follow for"
        raise document.fault(f"{cause} {len(lists)}; {_ADVICE}", top)
    _check_symmetry(document, lists, line_of)
    del lists
    if not complete:
        cause = f"the header declares {declared} edges, but the file holds {document.draft.edges}"
        raise document.fault(cause, top)
    if missing:
        document.note(f"took {counted(missing, 'missing line')} at the end for isolated vertices")
    numbering.finish()


def _columns(document: Document, header: list[str], line: int) -> _Columns:
    code = header[2].zfill(3) if len(header) > 2 else "000"
    numeric = all(map(str.isdigit, header))
    if not (numeric and 2 <= len(header) <= 4 and len(code) == 3 and set(code) <= {"0", "1"}):
        cause = f"expected 'vertices edges [fmt [ncon]]', found {quoted(' '.join(header))}"
        raise document.fault(f"{cause}; {_ADVICE}", line)
    sizes, vertex_weights, edge_weights = map(int, code)
    count = document.whole_number(header[3], "a count of weights", line) if header[3:] else 1
    return _Columns(sizes + vertex_weights * max(count, 1), 1 + edge_weights)


def _neighbors(numbering: Numbering, columns: _Columns, words: list[str], line: int) -> list[int]:
    if len(words) < columns.before or (len(words) - columns.before) % columns.step:
        raise numbering.document.fault("a weight that the header calls for is missing", line)
    return [numbering.vertex(word, line) for word in words[columns.before :: columns.step]]


def _check_symmetry(
    document: Document, lists: list[tuple[int, ...]], line_of: Sequence[int]
) -> None:
    """Every edge stands twice. A lost or stray line shifts the vertices, and shows here."""
    for u, ends in enumerate(lists, 1):
        for v in ends:
            back = lists[v - 1] if v <= len(lists) else ()
            if (at := bisect_left(back, u)) == len(back) or back[at] != u:
                cause = f"vertex {u} lists {v}, but {v} does not list {u}"
                raise document.fault(f"{cause}; {_ADVICE}", line_of[u - 1])
