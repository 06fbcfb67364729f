"""The paper's claims of chance, as frequencies over many seeds.

Each experiment is a real run on a graph for which the proof's formula is exact, and counts what the
stores held after the step. The cases of one count share no coin, so they are independent.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import groupby
from math import log, sqrt
from statistics import NormalDist
from typing import Any, NamedTuple

from attrs import evolve, frozen

from arbormpc.task import Problem
from arbormpc.tools.reproduce_trials import ON_ONE_SIDE, Trial
from arbormpc_invariants.events import Row, Snapshot
from arbormpc_invariants.events.local import OUT
from arbormpc_invariants.journal import Entry

CONFIDENCE = 0.999
"""Of each interval. Some 20 of them then all hold their formulas in about 98 of 100 studies."""

_PASS_ROUNDS = 6
_PATH_EDGES = 240
_HUBS = 32
_PAIRS = 128


class Count(NamedTuple):
    """In so many `cases` the event happened `hits` times. The `formula` is its probability."""

    claim: str
    at: int
    hits: int
    cases: int
    formula: float
    is_upper_bound: bool = False


@frozen
class Experiment:
    """`count` is given the events of the `kinds` from one run of the `trial`, in their order."""

    trial: Trial
    kinds: tuple[str, ...]
    count: Callable[[list[Any]], Iterable[Count]]

    def trials(self, seeds: int) -> list[Trial]:
        return [evolve(self.trial, seed=seed) for seed in range(seeds)]

    def measure(
        self, seeds: int, check: str, starting: Callable[[Trial], object] = lambda _: None
    ) -> list[dict[str, Any]]:
        """A row for each point of its claims. The arguments are those of the first seed."""
        counts: dict[tuple[str, int], list[Count]] = {}
        for trial in self.trials(seeds):
            starting(trial)
            events: list[Any] = []
            trial.run(check, dict.fromkeys(self.kinds, events.append))
            for count in self.count(events):
                counts.setdefault((count.claim, count.at), []).append(count)
        shared = {"seeds": seeds, "arguments": self.trial.arguments()}
        return [_pooled(each) | shared for each in counts.values()]


def _pooled(counts: list[Count]) -> dict[str, Any]:
    hits, cases = sum(each.hits for each in counts), sum(each.cases for each in counts)
    pooled, (least, most) = counts[0]._replace(hits=hits, cases=cases), interval(hits, cases)
    agrees = least <= pooled.formula and (pooled.is_upper_bound or pooled.formula <= most)
    return pooled._asdict() | {
        "confidence": CONFIDENCE,
        "interval": [round(least, 6), round(most, 6)],
        "agrees": agrees,
    }


def interval(hits: int, cases: int, confidence: float = CONFIDENCE) -> tuple[float, float]:
    """Wilson's interval: the probabilities from which the frequency is z deviations off at most."""
    z = NormalDist().inv_cdf((1 + confidence) / 2)
    centre, spread = hits + z * z / 2, z * sqrt(hits * (cases - hits) / cases + z * z / 4)
    return max(0, (centre - spread) / (cases + z * z)), min(1, (centre + spread) / (cases + z * z))


def _rows(snapshot: Snapshot) -> list[Row]:
    return [row for rows in snapshot.values() for row in rows]


def _hubs_in_pairs(problem: Problem, leaves: int) -> Experiment:
    """Each hub has so many good candidates, and contends for each of them with its partner.

    For a matching the two share the leaves. For an MIS each leaf has a rival among the partner's.
    The hubs also form a ring, in which each has 2 g neighbours. Its degree is then 3 g, and with a
    threshold just under 2 g it keeps exactly the edges to its g leaves.
    """
    edges = [(hub, (hub + hop) % _HUBS) for hub in range(_HUBS) for hop in range(1, leaves + 1)]
    vertices = _HUBS
    for hub in range(0, _HUBS, 2):
        for _ in range(leaves):
            leaf, rival = vertices, vertices + (problem == "mis")
            edges += [(hub, leaf), (hub + 1, rival)]
            if rival != leaf:
                edges.append((leaf, rival))
            vertices = rival + 1
    constants = {
        "degree_exponent": round(log(2 * leaves - 0.5, 3 * leaves), 3),
        "throttle": 1,
        # Only the first pass is counted, so one phase of one pass is enough.
        "least_degree": 3 * leaves,
        "executions_factor": 0.01,
        "finisher": "luby",
    }
    name, ordered = f"hubs-{problem}-{leaves}", sorted((min(ends), max(ends)) for ends in edges)
    trial = Trial(problem, name, vertices, "round-by-round", 0, constants, edges=tuple(ordered))
    return Experiment(trial, ("states",), partial(_survivors, problem, leaves))


