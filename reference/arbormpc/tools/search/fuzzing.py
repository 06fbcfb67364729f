"""The random search, in one process or in several."""

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.synchronize import Event
from signal import SIG_IGN, SIGINT, signal
from tempfile import TemporaryDirectory

from attrs import evolve, frozen
from hypothesis.configuration import set_hypothesis_home_dir

from arbormpc.solving.running import Progress
from arbormpc.tools.search.cases import Case, Scope
from arbormpc.tools.search.choosing import Chooser
from arbormpc.tools.search.maximizing import Goal, Maximum, climb
from arbormpc.tools.search.trying import Coverage, Search
from arbormpc.trace.conjectures import conjectures

_stop: Event | None = None
"""In a job's process, the event by which the jobs tell each other to stop."""


@frozen
class Job:
    """One process's part of a search. With a `goal` it maximizes, and still stops at a failure."""

    scope: Scope
    seconds: float
    key: str
    goal: Goal | None = None

    def search(
        self, progress: Progress | None = None, stop: Callable[[], bool] = bool
    ) -> tuple[Search, Maximum | None]:
        search = Search(self.seconds, conjectures(self.scope.invariants), progress, stop)
        with _no_caches():
            if self.goal:
                return search, climb(search, self.scope, self.goal, self.key)
            chooser = Chooser(self.scope, self.key)
            while True:
                source = chooser.choose()
                if run := search.run(source.next_case()):
                    chooser.learn(source, run)
                if search.is_over():
                    return search, None


def fuzz(
    job: Job, jobs: int = 1, progress: Progress | None = None
) -> tuple[Search, Maximum | None]:
    """Search until the time is up or a run fails. A failure gets further time to shrink."""
    search, maximum = job.search(progress) if jobs == 1 else _side_by_side(job, jobs, progress)
    search.shrink(job.scope.fixed)
    return search, maximum


def _side_by_side(job: Job, jobs: int, progress: Progress | None) -> tuple[Search, Maximum | None]:
    """This process is the first job. It repeats another's failure, which cannot travel whole."""
    context = multiprocessing.get_context("spawn")
    stop = context.Event()
    with ProcessPoolExecutor(jobs - 1, context, _start_worker, (stop,)) as pool:
        others = [pool.submit(_work, evolve(job, key=f"{job.key}+{at}")) for at in range(1, jobs)]
        try:
            search, maximum = job.search(progress, stop.is_set)
        finally:
            stop.set()
        for coverage, failing, found in (other.result() for other in others):
            search.coverage.merge(coverage)
            if failing and not search.failure:
                search.run(failing)
            if found and (maximum is None or found.value > maximum.value):
                maximum = found
    return search, maximum


def _start_worker(stop: Event) -> None:
    global _stop
    _stop = stop
    # Ctrl-C reaches every process, and the first one then stops the others.
    signal(SIGINT, SIG_IGN)


def _work(job: Job) -> tuple[Coverage, Case | None, Maximum | None]:
    assert _stop is not None
    try:
        search, maximum = job.search(stop=_stop.is_set)
    finally:
        _stop.set()
    if not search.failure:
        return search.coverage, None, maximum
    case = search.failure.case
    return search.coverage, evolve(case, options=evolve(case.options, invariants=())), maximum


@contextmanager
def _no_caches() -> Iterator[None]:
    """Hypothesis would leave its caches in the current folder."""
    with TemporaryDirectory() as caches:
        set_hypothesis_home_dir(caches)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
