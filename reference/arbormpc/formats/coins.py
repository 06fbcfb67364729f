"""Chosen coins as people write them: a JSON file, or a list of dicts with the same keys."""

import json
import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

from attrs import asdict, fields_dict, frozen

from arbormpc.errors import InputError
from arbormpc.formats.messages import escaped, fault, quoted

SCHEMA = 1
LATEST_FIRST = 10_000
"""`first` stands for one outcome in each execution up to it, so it must stay small."""

_WORD = 1 << 63
_MOST_BYTES = 1 << 26


@frozen
class Coin:
    """One chosen outcome. docs/coins.md explains each key.

    It is for a `vertex`, for an `edge`, for the coin's own `numbers`, or else for everybody. It has
    an `outcome` in one `execution`, or it says no until the execution in which it `first` says yes.
    """

    coin: str
    phase: int = 0
    vertex: Hashable = None
    edge: tuple[Hashable, Hashable] | None = None
    numbers: tuple[int, ...] | None = None
    execution: int | None = None
    outcome: bool | float | None = None
    first: int | None = None

    def record(self, name: Callable[[Hashable], str] = str) -> dict[str, Any]:
        """The coin as it stands in a file, with its labels as text."""
        keys = asdict(self, recurse=False) | {
            "vertex": None if self.vertex is None else name(self.vertex),
            "edge": self.edge and [name(end) for end in self.edge],
            "numbers": self.numbers and list(self.numbers),
        }
        return {key: value for key, value in keys.items() if value is not None}

    def __str__(self) -> str:
        if self.vertex is not None:
            owner = f"vertex {self.vertex!r}"
        elif self.edge:
            owner = "the edge from {!r} to {!r}".format(*self.edge)
        else:
            owner = f"the numbers {list(self.numbers)}" if self.numbers else "everybody"
        if self.first is not None:
            says = f"first says yes in execution {self.first}"
        else:
            word = ("no", "yes")[self.outcome] if isinstance(self.outcome, bool) else self.outcome
            says = f"says {word} in execution {self.execution or 0}"
        return escaped(f"in phase {self.phase} the coin {self.coin!r} of {owner} {says}")


@frozen
class Coins:
    """The chosen coins of a run, and the `file` that they were read from, if any."""

    chosen: tuple[Coin, ...] = ()
    file: str | None = None

    def fault(self, index: int, cause: str) -> InputError:
        return fault(self.file or "coins=", f"coin {index + 1}: {cause}")

    def text(self) -> str:
        """A file of these coins, with one on each line."""
        lines = ",\n".join(f"  {json.dumps(coin.record())}" for coin in self.chosen)
        return f'{{"schema": {SCHEMA}, "coins": [\n{lines}\n]}}\n'


def as_coins(given: Any) -> Coins:
    """The coins of a file's path, or of a list of dicts."""
    if given is None or isinstance(given, Coins):
        return given or Coins()
    if isinstance(given, str | os.PathLike):
        file = os.fspath(given)
        return _parsed(_read(file), file)
    if isinstance(given, Mapping) or not isinstance(given, Iterable):
        raise InputError(f"coins= takes a list of dicts or a path, not {type(given).__name__}")
    return _parsed(given, None)


def _read(file: str) -> list[Any]:
    """A run's JSON record has the same two keys, so it can be given as it is."""
    try:
        with open(file, "rb") as stream:
            content = stream.read(_MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise fault(file, f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(content) > _MOST_BYTES:
        raise fault(file, f"a file of coins may have at most {_MOST_BYTES:,} bytes")
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        raise fault(file, f"it is not JSON: {error.msg}", error.lineno) from None
    except (ValueError, RecursionError) as error:
        raise fault(file, f"it is not JSON: {error}") from None
    if not isinstance(document, dict) or not isinstance(document.get("coins"), list):
        raise fault(file, f'expected {{"schema": {SCHEMA}, "coins": [...]}}')
    if document.get("schema", SCHEMA) != SCHEMA:
        raise fault(file, f"its schema is not {SCHEMA}, the only one that this version reads")
    return list(document["coins"])


def _parsed(entries: Iterable[Any], file: str | None) -> Coins:
    chosen = []
    for index, entry in enumerate(entries):
        try:
            chosen.append(entry if isinstance(entry, Coin) else _coin(entry))
        except ValueError as error:
            raise Coins(file=file).fault(index, str(error)) from None
    return Coins(tuple(chosen), file)


def _coin(entry: Any) -> Coin:
    if not isinstance(entry, Mapping) or not isinstance(entry.get("coin"), str):
        raise ValueError('expected its name and an outcome, as in {"coin": "act", "first": 3}')
    keys = dict(entry)
    for key in keys:
        if key not in fields_dict(Coin):
            known = ", ".join(fields_dict(Coin))
            raise ValueError(f"unknown key {quoted(str(key))}; the keys are {known}")
    if len(keys.keys() & {"vertex", "edge", "numbers"}) > 1:
        raise ValueError("give only one of vertex, edge and numbers")
    if ("first" in keys) == ("outcome" in keys) or keys.keys() >= {"first", "execution"}:
        raise ValueError("give either first, or an outcome with its execution")
    for key, most in (("phase", _WORD - 1), ("execution", _WORD - 1), ("first", LATEST_FIRST)):
        if key in keys:
            keys[key] = _whole(key, keys[key], most)
    if "outcome" in keys:
        keys["outcome"] = _outcome(keys["outcome"])
    if "vertex" in keys:
        _label(keys["vertex"])
    if "edge" in keys:
        keys["edge"] = tuple(map(_label, _few("edge", keys["edge"], "two vertices", least=2)))
    if "numbers" in keys:
        numbers = _few("numbers", keys["numbers"], "one or two numbers", least=1)
        keys["numbers"] = tuple(_whole("a number", each, _WORD - 1) for each in numbers)
    return Coin(**keys)


def _whole(key: str, value: Any, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not 0 <= int(value) <= most:
        raise ValueError(f"{key} must be a whole number from 0 to {most:,}")
    return int(value)


def _outcome(value: Any) -> bool | float:
    """1 is refused, since as a lot it would say no where its writer may have meant yes."""
    if isinstance(value, bool):
        return value
    if isinstance(value, Real) and not value <= 0 and value < 1:
        return float(value)
    raise ValueError("outcome must be true, false, or a number above 0 and below 1")


def _label(value: Any) -> Hashable:
    if value is None or not isinstance(value, Hashable):
        raise ValueError("a vertex must be given by its label")
    return value


def _few(key: str, value: Any, wanted: str, least: int) -> tuple[Any, ...]:
    if not isinstance(value, list | tuple) or not least <= len(value) <= 2:
        raise ValueError(f"{key} must be a list of {wanted}")
    return tuple(value)
