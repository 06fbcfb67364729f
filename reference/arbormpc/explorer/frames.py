"""What the page shows of one step: a sentence, and how each vertex looks."""

from collections.abc import Callable, Collection, Mapping

from attrs import field, frozen

from arbormpc.report.marks import STYLES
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
COLORS = {color: Mark(f"colour {color}", *style) for color, style in enumerate(STYLES)}
