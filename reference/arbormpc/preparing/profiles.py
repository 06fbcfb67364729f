"""Profiles: frozen records of constants. No algorithm branches on a profile's name."""

from collections.abc import Mapping
from functools import lru_cache
from math import ceil, isfinite
from typing import Any, Literal, get_args, get_origin

import attrs
from attrs import evolve, field, frozen
from attrs.validators import ge, gt, le

from arbormpc.algorithms import BUILT_IN
from arbormpc.constants import PROFILE_NAMES, Constant, Constants, constant
from arbormpc.errors import InputError

Groups = tuple[Constants, ...]


@frozen(kw_only=True)
class ModelConstants:
    memory_factor: float = constant(
        "S is this times n^delta, unless --local-memory gives it.",
        limits=[gt(0), le(10**6)],
        default=16.0,
        factor_of="S",
    )
    memory_floor: int = constant(
        "The least S, unless --local-memory gives it.", limits=[ge(1), le(1 << 48)], default=1024
    )

    def local_memory(self, vertices: int, delta: float) -> int:
        return max(self.memory_floor, ceil(self.memory_factor * float(vertices) ** delta))


MODEL = Constants("model", ModelConstants(), ModelConstants(), ModelConstants(memory_floor=32_768))
_GROUPS = (MODEL, *dict.fromkeys(group for each in BUILT_IN for group in each.constants))


@frozen
class Profile:
    """A record for each group of constants, under the group's name.

    It has all built-in groups, whatever runs. Of two constants with one name, the later counts.
    """

    records: Mapping[str, Any]
    changed: Mapping[str, str] = field(eq=False)
    """The constants that the user has set, each with the name or symbol that was written."""

    @property
    def model(self) -> ModelConstants:
        record: ModelConstants = self.records[MODEL.name]
        return record

    def constants(self) -> dict[str, Any]:
        records = map(attrs.asdict, self.records.values())
        return {name: value for record in records for name, value in record.items()}


@lru_cache(maxsize=64)
def declared_constants(own: Groups = ()) -> dict[str, Constant]:
    """The built-in constants, and those of an algorithm's `own` groups."""
    return {
        each.name: Constant(name=each.name, group=group.name, kind=each.type, **each.metadata)
        for group in dict.fromkeys([*_GROUPS, *own])
        for each in attrs.fields(type(group.paper))
    }


def find_constant(name: str, own: Groups = ()) -> Constant:
    """By its name, or by the paper's symbol."""
    constants = declared_constants(own)
    if name in constants:
        return constants[name]
    for found in constants.values():
        if name == found.symbol:
            return found
        if name == found.factor_of:
            raise InputError(f"{name} follows from {found.name}: {found.meaning}")
    raise InputError(f"unknown constant {name!r}; choose from {', '.join(constants)}")


def profile_with(name: str, changes: Mapping[str, object], own: Groups = ()) -> Profile:
    """A profile with some constants changed. A value may be text, as on the command line."""
    if name not in PROFILE_NAMES:
        raise InputError(f"unknown profile {name!r}; choose from {', '.join(PROFILE_NAMES)}")
    parts = {group.name: getattr(group, name) for group in (*_GROUPS, *own)}
    spellings: dict[str, str] = {}
    for spelled, given in changes.items():
        found = find_constant(spelled, own)
        if (earlier := spellings.setdefault(found.name, spelled)) != spelled:
            raise InputError(f"{earlier} and {spelled} are the same constant; give only one")
        try:
            value = _parse(given, found.kind)
            if spelled != found.name:
                value = _in_units(value, found.unit)
            parts[found.group] = evolve(parts[found.group], **{found.name: value})
        except ValueError as error:
            raise InputError(f"cannot set {spelled} to {given!r}: {error.args[0]}") from None
    return Profile(parts, spellings)


def _in_units(value: Any, unit: int) -> object:
    if unit == 1:
        return value
    if value % unit:
        raise ValueError(f"it must be a multiple of {unit}")
    return value // unit


def _parse(given: object, declared: Any) -> object:
    text, kinds = str(given).strip().lower(), get_args(declared) or (declared,)
    if get_origin(declared) is Literal:
        if text not in kinds:
            raise ValueError(f"choose from {', '.join(kinds)}")
        return text
    if text == "none" and type(None) in kinds:
        return None
    if bool in kinds:
        if text not in ("true", "false", "1", "0"):
            raise ValueError("it must be true or false")
        return text in ("true", "1")
    try:
        number = int(text) if int in kinds else float(text)
    except ValueError:
        raise ValueError(f"it must be a {'whole ' * (int in kinds)}number") from None
    if abs(number) >= 1 << 63 or not isfinite(number):
        raise ValueError("it must be finite and fit in a word")
    return number


CONSTANTS = declared_constants()
PROFILES = {name: profile_with(name, {}) for name in PROFILE_NAMES}
