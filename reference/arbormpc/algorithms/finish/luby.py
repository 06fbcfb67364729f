"""Luby's algorithm: a vertex wins if its random number, its *lot*, is the least around it.

It takes O(log n) iterations at any degree, and an iteration takes two rounds. The farewells of the
vertices that an iteration removes travel with the lots of the next.
"""

from collections.abc import Mapping

from attrs import frozen

from arbormpc.graph import EVERYONE, Edges, Vertex
from arbormpc.local.deciding import Deciding, State, Tally
from arbormpc_invariants import coins
from arbormpc_invariants.events.local import FIRST_OWN_ROLE, IDLE, IN_SET, LEAVING

UNDECIDED = FIRST_OWN_ROLE


@frozen
class Luby(Deciding):
    """Vertices exchange lots, and each local minimum joins the set."""

    seed: int

    period = 2

    def start(self, vertex: Vertex) -> State:
        return State(vertex.id, vertex.degree, UNDECIDED)

    def say(self, me: State, edges: Edges, time: int) -> Mapping[int, int]:
        return {} if time % 2 else {EVERYONE: self.lot(time, me.id)}

    def hear(self, me: State, heard: Tally, time: int) -> State:
        wins = time % 2 == 0 and (self.lot(time, me.id), me.id) < (heard.least, heard.sender)
        return me.become(LEAVING, IN_SET) if wins else me

    def lot(self, time: int, *ends: int) -> int:
        return coins.lot((self.seed, "luby", 0, time // 2), *ends)


@frozen
class LubyMatching(Luby):
    """Edges have lots. Each vertex proposes over its least, and mutual proposals match."""

    def say(self, me: State, edges: Edges, time: int) -> Mapping[int, int]:
        others = [me.value] if time % 2 else edges.neighbours()
        return {u: self.lot(time, min(u, me.id), max(u, me.id)) for u in others}

    def hear(self, me: State, heard: Tally, time: int) -> State:
        if time % 2 == 0:
            return me.become(UNDECIDED, heard.sender) if heard.speakers else me.become(IDLE)
        return me.become(LEAVING, me.value) if heard.sender == me.value else me
