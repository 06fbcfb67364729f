"""Solutions in Matrix Market, as SciPy's `mmwrite` saves an array."""

import re

from arbormpc.formats.columns import is_number, one_spelling
from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted
from arbormpc.formats.solution_table import VALUE_NAMES, Known, SolutionTable

BANNER = re.compile(r"\s*%+MatrixMarket\b.*", re.IGNORECASE)


def matrix_table(document: Document, banner: str, problem: str, known: Known) -> SolutionTable:
    """A dense array is a table. A sparse one is a value for each vertex, or a matching's pairs."""
    dense, pattern = "array" in banner.lower(), "pattern" in banner.lower()
    split = ((line, re.findall(r"[^\s,;|]+", text)) for line, text in document.lines())
    lines = [(line, words) for line, words in split if words and words[0][0] != "%"] or [(1, [])]
    (first, sizes), *entries = lines
    for line, words in lines:
        wanted = 3 - dense if line == first else 1 if dense else 3 - pattern
        if len(words) != wanted or not all(map(is_number, words)):
            raise document.fault(f"{quoted(' '.join(words))} does not fit this matrix", line)
    height, width, *stored = (document.whole_number(word, "a size", first) for word in sizes)
    if len(entries) != (declared := stored[0] if stored else height * width):
        cause = f"the header declares {declared} entries, but the file holds {len(entries)}"
        raise document.fault(cause, first)
    if dense:
        values = [words[0] for _, words in entries]
        step = height if min(height, width) > 1 else len(values)
        return SolutionTable.of([values[row::step] for row in range(step)], [])
    order, cells = known.orders["order"], {}
    for line, words in entries:
        row, column = (document.whole_number(word, "a position", line) - 1 for word in words[:2])
        if not (0 <= row < height and 0 <= column < width) or (row, column) in cells:
            raise document.fault("this entry lies outside the matrix, or stands twice", line)
        cells[row, column] = "1" if pattern else one_spelling(words[2])
    if sorted((height, width)) == [1, len(order)]:
        # A colour that is not stored may be 0 or none, and a -1 is read in both those ways.
        zero = "-1" if problem == "coloring" and len(cells) < len(order) else "0"
        vector = {row + column: value for (row, column), value in cells.items() if value != "0"}
        if problem == "mis" and {*vector.values()} - {"1"}:
            raise document.fault("a sparse vector states a set by ones, but holds other values")
        return SolutionTable.of(
            [[vector.get(at, zero)] for at in range(len(order))], [VALUE_NAMES[problem]]
        )
    if problem == "matching" and height == width == len(order) and known.has_one_order:
        pairs = [[order[u], order[v]] for (u, v), value in cells.items() if value != "0"]
        return SolutionTable.of(pairs, ["vertex", "partner"], "1,2")
    cause = f"a sparse {height} x {width} matrix states no solution for {len(order):,} vertices"
    raise document.fault(f"{cause}; save a vector with an entry for each, or a list", first)
