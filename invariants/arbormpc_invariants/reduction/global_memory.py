"""The bound on all stores together, and the premises that Theorem 1's bound needs."""

from collections.abc import Iterator
from math import floor, log2

from arbormpc_invariants.claims import Subject
from arbormpc_invariants.finish.bounds import trace_words
from arbormpc_invariants.reduction.parameters import concurrent_phases, finisher

NEAR_LINEAR_FACTOR = 20
LINEAR_FACTOR = 100
MOST_BUDGET = 8
"""The part of `NEAR_LINEAR_FACTOR` that is meant for the balls. The rest is for the graph."""


def global_bound(subject: Subject, linear: bool) -> int:
    per_row = LINEAR_FACTOR if linear else NEAR_LINEAR_FACTOR * log2(subject.n + 2)
    return subject.local_memory + floor(per_row * (subject.n + subject.m))


def least_rows(subject: Subject) -> int:
    """The vertices and edges that a machine must hold: two for each phase that shares it.

    A machine's first and last vertex may be cut, and then each phase stores their values and scans
    there once more. That is O(1) words for each phase and machine. Where too few rows share them,
    they are more than the 20 log2(n + 2) words that a row of a small graph may take.
    """
    return 2 * concurrent_phases(subject)


def memory_for_least_rows(subject: Subject) -> int:
    """From S = 256 R^2 w on, a machine has room for those 2R rows. A number takes w words.

    A machine sets aside 16 words for its hubs, and for its scans S/4 or 66 R w words, whichever is
    more. Half of the rest may go to the history, which leaves over 80 R^2 w. A row with its copies
    takes at most 22 R w words, and with the overhang the room for 3.5 R rows is enough.
    """
    return 256 * concurrent_phases(subject) ** 2 * trace_words(subject)


def unmet_premises(subject: Subject, rows: int | None) -> Iterator[str]:
    """Why Theorem 1's bound does not bind a run that gives a machine so many `rows`."""
    budgets = [subject.constants["ball_budget"]]
    if finisher(subject) == "ghaffari-uitto":
        budgets.append(subject.constants["finish_budget"])
    if None in budgets:
        yield "these constants set no budget for the balls"
    elif max(budgets) > MOST_BUDGET:
        yield f"these constants give the balls over {MOST_BUDGET} (n + m) log2(n + 2) words"
    if trace_words(subject) > log2(subject.n + 2):
        yield "these constants give an item over log n words of samples"
    least, memory = least_rows(subject), memory_for_least_rows(subject)
    if rows and rows < least and subject.local_memory < memory:
        yield f"a machine must hold {least} vertices or edges, as it does from S = {memory:,} on"
