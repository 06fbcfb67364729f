"""Profiles: frozen records of constants. No algorithm branches on a profile's name."""

from collections.abc import Mapping
from math import ceil, isfinite
from typing import Any, Literal, get_args, get_origin

import attrs
from attrs import evolve, field, frozen
from attrs.validators import ge, gt, le

from arbormpc.algorithms.coloring import constants as coloring
from arbormpc.algorithms.finish import constants as finish
from arbormpc.algorithms.reduction import constants as reduction
from arbormpc.declaring import About, about
from arbormpc.errors import InputError


@frozen(kw_only=True)
class ModelConstants:
    memory_factor: float = field(
        default=16.0,
        validator=[gt(0), le(10**6)],
        metadata=about(
            "S is this times n^delta, unless --local-memory gives it.", used_by=None, factor_of="S"
        ),
    )
    memory_floor: int = field(
        default=1024,
        validator=[ge(1), le(1 << 48)],
        metadata=about("The least S, unless --local-memory gives it.", used_by=None),
    )

    def local_memory(self, vertices: int, delta: float) -> int:
        return max(self.memory_floor, ceil(self.memory_factor * float(vertices) ** delta))


@frozen
class Profile:
    """One record of constants for each part. A constant's name is unique among all parts."""

    model: ModelConstants
    reduction: reduction.ReductionConstants
    finish: finish.FinishConstants
    coloring: coloring.ColoringConstants

    def parts(self) -> tuple[object, ...]:
        return attrs.astuple(self, recurse=False)

    def constants(self) -> dict[str, Any]:
        return {name: value for part in attrs.asdict(self).values() for name, value in part.items()}


PROFILES = {
    "paper": Profile(ModelConstants(), reduction.PAPER, finish.PAPER, coloring.PAPER),
    "practical": Profile(
        ModelConstants(), reduction.PRACTICAL, finish.PRACTICAL, coloring.PRACTICAL
    ),
    "stress": Profile(
        ModelConstants(memory_floor=32_768), reduction.STRESS, finish.STRESS, coloring.STRESS
    ),
}


@frozen
class Constant:
    """`part` is the field of `Profile` that holds it, and `kind` its annotation."""

    name: str
    part: str
    kind: Any
    about: About


CONSTANTS = {
    each.name: Constant(each.name, part, each.type, each.metadata[About])
    for part, record in attrs.asdict(PROFILES["paper"], recurse=False).items()
    for each in attrs.fields(type(record))
}
_SYMBOLS = {each.about.symbol: each for each in CONSTANTS.values() if each.about.symbol}
_SCALED = {each.about.factor_of: each for each in CONSTANTS.values() if each.about.factor_of}


def find_constant(name: str) -> Constant:
    """By its name, or by the paper's symbol."""
    if constant := CONSTANTS.get(name) or _SYMBOLS.get(name):
        return constant
    if constant := _SCALED.get(name):
        raise InputError(f"{name} follows from {constant.name}: {constant.about.meaning}")
    raise InputError(f"unknown constant {name!r}; choose from {', '.join(CONSTANTS)}")


def profile_with(name: str, changes: Mapping[str, object]) -> Profile:
    """A profile with some constants changed. A value may be text, as on the command line."""
    if name not in PROFILES:
        raise InputError(f"unknown profile {name!r}; choose from {', '.join(PROFILES)}")
    parts = attrs.asdict(PROFILES[name], recurse=False)
    spellings: dict[str, str] = {}
    for spelled, given in changes.items():
        constant = find_constant(spelled)
        if (earlier := spellings.setdefault(constant.name, spelled)) != spelled:
            raise InputError(f"{earlier} and {spelled} are the same constant; give only one")
        try:
            value = _parse(given, constant.kind)
            if spelled != constant.name:
                value = _in_units(value, constant.about.unit)
            parts[constant.part] = evolve(parts[constant.part], **{constant.name: value})
        except ValueError as error:
            raise InputError(f"cannot set {spelled} to {given!r}: {error.args[0]}") from None
    return Profile(**parts)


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