def _survivors(problem: Problem, leaves: int, events: list[Entry]) -> Iterator[Count]:
    """Partners share their coins, so only the first of each pair is a case."""
    after = next(event for event in events if event.time == _PASS_ROUNDS)
    alive = {vertex for vertex, _, role, _ in _rows(after.states) if role != OUT}
    hubs = range(0, _HUBS, 2)
    yield Count(f"pass-{problem}", leaves, len(alive.intersection(hubs)), len(hubs), 0.5**leaves)


def _lone_edges() -> Experiment:
    """Both ends keep the desire 1/2, and an iteration decides them if exactly one is marked."""
    edges = tuple((end, end + 1) for end in range(0, 2 * _PAIRS, 2))
    # A phase is one iteration, and the components are never gathered.
    constants = {"phase_factor": 0.1, "shattering_factor": 100}
    trial = Trial("mis", "lone-edges", 2 * _PAIRS, "ghaffari-uitto", 0, constants, edges=edges)
    return Experiment(trial, ("play",), _undecided)


def _undecided(events: list[Entry]) -> Iterator[Count]:
    left = [len({row[0] // 2 for row in _rows(event.items)}) for event in events]
    for iterations in (1, 2, 3, 4, 6):
        undecided = left[iterations - 1] if iterations <= len(left) else 0
        yield Count("shattering", iterations, undecided, _PAIRS, 0.5**iterations)


def _split_path() -> Experiment:
    constants = {"peeling_iterations": 0, "small_component": "none"}
    trial = Trial("coloring", "path", _PATH_EDGES + 1, "random-rooting", 0, constants)
    return Experiment(trial, ("split",), _one_sided)


def _one_sided(events: list[Entry]) -> Iterator[Count]:
    """With fair coins, the edges of a tree lie within a side independently of each other."""
    inside = {min(edge) for edge in _rows(events[0].forest) if edge[0] != edge[1]}
    kept = [edge in inside for edge in range(_PATH_EDGES)]
    for length in (1, 2, 4, 6):
        paths = [all(kept[start : start + length]) for start in range(0, _PATH_EDGES, length)]
        yield Count("side", length, sum(paths), len(paths), 0.5**length)
    diameter = max((len(list(run)) for within, run in groupby(kept) if within), default=0)
    for length in (8, 10):
        union_bound = (_PATH_EDGES - length + 1) * 0.5**length
        yield Count("diameter", length, diameter >= length, 1, union_bound, is_upper_bound=True)


def _rooted_path() -> Experiment:
    """With 6 vertices, log2(n + 2) is 3. So p is 1/3, and a batch has 9 trials_factor trials."""
    constants = {"peeling_iterations": 0, "small_component": 1, "trials_factor": 10}
    trial = Trial("coloring", "path", 6, "random-rooting", 0, constants, coins=ON_ONE_SIDE)
    return Experiment(trial, ("find-components", "find-parents"), partial(_parents, 1 / 3, 90))


def _parents(deletion: float, trials: int, events: list[Any]) -> Iterator[Count]:
    """Vertex k lies at depth k. The first batch has a row for each trial that found its parent."""
    relabelled, batch, *_ = events
    numbers: Mapping[int, int] = {row[0]: row[1] for row in _rows(relabelled.members)}
    found = _rows(batch.parents)
    for depth in range(1, len(numbers)):
        hits = found.count((numbers[depth], numbers[depth - 1]))
        yield Count("parent", depth, hits, trials, deletion * (1 - deletion) ** (depth - 1))


EXPERIMENTS = (
    *(_hubs_in_pairs("mis", leaves) for leaves in (2, 3, 4)),
    *(_hubs_in_pairs("matching", leaves) for leaves in (2, 3, 4)),
    _lone_edges(),
    _split_path(),
    _rooted_path(),
)
