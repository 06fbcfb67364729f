"""Two laws for the words that a stage sends: they are read, and they are news.

A sender cannot know all that its receiver holds or will need, so a stage may waste a quarter of its
words in either way. One that sends everything twice wastes a half.
"""

from collections import Counter, defaultdict

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import Inspected, RunEnded
from arbormpc_invariants.findings import Checker, Findings, on

READ = Invariant(
    "words.read",
    "Of the words that a stage sends, at most a quarter are never read by their receiver.",
    "Section 1.1",
)
NEW = Invariant(
    "words.new",
    "Of the words that a stage sends, at most a quarter are repeats: rows that a machine sends to "
    "the same receiver twice in one step, or to the same table as in the round before.",
    "Section 1.1",
)

FEW_WORDS = 32
"""What any stage may waste besides. On a tiny graph, a few rows are a large share."""


class Mail(Checker):
    invariants = (READ, NEW)
    needs_graph = False

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._rounds: dict[int, tuple[str, str]] = {}
        self._sent: Counter[str] = Counter()
        self._unread: Counter[tuple[int, str]] = Counter()
        self._repeated: dict[str, Counter[str]] = defaultdict(Counter)

    @on(Inspected)
    def _count(self, event: Inspected) -> None:
        tally = event.tally
        if tally.is_round:
            number, step = len(self._rounds) + 1, event.step or ""
            self._rounds[number] = event.stage, step
            self._sent[event.stage] += tally.sent
            self._repeated[event.stage][step] += tally.repeated
            self._unread.update({(number, table): words for table, words in tally.arrived.items()})
        for mail, words in tally.heard.items():
            self._unread[mail] -= words

    @on(RunEnded)
    def _judge(self, _: RunEnded) -> None:
        unread: dict[str, Counter[str]] = defaultdict(Counter)
        for (number, _table), words in (+self._unread).items():
            stage, step = self._rounds[number]
            unread[stage][step] += words
        for stage, sent in (+self._sent).items():
            for law, wasted, how in (
                (READ, unread, "never read"),
                (NEW, self._repeated, "repeats"),
            ):
                what = f"of the {sent:,} words sent, those that are {how}"
                what += "".join(f", most from {step}" for step, _ in wasted[stage].most_common(1))
                bound = sent // 4 + FEW_WORDS
                self.findings.at_most(law, wasted[stage].total(), bound, what, step=stage)
