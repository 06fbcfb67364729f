"""Theorem 1 as `arbormpc reproduce` measures it."""

from arbormpc.algorithms.reduction.study import chances, findings, ladders, laws
from arbormpc.tools.reproduce.studies import Study
from arbormpc.tools.reproduce.trials import Series

STUDY = Study(
    series={"theorem1": Series(ladders.trials, ladders.measure)},
    derived={"fits": laws.fits},
    part=findings.part,
    odds=chances.OF_THE_BLACK_BOX,
)
