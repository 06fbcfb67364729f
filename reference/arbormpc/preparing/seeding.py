"""From chosen coins in the user's labels to the seed that carries them in vertices' numbers."""

from collections.abc import Hashable, Iterator, Sequence

from arbormpc.formats.coins import Coin, Coins
from arbormpc.formats.messages import quoted
from arbormpc_invariants.coins import ITEM, NO, YES, Seed, Toss
from arbormpc_invariants.events.graph import END_BITS

Owner = tuple[int | None, int | None]


def seed_with(seed: int, coins: Coins, labels: Sequence[Hashable] | None) -> int:
    """Without chosen coins this is the plain seed. A graph in parts has no `labels` here."""
    if not coins.chosen:
        return seed
    numbers, chosen = _numbers(labels), dict[Toss, float]()
    for index, coin in enumerate(coins.chosen):
        try:
            tosses = dict(_tosses(coin, numbers))
        except KeyError as unknown:
            cause = f"{quoted(str(unknown.args[0]))} is no vertex of the graph"
            unlabelled = "for a graph in parts, give numbers in place of labels"
            raise coins.fault(index, unlabelled if labels is None else cause) from None
        if any(chosen.setdefault(toss, outcome) != outcome for toss, outcome in tosses.items()):
            raise coins.fault(index, "an earlier coin gives the same toss another outcome")
    return Seed(seed, chosen)


def never_tossed(seed: int, coins: Coins, labels: Sequence[Hashable]) -> Iterator[str]:
    """A notice for each chosen coin that the run did not ask for, as after a slip in its name."""
    if isinstance(seed, Seed):
        numbers = _numbers(labels)
        for index, coin in enumerate(coins.chosen):
            if seed.used.isdisjoint(toss for toss, _ in _tosses(coin, numbers)):
                yield f"the run never tossed chosen coin {index + 1}: {coin}"


def _numbers(labels: Sequence[Hashable] | None) -> dict[Hashable, int]:
    """A vertex is known by its label, and by the text that stands for it in a record."""
    spellings = (repr, str, lambda label: label)
    return {spell(label): v for spell in spellings for v, label in enumerate(labels or ())}


def _tosses(coin: Coin, numbers: dict[Hashable, int]) -> Iterator[tuple[Toss, float]]:
    if coin.first is not None:
        outcomes = dict.fromkeys(range(coin.first), NO) | {coin.first: YES}
    elif isinstance(coin.outcome, float):
        outcomes = {coin.execution or 0: coin.outcome}
    else:
        outcomes = {coin.execution or 0: YES if coin.outcome else NO}
    for owner in _owners(coin, numbers):
        for execution, outcome in outcomes.items():
            yield (coin.coin, coin.phase, execution, *owner), outcome


def _owners(coin: Coin, numbers: dict[Hashable, int]) -> list[Owner]:
    def number(label: Hashable) -> int:
        return numbers[label if label in numbers else str(label)]

    if coin.vertex is not None:
        return [(number(coin.vertex), None)]
    if coin.edge:
        # A rule tosses for an edge by its two ends, or in a line graph by the edge's own name.
        u, v = sorted(map(number, coin.edge))
        return [(u, v), (v, u), (u << END_BITS | v, ITEM)]
    first, second, *_ = *(coin.numbers or ()), None, None
    return [(first, second)]
