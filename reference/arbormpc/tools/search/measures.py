"""The numbers of a run that `fuzz --maximize` can push up."""

from collections.abc import Callable, Iterable
from math import isnan
from numbers import Real
from typing import Any

from attrs import frozen

from arbormpc.errors import InputError
from arbormpc.formats.messages import escaped, fault, quoted
from arbormpc.formats.scripts import blame, public_functions
from arbormpc.preparing.finding import file_of
from arbormpc.solving.run import Run
from arbormpc.trace.labels import Balls
from arbormpc.trace.steps import shown
from arbormpc_invariants.catalogue import INVARIANTS

Reading = tuple[float, str]
"""A value, and what it is the value of."""


@frozen
class Measure:
    """`read` gives None for a run that has no such number."""

    read: Callable[[Run[Any]], Reading | None]
    needs_trace: bool = False


def _largest_ball(run: Run[Any]) -> Reading | None:
    columns = (column for step in run.trace or () for column in shown(step).values())
    sizes = [len(each.around(v)) for each in columns if isinstance(each, Balls) for v in each]
    return (max(sizes), "vertices in one ball") if sizes else None


def _nearest_to_its_bound(run: Run[Any], names: Iterable[str]) -> Reading | None:
    """A bound that is only reported, since its premises fail, counts if it is asked for by name."""
    checks = {name: run.checks[name] for name in names if name in run.checks}
    return max(
        (
            (check.measured / check.bound, f"of the bound of {name}")
            for name, check in checks.items()
            if check.measured is not None and check.bound
        ),
        default=None,
    )


MEASURES = {
    "rounds": Measure(lambda run: (run.cost.rounds, "rounds")),
    "words": Measure(lambda run: (run.cost.message_words, "words sent")),
    "memory": Measure(lambda run: (run.cost.peak_global_words, "words stored in all")),
    "ball": Measure(_largest_ball, needs_trace=True),
    "bound": Measure(
        lambda run: _nearest_to_its_bound(run, (k for k, c in run.checks.items() if c.cases))
    ),
}


def find_measure(name: str) -> Measure:
    """One of `MEASURES`, an invariant that has a bound, or FILE.py[:FUNCTION]."""
    if name in MEASURES:
        return MEASURES[name]
    if name in INVARIANTS:
        return Measure(lambda run: _nearest_to_its_bound(run, [name]))
    if file := file_of(name):
        return _own(file, name[len(file) + 1 :])
    known = f"{', '.join(MEASURES)}, an invariant's name or FILE.py"
    raise InputError(f"--maximize must be {known}, not {quoted(name)}")


def _own(file: str, name: str) -> Measure:
    functions = {function.__name__: function for function in public_functions(file)}
    if not name and len(functions) == 1:
        (name,) = functions
    if name not in functions:
        raise fault(file, f"name the measure, as in {file}:NAME; it defines {', '.join(functions)}")

    def read(run: Run[Any]) -> Reading | None:
        try:
            value = functions[name](run)
        except Exception as error:
            raise fault(file, blame(error, file)) from error
        if value is None:
            return None
        if not isinstance(value, Real) or isnan(value):
            raise fault(file, f"{name} must return a number or None, not {quoted(repr(value))}")
        return value if isinstance(value, int) else float(value), escaped(f"by {name}")

    return Measure(read, needs_trace=True)
