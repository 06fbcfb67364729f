"""What the finisher's steps may cost on this input, and when it may do without balls."""

from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from math import ceil, log2

import networkx as nx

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

    Attempts that fail cost rounds too, and only one is granted for each power of two of the number
    of items. In return, a phase may do without balls if the balls of this or an earlier phase, of
    at most twice as many items, might not fit.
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

    def class_starts(self, event: Entry) -> None:
        progress, prices = self.progress, self._prices
        self._span, self._undecided = prices.span(progress.vertices), True
        self._failures: Counter[int] = Counter()
        """The rounds of the dearest failure, by the binary digits of the number of its items."""
        self._without_balls: list[tuple[int, Callable[[], bool]]] = []
        """For each such phase its items, and whether their balls may overflow."""
        if progress.classes[progress.step][0]:
            self._grant("degree classes", 4 * prices.exchange(self._span))

    def phase_begun(self) -> None:
        before = self.progress.before
        if self._undecided:
            self._grant("begin phases", self._exchange() + self._prices.count(4))
        self._undecided = bool(self.progress.oracle.halvings)
        self._span = self._prices.span(end for item in before.items for end in before.ends(item))

    def phase_ends(self, event: Entry) -> None:
        oracle, prices = self.progress.oracle, self._prices
        symbols, gathering = oracle.symbols, oracle.phase >= oracle.symbols.phases
        if not oracle.halvings:
            return
        if not event.compressed:
            hops = (2 if symbols.mark_first else 3) * symbols.iterations
            self._grant("iterations", hops * self._exchange())
        if not (gathering or self.subject.constants["compress"]):
            return
        items = oracle.left if gathering else oracle.left.among(oracle.relevant())
        rounds = self._balls(self._diameter if gathering else symbols.radius)
        rounds += 0 if gathering else self._exchange(symbols.iterations)
        if event.compressed:
            self._grant("compressed phases", rounds + 1 + self._exchange(symbols.iterations))
        else:
            self._fell_back(items, gathering, rounds + prices.measure(2 * len(items.items)))

    def _fell_back(self, items: Conflicts, gathering: bool, rounds_to_fail: int) -> None:
        size = len(items.items)
        if not self._too_many(size):
            more = max(0, rounds_to_fail - self._failures[size.bit_length()])
            self._failures[size.bit_length()] += more
            self._grant("balls that do not fit", more)
        self._without_balls.append((size, cache(partial(self._may_overflow, items, gathering))))
        self.findings.count(JUSTIFIED)
        if not any(overflow() for had, overflow in self._without_balls[::-1] if had <= 2 * size):
            what = f"{'components' if gathering else 'balls'} of its {len(items.items):,} items"
            detail = f"the phase is played round by round, but the {what} fit"
            witness = items.ends(min(items.items)) if items.items else ()
            self.findings.fail(
                JUSTIFIED, detail + ", also at {}" * bool(witness), *witness[:1], **self.where()
            )

    def _balls(self, radius: int) -> int:
        return self._prices.gather(self._span) + self._doublings.price(steps_to(radius))

    @on("gather")
    def _gathered(self, event: Entry) -> None:
        graph = self.progress.oracle.left.graph()
        # One step more finds that nothing is new.
        balls = self._balls(2 * self._longest_path(graph) + 1)
        self._grant("components", balls + self._prices.measure(len(graph)) - 1)

    def _longest_path(self, graph: "nx.Graph[int]") -> int:
        return max(
            (longest_path(graph, part) for part in nx.connected_components(graph)), default=0
        )

    def _too_many(self, items: int) -> bool:
        """Whether their balls would pass the budget even if each were alone in its own."""
        return items * room(_MEMBER_WORDS + _CENTRE_WORDS) > ball_budget(self.subject)

    def _may_overflow(self, items: Conflicts, gathering: bool) -> bool:
        if self._too_many(len(items.items)):
            return True
        graph, symbols = items.graph(), self.progress.oracle.symbols
        radius, row = symbols.radius, _MEMBER_WORDS + symbols.words(symbols.iterations)
        if gathering:
            longest, row = self._longest_path(graph), _MEMBER_WORDS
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
