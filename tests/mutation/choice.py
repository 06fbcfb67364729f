"""Which tests a mutant gets: those that run its line, for as long as its time lasts.

The baseline is one run of the unchanged project, which notes each test's lines and seconds.
"""

import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from coverage import CoverageData
from tests.mutation.sample import area_of

FOLDERS = ("model", "primitives", "graph", "local", "reduction", "finish", "coloring", "invariants")
PYTEST = [sys.executable, "-m", "pytest", "-q", *(f"tests/{name}" for name in FOLDERS)]
PYTEST += ["tests/planted", "tests/exhaustive", "tests/solving/test_play.py"]
TIMES = Path("baseline.txt")


def measure_baseline(jobs):
    if not TIMES.exists():
        measuring = ["--cov", "--cov-context=test", "--cov-report=", "--cov-fail-under=0"]
        command = [*PYTEST, f"-n{jobs}", *measuring, "--durations=0", "--durations-min=0"]
        TIMES.write_text(_must_pass(command))


def _must_pass(command):
    ran = subprocess.run(command, capture_output=True, text=True, check=False)
    if ran.returncode:
        sys.exit(f"the tests fail with no mutant:\n{ran.stdout}{ran.stderr}")
    return ran.stdout


class Baseline:
    def __init__(self):
        timed = re.findall(r"^([\d.]+)s call +(.+)$", TIMES.read_text(), re.MULTILINE)
        listed = subprocess.check_output([*PYTEST, "--collect-only"], text=True).splitlines()
        self.tests = {line for line in listed if "::" in line}
        self.seconds = {test: float(seconds) for seconds, test in timed}
        self.lines = CoverageData()
        self.lines.read()
        self.newer = sorted(self.tests - self.seconds.keys())
        if self.newer:
            _must_pass([sys.executable, "-m", "pytest", *self.newer])

    def tests_for(self, mutant, seconds):
        """Tests that are newer than the baseline come first, then the cheapest for their worth."""
        area, chosen = area_of(mutant), list(self.newer)
        candidates = self._running(mutant) or {t for t in self.seconds if f"/{area}/" in t}
        if area not in ("checkers", "model"):
            # A bug that is planted in the same line would fail for that alone.
            candidates = {test for test in candidates if not test.startswith("tests/planted/")}
        own = "tests/planted/" if area == "checkers" else f"tests/{area}/"
        siblings, price = defaultdict(int), {}
        for test in sorted(candidates & self.tests, key=lambda test: (self.seconds[test], test)):
            # Another case of the same function, or a test of another area, is worth less.
            function = test.partition("[")[0]
            siblings[function] += 1
            weight = 1 if test.startswith(own) else 10
            price[test] = (self.seconds[test] + 0.05) * siblings[function] ** 0.5 * weight
        for test in sorted(price, key=price.get):
            if self.seconds[test] <= seconds:
                seconds -= self.seconds[test]
                chosen.append(test)
        return chosen or sorted(test for test in self.tests if test.startswith(own))

    def _running(self, mutant):
        """The tests that run the mutant's line, or its file if only the import runs the line."""
        contexts = self.lines.contexts_by_lineno(str(mutant.module_path.resolve()))
        found = set(contexts.get(mutant.start_pos[0], ())) - {""} or set().union(*contexts.values())
        return {context.rpartition("|")[0] for context in found} & self.seconds.keys()
