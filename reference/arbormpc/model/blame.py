"""An error inside a step keeps its type, and says whose line raised it, where and when."""

import sys
from linecache import getline
from traceback import walk_tb
from types import FrameType, TracebackType

from attrs import frozen

_PLACE = "arbormpc_place"
_NOT_THE_USER = sys.stdlib_module_names | {"arbormpc", "arbormpc_invariants", "attr"}


@frozen
class _Place:
    """Where an error was raised. This record travels with the error from a worker to the driver.

    `line` is the user's last line before the error, or else the step's. `users` says which.
    """

    line: str
    users: bool
    step: str
    machine: int


def is_users(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).partition(".")[0] not in _NOT_THE_USER


def describe(frame: FrameType, line: int) -> str:
    file = frame.f_code.co_filename
    source = getline(file, line, frame.f_globals).strip()
    return f"{file}, line {line}, in {frame.f_code.co_name}" + (f": {source}" if source else "")


def locate(error: Exception, step: str, machine: int) -> None:
    """Record the place of an error, in the process where its machine lives."""
    frames = list(walk_tb(error.__traceback__))
    users = [(frame, line) for frame, line in frames if is_users(frame)]
    vars(error)[_PLACE] = _Place(describe(*(users or frames)[-1]), bool(users), step, machine)


def explain(error: Exception, round_number: int) -> None:
    """Turn the place into the error's first note. Only the driver knows the round."""
    if place := vars(error).get(_PLACE):
        when = f"in step {place.step}, round {round_number}, on machine {place.machine}"
        error.__notes__ = [f"{place.line}\n{when}", *getattr(error, "__notes__", ())]


def shorten(error: Exception) -> None:
    """If the user's own step failed, leave only the user's frames in the traceback."""
    if (place := vars(error).get(_PLACE)) and place.users:
        entries, entry = [], error.__traceback__
        while entry:
            entries.append(entry)
            entry = entry.tb_next
        error.__traceback__ = None
        for kept in reversed([entry for entry in entries if is_users(entry.tb_frame)]):
            where = kept.tb_frame, kept.tb_lasti, kept.tb_lineno
            error.__traceback__ = TracebackType(error.__traceback__, *where)
