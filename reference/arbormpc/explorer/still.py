"""The explorer's last step as a picture without a script, for the report."""

from cmath import rect
from collections.abc import Iterator
from unicodedata import east_asian_width
from xml.etree.ElementTree import Element

from arbormpc.explorer.data import Json
from arbormpc.explorer.placement import extent
from arbormpc.report.charts import WIDTH, scrolling, text
from arbormpc.report.marks import mark
from arbormpc.report.markup import svg, tag

_MOST_HEIGHT, _LONGEST_EDGE, _MARGIN = 620, 150, 40
_LETTER, _LINE = 7.2, 14
"""The width and the height that a letter of a name is taken to need."""
_AROUND = [1, 1j, -1, -1j, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]

Box = tuple[complex, complex]
"""A rectangle, as its middle and half its width and height."""


def still(data: Json) -> list[Element]:
    """Draw the picture and its legend from what `page_data` gives for one run."""
    if not (vertices := data["vertices"]):
        return [tag("p", "The graph is empty.")]
    frames = data["runs"][0]["frames"]
    states = [data["marks"][data["looks"][look][0]] for look in frames[-1]["looks"]]
    pairs = frames[-1]["edges"].get("matched", [])
    witnesses = {v for frame in frames for failure in frame["failures"] for v in failure["witness"]}
    at, height, radius = _fitted([complex(vertex["x"], vertex["y"]) for vertex in vertices])
    drawn = [_edge(at[u], at[v], "edge") for u, v in data["edges"]]
    drawn += [_edge(at[u], at[v], "edge matched") for u, v in pairs]
    names = [vertex["name"] for vertex in vertices]
    for v, state in enumerate(states):
        paint = state["paint"] + " witness" * (v in witnesses)
        drawn.append(mark(state["shape"], paint, at[v], radius, names[v]))
    first = sorted(
        range(len(at)), key=lambda v: (v not in witnesses, "hollow" in states[v]["paint"])
    )
    drawn += _names([(at[v], vertices[v]) for v in first], radius, height)
    keys = []
    for state in (state for state in data["marks"] if state in states):
        groups = [[name] for name, own in zip(names, states, strict=True) if own == state]
        if pairs and states[pairs[0][0]] == state:
            groups = [[names[u], names[v]] for u, v in pairs]
        keys.append(_key(state["shape"], state["paint"], state["meaning"], groups))
    if ringed := [[names[vertex]] for vertex in sorted(witnesses)]:
        keys.append(_key("circle", "red hollow", "witness of a failure", ringed))
    picture = scrolling(svg(WIDTH, height, "The graph with its solution", *drawn))
    return [picture, *keys, *[tag("p", data["limit"], class_="note")] * bool(data["limit"])]


def _fitted(points: list[complex]) -> tuple[list[complex], float, float]:
    """Give the points in the picture's units, the picture's height, and the radius of a vertex."""
    size = extent(points)
    across, down = WIDTH - 2 * _MARGIN, _MOST_HEIGHT - 2 * _MARGIN
    scale = min(_LONGEST_EDGE, across / max(size.real, 1), down / max(size.imag, 1))
    corner = complex((WIDTH - scale * size.real) / 2, _MARGIN)
    radius = max(3.0, min(8.0, scale / 6))
    return [corner + scale * point for point in points], scale * size.imag + 2 * _MARGIN, radius


def _edge(start: complex, end: complex, kind: str) -> Element:
    return tag("line", class_=kind, x1=start.real, y1=start.imag, x2=end.real, y2=end.imag)


def _names(named: list[tuple[complex, Json]], radius: float, height: float) -> Iterator[Element]:
    """Each name takes a free place near its `side`, a corner last, and is left out without one."""
    taken: list[Box] = []
    for at, vertex in named:
        name, side = vertex["short"], rect(1, vertex["side"])
        letters = sum(2 if east_asian_width(letter) in "WF" else 1 for letter in name)
        half = complex(_LETTER * letters + 4, _LINE) / 2
        reach = half + complex(1.2 * radius, 1.2 * radius)
        # A name keeps further from the other vertices than from its own.
        others = [(other, complex(1.5 * radius, 1.5 * radius)) for other, _ in named if other != at]
        for way in sorted(_AROUND, key=lambda way: (abs(way), abs(way - side))):
            middle = at + complex(way.real * reach.real, way.imag * reach.imag)
            inside = half.real <= middle.real <= WIDTH - half.real and middle.imag < height
            if inside and not any(_overlap((middle, half), box) for box in others + taken):
                taken.append((middle, half))
                yield text(middle.real, middle.imag + 4, name)
                break


def _overlap(one: Box, other: Box) -> bool:
    apart, needed = one[0] - other[0], one[1] + other[1]
    return abs(apart.real) < needed.real and abs(apart.imag) < needed.imag


def _key(shape: str, paint: str, meaning: str, groups: list[list[str]]) -> Element:
    """A line of the legend, which unfolds to all the names or pairs that have its mark."""
    icon = tag("svg", mark(shape, paint, 0j, 1.0, meaning), viewBox="-2 -2 4 4", class_="icon")
    listed = (tag("li", tag("bdi", one), *(_partner(other))) for one, *other in groups)
    return tag("details", tag("summary", icon, meaning), tag("ul", *listed), class_="names")


def _partner(names: list[str]) -> list[str | Element]:
    return [part for name in names for part in (" with ", tag("bdi", name))]
