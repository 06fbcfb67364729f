"""The progress that each step of graph exponentiation owes, and what those steps may cost."""

from collections import defaultdict

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.distances import distances
from arbormpc_invariants.events import Snapshot
from arbormpc_invariants.events.graph import NO_SLOT
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.graph.ball_bounds import MOST_WAVES, wave_words
from arbormpc_invariants.graph.prices import Prices
from arbormpc_invariants.journal import Entry

DOUBLING = Invariant(
    "exponentiation.progress",
    "A step of exponentiation takes the stored balls from radius d to 2d + 1, or to the radius "
    "that is wanted, and a machine stores nothing beyond.",
    "Section 2.1, graph exponentiation",
)


class Exponentiation(Checker):
    invariants = (DOUBLING,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._prices = findings.checker(Prices)
        self._radius: dict[str, tuple[int, int]] = {}
        self._slots: dict[str, int] = {}
        self._steps: dict[str, list[int]] = defaultdict(list)

    def price(self, due: int) -> int:
        """The rounds for the steps seen since the last call, of which only `due` many count."""
        steps, self._steps = self._steps, defaultdict(list)
        return max((sum(prices[:due]) for prices in steps.values()), default=0)

    def waves(self, centres: Snapshot, members: Snapshot, *tables: Snapshot) -> int:
        """The rounds, or *waves*, in which these balls can be sent.

        Only a ball that has a machine to itself can have more than one round's words to send.
        """
        if any(len(rows) > 1 for rows in centres.values()):
            return 1
        most = max(
            (
                len(rows) * sum(len(row) for t in (members, *tables) for row in t.get(machine, ()))
                for machine, rows in members.items()
            ),
            default=1,
        )
        return min(MOST_WAVES, -(-most // wave_words(self.subject.local_memory)))

    @on("_balls-grown")
    def _check(self, event: Entry) -> None:
        reached, goal = self._radius.get(event.balls, (0, 0))
        radius = min(event.goal, 2 * (reached if goal == event.goal else goal) + 1)
        self._radius[event.balls] = radius, event.goal
        for machine, centres in event.centres.items():
            stored = {row[0] for row in event.members.get(machine, ())}
            around: dict[int, list[int]] = defaultdict(list)
            for vertex, neighbour, slot in event.links.get(machine, ()):
                around[vertex] += [neighbour] * (slot != NO_SLOT)
            known = stored.union(*around.values())
            due = distances(around, [centre for centre, _ in centres], known, radius)
            for vertex in sorted(stored ^ due.keys())[:1]:
                fault = "is stored, but lies beyond" if vertex in stored else "is missing within"
                detail = f"{{}} {fault} the radius {radius} that this step owes"
                self.findings.fail(DOUBLING, detail, vertex, step="exponentiation", machine=machine)
            self.findings.count(DOUBLING, len(centres))
        slots = self._slots.setdefault(event.balls, sum(map(len, event.centres.values())))
        waves = self.waves(event.centres, event.members, event.links, event.annex)
        self._steps[event.balls].append(self._prices.measure(slots) + 1 + waves)
