"""The course of a run, as frozen records in the caller's own labels.

The records are made from the journal, so they show what lay in the machines' stores. The classes of
a built-in algorithm's steps are defined in its own folder, and can be imported from here.
"""

from typing import Any

from arbormpc.trace.steps import End as End
from arbormpc.trace.steps import NamedStep as NamedStep
from arbormpc.trace.steps import Start as Start
from arbormpc.trace.steps import Step as Step
from arbormpc.trace.steps import Trace as Trace


def __getattr__(name: str) -> Any:
    """The views import this package, so it looks into them only when it is asked."""
    from pkgutil import resolve_name

    from arbormpc.algorithms import BUILT_IN

    kinds: list[type] = [End, NamedStep, Start, Step, Trace]
    if name == "__all__" or name[:1].isupper():
        views = (resolve_name(each.view) for each in BUILT_IN if each.view)
        kinds += [kind for view in views for kind in view.kinds()]
    exported = {kind.__name__: kind for kind in kinds}
    if name == "__all__":
        return sorted(exported)
    if name not in exported:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return exported[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__getattr__("__all__")})
