"""The list of all constants, read from their declarations."""

from typing import Any

from arbormpc.algorithms import BUILT_IN
from arbormpc.constants import Constant
from arbormpc.preparing.profiles import CONSTANTS, PROFILES, find_constant


def list_constants(name: str | None = None) -> list[dict[str, Any]]:
    """What `arbormpc constants --json` prints: all, or the one of this name or symbol."""
    values = {profile: record.constants() for profile, record in PROFILES.items()}
    return [
        {
            "name": constant.name,
            "symbol": _in_symbols(constant),
            "meaning": constant.meaning,
            "used_by": _users(constant),
            "values": {profile: values[profile][constant.name] for profile in PROFILES},
        }
        for constant in (CONSTANTS.values() if name is None else [find_constant(name)])
    ]


def _users(constant: Constant) -> list[str] | None:
    """The algorithms that read it under the default profile, or None if it is the model's."""
    values = PROFILES["practical"].constants()
    return [each.name for each in BUILT_IN if constant.name in each.reads(values)] or None


def _in_symbols(constant: Constant) -> str | None:
    return constant.symbol if constant.unit == 1 else f"{constant.symbol}/{constant.unit}"
