"""Initial values for the vertices and edges, from the attributes of a NetworkX graph."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from numbers import Real
from reprlib import repr as brief
from typing import Any

from attrs import field, frozen

from arbormpc.errors import InputError
from arbormpc.model import Row, Rows
from arbormpc.model.audit import WORD

_NUMBER, _VERTEX, _WEIGHT = _SHAPES = "vertex -> number", "vertex -> vertex", "edge -> number"


@frozen
class InitialValues:
    """The `shapes` that the caller gave, by attribute, and their `rows` in vertex numbers."""

    shapes: Mapping[str, str] = field(factory=dict)
    rows: Mapping[str, Rows] = field(factory=dict, repr=False)
    unread: tuple[str, ...] = ()
    """The graph's other attributes."""

    def width(self, name: str) -> int:
        return 3 if self.shapes[name] == _WEIGHT else 2

    def notices(self) -> Iterator[str]:
        if self.unread:
            yield f"ignored the attributes {brief(list(self.unread))}; `given` passes them on"


def read_given(graph: Any, labels: Sequence[Hashable], shapes: Any) -> InitialValues:
    """`graph` is the caller's own, and `labels` are its nodes in the order of their numbers."""
    import networkx as nx

    shapes = {} if shapes is None else shapes
    if not isinstance(shapes, Mapping) or not all(shape in _SHAPES for shape in shapes.values()):
        choices = ", ".join(map(repr, _SHAPES))
        raise InputError(f"given must map attributes' names to {choices}, not {brief(shapes)}")
    if list(shapes.values()).count(_WEIGHT) > 1:
        raise InputError("given can name only one attribute of the edges, their weight")
    if not isinstance(graph, nx.Graph):
        if shapes:
            raise InputError("given names attributes, so the graph must be a NetworkX graph")
        return InitialValues()
    numbers = {label: vertex for vertex, label in enumerate(labels)} if shapes else {}
    rows = {
        name: _weights(graph, name, numbers)
        if shape == _WEIGHT
        else _values(graph, name, numbers, shape)
        for name, shape in shapes.items()
    }
    present = {
        name for items in (graph.nodes, graph.edges) for item in items.data() for name in item[-1]
    }
    return InitialValues(dict(shapes), rows, tuple(sorted(map(str, present - shapes.keys()))))


def _values(graph: Any, name: str, numbers: Mapping[Hashable, int], shape: str) -> Rows:
    """A vertex that lacks the attribute, or has None, gets no row."""
    if len(graph) and not any(name in data for _, data in graph.nodes.data()):
        raise InputError(f"given names {brief(name)}, but no node has that attribute")
    rows: list[Row] = []
    for node, value in graph.nodes.data(name):
        if value is None:
            continue
        what = f"the {brief(name)} of node {brief(node)}"
        if shape == _VERTEX and value not in graph:
            raise InputError(f"{what} is {brief(value)}, which is no node of the graph")
        rows.append((numbers[node], _word(value, what) if shape == _NUMBER else numbers[value]))
    return tuple(sorted(rows))


def _weights(graph: Any, name: str, numbers: Mapping[Hashable, int]) -> Rows:
    weights: dict[Row, int] = {}
    for u, v, value in graph.edges.data(name):
        if u != v:
            what = f"the {brief(name)} of edge {brief((u, v))}"
            weight = _word(value, what)
            for ends in (numbers[u], numbers[v]), (numbers[v], numbers[u]):
                if weights.setdefault(ends, weight) != weight:
                    raise InputError(f"{what} differs between its repeats; keep only one of them")
    return tuple(sorted((*ends, weight) for ends, weight in weights.items()))


def _word(value: Any, what: str) -> int:
    number: Any = value
    if not (isinstance(value, Real) and WORD.start <= number < WORD.stop and number == int(number)):
        raise InputError(
            f"{what} is {brief(value)}, but must be a whole number of 64 bits; "
            "scale fractions, and number other values"
        )
    return int(number)
