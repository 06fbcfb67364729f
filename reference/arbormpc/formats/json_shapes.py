"""Which shape a graph in JSON has: node-link data, a table of edges, neighbours or a matrix."""

from collections.abc import Iterable
from typing import Any

from arbormpc.formats.adjacency import is_ambiguous, lists_neighbors, parse_lists
from arbormpc.formats.columns import named_ends
from arbormpc.formats.document import Document
from arbormpc.formats.literals import load_json
from arbormpc.formats.matrices import is_matrix, parse_matrix
from arbormpc.formats.node_link import edge_pairs, is_element, node_name, parse_node_link
from arbormpc.formats.rows import Row
from arbormpc.formats.tables import HEAD_ROWS, undecided
from arbormpc.numbering import Draft

_WRAPPERS = {"nodes", "edges", "links", "elements", "graph"}


def parse_json(document: Document, picked: tuple[str, ...], format: str) -> None:
    """`format` is "json", or the shape that the user has named: "matrix" or "adjlist"."""
    value = load_json(document)
    if isinstance(value, dict) and "nodes" not in value and _has_nodes_in_capitals(value):
        del value  # Only one copy of a large graph is held at a time.
        value = load_json(document, lambda items: {key.lower(): each for key, each in items})
    if isinstance(value, dict) and value and _WRAPPERS.isdisjoint(value):
        if _maps_neighbors(value, picked, format):
            return _neighbors(document, value.items())
        value = _frame_rows(document, value, picked)
    if not isinstance(value, list) or any(map(is_element, value)):
        return parse_node_link(document, value, picked)
    in_rows = not picked and all(isinstance(row, list) for row in value)
    if format == "adjlist" or (format == "json" and in_rows and lists_neighbors(value)):
        return _neighbor_rows(document, value, said=format == "adjlist")
    head = list(map(_matrix_row, value[:HEAD_ROWS]))
    if format == "matrix" or (in_rows and is_matrix(document, head)):
        return parse_matrix(document, list(map(_matrix_row, value)))
    document.draft = Draft((), edge_pairs(document, value, picked))


def _has_nodes_in_capitals(value: dict[str, Any]) -> bool:
    keys = {key.lower() for key in value}
    return "nodes" in keys and not keys.isdisjoint({"edges", "links", "adjacency"})


def _maps_neighbors(value: dict[str, Any], picked: tuple[str, ...], format: str) -> bool:
    """Whether the keys are vertices, each with a list of neighbours or an object keyed by them."""
    if format == "adjlist":
        return True
    if picked or named_ends(list(value)) or _is_split_frame(value):
        return False
    if all(isinstance(each, list) for each in value.values()):
        return True
    if not all(isinstance(each, dict) for each in value.values()):
        return False
    # In a frame, every column has the same keys.
    keys = [each.keys() for each in value.values()]
    return any(each != keys[0] for each in keys) and all(each <= value.keys() for each in keys)


def _is_split_frame(value: dict[str, Any]) -> bool:
    parts = value.get("columns"), value.get("data")
    return all(isinstance(each, list) for each in parts) and all(
        isinstance(row, list) for row in value["data"]
    )


def _frame_rows(document: Document, value: dict[str, Any], picked: tuple[str, ...]) -> list[Any]:
    """The rows of a table, in whichever `orient` pandas has written it."""
    if "schema" in value and isinstance(rows := value.get("data"), list):
        return [_without_index(row) for row in rows]
    if _is_split_frame(value):
        names, rows = list(map(str, value["columns"])), value["data"]
        index = list(map(str, value["index"])) if isinstance(value.get("index"), list) else []
    elif all(isinstance(each, list) for each in value.values()):
        if len(set(map(len, value.values()))) > 1:
            raise document.fault("the columns differ in length")
        names, index, rows = list(value), [], list(zip(*value.values(), strict=True))
    elif all(isinstance(each, dict) for each in value.values()):
        names = list(value)
        index = list(dict.fromkeys(key for each in value.values() for key in each))
        # Rows are mostly numbered, and columns named.
        by_row = all(map(str.isdecimal, names)) and not all(map(str.isdecimal, index))
        if not named_ends(names) and (by_row or named_ends(index)):
            return list(value.values())
        if any(len(each) != len(index) for each in value.values()):
            raise document.fault("the columns differ in length")
        rows = [[each[key] for each in value.values()] for key in index]
    else:
        return [value]  # JSON lines, of which there is only one.
    if any(len(row) != len(names) for row in rows):
        raise document.fault("a row differs in length from the list of columns")
    if not picked and len(rows) == len(index) > 2 and sorted(index) == sorted(names):
        return [["", *names], *([key, *row] for key, row in zip(index, rows, strict=True))]
    return [dict(zip(names, row, strict=True)) for row in rows]


def _without_index(row: Any) -> Any:
    return {key: row[key] for key in row if key != "index"} if isinstance(row, dict) else row


def _matrix_row(row: Any) -> Row:
    return 1, list(map(str, row)) if isinstance(row, list) and row else ["?"]


def _neighbor_rows(document: Document, rows: list[Any], *, said: bool) -> None:
    """Row v lists the neighbours of the vertex v, counted from 0."""
    if not said and is_ambiguous(rows):
        ways = [
            ("as the neighbours of 0, 1, 2, ...", "--format adjlist"),
            ("as edges", "--columns 1,2"),
        ]
        raise undecided(document, "this list of lists", ways)
    _neighbors(document, ((str(v), row) for v, row in enumerate(rows)))
    if len(document.draft.places) > len(rows):
        raise document.fault(f"these lists must name the vertices 0 to {len(rows) - 1}, no others")


def _neighbors(document: Document, lists: Iterable[tuple[str, Any]]) -> None:
    rows = []
    for vertex, ends in lists:
        # An inner list is more likely a neighbour with its weight than a tuple that is a label.
        plain = isinstance(ends, list | dict) and not any(isinstance(x, list) for x in ends)
        if not (plain and all(row := [vertex, *(node_name(each) or "" for each in ends)])):
            raise document.fault("each vertex needs a list of neighbours, all text or numbers")
        rows.append((1, row))
    parse_lists(document, rows)
