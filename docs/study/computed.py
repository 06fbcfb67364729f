"""The curves that `arbormpc plan` carries on beyond what can be run."""

from math import sqrt
from typing import Any

from arbormpc.algorithms.reduction.plan.planning import plan
from arbormpc.preparing.options import Options
from arbormpc_invariants.families import find_family

from .cases import SIZES, Case
from .data import Data

PLANNED_SIZES = tuple(10**power for power in range(3, 13))


def plans(data: Data, family: str) -> dict[int, dict[str, Any]]:
    """Both families have hubs of about sqrt(n). The factor is the largest measured graph's."""
    runs = {n: data[case] for n in SIZES if (case := Case("mis", "pipelined", family, n)) in data}
    if not runs:
        return {}
    factor = runs[max(runs)].max_degree / sqrt(max(runs))
    options = Options(arboricity=find_family(family).arboricity)
    return {
        n: plan(n, runs[n].max_degree if n in runs else round(factor * sqrt(n)), options)
        for n in PLANNED_SIZES
    }
