"""The course of a run, as frozen records in the caller's own labels.

The records are made from the specification's events, so they show what lay in the machines' stores.
"""

from arbormpc.trace.coloring_steps import (
    ColorSmall,
    FindComponents,
    FindDepths,
    FindParents,
    Jump,
    Peel,
    Schedule,
    Split,
)
from arbormpc.trace.finish_steps import Classify, Gather, Play, Sparsify, Switch
from arbormpc.trace.reduction_steps import (
    Ball,
    Expand,
    Initialize,
    Message,
    PhaseStep,
    Simulate,
    Update,
)
from arbormpc.trace.steps import End, NamedStep, Start, Step, Trace

__all__ = [
    "Ball",
    "Classify",
    "ColorSmall",
    "End",
    "Expand",
    "FindComponents",
    "FindDepths",
    "FindParents",
    "Gather",
    "Initialize",
    "Jump",
    "Message",
    "NamedStep",
    "Peel",
    "PhaseStep",
    "Play",
    "Schedule",
    "Simulate",
    "Sparsify",
    "Split",
    "Start",
    "Step",
    "Switch",
    "Trace",
    "Update",
]
