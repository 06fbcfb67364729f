"""A cluster under the real monitor, for tests that run steps and primitives by themselves."""

from contextlib import contextmanager

import pytest

from arbormpc.model import Cluster, ModelViolation, one_round
from arbormpc.preparing.profiles import PROFILES
from arbormpc_invariants.catalogue import checkers_for
from arbormpc_invariants.claims import Subject
from arbormpc_invariants.course import Course
from arbormpc_invariants.finish.specification import LUBY
from arbormpc_invariants.model.stop import Stop
from arbormpc_invariants.monitor import Monitor


def monitor_of_parts(subject):
    """No algorithm runs, so none of its steps is due, and a test may go on after a failure."""
    kinds = [kind for kind in checkers_for(subject) if not issubclass(kind, Course | Stop)]
    return Monitor(subject, checkers=kinds)


def watched(memory, vertices=0, edges=()):
    """An audited cluster, and the monitor that observes it."""
    constants = PROFILES["practical"].constants()
    subject = Subject("mis", "luby", range(vertices), edges, 0, 0.5, memory, 1, constants, LUBY)
    monitor = monitor_of_parts(subject)
    return Cluster(memory, observer=monitor), monitor


@contextmanager
def checked(memory, listeners=None):
    """A cluster on which every check must hold, the recount of its stores included."""
    cluster, monitor = watched(memory)
    for kind, listener in (listeners or {}).items():
        monitor.listen(kind, listener)
    with cluster.stage("test"):
        yield cluster
    assert not monitor.findings.failures, monitor.findings.failures


@contextmanager
def refused(invariant, detail=None):
    with pytest.raises(ModelViolation, match=detail) as caught:
        yield caught
    assert caught.value.invariant == invariant


def run_step(step, *parameters, memory=16, **options):
    """One round on three machines, whose table "t" holds (0,), (1,) and (2,)."""
    cluster = Cluster(memory, **options)
    machines = cluster.load("t", [(0,), (1,), (2,)], 1)
    cluster.run(one_round(machines, step, *parameters))
    return cluster


def stores(cluster, table="t"):
    return [cluster.collect(range(address, address + 1), table) for address in range(3)]
