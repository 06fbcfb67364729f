"""A dict that cannot be changed. Unlike a mapping proxy, it prints as a dict and can be pickled."""

from collections.abc import Mapping, Set
from typing import Any, NoReturn, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class FrozenDict(dict[K, V]):
    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a trace cannot be changed; dict(...) makes a copy that can")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


class _Nothing(frozenset[Any], Mapping[Any, Any]):
    """A column without rows does not tell whether it is a set or a mapping, so it is both."""

    __hash__ = frozenset.__hash__

    def __getitem__(self, key: Any) -> NoReturn:
        raise KeyError(key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Set | Mapping) and not other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return "{}"


NOTHING = _Nothing()
