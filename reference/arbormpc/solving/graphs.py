"""The graphs that Python callers pass. No library but NetworkX is imported for them."""

import os
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sized
from itertools import chain
from reprlib import repr as brief
from typing import Any, Protocol, TypeAlias, cast

import networkx as nx
from networkx.classes.reportviews import OutEdgeView

from arbormpc.errors import InputError
from arbormpc.formats import read_graph
from arbormpc.formats.adjacency import is_ambiguous, lists_neighbors
from arbormpc.formats.columns import named_ends
from arbormpc.numbering import Draft, NumberedGraph, number


class _Indexed(Protocol):
    """A graph of rustworkx. Those of igraph and NetworKit have no types to match."""

    def node_indices(self) -> Any: ...


Graph: TypeAlias = Iterable[Any] | os.PathLike[str] | _Indexed

# The methods that give the vertices, or their number, and the edges.
_LIBRARIES = {
    "igraph": ("vcount", "get_edgelist"),
    "rustworkx": ("node_indices", "edge_list"),
    "NetworKit": ("iterNodes", "iterEdges"),
}
_AS_MATRIX = "pass scipy.sparse.coo_array(it) or networkx.from_numpy_array(it)"


def as_graph(given: object) -> NumberedGraph:
    """Number a caller's graph, which is only read. Directions and edge data are ignored."""
    if isinstance(given, NumberedGraph):
        return given
    if isinstance(given, nx.Graph):
        return number(_nodes_in_order(given, "_graph"), given.edges())
    # A view of edges may outlive its graph, but not the adjacency, which a subgraph filters.
    if isinstance(given, OutEdgeView) and hasattr(adjacent := cast(Any, given)._adjdict, "_atlas"):
        nodes = _nodes_in_order(adjacent, "_atlas")
        return number((), ((u, v) for u in nodes for v in adjacent[u]))
    if isinstance(given, str | os.PathLike):
        return _from_file(os.fsdecode(given))
    for methods in _LIBRARIES.values():
        if all(hasattr(type(given), name) for name in methods):
            nodes, edges = (getattr(given, name)() for name in methods)
            return number(range(nodes) if isinstance(nodes, int) else nodes, edges)
    # One of SciPy's sparse matrices is a dict.
    if hasattr(given, "tocoo"):
        return _from_sparse(given)
    if isinstance(given, Mapping) and not isinstance(given, OutEdgeView):
        return _from_neighbors(given)
    if hasattr(given, "itertuples"):
        return _from_frame(given)
    if isinstance(given, bytes) or not isinstance(given, Iterable):
        kinds = "edges, a frame, a sparse matrix, a dict of neighbours or a path"
        kind = f"{type(given).__module__}.{type(given).__name__}".removeprefix("builtins.")
        graphs = f"a NetworkX graph or one of another library ({', '.join(_LIBRARIES)})"
        raise InputError(f"the graph must be {graphs}, {kinds}, not {kind}")
    edges = _array_rows(given) if hasattr(given, "tolist") else given
    rereadable = isinstance(edges, Sized) and not isinstance(edges, Iterator)
    if rereadable and all(isinstance(row, list) for row in edges):
        return _from_lists(list(edges))
    return _from_edges(edges)


def is_absent(value: object) -> bool:
    """NaN and its kin in pandas are not equal to themselves, and so can name nothing."""
    try:
        return bool(value != value)
    except TypeError:
        return True
    except ValueError:
        return False


def _nodes_in_order(graph: Iterable[Hashable], link: str) -> Iterable[Hashable]:
    """A small subgraph view lists its nodes in hash order, so take that of the graph it `link`s to.

    That graph may be far larger, and is not scanned for nodes that `number` sorts anyway.
    """
    whole = graph
    while isinstance(behind := getattr(whole, link, None), nx.Graph | Mapping):
        whole = behind
    if whole is graph or set(map(type, graph)) in ({int}, {str}):
        return graph
    return filter(set(graph).__contains__, whole)


def _from_file(path: str) -> NumberedGraph:
    file = read_graph(path)
    for notice in file.notices:
        warnings.warn(notice, stacklevel=4)
    return file.graph


def _from_sparse(matrix: Any) -> NumberedGraph:
    """Each stored entry is an edge, as in NetworkX and Matrix Market, unless it pads a block."""
    shape = tuple(matrix.shape)
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {shape}")
    entries = matrix.tocoo()
    rows, columns, stated = entries.row, entries.col, entries.data != 0
    if getattr(matrix, "blocksize", (1, 1)) != (1, 1):
        rows, columns = rows[stated], columns[stated]
    elif not stated[rows != columns].all():
        notice = "the zeros that this matrix stores are edges; eliminate_zeros() removes them"
        warnings.warn(notice, stacklevel=4)
    return _undirected(range(shape[0]), zip(rows.tolist(), columns.tolist(), strict=True))


def _from_lists(rows: list[list[Any]]) -> NumberedGraph:
    """A list of lists holds edges, or the neighbours of 0, 1, 2, ..., or a matrix."""
    if not (all(type(end) is int for row in rows for end in row) and lists_neighbors(rows)):
        square = all(len(row) == len(rows) for row in rows)
        if square and all(isinstance(x, int | float) and x in (0, 1) for x in chain(*rows)):
            _refuse_square(rows)
        return _from_edges(rows)
    if is_ambiguous(rows):
        cause = "these lists may be edges, or an adjlist with the neighbours of 0, 1, 2, ..."
        raise InputError(f"{cause}; pass map(tuple, it) or dict(enumerate(it))")
    return _from_neighbors(dict(enumerate(rows)))


