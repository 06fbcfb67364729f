"""Lemma 3's claim of chance: how often an exposed vertex survives a pass."""

from collections.abc import Iterator
from functools import partial
from math import log

from arbormpc.task import Problem
from arbormpc.tools.reproduce.chances import Chances, Count, experiment
from arbormpc.tools.reproduce.trials import Series, Trial
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.local import OUT
from arbormpc_invariants.journal import Entry

_PASS_ROUNDS = 6
_HUBS = 32


def _hubs_in_pairs(problem: Problem, leaves: int) -> Series:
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
    return experiment(trial, partial(_survivors, problem, leaves), "states")


def _survivors(problem: Problem, leaves: int, events: list[Entry]) -> Iterator[Count]:
    """Partners share their coins, so only the first of each pair is a case."""
    after = next(event for event in events if event.time == _PASS_ROUNDS)
    alive = {vertex for vertex, _, role, _ in all_rows(after.states) if role != OUT}
    hubs = range(0, _HUBS, 2)
    yield Count(f"pass-{problem}", leaves, len(alive.intersection(hubs)), len(hubs), 0.5**leaves)


OF_THE_BLACK_BOX = Chances(
    [_hubs_in_pairs(problem, leaves) for problem in ("mis", "matching") for leaves in (2, 3, 4)],
    {
        "pass-mis": ("an exposed vertex survives a pass, MIS", "g", "2^-g"),
        "pass-matching": ("the same, matching", "g", "2^-g"),
    },
    "In the black box, a hub contends with another for each of its g good candidates, and loses "
    "each with probability 1/2.",
)
