"""What the rules for an independent set and a matching share: leaving the graph, and pending."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from attrs import frozen

from arbormpc.graph import EVERYONE, Edges
from arbormpc.local.rule import Rule
from arbormpc.model import Row
from arbormpc_invariants.coins import LOTS
from arbormpc_invariants.events.local import (
    ACCEPTED,
    COVERED,
    FAREWELLS,
    GONE,
    IN_SET,
    JOINED,
    LEAVING,
    NEWLY_PENDING,
    OUT,
    PENDING,
    UNKNOWN,
)


class State(NamedTuple):
    """A vertex, its degree among those that are left, its `role`, and a `value` for that role.

    The value of a vertex that leaves says why: it is `IN_SET` or `COVERED`, or else the partner.
    """

    id: int
    degree: int
    role: int
    value: int = 0

    def become(self, role: int, value: int = 0) -> "State":
        return State(self.id, self.degree, role, value)

    def is_pending(self) -> bool:
        """Whether the vertex lacks a message without which it cannot know its next state."""
        return self.role in (PENDING, NEWLY_PENDING)

    def is_out(self) -> bool:
        return self.role == OUT

    def chosen(self) -> Row | None:
        """Find what a vertex that is out adds to the solution.

        That is the vertex itself, or its pair in the matching, which only the lesser end adds.
        """
        if self.value == IN_SET:
            return (self.id,)
        return (self.id, self.value) if self.value > self.id else None


class Tally(NamedTuple):
    """What a vertex heard in a round: how many neighbours said farewell, and how many others spoke.

    It also has the `least` message other than `GONE`, and that message's `sender`.
    """

    departed: int
    speakers: int
    least: int
    sender: int


@frozen
class Deciding(Rule):
    """The algorithm A' of the paper's observation on pending vertices.

    A subclass gives the algorithm A itself, as `say` and `hear`.
    """

    farewells = FAREWELLS

    def say(self, me: State, edges: Edges, time: int) -> Mapping[int, int]:
        raise NotImplementedError

    def hear(self, me: State, heard: Tally, time: int) -> State:
        raise NotImplementedError

    def speak(self, me: State, edges: Edges, time: int) -> Mapping[int, int]:
        """A vertex that leaves says so, once. So does a vertex that has become pending."""
        if me.role == NEWLY_PENDING:
            return {EVERYONE: UNKNOWN}
        if me.role != LEAVING:
            return self.say(me, edges, time)
        if me.value == IN_SET:
            return {EVERYONE: JOINED}
        if me.value == COVERED:
            return {EVERYONE: GONE}
        return {EVERYONE: GONE, me.value: ACCEPTED}

    def advance(self, me: State, heard: Tally, time: int) -> State:
        if me.role in (LEAVING, OUT):
            return State(me.id, 0, OUT, me.value)
        if me.role in (NEWLY_PENDING, PENDING):
            return me.become(PENDING, me.value)
        if heard.least == UNKNOWN:
            return me.become(NEWLY_PENDING, time + 1)
        if heard.least == JOINED:
            return me.become(LEAVING, COVERED)
        if heard.least == ACCEPTED:
            return me.become(LEAVING, heard.sender)
        return self.hear(State(me.id, me.degree - heard.departed, me.role, me.value), heard, time)

    def is_awake(self, me: State) -> bool:
        return me.role >= LEAVING

    def has_left(self, me: State) -> bool:
        return me.role == OUT

    def tally(self, mail: Mapping[int, int]) -> Tally:
        departed, least = 0, (LOTS, -1)
        for sender, message in mail.items():
            departed += message in FAREWELLS
            if message != GONE and (message, sender) < least:
                least = message, sender
        return Tally(departed, len(mail) - departed, *least)

    def merge(self, tallies: Sequence[Row]) -> Tally:
        departed, speakers, *_ = map(sum, zip(*tallies, strict=True))
        return Tally(departed, speakers, *min(tally[2:] for tally in tallies))