def _from_neighbors(lists: Mapping[Any, Any]) -> NumberedGraph:
    for node, ends in lists.items():
        if isinstance(ends, str | bytes) or not isinstance(ends, Iterable):
            cause = f"a dict as a graph must be one of neighbours, but {brief(node)} has"
            raise InputError(f"{cause} {brief(ends)}; its .items() are edges")
    if named_ends([key if isinstance(key, str) else "" for key in lists]) and not any(
        end in lists for ends in lists.values() for end in ends if isinstance(end, Hashable)
    ):
        raise InputError("this dict may hold columns of edges; pass zip(sources, targets)")
    return _undirected(lists, (_ends((u, v)) for u in lists for v in _plain(lists[u])))


def _undirected(nodes: Iterable[Hashable], arcs: Iterable[tuple[Any, Any]]) -> NumberedGraph:
    """Here an edge is expected at both its ends, which is no repeat to speak of."""
    graph = number(nodes, arcs)
    _check_present(graph)
    return NumberedGraph(graph.labels, graph.edges, graph.dropped_loops, 0, graph.as_given)


def _from_frame(frame: Any) -> NumberedGraph:
    names, rows = list(frame.columns), len(frame)
    if rows == len(names) > 1 and set(frame.index) == set(names):
        if rows > 3 or all(isinstance(name, str) for name in names):
            values = zip(frame.index, frame.to_numpy().tolist(), strict=True)
            cells = ((u, v, x) for u, row in values for v, x in zip(names, row, strict=True))
            return _undirected(names, ((u, v) for u, v, x in cells if not is_absent(x) and x))
        _refuse_square(frame.to_numpy().tolist())
    ends = _named_ends(names)
    return _from_edges(zip(*(frame.iloc[:, end].tolist() for end in ends), strict=True))


def _named_ends(names: list[Any]) -> tuple[int, ...]:
    """Without usual names, only a weight may stand beside the two ends."""
    others = [at for at, name in enumerate(names) if str(name).lower() not in ("weight", "key")]
    if len(ends := named_ends(list(map(str, names))) or tuple(others)) == 2:
        return ends
    if names == [0, 1, 2]:
        return (0, 1)
    raise InputError(f"cannot tell the ends among the columns {brief(names)}; pass those two alone")


def _plain(values: Any) -> Any:
    """An array holds NumPy's own scalars, which callers do not expect back."""
    return values.tolist() if hasattr(values, "tolist") else values


def _array_rows(array: Any) -> Any:
    """An array has a row for each edge, or two rows: the sources and the targets."""
    rows, shape = array.tolist(), tuple(getattr(array, "shape", ()))
    if len(shape) != 2:
        return rows if isinstance(rows, list) else [rows]
    if shape[0] == 2 and shape[1] not in (2, 3):
        return zip(*rows, strict=True)
    # A fraction is a weight, and no node beside whole numbers.
    weighted = any(isinstance(row[-1], float) and not row[-1].is_integer() for row in rows if row)
    if shape == (2, 3) and not weighted:
        cause = "an array of shape (2, 3) may be three edges, or two with their weights"
        raise InputError(f"{cause}; pass it.T or it[:, :2]")
    if shape[0] == shape[1] > 2:
        _refuse_square(rows)
    return rows


def _refuse_square(rows: list[list[Any]]) -> None:
    hollow = not any(row[at] for at, row in enumerate(rows))
    if len(rows) > 3 or (len(rows) == 3 and (hollow or set(chain(*rows)) <= {0, 1})):
        raise InputError(f"a square array may be an adjacency matrix; if so, {_AS_MATRIX}")


def _from_edges(edges: Iterable[Any]) -> NumberedGraph:
    graph = Draft((), map(_ends, _without_index(iter(edges)))).numbered()
    _check_present(graph)
    return graph


def _without_index(edges: Iterator[Any]) -> Iterator[Any]:
    """A frame's `itertuples` begin with its index, and their names say where the ends are."""
    for first in edges:
        names = list(getattr(first, "_fields", ()))
        shift = int(names[:1] == ["Index"])
        if not (shift or named_ends(names)):
            return chain([first], edges)
        u, v = _named_ends(
            [at if name[0] == "_" else name for at, name in enumerate(names[shift:])]
        )
        return ((row[u + shift], row[v + shift]) for row in chain([first], edges))
    return edges


def _check_present(graph: NumberedGraph) -> None:
    for label in (label for label in graph.labels if label is None or is_absent(label)):
        raise InputError(
            f"an end of an edge is missing ({label!r}); drop such rows, as by dropna()"
        )


def _ends(edge: Any) -> tuple[Hashable, Hashable]:
    """An edge is a pair, or a pair and its weight, key or data."""
    fields: Any = () if isinstance(edge, str | bytes | Mapping) else edge
    try:
        u, v, *data = fields
        hash((u, v))
    except (TypeError, ValueError):
        raise InputError(f"an edge must be a pair of hashable nodes, not {brief(edge)}") from None
    if len(data) > 1 and not (len(data) == 2 and isinstance(data[1], Mapping)):
        raise InputError(f"an edge must be a pair of nodes and at most its data, not {brief(edge)}")
    return u, v
