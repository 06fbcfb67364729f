"""Only a plain function and O(1) public words may travel from the driver to the machines.

The check follows a step into all that it can name: helpers, classes, modules, default arguments.
What it finds there must be small and immutable. It is a guard against mistakes, not a sandbox.
"""

import builtins
import platform
import sys
import types
from collections.abc import Callable, Iterable
from dataclasses import is_dataclass
from enum import Enum
from functools import cache, cached_property, partial
from numbers import Integral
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
from arbormpc_invariants.coins import Seed

PUBLIC_WORDS = 128
"""A call's parameters may take at most so many words, and so may any one constant."""

_TRUSTED = sys.stdlib_module_names | {"attr", "attrs"}
_OUTSIDE_WORLD = frozenset(
    {"random", "secrets", "uuid", "time", "datetime", "os", "posix", "nt", "io", "pathlib"}
    | {"socket", "sys", "gc", "inspect", "importlib"}
)
_BACK_DOORS = frozenset({"globals", "setattr", "eval", "exec", "open", "input", "__import__"})
_CLASS_MACHINERY = frozenset({"_abc_impl", "_field_defaults", "_fields"})
_ACCESSORS = (slice, itemgetter, attrgetter, MethodDescriptorType)
_STATELESS = (float, range, Enum, GenericAlias, UnionType, *_ACCESSORS)
# A seed's chosen coins are public randomness, like the bits that it stands for.
_ONE_WORD = frozenset({bool, float, type(None), Seed})
# Python 3.15 added these two types. No value is an instance of the empty tuple.
_FROZEN_DICT: Any = getattr(builtins, "frozendict", ())
_LAZY_IMPORT: Any = getattr(types, "LazyImportType", ())

_Fields = Callable[[object], tuple[object, ...]]


class _Impure(Exception):
    pass


@cache
def blindness() -> str | None:
    """Say why steps cannot be judged on this Python, or None if the known ones are judged right."""
    try:
        if fault := Purity().fault(HONEST):
            mistake = f"it refuses an honest step, because {fault}"
        elif missed := [cheat for cheat in CHEATS if not Purity().fault(cheat)]:
            mistake = f"it admits a step that {missed[0].__name__.replace('_', ' ').strip()}"
        else:
            return None
    except Exception as error:
        mistake = f"it ends in {type(error).__name__}: {error}"
    python = f"{platform.python_implementation()} {platform.python_version()}"
    return f"the check cannot read the code of {python}: {mistake}"


