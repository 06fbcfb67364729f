"""The ledger adds up what a run has cost so far. Only the engine's own figures are entered."""

from collections import Counter

from attrs import define, field, frozen

from arbormpc.model.group import Usage


@frozen
class Stage:
    """A stage has the rounds that were booked under one name, and the words sent in them."""

    name: str
    rounds: int
    message_words: int = 0


@frozen
class Cost:
    """The rounds and words that a run took. The stages add up to `rounds` and `message_words`.

    `fallback_rounds` is the part of `rounds` in which a slower step stood in for one that failed
    or did not fit.
    """

    rounds: int
    peak_local_words: int
    peak_global_words: int
    message_words: int
    stages: tuple[Stage, ...]
    fallback_rounds: int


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
