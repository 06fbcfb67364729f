"""Python files that a user gives: algorithms, invariants and measures."""

import inspect
import os
import sys
import traceback
from collections.abc import Callable
from functools import lru_cache
from types import ModuleType
from typing import Any

from arbormpc.formats.messages import fault


def run_file(path: str) -> ModuleType:
    """Run the file as Python runs a script, though not as `__main__`, and once for each content."""
    try:
        with open(path, "rb") as file:
            source = file.read()
    except (OSError, ValueError) as error:
        raise fault(path, f"cannot be read: {getattr(error, 'strerror', error)}") from None
    return _module(path, os.path.abspath(path), source)


@lru_cache(maxsize=16)
def _module(path: str, whole_path: str, source: bytes) -> ModuleType:
    module = ModuleType(f"<{path}>")
    module.__file__, sys.modules[module.__name__] = path, module
    sys.path.insert(0, folder := os.path.dirname(whole_path))
    try:
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise fault(path, blame(error, path)) from error
    finally:
        sys.path.remove(folder)
    return module


def scripts() -> list[ModuleType]:
    """The modules of all such files. No other process can import them."""
    return [module for name, module in list(sys.modules.items()) if name.startswith("<")]


def public_functions(path: str) -> list[Callable[..., Any]]:
    module = run_file(path)
    functions = dict.fromkeys(
        value
        for name, value in vars(module).items()
        if inspect.isfunction(value) and value.__module__ == module.__name__ and name[0] != "_"
    )
    if not functions:
        raise fault(path, "defines no function whose name does not start with _")
    return list(functions)


def blame(error: BaseException, file: str | None) -> str:
    """An error in the user's code, with the last line of `file` that it passed."""
    passed = traceback.walk_tb(error.__traceback__)
    lines = [line for frame, line in passed if frame.f_code.co_filename == file]
    place = f" in line {lines[-1]}" if lines else ""
    return f"{type(error).__name__}{place}: {error}"
