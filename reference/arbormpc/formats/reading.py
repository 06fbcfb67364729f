"""Reading a graph, whatever its format."""

from collections.abc import Callable
from functools import partial

from attrs import frozen

from arbormpc.errors import InputError
from arbormpc.formats.detection import detect_structured, is_json
from arbormpc.formats.dimacs import parse_dimacs
from arbormpc.formats.document import Document
from arbormpc.formats.doubts import note_lookalikes
from arbormpc.formats.edge_readings import picked_columns
from arbormpc.formats.edgelist import SHAPES, parse_table
from arbormpc.formats.gml import parse_gml
from arbormpc.formats.graph6 import parse_graph6
from arbormpc.formats.json_shapes import parse_json
from arbormpc.formats.limits import DEFAULT_LIMITS, Limits
from arbormpc.formats.markup import parse_markup
from arbormpc.formats.matrix_market import parse_matrix_market
from arbormpc.formats.messages import dropped, quoted
from arbormpc.formats.metis import parse_metis
from arbormpc.formats.newick import parse_newick
from arbormpc.formats.pajek import parse_pajek
from arbormpc.formats.separators import SEPARATORS
from arbormpc.numbering import NumberedGraph

_PARSERS: dict[str, Callable[[Document], None]] = {
    "mtx": parse_matrix_market,
    "metis": parse_metis,
    "dimacs": parse_dimacs,
    "newick": parse_newick,
    "graphml": partial(parse_markup, root="graphml"),
    "gml": parse_gml,
    "gexf": partial(parse_markup, root="gexf"),
    "pajek": parse_pajek,
    "graph6": parse_graph6,
    "sparse6": parse_graph6,
}
FORMATS: tuple[str, ...] = (*SEPARATORS, *SHAPES, *_PARSERS, "json")


@frozen
class GraphFile:
    """A graph whose labels are text, the format it was read in, and what its user should know."""

    graph: NumberedGraph
    format: str
    notices: tuple[str, ...]


def read_graph(
    source: str,
    *,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    columns: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> GraphFile:
    """Read the file `source`, or standard input for "-". An option left at None is detected.

    `columns` picks the ends in a table, by name or by number from 1, as in "buyer,seller".
    Raises `InputError`, naming the file, the line and the cause, rather than guess in silence.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"--format {quoted(format)} is unknown; choose from {', '.join(FORMATS)}")
    picked = picked_columns(columns)
    document = Document.load(source, encoding, limits)
    format = format or detect_structured(document)
    if picked and format in (*SHAPES, *_PARSERS):
        raise document.fault(f"--columns is for tables of edges, but this is read as {format}")
    if header is not None and format in ("matrix", "json", *_PARSERS):
        document.note(f"--header and --no-header have no effect on the format {format}")
    if format == "json" or (format in SHAPES and is_json(document)):
        parse_json(document, picked, format)
    elif format in _PARSERS:
        _PARSERS[format](document)
    else:
        format = parse_table(document, format, header, picked)
    document.within("edges", document.draft.edges)
    document.within("vertices", len(document.draft.places))
    document.text = ""
    graph = document.draft.numbered()
    _check_labels(document, [str(label) for label in graph.labels])
    if document.directed:
        document.note("ignored the directions of the edges")
    for notice in dropped(graph.dropped_loops, graph.dropped_repeats):
        document.note(notice)
    return GraphFile(graph, format, tuple(document.notices))


def _check_labels(document: Document, labels: list[str]) -> None:
    if not labels:
        document.note("the graph is empty")
    try:
        "".join(labels).encode("utf-8")
    except UnicodeEncodeError as error:
        # An escape in JSON or GML can spell one, and no output could hold it.
        half = quoted(error.object[error.start])
        raise document.fault(f"a label holds {half}, which is half of a character") from None
    note_lookalikes(document, labels)
