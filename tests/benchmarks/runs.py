"""The cases of the benchmarks, and their measurement in fresh processes."""

import json
import os
import subprocess
import sys
from pathlib import Path

from attrs import asdict, frozen

SOURCE_ROOTS = ("reference", "invariants")


@frozen
class Case:
    """A graph, and a run's options. A short run is timed over several seeds."""

    problem: str
    family: str
    vertices: int
    profile: str = "practical"
    check: str = "solution"
    seeds: int = 1
    algorithm: str | None = None

    def __str__(self):
        return f"{self.problem}-{self.family}-{self.vertices}-{self.algorithm or self.profile}"


@frozen
class Figures:
    """`words` are those sent, and `peak` the most in all stores.

    `solution` is a digest, and `source` is the package that ran.
    """

    seconds: float
    mib: int | None
    rounds: int
    words: int
    peak: int
    solution: str
    source: str


def measure(case, checkout=None):
    """Run a case with the installed package, or with the one in another checkout."""
    environment = dict(os.environ)
    if checkout:
        environment["PYTHONPATH"] = os.pathsep.join(str(checkout / root) for root in SOURCE_ROOTS)
    command = [sys.executable, Path(__file__).with_name("measure.py"), json.dumps(asdict(case))]
    printed = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    figures = Figures(**json.loads(printed))
    assert not checkout or Path(figures.source).is_relative_to(checkout)
    return figures


class Runs:
    """Each case of today's code is measured once. `clock` adds up the seconds of timed cases."""

    def __init__(self):
        self._figures, self._seconds = {}, 0.0

    def __getitem__(self, case):
        if case not in self._figures:
            self._figures[case] = measure(case)
        return self._figures[case]

    def clock(self):
        return self._seconds

    def timed(self, benchmark, case):
        """Enter a case's CPU seconds in pytest-benchmark's table, and return its figures."""

        def run():
            self._seconds += self[case].seconds

        benchmark.pedantic(run)
        benchmark.extra_info.update(case=asdict(case), figures=asdict(self[case]))
        return self[case]


RUNS = Runs()
