"""What the finisher's steps may cost on this input, and when it may do without balls."""

from math import ceil, log2

from arbormpc_invariants.events.finish import DIAMETER_FACTOR
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.finish.bounds import ball_budget
from arbormpc_invariants.finish.checkers.progress import FinishChecker
from arbormpc_invariants.finish.oracle import Conflicts
from arbormpc_invariants.graph.ball_bounds import longest_path, may_overflow, room, steps_to
from arbormpc_invariants.graph.exponentiation import Exponentiation
from arbormpc_invariants.graph.prices import Prices
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.accounted import JUSTIFIED

_MEMBER_WORDS, _LINK_WORDS, _CENTRE_WORDS = 5, 3, 2


class FinishCost(FinishChecker):
    """Grants the finisher's steps their rounds, and checks that each fallback was needed.

    Balls that might not fit are granted one attempt, and excuse the class's later phases from
    trying until only half as many items are left.
    """

    invariants = (JUSTIFIED,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._prices = findings.checker(Prices)
        self._doublings = findings.checker(Exponentiation)
        self._diameter = ceil(DIAMETER_FACTOR * log2(self.subject.n + 2))

    def _grant(self, step: str, rounds: int) -> None:
        self.findings.grant("finish", step, rounds)

    def _exchange(self, iterations: int = 1) -> int:
        return self._prices.exchange(self._span, self.progress.oracle.symbols.words(iterations))

    @on("classify")
    def _classified(self, event: Entry) -> None:
        progress, prices = self.progress, self._prices
        self._span = prices.span(progress.vertices)
        self._most_items = ball_budget(self.subject) // room(_MEMBER_WORDS + _CENTRE_WORDS)
        """Balls for more items need not be tried. At first, even the least would overflow."""
        if progress.classes[progress.step][0]:
            self._grant("degree classes", 4 * prices.exchange(self._span))
        self._begin_phase()

    def _begin_phase(self) -> None:
        oracle = self.progress.oracle
        self._grant("begin phases", self._exchange() + self._prices.count(4))
        self._span = self._prices.span(
            end for item in oracle.loads for end in oracle.left.ends(item)
        )

    @on("play")
    def _played(self, event: Entry) -> None:
        began = self.progress.began
        symbols, gathering = began.symbols, began.phase >= began.symbols.phases
        if not began.halvings:
            return
        if not event.compressed:
            hops = (2 if symbols.mark_first else 3) * symbols.iterations
            self._grant("iterations", hops * self._exchange())
        if gathering or self.subject.constants["compress"]:
            rounds = self._balls(self._diameter if gathering else symbols.radius)
            rounds += 0 if gathering else self._exchange(symbols.iterations)
            if event.compressed:
                self._grant("compressed phases", rounds + 1 + self._exchange(symbols.iterations))
            else:
                items = began.left if gathering else began.left.among(began.relevant())
                self._fell_back(items, gathering, rounds)
        self._begin_phase()

    def _fell_back(self, items: Conflicts, gathering: bool, attempt: int) -> None:
        self.findings.count(JUSTIFIED)
        if (size := len(items.items)) > self._most_items:
            return
        self._grant("balls that do not fit", attempt + self._prices.measure(2 * size))
        self._most_items = size // 2
        if not self._may_overflow(items, gathering):
            what = f"{'components' if gathering else 'balls'} of its {size:,} items"
            detail = f"the phase is played round by round, but the {what} fit"
            witness = items.ends(min(items.items))[:1] if items.items else ()
            where = self.where(self.progress.began)
            self.findings.fail(JUSTIFIED, detail + ", also at {}" * len(witness), *witness, **where)

    def _balls(self, radius: int) -> int:
        return self._prices.gather(self._span) + self._doublings.price(steps_to(radius))

    @on("gather")
    def _gathered(self, event: Entry) -> None:
        graph = self.progress.oracle.left.graph()
        # One step more finds that nothing is new.
        balls = self._balls(2 * longest_path(graph) + 1)
        self._grant("components", balls + self._prices.measure(len(graph)) - 1)

    def _may_overflow(self, items: Conflicts, gathering: bool) -> bool:
        graph, symbols = items.graph(), self.progress.oracle.symbols
        radius, row = symbols.radius, _MEMBER_WORDS + symbols.words(symbols.iterations)
        if gathering:
            longest, row = longest_path(graph), _MEMBER_WORDS
            if steps_to(longest) >= steps_to(self._diameter):
                return True
            radius = (1 << steps_to(longest)) - 1
        record = {
            v: _LINK_WORDS * len(graph[v])
            + row * (len(graph[v]) if items.of_edges else self._prices.span([v]))
            for v in graph
        }
        private, memory = dict.fromkeys(graph, _CENTRE_WORDS), self.subject.local_memory
        return may_overflow(graph, record, private, radius, memory, ball_budget(self.subject))
