"""The places at which a checker can fail a run, and the one at which a check is failing now."""

import ast
import inspect
from functools import cache
from pathlib import Path

import arbormpc_invariants

ROOT = Path(arbormpc_invariants.__file__).parent
FAILING = ("fail", "at_most")
SHARED = "findings.py"
"""The file that defines those two functions for all checkers."""


@cache
def branches():
    """For each file and line that belongs to such a call, the call's name."""
    return {
        (str(path), line): f"{path.relative_to(ROOT).as_posix()}:{call.lineno}"
        for path in ROOT.rglob("*.py")
        if path.name != SHARED
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call) and ast.unparse(call.func).split(".")[-1] in FAILING
        for line in range(call.lineno, call.end_lineno + 1)
    }


def firing():
    """The branches on the stack."""
    frame = inspect.currentframe()
    while frame := frame.f_back:
        if name := branches().get((frame.f_code.co_filename, frame.f_lineno)):
            yield name
