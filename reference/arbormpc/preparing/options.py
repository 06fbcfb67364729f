"""The options of a run, under the same names in Python and on the command line."""

import os
from collections.abc import Mapping
from functools import partial
from numbers import Integral, Real
from typing import Any

from attrs import field, frozen
from attrs.converters import optional

from arbormpc.errors import InputError
from arbormpc.formats.coins import Coins, as_coins
from arbormpc.formats.messages import escaped
from arbormpc.preparing.finding import file_of
from arbormpc.preparing.given import InitialValues
from arbormpc.trace.conjectures import Conjecture, conjectures

CHECK_LEVELS = ("all", "solution", "none")
ENGINES = ("local", "dask")

_WORD = 1 << 63
_MOST_MEMORY = 1 << 48
_MOST_ARBORICITY = 1 << 31
_MOST_WORKERS = 1024


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """NumPy's integers pass, and come out as Python's."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise _refusal(name, f"a whole number from {least:,} to {most:,}", value)
    return int(value)


def one_of(name: str, value: object, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise _refusal(name, f"one of {', '.join(choices)}", value)
    return value


def _refusal(name: str, wanted: str, value: object) -> InputError:
    huge = isinstance(value, int) and value.bit_length() > 256
    found = "a number this large" if huge else escaped(repr(value))
    return InputError(f"--{name} must be {wanted}, not {found}")


def _algorithm(value: Any) -> Any:
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _whole(name: str, least: int, most: int, default: int | None = None) -> Any:
    """A field for a whole number. Without a default, it may also be None."""
    convert = partial(whole_number, name, least=least, most=most)
    return field(default=default, converter=optional(convert) if default is None else convert)


def _delta(value: float) -> float:
    given: Any = value
    if not isinstance(given, Real) or not 0 < value < 1:
        raise _refusal("delta", "a number above 0 and below 1", value)
    return float(value)


def _constants(value: Mapping[str, object] | None) -> dict[str, object]:
    if value is not None and not isinstance(value, Mapping):
        raise _refusal("set", "a mapping from names of constants to values", value)
    return dict(value or {})


@frozen(kw_only=True)
class Options:
    """None leaves a choice to the run. A scheduler, workers or a client imply the Dask engine."""

    algorithm: Any = field(default=None, converter=_algorithm)
    """A name, FILE.py, FILE.py:NAME or a declaration."""
    seed: int = _whole("seed", -_WORD, _WORD - 1, default=0)
    coins: Coins = field(default=None, converter=as_coins)
    delta: float = field(default=0.5, converter=_delta)
    local_memory: int | None = _whole("local-memory", 1, _MOST_MEMORY)
    arboricity: int | None = _whole("arboricity", 1, _MOST_ARBORICITY)
    profile: str = "practical"
    set: dict[str, object] = field(default=None, converter=_constants)
    check: str = "all"
    engine: str | None = None
    scheduler: str | None = None
    workers: int | None = _whole("workers", 1, _MOST_WORKERS)
    client: object = None
    given: InitialValues = field(factory=InitialValues)
    cover: bool = False
    """Whether a matching is wanted for the sake of its vertex cover."""
    trace: bool = field(default=False, converter=bool)
    invariants: tuple[Conjecture, ...] = field(default=None, converter=conjectures)

    def __attrs_post_init__(self) -> None:
        one_of("check", self.check, CHECK_LEVELS)
        if self.engine is not None:
            one_of("engine", self.engine, ENGINES)
        if self.scheduler is not None and not (isinstance(self.scheduler, str) and self.scheduler):
            raise _refusal("scheduler", "the address of a Dask scheduler", self.scheduler)
        given = self._dask_options()
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)} each choose a Dask cluster; give only one")
        if given and self.engine == "local":
            raise InputError(f"{given[0]} needs --engine dask, not --engine local")

    @property
    def on_dask(self) -> bool:
        return self.engine == "dask" or bool(self._dask_options())

    def files(self) -> list[str]:
        """The files that the options were read from."""
        named = [*(each.file for each in self.invariants), self.coins.file, file_of(self.algorithm)]
        return [file for file in named if file]

    def _dask_options(self) -> list[str]:
        values = {"--scheduler": self.scheduler, "--workers": self.workers, "client=": self.client}
        return [name for name, value in values.items() if value is not None]
