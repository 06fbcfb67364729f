"""The degree-reduction black box of Barenboim, Elkin, Pettie and Schneider (Lemma 3)."""

from collections.abc import Mapping

from attrs import frozen

from arbormpc.graph import EVERYONE, Edges, Vertex
from arbormpc.local.deciding import Deciding, State, Tally
from arbormpc_invariants import coins
from arbormpc_invariants.events import local
from arbormpc_invariants.events.local import FIRST_OWN_ROLE, IDLE, IN_SET, LEAVING

HIGH, EXPOSED, CANDIDATE, CROWDED, GOOD = range(FIRST_OWN_ROLE, FIRST_OWN_ROLE + 5)
PASS_ROUNDS = 6


@frozen
class BlackBox(Deciding):
    """The black box of one phase, as a LOCAL rule. One pass takes six rounds, numbered from 1.

    `high_degree` is sqrt(Delta), `kept_edges` is half of that, and `crowd` is beta. An exposed
    vertex acts in a pass with the probability `throttle`. A *candidate* is a low vertex at which a
    kept edge ends; Barenboim et al. call it a leaf. It is `CROWDED` if beta or more such edges do.
    Each role but `HIGH` lasts for one round, so a vertex knows from its role which round it is in.
    """

    matching: bool
    seed: int
    phase: int
    high_degree: float
    kept_edges: int
    crowd: float
    throttle: float

    period = PASS_ROUNDS

    def start(self, vertex: Vertex | State) -> State:
        return State(vertex.id, vertex.degree, HIGH if vertex.degree > self.high_degree else IDLE)

    def say(self, me: State, edges: Edges, time: int) -> Mapping[int, int]:
        # 1. A vertex of degree above sqrt(Delta) says that it is high.
        if time % PASS_ROUNDS == 0:
            return {EVERYONE: local.HIGH}
        # 2. An exposed vertex keeps edges to sqrt(Delta)/2 of its low neighbours.
        if me.role == EXPOSED:
            return self._keep_edges(me, edges, time)
        # 3. A low vertex with a kept edge is a candidate, and says so.
        if me.role in (CANDIDATE, CROWDED):
            return {EVERYONE: local.CANDIDATE}
        # 4. A good candidate draws a lot, or proposes to an exposed neighbour.
        if me.role == GOOD:
            return {me.value if self.matching else EVERYONE: self._lot(me, time)}
        # 5 and 6. Those who are chosen say farewell, and then those whom that removes.
        return {}

    def hear(self, me: State, heard: Tally, time: int) -> State:
        turn = time % PASS_ROUNDS + 1
        # 1. A high vertex with sqrt(Delta)/2 low neighbours is exposed.
        if turn == 1 and me.role == HIGH:
            low, key = me.degree - heard.speakers, self._key("act", time)
            if low >= self.kept_edges and coins.flip(key, self.throttle, me.id):
                return me.become(EXPOSED, low)
        # 2. The least of the lots on a candidate's kept edges picks a random exposed neighbour.
        if turn == 2 and heard.speakers:
            return me.become(CANDIDATE if heard.speakers < self.crowd else CROWDED, heard.sender)
        # 3. A candidate is good if it has few exposed neighbours, and few that are candidates.
        if me.role in (CANDIDATE, CROWDED):
            good = me.role == CANDIDATE and heard.speakers < self.crowd**2
            return me.become(GOOD, me.value) if good else me.become(IDLE)
        # 4. The least lot among neighbours joins the set; an exposed vertex accepts one proposal.
        if me.role == GOOD:
            wins = not self.matching and (self._lot(me, time), me.id) < (heard.least, heard.sender)
            return me.become(LEAVING, IN_SET) if wins else me.become(IDLE)
        if turn == 4 and self.matching and heard.speakers:
            return me.become(LEAVING, heard.sender)
        # 5 and 6. Whoever is left is high or low by its new degree.
        return self.start(me)

    def _keep_edges(self, me: State, edges: Edges, time: int) -> Mapping[int, int]:
        """The kept edges are random. If all chose by id, they would crowd the same vertices."""
        order, lots = self._key("keep", time), self._key("choose", time)
        return {
            neighbour: coins.lot(lots, neighbour, me.id)
            for rank, neighbour in edges.quiet()
            if coins.shuffled(order, me.id, rank, me.value) < self.kept_edges
        }

    def _lot(self, me: State, time: int) -> int:
        return coins.lot(self._key("draw", time), me.id)

    def _key(self, purpose: str, time: int) -> coins.Key:
        return self.seed, purpose, self.phase, time // PASS_ROUNDS
