"""Theorem 1 as `arbormpc plan` works it out."""

from arbormpc.algorithms.reduction.plan.planning import plan as plan
from arbormpc.algorithms.reduction.plan.text import as_text as as_text
