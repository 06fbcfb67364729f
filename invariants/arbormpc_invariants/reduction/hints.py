"""Where the pipeline is hard: hubs of several phases lie near each other, and some of them wait.

The degrees, distances and waits all follow from the schedule, so they suit any constants.
"""

from __future__ import annotations

from math import floor, log

import networkx as nx
from attrs import evolve
from hypothesis import strategies as st

from arbormpc_invariants import strategies
from arbormpc_invariants.hints import Coins, Constants, Hint

_LARGEST_DEGREE = 40
_TYPICAL_SIZE = 100
_DEFAULT_SPEED = 20
_LONGEST_WAIT = 200


def _least_degree(constants: Constants) -> float:
    """The least degree that starts a phase on a small tree."""
    by_arboricity = constants["arboricity_factor"] ** constants["arboricity_power"]
    by_size = (constants["log_factor"] * log(_TYPICAL_SIZE)) ** constants["log_power"]
    return float(max(constants["least_degree"], by_arboricity, by_size))


def _thresholds(degree: int, constants: Constants) -> list[float]:
    """Delta_0 to Delta_L."""
    degrees = [float(degree)]
    while degrees[-1] >= _least_degree(constants):
        degrees.append(degrees[-1] ** constants["degree_exponent"])
    return degrees


@st.composite
def _hubs_of_each_phase(draw: st.DrawFn, constants: Constants) -> nx.Graph[int]:
    """The largest hub is just large enough for its number of phases, which keeps the tree small."""
    least_for = {len(_thresholds(d, constants)) - 1: d for d in range(_LARGEST_DEGREE, 2, -1)}
    several = [least_for[phases] for phases in (2, 3) if phases in least_for]
    largest = draw(st.sampled_from(several or [least_for[max(least_for)]]))
    degrees, thresholds = [largest], _thresholds(largest, constants)
    for phase, threshold in enumerate(thresholds[1:]):
        barely_high = st.integers(floor(threshold) + 1, floor(threshold) + 2)
        hubs = draw(st.lists(barely_high, min_size=min(phase, 1), max_size=2 if phase else 1))
        degrees += [min(degree, largest) for degree in hubs]
    # A working set reaches r hops from its hubs. Two of them touch at 2r, which is also d_1.
    r = 6 * constants["passes"]
    distances = [1, 2, 3, *(hops + off for hops in (r, 2 * r) for off in (-2, -1, 0, 1))]
    return draw(strategies.hub_trees(degrees, distances))


@st.composite
def _waits(draw: st.DrawFn, graph: nx.Graph[int], constants: Constants) -> Coins:
    """A high vertex acts at once, or around the end of its phase's first or second iteration.

    Phases overlap only if one outlasts its first iteration, so the first phase mostly waits.
    """
    passes, speed = constants["passes"], constants["speed"] or _DEFAULT_SPEED
    first, second = (speed * (6 * passes << i) * passes for i in (1, 2))
    early, late = [0, 0, 0, 1, 2], [first - 1, first, first, first + 1, second, second + 1]
    degrees = dict(graph.degree)
    thresholds = _thresholds(max(degrees.values(), default=0), constants)
    coins = []
    for phase, threshold in enumerate(thresholds[1:], start=1):
        high = [vertex for vertex, degree in degrees.items() if degree > threshold]
        waits = [0, *late, *late[1:], *late[1:]] if phase == 1 else [*early, *early, *late]
        firsts = [min(wait, _LONGEST_WAIT) for wait in waits]
        coins += draw(strategies.chosen_coins("act", high, phase=phase, firsts=firsts))
    return coins


WAITING_HUBS = Hint(
    constants={
        "degree_exponent": [0.5, 0.7],
        "executions_factor": [6, 3],
        "throttle": [0.2, 0.05],
        "lag": [1, 1, 1, 1, 1, 2],
        "ball_budget": [None, None, None, 8, 200],
        "finisher": ["luby"],
    },
    graphs=_hubs_of_each_phase,
    coins=_waits,
)

SLOW_HUBS = Hint(
    constants={
        "least_degree": [4, 2],
        "executions_factor": [6, 1, 3],
        "throttle": [0.03, 0.2],
        "lag": [1, 2, 3],
        "passes": [1, 1, 2],
        "ball_budget": [None, 1, 8],
        "finisher": ["luby", "ghaffari-uitto"],
    },
    graphs=lambda constants: st.one_of(
        strategies.hub_chains(min_hubs=3, max_hubs=6, largest_hub=18),
        _hubs_of_each_phase(constants),
        strategies.low_arboricity_graphs(min_vertices=8),
    ),
)
"""Here the seed decides who waits, so the claims of chance are checked too."""

HINTS = (evolve(WAITING_HUBS, share=0.17), SLOW_HUBS)
"""Overlapping phases are the paper's idea, and its one known bug lies there.

The share is for each problem, so the MIS and the matching together get a third of a search.
"""

FOR_BASELINES = (WAITING_HUBS,)
