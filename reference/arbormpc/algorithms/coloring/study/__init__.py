"""Theorem 2 as `arbormpc reproduce` measures it."""

from arbormpc.algorithms.coloring.study import chances, findings, runs
from arbormpc.tools.reproduce.studies import Study
from arbormpc.tools.reproduce.trials import Series

STUDY = Study(
    series={
        "theorem2": Series(runs.on_trees, runs.measure_all),
        "rooting": Series(runs.on_paths, runs.measure_rooting),
    },
    part=findings.part,
    odds=chances.OF_THE_COLORING,
)
