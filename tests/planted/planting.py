"""Plant a bug by changing a few characters of one function, and count the planted bugs."""

import inspect
import sys
import textwrap
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

from arbormpc import InvariantViolation
from arbormpc_invariants.findings import Findings


def plant(monkeypatch, function, right, wrong):
    """Until the test ends, `function` says `wrong` where it says `right`, for all who call it."""
    function = inspect.unwrap(function)
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(right) == 1, f"{function.__qualname__} no longer says {right!r} once"
    changed = {}
    exec(source.replace(right, wrong), vars(sys.modules[function.__module__]), changed)
    monkeypatch.setattr(function, "__code__", inspect.unwrap(changed[function.__name__]).__code__)


def stop_at(monkeypatch, invariant):
    """End a run at the invariant's first failure: with a bug, the rest can take for ever."""

    def fail_and_stop(findings, failed, *arguments, fail=Findings.fail, **where):
        fail(findings, failed, *arguments, **where)
        if failed.name == invariant:
            raise RuntimeError(f"{invariant} has failed")

    monkeypatch.setattr(Findings, "fail", fail_and_stop)


def assert_caught(invariant, scene):
    with pytest.raises(InvariantViolation) as caught:
        scene()
    assert caught.value.checks[invariant].status == "failed", caught.value


def bug(name, invariant, scene, function, right, wrong):
    marks = pytest.mark.catches(invariant)
    return pytest.param(invariant, scene, function, right, wrong, marks=marks, id=name)


def planted_bugs():
    """For each invariant, how many tests in this folder are marked as `catches` it."""
    bugs = Counter()
    for path in Path(__file__).parent.glob("test_*_bugs.py"):
        for test in vars(import_module(f"tests.planted.{path.stem}")).values():
            marks = list(getattr(test, "pytestmark", ()))
            for cases in [mark.args[1] for mark in marks if mark.name == "parametrize"]:
                marks += [mark for case in cases for mark in getattr(case, "marks", ())]
            bugs.update(mark.args[0] for mark in marks if mark.name == "catches")
    return bugs
