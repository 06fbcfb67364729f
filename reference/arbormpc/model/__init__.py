"""The Massively Parallel Computation model: machines, rounds and the ledger of words.

A *step* is a pure function `step(machine, *parameters)`. A *program* is a generator that the
driver runs: each `yield` is one round, so `yield from` shows where rounds are spent.
"""

from arbormpc.model.cluster import Cluster
from arbormpc.model.machine import Machine, ModelViolation
from arbormpc.model.observer import Stored
from arbormpc.model.rounds import Rounds, each, one_round, together
from arbormpc.model.unstarted import program
from arbormpc_invariants.events import Row, Rows
from arbormpc_invariants.events.model import Cost, Stage

__all__ = [
    "Cluster",
    "Cost",
    "Machine",
    "ModelViolation",
    "Rounds",
    "Row",
    "Rows",
    "Stage",
    "Stored",
    "each",
    "one_round",
    "program",
    "together",
]
