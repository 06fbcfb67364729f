"""One measurement, in a process of its own. It gets a case as JSON, and prints its figures.

It uses only released names, so it measures the last release as well as today's code.
"""

import hashlib
import json
import re
import sys
from itertools import combinations
from pathlib import Path
from time import process_time

import arbormpc
from arbormpc_invariants.families import generate

SOLVERS = {
    "mis": "maximal_independent_set",
    "matching": "maximal_matching",
    "coloring": "color_forest",
}


def measure(problem, family, vertices, seeds, **options):
    """The seconds are the mean over the seeds, and the other figures are the last seed's."""
    solve = getattr(arbormpc, SOLVERS[problem])
    edges = (
        [*combinations(range(vertices), 2)] if family == "clique" else generate(family, vertices)
    )
    # The first run of a process imports what it needs, which is not to be timed.
    solve([(0, 1)], **options)
    start = process_time()
    for seed in range(seeds):
        run = solve(edges, seed=seed, **options)
    seconds, mib = (process_time() - start) / seeds, peak_mib()
    solution = sorted(run.solution.items() if problem == "coloring" else run.solution)
    return {
        "seconds": seconds,
        "mib": mib,
        "rounds": run.cost.rounds,
        "words": run.cost.message_words,
        "peak": run.cost.peak_global_words,
        "solution": hashlib.sha256(repr(solution).encode()).hexdigest(),
        "source": arbormpc.__file__,
    }


def peak_mib():
    """Only Linux tells the peak of this process apart from its parent's. Elsewhere it is None."""
    status = Path("/proc/self/status")
    return (
        int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) >> 10 if status.exists() else None
    )


if __name__ == "__main__":
    print(json.dumps(measure(**json.loads(sys.argv[1]))))
