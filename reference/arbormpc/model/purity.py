"""What may travel from the driver to the machines: a plain function and O(1) public words.

The check follows a step into all that it can name: helpers, classes, modules, default arguments.
What it finds there must be small and immutable. It is a guard against mistakes, not a sandbox.
"""

import builtins
import platform
import sys
import types
from enum import Enum
from functools import cache, cached_property, partial
from operator import attrgetter, itemgetter
from types import (
    BuiltinFunctionType,
    FunctionType,
    GenericAlias,
    MappingProxyType,
    MemberDescriptorType,
    MethodDescriptorType,
    MethodType,
    ModuleType,
    UnionType,
)
from typing import Any

import attrs

from arbormpc.model.audit import LONGEST_NAME, WORD, is_plain_tuple
from arbormpc.model.bytecode import reach_of
from arbormpc.model.known_steps import CHEATS, HONEST
from arbormpc.model.machine import ModelViolation
from arbormpc.model.rounds import Call
from arbormpc.model.unstarted import unmarked

PUBLIC_WORDS = 128
"""The most that a call's parameters may take, and the most that any one constant may."""

_TRUSTED = sys.stdlib_module_names | {"attr", "attrs"}
_OUTSIDE_WORLD = frozenset(
    {"random", "secrets", "uuid", "time", "datetime", "os", "posix", "nt", "io", "pathlib"}
    | {"socket", "sys", "gc", "inspect", "importlib"}
)
_BACK_DOORS = frozenset({"globals", "setattr", "eval", "exec", "open", "input", "__import__"})
_CLASS_MACHINERY = frozenset({"_abc_impl", "_field_defaults", "_fields"})
_ACCESSORS = (slice, itemgetter, attrgetter, MemberDescriptorType, MethodDescriptorType)
_STATELESS = (float, range, type(None), Enum, GenericAlias, UnionType, *_ACCESSORS)
# Python 3.15 added these two types. No value is an instance of the empty tuple.
_FROZEN_DICT: Any = getattr(builtins, "frozendict", ())
_LAZY_IMPORT: Any = getattr(types, "LazyImportType", ())


class _Impure(Exception):
    pass


class Purity:
    """Admits the calls of one run. On a Python that it cannot read, it admits them all."""

    def __init__(self) -> None:
        self._search = None if blindness() else _Search()

    def require(self, call: Call) -> None:
        """Refuse a call that could bring the machines anything but their stores and O(1) words."""
        if self._search and (fault := self._search.fault(call.step, *call.parameters)):
            raise ModelViolation("model.purity", call.name, None, fault)


@cache
def blindness() -> str | None:
    """Why steps cannot be judged on this Python, or None if the known steps are judged rightly."""
    try:
        if fault := _Search().fault(HONEST):
            mistake = f"it refuses an honest step, because {fault}"
        elif missed := [cheat for cheat in CHEATS if not _Search().fault(cheat)]:
            mistake = f"it admits a step that {missed[0].__name__.replace('_', ' ').strip()}"
        else:
            return None
    except Exception as error:
        mistake = f"it ends in {type(error).__name__}: {error}"
    python = f"{platform.python_implementation()} {platform.python_version()}"
    return f"the check cannot read the code of {python}: {mistake}"


