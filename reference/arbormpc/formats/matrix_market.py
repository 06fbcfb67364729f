"""Matrix Market: the graph of a square matrix has an edge for each entry off the diagonal."""

from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted
from arbormpc.formats.numbered import Lines, Numbering, declared_count, worded_lines

_VALUES_OF = {"pattern": 0, "complex": 2} | dict.fromkeys(
    ("integer", "unsigned-integer", "real", "double"), 1
)
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def parse_matrix_market(document: Document) -> None:
    dense, values, symmetry = _banner(document)
    lines = worded_lines(document)
    line, sizes = next(lines, (1, []))
    if len(sizes) != (2 if dense else 3):
        expected = "rows and columns" if dense else "rows, columns and entries"
        cause = f"expected the numbers of {expected}, found {quoted(' '.join(sizes))}"
        raise document.fault(cause, line)
    numbering = Numbering(document, declared_count(document, sizes[0], "vertices", line))
    if (columns := document.whole_number(sizes[1], "a number of columns", line)) != numbering.size:
        cause = f"a {numbering.size} x {columns} matrix is not square, so not an adjacency matrix"
        raise document.fault(cause, line)
    if dense:
        declared, found = _dense_entries(numbering, lines, values, symmetry)
    else:
        declared = declared_count(document, sizes[2], "edges", line)
        _sparse_entries(numbering, lines, values)
        found = document.draft.edges
    if found != declared:
        cause = f"the header declares {declared} entries, but the file holds {found}"
        raise document.fault(cause, line)
    document.directed = symmetry == "general"
    numbering.finish()


def _banner(document: Document) -> tuple[bool, int, str]:
    """Whether the matrix is dense, how many numbers make a value, and its symmetry."""
    banner = document.text.lstrip()[:200].partition("\n")[0]
    match banner.lstrip("%").lower().split():
        case ["matrixmarket", "matrix", "coordinate" | "array" as layout, field, symmetry, *_] if (
            field in _VALUES_OF and symmetry in _SYMMETRIES
        ):
            return layout == "array", _VALUES_OF[field], symmetry
        case ["matrixmarket", *_]:
            raise document.fault(f"{quoted(banner)} names no kind of matrix that is known", 1)
    document.note("there is no %%MatrixMarket line, so coordinates are assumed", 1)
    return False, 0, "general"


def _sparse_entries(numbering: Numbering, lines: Lines, values: int) -> None:
    document = numbering.document
    zeros = 0
    for line, words in lines:
        if len(words) < 2 + values:
            cause = f"expected {2 + values} numbers in an entry, found {quoted(' '.join(words))}"
            raise document.fault(cause, line)
        u, v = numbering.vertex(words[0], line), numbering.vertex(words[1], line)
        numbering.edge(u, v, line)
        if values and _is_zero(document, words[2 : 2 + values], line):
            zeros += u != v
    if zeros:
        document.note(f"kept {counted(zeros, 'edge')} whose stored value is zero")


def _dense_entries(
    numbering: Numbering, lines: Lines, values: int, symmetry: str
) -> tuple[int, int]:
    """The number of entries that the shape calls for, and the number found."""
    document, size = numbering.document, numbering.size
    # Entries run down the columns; a symmetric matrix leaves out its upper triangle.
    below = int(symmetry == "skew-symmetric")
    cells = (
        (row, column)
        for column in range(1, size + 1)
        for row in range(1 if symmetry == "general" else column + below, size + 1)
    )
    found = 0
    for line, words in lines:
        if len(words) != max(values, 1):
            raise document.fault(f"expected one entry, found {quoted(' '.join(words))}", line)
        found += 1
        cell = next(cells, None)
        if cell and not _is_zero(document, words, line):
            numbering.edge(*cell, line)
    expected = size * size if symmetry == "general" else size * (size + 1) // 2 - below * size
    return expected, found


def _is_zero(document: Document, words: list[str], line: int) -> bool:
    try:
        # Fortran writes an exponent with D, and some locales a decimal comma.
        return not any(float(word.lower().replace("d", "e").replace(",", ".")) for word in words)
    except ValueError:
        raise document.fault(f"expected a number, found {quoted(' '.join(words))}", line) from None
