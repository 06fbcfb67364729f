"""Node-link data in JSON, as NetworkX, D3 and Cytoscape write it, and edges as pairs or records."""

import re
from typing import Any

from arbormpc.formats.columns import named_ends, role
from arbormpc.formats.declared import Declarations
from arbormpc.formats.document import Document
from arbormpc.formats.tables import find_column


def parse_node_link(document: Document, value: Any, picked: tuple[str, ...]) -> None:
    nodes, links, document.directed = _parts(document, value)
    graph = Declarations(document)
    pairs = edge_pairs(document, links, picked)
    names = [node_name(node) for node in nodes]
    ends = {end for pair in pairs for end in pair}
    places = [str(place) for place in range(len(nodes))]
    # D3 and early NetworkX refer to a node by its place in the list, unless it has an id.
    has_ids = any(not isinstance(node, dict) or "id" in _record(node, "id") for node in nodes)
    has_ids |= any(isinstance(node, dict) and "key" in node for node in nodes)
    unnamed = ends.isdisjoint(names) if has_ids else _are_numbers(document, ends, names)
    by_place = unnamed and ends.issubset(places) and bool(ends or None in names)
    if by_place:
        document.note("the links refer to the nodes by their places in the list, counted from 0")
    for place, name in zip(places, names, strict=True):
        graph.node(place if by_place else name, None, name if by_place else None)
    for source, target in pairs:
        graph.edge(source, target, None)
    graph.finish()


def _are_numbers(document: Document, ends: set[str], names: list[str | None]) -> bool:
    """D3 takes a link's end that is text for a name, and one that is a number for a place."""
    return not (ends.issubset(names) and re.search(r'"(?:source|from)"\s*:\s*"', document.text))


def is_element(item: Any) -> bool:
    """Whether this is a node or an edge in the flat list of Cytoscape."""
    return (
        isinstance(item, dict)
        and "id" in _record(item, "id")
        and not _is_link(item)
        and (isinstance(item.get("data"), dict))
    )


def _is_link(item: Any) -> bool:
    return isinstance(item, dict) and {"source", "target"} <= _record(item, "source").keys()


def _parts(document: Document, value: Any) -> tuple[list[Any], list[Any], bool]:
    flat = value.get("elements") if isinstance(value, dict) else value
    if isinstance(flat, list):
        return [each for each in flat if not _is_link(each)], list(filter(_is_link, flat)), False
    if isinstance(value, dict):
        wrapper = "graph" if "nodes" not in value and "elements" not in value else "elements"
        inner = value[wrapper] if isinstance(value.get(wrapper), dict) else value
        lists = [inner[key] for key in ("edges", "links") if isinstance(inner.get(key), list)]
        if isinstance(inner.get("nodes"), list) and "adjacency" in inner and not lists:
            lists = [_adjacent_pairs(document, inner["nodes"], inner["adjacency"])]
        if isinstance(inner.get("nodes"), list) and lists:
            links = [link for each in lists for link in each]
            return inner["nodes"], links, True in (value.get("directed"), inner.get("directed"))
    raise document.fault('expected an object with the lists "nodes" and "edges" (or "links")')


def _adjacent_pairs(document: Document, nodes: list[Any], lists: Any) -> list[Any]:
    """NetworkX's `adjacency_data` has a list of neighbours for each node, in the same order."""
    fits = isinstance(lists, list) and len(lists) == len(nodes)
    if not (fits and all(isinstance(each, list) for each in lists)):
        raise document.fault('"adjacency" needs a list of neighbours for each of the "nodes"')
    return [[u, v] for u, ends in zip(nodes, lists, strict=True) for v in ends]


def _record(item: dict[str, Any], key: str) -> dict[str, Any]:
    """Cytoscape keeps an item's fields under "data"."""
    data = item.get("data")
    return data if key not in item and isinstance(data, dict) else item


def node_name(node: Any) -> str | None:
    if isinstance(node, dict):
        record = _record(node, "id")
        node = next((record[key] for key in ("id", "key", "name") if key in record), None)
    if isinstance(node, list) and all(isinstance(part, str) for part in node):
        # NetworkX writes a tuple, such as a point of a grid, as a list.
        return f"({', '.join(node)})"
    return node if isinstance(node, str) else None


def edge_pairs(
    document: Document, links: list[Any], picked: tuple[str, ...]
) -> list[tuple[str, str]]:
    ends_under: dict[tuple[str, ...], tuple[int, ...]] = {}
    pairs = []
    for place, link in enumerate(links, 1):
        keys: tuple[str, ...] = ()
        if isinstance(link, dict):
            record = _record(link, "source")
            keys, link = tuple(record), list(record.values())
        if keys not in ends_under:
            ends_under[keys] = _ends(document, keys, picked, first=not ends_under)
        # A third item is a weight or attributes. A longer list is more likely a row of a matrix.
        fits = isinstance(link, list) and (keys or picked or len(link) <= 3)
        match [node_name(link[end]) for end in ends_under[keys] if fits and end < len(link)]:
            case [str() as source, str() as target]:
                pairs.append((source, target))
            case _:
                cause = f"edge {place} needs a source and a target, each text or a number"
                raise document.fault(cause + "; --columns A,B names them" * (not picked))
    return pairs


def _ends(
    document: Document, keys: tuple[str, ...], picked: tuple[str, ...], *, first: bool
) -> tuple[int, ...]:
    if picked:
        return tuple(find_column(document, "--columns", word, keys) for word in picked)
    for usual in (("source", "target"), ("from", "to")):
        if set(usual) <= set(keys):
            return tuple(map(keys.index, usual))
    # Spark leaves out a key whose value is null, so two keys need not be the two ends.
    unnamed = first and len(keys) == 2 and not {"source", "target"} & set(map(role, keys))
    return named_ends(keys) or ((0, 1) if unnamed or not keys else ())