class _Search:
    """Looks through steps for shared state. Each function and class is looked through once."""

    def __init__(self) -> None:
        self._seen: set[object] = set()

    def fault(self, *parameters: object) -> str | None:
        """Why a step and its parameters may not travel to the machines, or None if they may."""
        try:
            if (size := self._public(parameters)) > PUBLIC_WORDS:
                raise _Impure(f"its parameters take {size} words; {PUBLIC_WORDS} may be public")
        except _Impure as reason:
            self._seen.clear()
            return str(reason)
        return None

    def _public(self, value: object) -> int:
        """The words of a parameter."""
        kind = type(value)
        if isinstance(value, int) and (kind in (int, bool) or isinstance(value, Enum)):
            if int(value) not in WORD:
                raise _Impure(f"a parameter of {value.bit_length() + 1} bits is not one word")
        elif isinstance(value, str):
            return 1 + len(value) // LONGEST_NAME
        elif isinstance(value, range):
            self._public((value.start, value.stop, value.step))
        elif isinstance(value, tuple) and is_plain_tuple(kind):
            return max(1, sum(map(self._public, value)))
        elif isinstance(value, FunctionType):
            if outer := set(value.__code__.co_freevars) - {"__class__"}:
                raise _Impure(f"{value.__name__} closes over {', '.join(sorted(outer))}")
            self._function(value)
        elif isinstance(value, MethodType):
            return self._public((value.__func__, value.__self__))
        elif _is_frozen(kind):
            self._class(kind)
            return sum(map(self._public, _fields(value)))
        elif not (value is None or kind is float or _is_builtin(value)):
            raise _Impure(f"a {kind.__name__} is not a public parameter: it could be shared")
        return 1

    def _function(self, function: FunctionType) -> None:
        function = unmarked(function)
        if function in self._seen:
            return
        self._seen.add(function)
        name, code = function.__name__, function.__code__
        if _package(function.__globals__.get("__name__")) in _TRUSTED:
            _require_inside(function.__module__, name)
            return
        reach = reach_of(code)
        if reach.write:
            raise _Impure(f"{name} {reach.write}")
        named = {n: function.__globals__[n] for n in reach.loaded if n in function.__globals__}
        if doors := _BACK_DOORS.intersection(reach.loaded).difference(named):
            raise _Impure(f"{name} uses {min(doors)}()")
        cells = zip(code.co_freevars, function.__closure__ or (), strict=True)
        named |= {variable: cell.cell_contents for variable, cell in cells}
        named |= {f"{name}.{attribute}": value for attribute, value in vars(function).items()}
        defaults = *(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()
        for label, value in (*named.items(), ("a default argument", defaults)):
            self._named(name, label, value, reach.mentioned)

    def _named(self, user: str, label: str, value: object, mentioned: tuple[str, ...] = ()) -> None:
        """Something that code refers to by name. Of a module, only what it mentions is in reach."""
        if isinstance(value, _LAZY_IMPORT):
            value = value.resolve()
        if isinstance(value, ModuleType):
            _require_inside(value.__name__, user)
            if _package(value.__name__) not in _TRUSTED:
                for name in mentioned:
                    if name in vars(value):
                        others = tuple(other for other in mentioned if other != name)
                        self._named(user, f"{label}.{name}", vars(value)[name], others)
        elif (size := self._constant(value, f"{user} uses {label}")) > PUBLIC_WORDS:
            raise _Impure(f"{user} uses {label}, of {size} words; {PUBLIC_WORDS} may be public")

    def _constant(self, value: object, use: str) -> int:
        """The words of a constant."""
        kind = type(value)
        if isinstance(value, int):
            return 1 + value.bit_length() // 64
        if isinstance(value, str | bytes):
            return 1 + len(value) // LONGEST_NAME
        if isinstance(value, FunctionType):
            self._function(value)
        elif isinstance(value, type):
            self._class(value)
        elif (parts := _parts(value)) is not None:
            self._class(kind)
            return sum(self._constant(part, use) for part in parts)
        elif isinstance(value, BuiltinFunctionType):
            _require_inside(value.__module__, use)
            return self._constant(value.__self__, use) if value.__module__ is None else 1
        elif not (
            isinstance(value, _STATELESS)
            or kind.__module__ in ("typing", "collections.abc", "fractions")
        ):
            raise _Impure(f"{use}, and a {kind.__name__} can hold state that machines would share")
        return 1

    def _class(self, kind: type) -> None:
        if kind in self._seen or issubclass(kind, Enum):
            return
        self._seen.add(kind)
        if _package(kind.__module__) in _TRUSTED:
            _require_inside(kind.__module__, kind.__name__)
            return
        for base in kind.__bases__:
            self._class(base)
        generated = {*_CLASS_MACHINERY, *getattr(kind, "_fields", ())}
        for name, value in vars(kind).items():
            if name not in generated and (not name.startswith("__") or _is_written(value)):
                self._named(kind.__name__, f"{kind.__name__}.{name}", value)


def _parts(value: object) -> tuple[object, ...] | None:
    """What an immutable container or a wrapped function holds, or None for anything else."""
    match value:
        case tuple() | frozenset():
            return tuple(value)
        case _ if isinstance(value, (MappingProxyType, _FROZEN_DICT)):
            return tuple(value.items())
        case MethodType():
            return value.__func__, value.__self__
        case partial():
            return value.func, *value.args, *value.keywords.values()
        case property():
            return (value.fget,)
        case cached_property():
            return (value.func,)
    if _is_frozen(type(value)):
        return _fields(value)
    # Static methods, class methods and memoised functions.
    wrapped = getattr(value, "__wrapped__", None)
    return None if wrapped is None else (wrapped,)


@attrs.frozen
class _Frozen:
    pass


def _is_frozen(kind: type) -> bool:
    setter: object = kind.__setattr__
    return setter is _Frozen.__setattr__ and attrs.has(kind)


def _fields(record: Any) -> tuple[object, ...]:
    return tuple(getattr(record, field.name) for field in attrs.fields(type(record)))


def _is_builtin(value: object) -> bool:
    return (
        isinstance(value, BuiltinFunctionType)
        and value.__module__ in ("builtins", "math", "_operator")
        and value.__name__ not in _BACK_DOORS
    )


def _is_written(method: object) -> bool:
    """Whether a special method stands in the source.

    Those of a record are generated, and so is the one that evaluates a class's annotations.
    """
    return (
        isinstance(method, FunctionType)
        and not method.__code__.co_filename.startswith(("<attrs", "<string>"))
        and method.__name__ != "__annotate__"
    )


def _package(module: str | None) -> str:
    return (module or "").partition(".")[0]


def _require_inside(module: str | None, user: str) -> None:
    if (package := _package(module).lstrip("_")) in _OUTSIDE_WORLD:
        raise _Impure(f"{user} draws on the module {package}, which is no part of a store")
