"""How an algorithm declares its constants. `--set`, `fuzz` and each list of them read this."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
from attrs import frozen

PROFILE_NAMES = ("paper", "practical", "stress")


@frozen(eq=False)
class Constants:
    """A group of constants, as one frozen record for each profile."""

    name: str
    paper: Any
    practical: Any
    stress: Any

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(attrs.fields_dict(type(self.paper)))

    @classmethod
    def of(cls, defaults: Mapping[str, object]) -> "Constants":
        """Plain constants, which have the type of their defaults and suit every profile."""
        for name, value in defaults.items():
            if not str(name).isidentifier() or type(value) not in (bool, int, float):
                raise TypeError(f"a constant is a name with a bool, int or float, not {name!r}")
        fields = {
            name: attrs.field(type=type(value), metadata=about("A constant of your own."))
            for name, value in defaults.items()
        }
        record = attrs.make_class("OwnConstants", fields, frozen=True)(*defaults.values())
        return cls("own", record, record, record)


@frozen
class About:
    meaning: str
    symbol: str | None
    unit: int
    factor_of: str | None
    tried: Sequence[object]
    cramped: object


def about(
    meaning: str,
    *,
    symbol: str | None = None,
    unit: int = 1,
    factor_of: str | None = None,
    tried: Sequence[object] = (),
    cramped: object = None,
) -> dict[type, About]:
    """The `metadata` of a constant's field.

    Args:
        meaning: For users, in whole sentences.
        symbol: The paper's letter for `unit` times the constant, which `--set` takes as well.
        factor_of: A letter that grows with the graph, and that this constant only scales.
        tried: The values that `fuzz` draws. Every `always` claim must hold for each of them.
        cramped: The value that `fuzz` starts from where S is near its least, to keep runs short.
    """
    return {About: About(meaning, symbol, unit, factor_of, tried, cramped)}
