"""The range of each constant that --set changes."""

from math import inf, nextafter

import pytest

from arbormpc import InputError
from arbormpc.preparing.profiles import PROFILES, profile_with

POSITIVE = nextafter(0.0, 1)
LIMITS = {
    "memory_factor": (POSITIVE, 1e6),
    "memory_floor": (1, 2**48),
    "speed": (1, 10**4),
    "lag": (1, 10**4),
    "passes": (1, 100),
    "throttle": (POSITIVE, 1.0),
    "executions_factor": (POSITIVE, 1000.0),
    "degree_exponent": (0.1, 0.99),
    "least_degree": (2.0, nextafter(2.0**63, 0)),
    "arboricity_factor": (0.0, 1000.0),
    "arboricity_power": (0.5, 32.0),
    "log_factor": (0.0, 1000.0),
    "log_power": (0.5, 32.0),
    "ball_budget": (0.0, 1e6),
    "phase_factor": (POSITIVE, 4.0),
    "sample_factor": (POSITIVE, 100.0),
    "most_samples": (1, 10**4),
    "stall_factor": (POSITIVE, 8.0),
    "shattering_factor": (0.0, 1e4),
    "finish_budget": (0.0, 1e6),
    "peeling_iterations": (0, 100),
    "small_component": (1, 2**63 - 1),
    "trials_factor": (POSITIVE, 100.0),
    "frontier_factor": (POSITIVE, 100.0),
    "subtree_exponent": (0.0, 1.0),
    "subtree_size": (1, 10**6),
    "view_radius": (1, 1000),
}


def test_every_number_has_limits():
    constants = PROFILES["paper"].constants()
    assert {name for name in constants if type(constants[name]) not in (bool, str)} == set(LIMITS)


def test_each_limit_is_accepted_and_the_next_value_is_refused():
    for name, limits in LIMITS.items():
        for limit, step in zip(limits, (-1, 1), strict=True):
            assert profile_with("paper", {name: limit}).constants()[name] == limit
            beyond = limit + step if isinstance(limit, int) else nextafter(limit, step * inf)
            with pytest.raises(InputError, match=f"cannot set {name}"):
                profile_with("paper", {name: beyond})


def test_a_small_component_never_passes_a_sixteenth_of_a_machine():
    constants = profile_with("paper", {"small_component": 50}).records["coloring"]
    assert [constants.largest_small(memory) for memory in (192, 1600)] == [12, 50]


@pytest.mark.parametrize(
    ("profile", "changes", "cause"),
    [
        ("quick", {}, "unknown profile 'quick'; choose from paper, practical, stress"),
        ("paper", {"finisher": "greedy"}, "choose from ghaffari-uitto, luby"),
        ("paper", {"keep_lagging": "maybe"}, "it must be true or false"),
        ("paper", {"lag": "1.5"}, "it must be a whole number"),
        ("paper", {"throttle": "none"}, "it must be a number"),
    ],
)
def test_a_value_of_the_wrong_kind_is_refused(profile, changes, cause):
    with pytest.raises(InputError, match=cause):
        profile_with(profile, changes)
