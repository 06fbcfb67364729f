"""What a LOCAL algorithm is here: a pure rule for one vertex."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from attrs import frozen

from arbormpc.graph import Edges, Vertex
from arbormpc.model import Row


class Heard(NamedTuple):
    """The usual tally: how many spoke, the least message and its sender, and the greatest one."""

    speakers: int = 0
    least: int = (1 << 63) - 1
    sender: int = -1
    greatest: int = -(1 << 63)


@frozen
class Rule:
    """In each round a vertex speaks, hears a *tally* of its mail, and advances.

    A state is a row that starts with the vertex. A tally can be merged from parts, so the same rule
    runs on a vertex whose edges do not fit on one machine.
    """

    period: ClassVar[int] = 1
    """`Edges.quiet` remembers the last round only within periods of so many rounds."""
    farewells: ClassVar[tuple[int, ...]] = ()
    """A vertex that says one of these messages to everyone leaves the graph with its edges."""

    def start(self, vertex: Vertex) -> Row:
        """The state in which a vertex starts."""
        raise NotImplementedError

    def speak(self, me: Any, edges: Edges, time: int) -> Mapping[int, int]:
        """What the vertex says: a message for each of some neighbours, or one for `EVERYONE`."""
        raise NotImplementedError

    def advance(self, me: Any, heard: Any, time: int) -> Row:
        """The vertex's state after the round `time`, which counts from 0."""
        raise NotImplementedError

    def is_awake(self, me: Any) -> bool:
        """A vertex that is not awake is silent, and must stay as it is unless it gets mail."""
        return True

    def has_left(self, me: Any) -> bool:
        """Whether the vertex has said its farewell."""
        return False

    def tally(self, mail: Mapping[int, int]) -> Row:
        """Sum up a vertex's mail, a message for each sender, in a row of fixed length."""
        if not mail:
            return Heard()
        least = min((message, sender) for sender, message in mail.items())
        return Heard(len(mail), *least, max(mail.values()))

    def merge(self, tallies: Sequence[Row]) -> Row:
        """The tally of all of a vertex's mail, from the tallies of its parts."""
        speakers, _, _, greatest = zip(*tallies, strict=True)
        least, sender = min(tally[1:3] for tally in tallies)
        return Heard(sum(speakers), least, sender, max(greatest))