class Purity:
    """This check admits the calls of one run. It looks through each function and class once."""

    def __init__(self) -> None:
        self._seen: dict[object, object] = {}
        """This holds on to each function, so that no other code can take the `id` in its key."""
        self._steps: set[FunctionType] = set()
        self._records: dict[type, _Fields] = {}

    def require(self, call: Call) -> None:
        """Refuse a call that could bring the machines anything but their stores and O(1) words."""
        if fault := self.fault(call.step, *call.parameters):
            raise ModelViolation("model.purity", call.name, None, fault)

    def fault(self, *parameters: object) -> str | None:
        """Say why a step and its parameters may not travel to the machines, or None if they may."""
        try:
            if (size := self._public(parameters)) > PUBLIC_WORDS:
                raise _Impure(f"its parameters take {size} words; {PUBLIC_WORDS} may be public")
        except _Impure as reason:
            self._seen.clear()
            return str(reason)
        return None

    def _public(self, values: Iterable[Any]) -> int:
        """Count the words of parameters. Every call passes here, so the usual kinds go first."""
        total = 0
        for value in values:
            kind = type(value)
            if kind is str:
                total += 1 + len(value) // LONGEST_NAME
            elif kind in _ONE_WORD or (kind is int and value in WORD):
                total += 1
            elif kind is tuple:
                total += (value and self._public(value)) or 1
            elif kind in self._records:
                total += self._public(self._records[kind](value))
            elif kind is FunctionType:
                if value not in self._steps:
                    self._step(value)
                total += 1
            else:
                total += self._unusual(value)
        return total

    def _unusual(self, value: object) -> int:
        """Count the words of a parameter of a kind that `_public` does not know."""
        kind = type(value)
        if isinstance(value, tuple) and is_plain_tuple(kind):
            return self._public(value) or 1
        if isinstance(value, MethodType):
            return self._public((value.__func__, value.__self__))
        if isinstance(value, str) and _is_bare(value):
            return 1 + len(value) // LONGEST_NAME
        if isinstance(value, int) and _is_bare(value):
            if int(value) not in WORD:
                raise _Impure(f"a parameter of {value.bit_length() + 1} bits is not one word")
        elif isinstance(value, range):
            self._public((value.start, value.stop, value.step))
        elif _is_frozen(kind):
            self._class(kind)
            self._records[kind] = _fields_of(kind)
            return self._public([value])
        elif not _is_builtin(value):
            raise _Impure(
                f"a {kind.__name__} is not a public parameter: it could be shared{_advice(value)}"
            )
        return 1

    def _step(self, function: FunctionType) -> None:
        """Check a function that is sent to the machines. Unlike a helper, it may be no closure."""
        if outer := [name for name in function.__code__.co_freevars if name != "__class__"]:
            raise _Impure(f"{function.__name__} closes over {', '.join(sorted(outer))}")
        self._function(function)
        self._steps.add(function)

    def _function(self, function: FunctionType) -> None:
        function = unmarked(function)
        name, code, names = function.__name__, function.__code__, function.__globals__
        defaults = *(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()
        # A lambda is made anew for each call. Without data of its own, it is only its code.
        has_data = function.__closure__ or defaults or vars(function)
        key = function if has_data else (id(code), id(names))
        if key in self._seen:
            return
        self._seen[key] = function
        if _package(names.get("__name__")) in _TRUSTED:
            _require_inside(function.__module__, name)
            return
        reach = reach_of(code)
        if reach.write:
            raise _Impure(f"{name} {reach.write}")
        for label in reach.loaded:
            if label in names:
                self._named(name, label, names[label], reach.mentioned)
            elif label in _BACK_DOORS:
                raise _Impure(f"{name} uses {label}()")
        if has_data:
            for label, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
                self._named(name, label, cell.cell_contents, reach.mentioned)
            for label, value in vars(function).items():
                self._named(name, f"{name}.{label}", value, reach.mentioned)
            self._named(name, "a default argument", defaults)

    def _named(self, user: str, label: str, value: object, mentioned: tuple[str, ...] = ()) -> None:
        """Check something that code refers to by name. Of a module, check what is mentioned."""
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
        """Count the words of a constant, and refuse it if it can hold state."""
        kind = type(value)
        if isinstance(value, FunctionType):
            self._function(value)
        elif isinstance(value, type):
            self._class(value)
        elif kind in _ONE_WORD or kind is MemberDescriptorType:
            pass
        elif isinstance(value, (int, str, bytes, tuple, frozenset)) and not _is_bare(value):
            raise _Impure(f"{use}, and a {kind.__name__} can carry data in its attributes")
        elif isinstance(value, int):
            return 1 + value.bit_length() // 64
        elif isinstance(value, str | bytes):
            return 1 + len(value) // LONGEST_NAME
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
            raise _Impure(
                f"{use}, and a {kind.__name__} can hold state that machines would share"
                + _advice(value)
            )
        return 1

    def _class(self, kind: type) -> None:
        if kind in self._seen or issubclass(kind, Enum):
            return
        self._seen[kind] = kind
        if _package(kind.__module__) in _TRUSTED:
            _require_inside(kind.__module__, kind.__name__)
            return
        for base in kind.__bases__:
            self._class(base)
        generated = {*_CLASS_MACHINERY, *getattr(kind, "_fields", ())}
        for name, value in vars(kind).items():
            if name not in generated and (not name.startswith("__") or _is_written(value)):
                self._named(kind.__name__, f"{kind.__name__}.{name}", value)


def _advice(value: object) -> str:
    if isinstance(value, Integral):
        return "; write int(...) around it"
    return "; write @attrs.frozen in place of @dataclass" if is_dataclass(value) else ""


def _parts(value: object) -> tuple[object, ...] | None:
    """List what an immutable container or a wrapped function holds, or None for anything else."""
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
        return _fields_of(type(value))(value)
    # Static methods, class methods and memoised functions.
    wrapped = getattr(value, "__wrapped__", None)
    return None if wrapped is None else (wrapped,)


@attrs.frozen
class _Frozen:
    pass


def _is_frozen(kind: type) -> bool:
    setter: object = kind.__setattr__
    return setter is _Frozen.__setattr__ and attrs.has(kind)


def _fields_of(kind: type) -> _Fields:
    """Make the function that lists the fields' values of a record of this kind."""
    names = [field.name for field in attrs.fields(kind)]
    if len(names) > 1:
        return attrgetter(*names)
    return lambda record: tuple([getattr(record, name) for name in names])


def _is_bare(value: object) -> bool:
    """Whether a number, text or tuple is no more than that. A subclass may have attributes."""
    return isinstance(value, Enum) or not type(value).__dictoffset__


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
