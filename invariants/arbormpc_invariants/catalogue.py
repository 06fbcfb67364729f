"""The checkers that every algorithm gets, and the list of all claims."""

from importlib import import_module
from importlib.resources import files

from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.findings import Checker
from arbormpc_invariants.graph.exponentiation import Exponentiation
from arbormpc_invariants.model.declared import DeclaredBounds
from arbormpc_invariants.model.lifetimes import Lifetimes
from arbormpc_invariants.model.mail import Mail
from arbormpc_invariants.model.memory import LocalMemory
from arbormpc_invariants.model.recount import Recount
from arbormpc_invariants.model.rounds import PrimitiveRounds
from arbormpc_invariants.model.rules import Rules
from arbormpc_invariants.model.sorting import SortProgress
from arbormpc_invariants.model.stop import Stop
from arbormpc_invariants.solutions import colors, sets
from arbormpc_invariants.solutions.declared import DeclaredOracle
from arbormpc_invariants.specification import Specification

Checkers = tuple[type[Checker], ...]

OF_SOLUTIONS: Checkers = (
    sets.IndependentSet,
    sets.Matching,
    sets.Cover,
    colors.Coloring,
    DeclaredOracle,
)
OF_THE_MODEL: Checkers = (
    LocalMemory,
    Rules,
    Lifetimes,
    Mail,
    Recount,
    PrimitiveRounds,
    SortProgress,
    Exponentiation,
    DeclaredBounds,
    Stop,
)
WASTE = (*Lifetimes.invariants, *Mail.invariants)


def checkers_for(subject: Subject) -> list[type[Checker]]:
    """A run's checkers, in the order in which they see each event and their claims are listed."""
    kinds = (*OF_SOLUTIONS, *subject.specification.checkers, *OF_THE_MODEL)
    return [kind for kind in kinds if kind.applies(subject)]


_SPECIFICATIONS = [
    found
    for folder in sorted(files(__package__).iterdir(), key=lambda each: each.name, reverse=True)
    if folder.joinpath("specification.py").is_file()
    for found in vars(import_module(f"{__package__}.{folder.name}.specification")).values()
    if isinstance(found, Specification)
]
_OF_ALGORITHMS = [kind for each in _SPECIFICATIONS for kind in each.checkers]

INVARIANTS: dict[str, Invariant] = {
    invariant.name: invariant
    for kind in (*OF_SOLUTIONS, *_OF_ALGORITHMS, *OF_THE_MODEL)
    for invariant in kind.invariants
}

CLOSED_FORMS = frozenset(bound.name for each in _SPECIFICATIONS for bound in each.closed_forms)
"""The bounds whose premises no run can meet. A run only reports them; tests use synthetic ones."""

_GENERAL = {claim.name.split(".")[0] for kind in OF_THE_MODEL for claim in kind.invariants}
_EXAMPLES = {
    **dict.fromkeys(["mis", "fallback", *_GENERAL], "mis gen:preferential-tree:600"),
    "matching": "matching gen:grid:100",
    "cover": "cover gen:grid:100",
    "constants": "mis gen:preferential-tree:40 --profile paper",
    **{claims: line for each in _SPECIFICATIONS for claims, line in each.examples.items()},
}


def example_of(name: str) -> str | None:
    """A command in which the claim has cases, if any run of a built-in algorithm has some."""
    line = _EXAMPLES.get(name, _EXAMPLES.get(name.split(".")[0]))
    return f"arbormpc {line}" if line and name not in CLOSED_FORMS else None
