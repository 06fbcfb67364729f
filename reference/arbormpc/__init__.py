"""MPC algorithms for MIS, matching and colouring, on a model that meters every word."""

from importlib import import_module
from typing import TYPE_CHECKING

from arbormpc.errors import InputError

if TYPE_CHECKING:
    from arbormpc.declaring import Algorithm, algorithm
    from arbormpc.explorer.page import Explorer
    from arbormpc.solving.exploring import explore
    from arbormpc.solving.functions import (
        color_forest,
        maximal_independent_set,
        maximal_matching,
        vertex_cover,
    )
    from arbormpc.solving.outcome import Outcome
    from arbormpc.solving.programs import play, run_program
    from arbormpc.solving.run import Run
    from arbormpc.solving.violation import InvariantViolation
    from arbormpc.task import Task
    from arbormpc.tools.verifying import Verdict, verify
    from arbormpc.version import __version__ as __version__

__all__ = [
    "Algorithm",
    "Explorer",
    "InputError",
    "InvariantViolation",
    "Outcome",
    "Run",
    "Task",
    "Verdict",
    "algorithm",
    "color_forest",
    "explore",
    "maximal_independent_set",
    "maximal_matching",
    "play",
    "run_program",
    "verify",
    "vertex_cover",
]

# Loaded on first use: NetworkX imports this package while it starts, to list its backends.
_HOMES = {
    "Algorithm": "declaring",
    "Explorer": "explorer.page",
    "InvariantViolation": "solving.violation",
    "Outcome": "solving.outcome",
    "Run": "solving.run",
    "Task": "task",
    "Verdict": "tools.verifying",
    "__version__": "version",
    "algorithm": "declaring",
    "color_forest": "solving.functions",
    "explore": "solving.exploring",
    "maximal_independent_set": "solving.functions",
    "maximal_matching": "solving.functions",
    "play": "solving.programs",
    "run_program": "solving.programs",
    "verify": "tools.verifying",
    "vertex_cover": "solving.functions",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
