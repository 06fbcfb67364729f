"""How an algorithm declares its constants. `--set`, `fuzz` and each list of them read this."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
from attrs import frozen
from attrs.validators import optional

PROFILE_NAMES = ("paper", "practical", "stress")


@frozen(kw_only=True)
class Constant:
    """All that is known of a constant but its value.

    Attributes:
        group: The name of its `Constants`.
        kind: Its annotation.
        meaning: For users, in whole sentences.
        symbol: The paper's letter for `unit` times the constant, which `--set` takes as well.
        factor_of: A letter that grows with the graph, and that this constant only scales.
        tried: The values that `fuzz` draws. Every `always` claim must hold for each of them.
        cramped: The value that `fuzz` starts from where S is near its least, to keep runs short.
    """

    name: str
    group: str
    kind: Any
    meaning: str = "A constant of your own."
    symbol: str | None = None
    unit: int = 1
    factor_of: str | None = None
    tried: Sequence[object] = ()
    cramped: object = None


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
        fields = {name: attrs.field(type=type(value)) for name, value in defaults.items()}
        record = attrs.make_class("OwnConstants", fields, frozen=True)(*defaults.values())
        return cls("own", record, record, record)


def constant(
    meaning: str, *, limits: Sequence[Any] = (), default: object = attrs.NOTHING, **more: Any
) -> Any:
    """Declare a field of a record. `limits` are validators, and `more` is as in `Constant`."""
    metadata = {"meaning": meaning, **more}
    return attrs.field(default=default, validator=optional(list(limits)), metadata=metadata)
