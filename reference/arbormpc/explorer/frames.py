"""What the page shows of one step: a sentence, and how each vertex looks."""

from cmath import rect
from collections.abc import Callable, Collection, Mapping
from math import pi

from attrs import field, frozen

from arbormpc.trace.steps import Vertex


@frozen
class Mark:
    """A state, which differs from the others of its step in shape or fill and not only in colour.

    `paint` names classes of the style sheet. The edges of a `gone` vertex fade.
    """

    meaning: str
    shape: str
    paint: str
    gone: bool = False


@frozen
class Look:
    """One vertex in one step.

    A `note` enters its history, and a `tag` stands beside it. `group` is what lights up when it is
    picked, such as its ball, and `details` say more about that. `words` are those of all balls on
    its machine.
    """

    mark: Mark
    note: str = ""
    tag: str = ""
    high: bool = False
    group: Collection[Vertex] = ()
    details: tuple[str, ...] = ()
    words: int | None = None


Looks = Callable[[Vertex], Look]
Styled = Mapping[str, Collection[object]]


@frozen
class Frame:
    """One step as the page shows it.

    `column` is the step's heading in the timeline, and a `phase` has a row of its own there.
    `edges` holds pairs by the style in which they are drawn. `tags` says what the tags mean.
    Two runs' steps stand side by side if they have the same `place`, which starts with the number
    of the column. A step without one goes by how many of its name came before it.
    """

    title: str
    column: str
    sentence: str
    look: Looks
    facts: tuple[str, ...] = ()
    edges: Styled = field(factory=dict)
    tags: str = ""
    phase: int | None = None
    place: tuple[int, int, int] | None = None


PLAIN = Mark("in the graph", "circle", "blue")
CHOSEN = Mark("chosen now", "star", "green")
CHOSEN_EARLIER = Mark("chosen earlier", "star", "green hollow small", gone=True)
REMOVED = Mark("removed now", "cross", "ink")
REMOVED_EARLIER = Mark("removed earlier", "cross", "grey small", gone=True)
STYLES = [("circle", "blue"), ("square", "orange"), ("diamond", "green"), ("triangle", "pink")]
COLORS = {color: Mark(f"colour {color}", *style) for color, style in enumerate(STYLES)}


def _polygon(corners: int, *radii: float, turn: float = 0) -> str:
    points = (
        rect(radii[at % len(radii)], 2 * pi * (at + turn) / corners - pi / 2)
        for at in range(corners)
    )
    return f"M{'L'.join(f'{point.real:.2f} {point.imag:.2f}' for point in points)}Z"


SHAPES = {
    "circle": "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0 -2 0",
    "square": _polygon(4, 1.25, turn=0.5),
    "diamond": _polygon(4, 1.3),
    "triangle": _polygon(3, 1.35),
    "hexagon": _polygon(6, 1.15),
    "star": _polygon(10, 1.5, 0.68),
    "cross": "M0-.35L.65-1 1-.65.35 0 1 .65.65 1 0 .35-.65 1-1 .65-.35 0-1-.65-.65-1Z",
}
"""The outline of each shape, as an SVG path of about radius 1."""
