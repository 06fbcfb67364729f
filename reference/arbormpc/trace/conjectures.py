"""A user's own invariants: plain functions over the steps of a trace."""

import inspect
import os
from collections import Counter
from collections.abc import Callable, Iterable
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from attrs import frozen

from arbormpc.errors import InputError
from arbormpc.formats.messages import escaped, fault
from arbormpc.formats.scripts import public_functions
from arbormpc.trace.steps import Step
from arbormpc_invariants.claims import Invariant

_HELPERS = "the name of a function that is no invariant should start with _"


class FaultyConjecture(InputError):
    """The function itself is at fault, and says nothing about the run."""


@frozen
class Conjecture:
    """A function of a step of certain `kinds`, and the `file` that it was loaded from, if any."""

    function: Callable[..., Any]
    invariant: Invariant
    kinds: tuple[type[Step], ...]
    takes_trace: bool
    file: str | None

    @property
    def name(self) -> str:
        return self.invariant.name


def conjectures(given: Any) -> tuple[Conjecture, ...]:
    """Make conjectures of what the user gave: a function, a file of them, or a list of such."""
    several = isinstance(given, Iterable) and not isinstance(given, str)
    listed = given if several else [] if given is None else [given]
    found: list[Conjecture] = []
    for each in listed:
        if isinstance(each, str | os.PathLike):
            path = os.fspath(each)
            found += [_conjecture(function, path) for function in public_functions(path)]
        else:
            found.append(each if isinstance(each, Conjecture) else _conjecture(each, None))
    for name, times in Counter(each.name for each in found).items():
        if times > 1:
            raise InputError(escaped(f"two invariants are named {name}"))
    return tuple(found)


def _conjecture(function: Any, file: str | None) -> Conjecture:
    if not (inspect.isfunction(function) or inspect.ismethod(function)):
        raise InputError(escaped(f"an invariant is a function or a file of them, not {function!r}"))
    name, signature = function.__name__, inspect.signature(function)
    takes_trace = not _accepts(signature, 1)
    try:
        if takes_trace and not _accepts(signature, 2):
            raise TypeError("it must take a step, or a step and the trace")
        kinds = _kinds(get_type_hints(function).get(next(iter(signature.parameters)), Step))
    except (TypeError, NameError, SyntaxError, AttributeError) as error:
        cause = f"{name} is no invariant: {error}"
        raise fault(file, f"{cause}; {_HELPERS}") if file else InputError(escaped(cause)) from None
    claim = " ".join((inspect.getdoc(function) or name).split("\n\n")[0].split())
    source = os.path.basename(file) if file else "your own"
    return Conjecture(function, Invariant(name, claim, source), kinds, takes_trace, file)


def _accepts(signature: inspect.Signature, arguments: int) -> bool:
    try:
        signature.bind(*[None] * arguments)
    except TypeError:
        return False
    return True


def _kinds(annotation: Any) -> tuple[type[Step], ...]:
    kinds = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    for kind in kinds:
        if not (isinstance(kind, type) and issubclass(kind, Step)):
            raise TypeError(f"{getattr(kind, '__name__', kind)} is no step of arbormpc.trace")
    return kinds
