"""The algorithms by problem and name. The first of a problem is its default."""

from arbormpc.algorithms.coloring.theorem import BRANDT_ROOTING, FROM_COLORING, RANDOM_ROOTING
from arbormpc.algorithms.finish.finisher import alone
from arbormpc.algorithms.reduction.theorem import PIPELINED, ROUND_BY_ROUND, UNPIPELINED
from arbormpc.task import Algorithm, Problem

_FOR_BOTH = {
    "pipelined": PIPELINED.algorithm(),
    "unpipelined": UNPIPELINED.algorithm(),
    "round-by-round": ROUND_BY_ROUND.algorithm(),
    "ghaffari-uitto": alone("ghaffari-uitto"),
    "luby": alone("luby"),
}

ALGORITHMS: dict[Problem, dict[str, Algorithm]] = {
    "mis": {**_FOR_BOTH, "from-coloring": FROM_COLORING},
    "matching": {**_FOR_BOTH},
    "coloring": {"random-rooting": RANDOM_ROOTING, "brandt-rooting": BRANDT_ROOTING},
}
