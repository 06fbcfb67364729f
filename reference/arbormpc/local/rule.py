"""What a LOCAL algorithm is here: a pure rule for one vertex."""

from abc import ABCMeta
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from attrs import frozen
from attrs.exceptions import FrozenInstanceError

from arbormpc.graph import Edges, Vertex
from arbormpc.model import Row


class Heard(NamedTuple):
    """The default tally of a vertex's mail.

    It has the number of `speakers`, the `least` message with its `sender`, and the `greatest`
    message. Without mail they are 0, the greatest word, -1 and the least word.
    """

    speakers: int = 0
    least: int = (1 << 63) - 1
    sender: int = -1
    greatest: int = -(1 << 63)


class _Explaining(ABCMeta):
    """A rule travels to the machines, so it is frozen. This says how to give it parameters."""

    def __call__(cls, *arguments: Any, **keywords: Any) -> Any:
        try:
            return super().__call__(*arguments, **keywords)
        except FrozenInstanceError:
            raise TypeError(
                f"{cls.__name__} cannot set attributes. In place of __init__ or @dataclass, write "
                "@attrs.frozen above the class, and each parameter as a field, such as `seed: int`"
            ) from None


@frozen
class Rule(metaclass=_Explaining):
    """In each round a vertex speaks, hears a *tally* of its mail, and advances.

    A state is a row that starts with the vertex. A tally can be merged from parts, so the same rule
    runs on a vertex whose edges do not fit on one machine. A rule with parameters is a class under
    `@attrs.frozen`. If it has a field `seed`, then `arbormpc.play` puts the run's seed there.
    """

    period: ClassVar[int] = 1
    """`Edges.quiet` remembers the last round only within periods of so many rounds."""
    farewells: ClassVar[tuple[int, ...]] = ()
    """A vertex that says one of these messages to everyone leaves the graph with its edges."""

    def start(self, vertex: Vertex) -> Row:
        """Make the state in which a vertex starts. Initial values follow as further arguments."""
        raise NotImplementedError

    def speak(self, me: Any, edges: Edges, time: int) -> Mapping[int, int]:
        """Choose what the vertex says: a message for each of some neighbours, or for `EVERYONE`.

        A hub speaks once for each of its pieces, so a message must not depend on which other
        neighbours are in `edges`.
        """
        raise NotImplementedError

    def advance(self, me: Any, heard: Any, time: int) -> Row:
        """Find the vertex's state after the round `time`, which counts from 0."""
        raise NotImplementedError

    def is_awake(self, me: Any) -> bool:
        """Whether the vertex acts. One that sleeps is silent, and must not change without mail."""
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
        """Find the tally of all of a vertex's mail, from the tallies of its parts."""
        speakers, _, _, greatest = zip(*tallies, strict=True)
        least, sender = min(tally[1:3] for tally in tallies)
        return Heard(sum(speakers), least, sender, max(greatest))


def next_state(me: Row, heard: Any, time: int, rule: Rule) -> Row:
    """Advance a vertex, unless it sleeps and has heard nothing. A hub has a tally even then."""
    if not rule.is_awake(me) and heard == rule.tally({}):
        return me
    return rule.advance(me, heard, time)
