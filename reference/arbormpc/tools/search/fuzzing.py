"""The random search, in one process or in several."""

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.synchronize import Event
from signal import SIG_IGN, SIGINT, signal
from tempfile import TemporaryDirectory

from attrs import evolve
from hypothesis.configuration import set_hypothesis_home_dir

from arbormpc.solving.running import Progress
from arbormpc.tools.search.cases import Case, Scope
from arbormpc.tools.search.choosing import roam
from arbormpc.tools.search.maximizing import climb
from arbormpc.tools.search.trying import Coverage, Maximum, Search

_stop: Event | None = None
"""In a job's process, the event by which the jobs tell each other to stop."""


def fuzz(scope: Scope, jobs: int = 1, progress: Progress | None = None) -> Search:
    """Search until the time is up or a run fails.

    This process is the first job. It repeats another's failure, which cannot travel whole.
    """
    if jobs == 1:
        return _job(scope, str(scope.seed), progress)
    context = multiprocessing.get_context("spawn")
    stop = context.Event()
    with ProcessPoolExecutor(jobs - 1, context, _start_worker, (stop,)) as pool:
        others = [pool.submit(_work, scope, f"{scope.seed}+{at}") for at in range(1, jobs)]
        try:
            search = _job(scope, str(scope.seed), progress, stop.is_set)
        finally:
            stop.set()
        for coverage, failing, found in (other.result() for other in others):
            search.coverage.merge(coverage)
            if failing and not search.failure:
                search.run(failing)
            if found and (search.maximum is None or found.value > search.maximum.value):
                search.maximum = found
    return search


def _job(
    scope: Scope, key: str, progress: Progress | None = None, stop: Callable[[], bool] = bool
) -> Search:
    """One process's part of a search. One that maximizes still stops at a failure."""
    search = Search(scope, progress, stop)
    with _no_caches():
        (climb if scope.maximize else roam)(search, key)
    return search


def _start_worker(stop: Event) -> None:
    global _stop
    _stop = stop
    # Ctrl-C reaches every process, and the first one then stops the others.
    signal(SIGINT, SIG_IGN)


def _work(scope: Scope, key: str) -> tuple[Coverage, Case | None, Maximum | None]:
    assert _stop is not None
    try:
        search = _job(scope, key, stop=_stop.is_set)
    finally:
        _stop.set()
    if not search.failure:
        return search.coverage, None, search.maximum
    case = search.failure.case
    bare = evolve(case, options=evolve(case.options, invariants=()))
    return search.coverage, bare, search.maximum


@contextmanager
def _no_caches() -> Iterator[None]:
    """Hypothesis would leave its caches in the current folder."""
    with TemporaryDirectory() as caches:
        set_hypothesis_home_dir(caches)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
