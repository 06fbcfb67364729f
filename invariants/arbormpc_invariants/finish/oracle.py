"""Ghaffari and Uitto's algorithm, one iteration after another on the whole graph.

It knows nothing of balls or of gathering. An item is a vertex, or for a matching an edge.
"""

from collections.abc import Iterable, Mapping, Set
from functools import lru_cache
from statistics import median_low

import networkx as nx

from arbormpc_invariants import coins
from arbormpc_invariants.events import Row
from arbormpc_invariants.events.finish import MOST_HALVINGS, SAMPLE_BITS
from arbormpc_invariants.events.graph import END_BITS
from arbormpc_invariants.finish.bounds import FinishParameters

_COUNTER_BYTES = 4


class Conflicts:
    """Some `items`, and which of them are neighbours. Each edge has its smaller end first."""

    def __init__(self, of_edges: bool, items: Set[int], edges: Iterable[tuple[int, int]]) -> None:
        self.of_edges, self.items = of_edges, set(items)
        if of_edges:
            self.edges = [(u, v) for u, v in edges if u << END_BITS | v in items]
        else:
            self.edges = [(u, v) for u, v in edges if u in items and v in items]

    def among(self, items: Set[int]) -> "Conflicts":
        return Conflicts(self.of_edges, items, self.edges)

    def ends(self, item: int) -> Row:
        """An item as a row of the solution."""
        return divmod(item, 1 << END_BITS) if self.of_edges else (item,)

    def around(self, values: Mapping[int, int]) -> dict[int, int]:
        """For each item, the sum of its neighbours' values. A missing value is 0."""
        if self.of_edges:
            at: dict[int, int] = {}
            for item in values.keys() & self.items:
                for end in self.ends(item):
                    at[end] = at.get(end, 0) + values[item]
            return {
                item: at.get(u, 0) + at.get(v, 0) - 2 * values.get(item, 0)
                for u, v in self.edges
                for item in [u << END_BITS | v]
            }
        at = dict.fromkeys(self.items, 0)
        for u, v in self.edges:
            if u in values:
                at[v] += values[u]
            if v in values:
                at[u] += values[v]
        return at

    def neighbours(self, of: Iterable[int]) -> set[int]:
        return {item for item, count in self.around(dict.fromkeys(of, 1)).items() if count}

    def degrees(self) -> dict[int, int]:
        return self.around(dict.fromkeys(self.items, 1))

    def loads(self, halvings: Mapping[int, int]) -> dict[int, float]:
        """d, the sum of the neighbours' desires. It is exact: no desire is below 2^-30."""
        units = self.around({item: 1 << MOST_HALVINGS - h for item, h in halvings.items()})
        return {item: load / (1 << MOST_HALVINGS) for item, load in units.items()}

    def graph(self) -> "nx.Graph[int]":
        """The subgraph that the vertices induce, or that the edges form."""
        graph: nx.Graph[int] = nx.Graph(self.edges)
        graph.add_nodes_from(() if self.of_edges else self.items)
        return graph


class GhaffariUitto:
    """Algorithm 2 on one degree class. `halvings` has the undecided items.

    A phase replaces these collections and never changes them, so a shallow copy keeps a moment.
    """

    def __init__(self, left: Conflicts, seed: int, step: int, symbols: FinishParameters) -> None:
        self.left, self.symbols = left, symbols
        self.halvings = dict.fromkeys(left.items, 1)
        self.joined: set[int] = set()
        self.stalled: set[int] = set()
        self.loads: dict[int, float] = {}
        """Each item's d as the phase began."""
        self.highest: dict[int, int] = {}
        """Each item's highest estimate in the last phase that was played."""
        self.phase = -1
        self._seed, self._step = seed, step

    def begin_phase(self) -> None:
        """An item stalls if its d is large, and joins if it has no neighbour left."""
        self.phase += 1
        self.loads, heavy = self.left.loads(self.halvings), self.symbols.heavy
        if self.symbols.estimate:
            self.stalled = {item for item, d in self._estimates(0).items() if d >= heavy}
        else:
            self.stalled = {item for item, load in self.loads.items() if load > heavy}
        alone = {item for item, load in self.loads.items() if not load}
        self.joined = self.joined | alone
        self._remove(alone)

    def play_phase(self) -> None:
        """A stalled item only halves its desire, and learns its fate when the phase ends."""
        covered: set[int] = set()
        self.highest = {}
        for iteration in range(self.symbols.iterations):
            before, self.halvings = self.halvings, dict(self.halvings)
            for item, estimate in self._estimates(iteration).items():
                change = 1 if item in self.stalled or estimate >= 2 else -1
                self.halvings[item] = min(MOST_HALVINGS, max(1, before[item] + change))
                self.highest[item] = max(estimate, self.highest.get(item, 0))
            marking = before if self.symbols.mark_first else self.halvings
            marked = {item for item, h in marking.items() if self._marks(iteration, item, h)}
            marked -= self.stalled
            winners = marked - self.left.neighbours(marked)
            self.joined = self.joined | winners
            covered |= self.left.neighbours(winners)
            self._remove(winners | covered - self.stalled)
        self._remove(covered)

    def play_to_the_end(self) -> None:
        while self.halvings:
            self.play_phase()
            self.begin_phase()

    def relevant(self) -> set[int]:
        """The items that do not stall, and would draw something if their desires kept doubling."""
        later = int(not self.symbols.mark_first)
        return {
            item
            for item, h in self.halvings.items()
            if item not in self.stalled
            and any(
                self._samples(i, item, max(1, h - i)) or self._marks(i, item, max(1, h - i - later))
                for i in range(self.symbols.iterations)
            )
        }

    def _key(self, iteration: int, first: int) -> coins.Key:
        purpose = "desire" if self._step == first == 0 else f"desire {self._step} {first}"
        return self._seed, purpose, self.phase, iteration

    def _marks(self, iteration: int, item: int, halvings: int) -> bool:
        return bool(coins.rare_bits(self._key(iteration, 0), item, halvings, 1 << SAMPLE_BITS))

    def _samples(self, iteration: int, item: int, halvings: int) -> int:
        """A bit for each of the k repetitions."""
        k, bits = self.symbols.samples, 0
        for first in range(0, k, SAMPLE_BITS):
            ones = (1 << min(SAMPLE_BITS, k - first)) - 1
            bits += coins.rare_bits(self._key(iteration, first), item, halvings, ones) << first
        return bits

    def _estimates(self, iteration: int) -> dict[int, int]:
        """The lower median, over the repetitions, of the number of sampled neighbours."""
        drawn = {i: _counters(self._samples(iteration, i, h)) for i, h in self.halvings.items()}
        k = self.symbols.samples
        return {item: _median(counts, k) for item, counts in self.left.around(drawn).items()}

    def _remove(self, items: set[int]) -> None:
        if items:
            self.halvings = {item: h for item, h in self.halvings.items() if item not in items}
            self.left = self.left.among(self.halvings.keys())


@lru_cache(maxsize=1 << 12)
def _counters(bits: int) -> int:
    """The bits spaced out, so that one addition counts all repetitions."""
    return int(("0" * (2 * _COUNTER_BYTES - 1)).join(f"{bits:b}"), 16)


@lru_cache(maxsize=1 << 12)
def _median(counters: int, k: int) -> int:
    digits = 2 * _COUNTER_BYTES
    text = f"{counters:0{k * digits}x}"
    return int(median_low(text[at : at + digits] for at in range(0, len(text), digits)), 16)
