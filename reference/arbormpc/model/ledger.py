"""The ledger adds up what a run has cost so far. Only the engine's own figures are entered."""

from collections import Counter

from attrs import define, field

from arbormpc.model.group import Usage
from arbormpc_invariants.events.model import Cost, Stage


@define
class Ledger:
    rounds: int = 0
    fallback_rounds: int = 0
    peak_local_words: int = 0
    peak_global_words: int = 0
    stages: Counter[str] = field(factory=Counter)
    stage_words: Counter[str] = field(factory=Counter)

    def enter_round(self, stage: str, fallback: bool) -> None:
        self.rounds += 1
        self.stages[stage] += 1
        self.fallback_rounds += fallback

    def enter(self, stage: str, usage: Usage) -> None:
        self.peak_global_words = max(self.peak_global_words, usage.global_words)
        self.peak_local_words = max(self.peak_local_words, usage.stored.words)
        self.stage_words[stage] += usage.message_words

    def cost(self) -> Cost:
        return Cost(
            self.rounds,
            self.peak_local_words,
            self.peak_global_words,
            self.stage_words.total(),
            tuple(Stage(name, self.stages[name], self.stage_words[name]) for name in self.stages),
            self.fallback_rounds,
        )
