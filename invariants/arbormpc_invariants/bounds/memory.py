"""The two theorems' bounds on all stores together."""

from math import floor, log2

from arbormpc_invariants.claims import Subject

NEAR_LINEAR_FACTOR = 20
LINEAR_FACTOR = 100


def global_bound(subject: Subject, linear: bool) -> int:
    per_row = LINEAR_FACTOR if linear else NEAR_LINEAR_FACTOR * log2(subject.n + 2)
    return subject.local_memory + floor(per_row * (subject.n + subject.m))
