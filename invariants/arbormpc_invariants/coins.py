"""Keyed random bits, shared by the algorithms and the oracles.

A draw is a pure function of (seed, purpose, phase, execution, vertex). Nothing is taken from a
stream, so every machine that simulates a vertex sees the same bits, in any order.

A run may be given chosen coins, which take the place of some of these draws. They travel with the
seed, so neither an algorithm nor an oracle needs to know of them.
"""

from collections.abc import Mapping
from functools import lru_cache
from hashlib import blake2b
from typing import Any, Self

__all__ = ["LOTS", "Key", "flip", "lot", "rare_bits", "shuffled"]

Key = tuple[int, str, int, int]
"""Seed, purpose, phase and execution."""

LOTS = 1 << 62
"""Lots are uniform in `range(LOTS)`, so that each is one word."""

Toss = tuple[str, int, int, int | None, int | None]
"""Purpose, phase, execution, vertex and other end. In a chosen coin, None stands for any."""

YES, NO = 0.0, 1.0
"""An outcome is a point from 0 to 1, and a coin says yes if that is below its probability."""

ITEM = -1
"""In `rare_bits` one number names a vertex or an edge, and this stands for the other end."""

_WORD = (1 << 64) - 1
_FEISTEL_ROUNDS = 4


class Seed(int):
    """A seed with chosen coins. Like the keyed bits they are public, and take no machine's memory.

    `used` collects the chosen coins that were asked for. `flips`, unless it is None, collects each
    yes-or-no coin that was flipped, in order.
    """

    chosen: Mapping[Toss, float]
    used: set[Toss]
    flips: dict[Toss, bool] | None

    def __new__(cls, seed: int, chosen: Mapping[Toss, float], logged: bool = False) -> Self:
        self = super().__new__(cls, seed)
        self.chosen, self.used, self.flips = chosen, set(), {} if logged else None
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Seed, (int(self), self.chosen)

    def outcome(self, key: Key, vertex: int, other: int) -> float | None:
        """What was chosen for this toss. Of several coins that fit, the most specific counts."""
        _, purpose, phase, execution = key
        for one, two in ((vertex, other), (vertex, None), (None, None)):
            if (toss := (purpose, phase, execution, one, two)) in self.chosen:
                self.used.add(toss)
                return self.chosen[toss]
        return None


def unlogged(seed: int) -> int:
    """The same coins, for a checker that also looks at some on which nothing depends."""
    return Seed(seed, seed.chosen) if isinstance(seed, Seed) else seed


def are_chosen(seed: int) -> bool:
    """Whether some coins of this seed are not random, so that no claim of chance applies."""
    return isinstance(seed, Seed) and bool(seed.chosen)


@lru_cache(maxsize=4096)
def _salt(key: Key) -> int:
    text = "{:d} {} {:d} {:d}".format(*key)
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest())


def lot(key: Key, vertex: int, other: int = 0) -> int:
    """The lot of a vertex, or of the ordered pair (`vertex`, `other`).

    The mixing constants are those of SplitMix64.
    """
    if type(seed := key[0]) is Seed and (chosen := seed.outcome(key, vertex, other)) is not None:
        return min(int(chosen * LOTS), LOTS - 1)
    bits = (_salt(key) + vertex * 0x9E3779B97F4A7C15 + other * 0xD1B54A32D192ED03) & _WORD
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 & _WORD
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB & _WORD
    return (bits ^ bits >> 31) >> 2


def flip(key: Key, probability: float, vertex: int, other: int = 0) -> bool:
    """A coin that comes up true with the given probability."""
    heads = lot(key, vertex, other) < probability * LOTS
    if type(seed := key[0]) is Seed:
        if (chosen := seed.outcome(key, vertex, other)) is not None:
            heads = chosen < probability
        if seed.flips is not None:
            seed.flips[(*key[1:], vertex, other)] = heads
    return heads


def rare_bits(key: Key, vertex: int, halvings: int, bits: int) -> int:
    """Keep each of the given bits of a lot with probability 2^-halvings, independently.

    A bit that is kept is also kept with fewer halvings. A chosen coin keeps all bits or none.
    """
    if type(seed := key[0]) is Seed and (chosen := seed.outcome(key, vertex, ITEM)) is not None:
        return bits if chosen < 0.5**halvings else 0
    for level in range(halvings):
        bits &= lot(key, vertex, level)
        if not bits:
            break
    return bits


def shuffled(key: Key, vertex: int, rank: int, count: int) -> int:
    """Where `rank` lands in the vertex's own permutation of `range(count)`.

    Each place is computed alone, in O(1) words, so a hub that is spread over machines can choose
    k of its edges without listing them. It is a Feistel network, repeated until it lands in range.
    A rank that is out of range might never, and stays where it is. Only a vertex near the edge of a
    ball has one, since it is played with incomplete mail.
    """
    if rank >= count:
        return rank
    half = max(1, ((count - 1).bit_length() + 1) // 2)
    mask = (1 << half) - 1
    while True:
        left, right = rank >> half, rank & mask
        for turn in range(_FEISTEL_ROUNDS):
            left, right = right, left ^ lot(key, vertex, right * _FEISTEL_ROUNDS + turn) & mask
        rank = left << half | right
        if rank < count:
            return rank
