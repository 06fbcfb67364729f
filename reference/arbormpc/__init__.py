"""MPC algorithms for MIS, matching and colouring, on a model that meters every word."""

from importlib import import_module
from typing import TYPE_CHECKING

from arbormpc.errors import InputError as InputError

if TYPE_CHECKING:
    from arbormpc.declaring import Algorithm as Algorithm
    from arbormpc.declaring import algorithm as algorithm
    from arbormpc.explorer.page import Explorer as Explorer
    from arbormpc.solving.exploring import explore as explore
    from arbormpc.solving.functions import color_forest as color_forest
    from arbormpc.solving.functions import maximal_independent_set as maximal_independent_set
    from arbormpc.solving.functions import maximal_matching as maximal_matching
    from arbormpc.solving.functions import vertex_cover as vertex_cover
    from arbormpc.solving.programs import play as play
    from arbormpc.solving.programs import run_program as run_program
    from arbormpc.solving.run import Outcome as Outcome
    from arbormpc.solving.run import Run as Run
    from arbormpc.solving.violation import InvariantViolation as InvariantViolation
    from arbormpc.task import Task as Task
    from arbormpc.tools.verifying import Verdict as Verdict
    from arbormpc.tools.verifying import verify as verify
    from arbormpc.version import __version__ as __version__

# Loaded on first use: NetworkX imports this package while it starts, to list its backends.
_HOMES = {
    "Algorithm": "declaring",
    "Explorer": "explorer.page",
    "InvariantViolation": "solving.violation",
    "Outcome": "solving.run",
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
    __all__ = sorted({"InputError", *_HOMES} - {"__version__"})

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
