"""The view of a step that has none of its own. Each column is drawn as its shape suggests."""

from collections.abc import Collection, Mapping
from itertools import cycle
from typing import Any

from arbormpc.explorer.frames import PLAIN, Frame, Look, Mark
from arbormpc.explorer.story import Cast
from arbormpc.formats.messages import counted, escaped
from arbormpc.trace.labels import vertices_in
from arbormpc.trace.steps import NamedStep, Vertex

ABSENT = Mark("not in the graph now", "cross", "grey small", gone=True)

_STYLES = [("star", "green"), ("square", "orange"), ("diamond", "pink"), ("triangle", "blue")]
_PAIRS = "edge", "vertex vertex"
_MOST_LISTED = 6


def frame(cast: Cast, step: NamedStep) -> Frame:
    """A set of vertices gets a mark, a value stands beside its vertex, and pairs are drawn."""
    shapes = {name: shape.replace("edge-id", "edge") for name, shape in step.shapes.items()}
    styles = cycle(_STYLES)
    marks = {
        name: Mark(f"in “{escaped(name)}”", *next(styles))
        for name, shape in shapes.items()
        if shape == "vertex"
    }
    values = [name for name, shape in shapes.items() if shape.startswith("vertex ->")]
    groups = [name for name in values if shapes[name] == "vertex -> {vertex}"]
    tagged = [
        name for name in values if "vertex" not in shapes[name][1:] and "{" not in shapes[name]
    ]

    def value(name: str, vertex: Vertex) -> str:
        return text(cast, shapes[name].partition(" -> ")[2], step.columns[name][vertex])

    def look(vertex: Vertex) -> Look:
        sets = [name for name in marks if vertex in step.columns[name]]
        known = [name for name in values if vertex in step.columns[name]]
        notes = [f"Is {marks[name].meaning}." for name in sets]
        notes += [f"{escaped(name)}: {value(name, vertex)}." for name in known]
        mark = PLAIN if vertex in present or known else ABSENT
        if sets:
            # Of several sets that hold the vertex, the smallest says the most.
            mark = marks[min(sets, key=lambda name: len(step.columns[name]))]
        tag = "; ".join(value(name, vertex) for name in tagged if name in known)
        group = next((step.columns[name][vertex] for name in groups if name in known), ())
        return Look(mark, " ".join(notes), tag, group=group)

    # The vertices of a line graph are edges, which are present at both their ends.
    present = cast.adjacent if step.graph is None else set(vertices_in([*step.graph], cast.number))
    told = "; ".join(_clause(cast, name, shapes[name], step.columns[name]) for name in shapes)
    title = escaped(step.name)
    return Frame(
        title[:1].upper() + title[1:],
        "steps",
        f"{told or 'This step shows no column'}.",
        look,
        edges=_edges(step, shapes),
        tags="; ".join(map(escaped, tagged)),
    )


def _edges(step: NamedStep, shapes: Mapping[str, str]) -> dict[str, Collection[object]]:
    """Edges are drawn bold, and a pair or a vertex's vertex as an arrow."""
    kept: set[object] = set()
    arrows: set[object] = set()
    for name, shape in shapes.items():
        key = shape.partition(" -> ")[0]
        if key in _PAIRS:
            (kept if key == "edge" else arrows).update(step.columns[name])
        elif shape == "vertex -> vertex":
            arrows.update(step.columns[name].items())
    return {"kept": kept, "pointer": arrows}


def _clause(cast: Cast, name: str, shape: str, column: Any) -> str:
    key, arrow, _ = shape.partition(" -> ")
    if not isinstance(column, Collection) or isinstance(column, str):
        return escaped(f"“{name}” is {column}")
    if key in ("vertex", ""):
        members = cast.some(column)
    else:
        members = cast.pairs(column) if key in _PAIRS else counted(len(column), "row")
    return f"“{escaped(name)}” {'has a value for' if arrow else 'holds'} {members}"


def text(cast: Cast, shape: str, value: Any) -> str:
    """Put one vertex's value into words. `shape` is what follows the arrow in its column's."""
    if shape == "{vertex}":
        return cast.some(value)
    if shape.startswith("{"):
        listed = sorted(text(cast, shape.strip("{}"), each) for each in value)
        more = f"; and {len(listed) - _MOST_LISTED:,} more" * (len(listed) > _MOST_LISTED)
        return "; ".join(listed[:_MOST_LISTED]) + more
    if shape == "row":
        names = getattr(value, "_fields", [""] * len(value))
        fields = zip(names[1:], value[1:], strict=True)
        return ", ".join(f"{escaped(name)} {word}".strip() for name, word in fields)
    kinds = [kind for kind in shape.split() if kind != "_"]
    parts = zip(kinds, value if len(kinds) != 1 else [value], strict=True)
    return ", ".join(_word(cast, kind, part) for kind, part in parts)


def _word(cast: Cast, kind: str, part: Any) -> str:
    if kind == "edge":
        return "–".join(map(cast.name, part))  # noqa: RUF001
    return cast.name(part) if kind == "vertex" else str(part)
