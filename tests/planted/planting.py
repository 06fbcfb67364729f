"""Plant a bug by substituting a wrong function for a real one, and count the planted bugs."""

import inspect
import sys
from collections import Counter
from functools import reduce, wraps
from importlib import import_module
from pathlib import Path
from traceback import walk_stack

import pytest

from arbormpc import InvariantViolation
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.model.stop import Stop


def substitute(monkeypatch, function, wrong, inside=None):
    """Until the test ends, each call of a function or method goes to `wrong(function, *arguments)`.

    With `inside`, a function of the driver, only the calls that are made while it runs go there.
    """
    function = getattr(function, "__func__", function)
    if inside:
        wrong = _only_inside(inspect.unwrap(inside).__code__, wrong)

    # A step that goes to the machines may be no closure, so it gets the two as defaults.
    @wraps(function)
    def stand_in(*arguments, _wrong=wrong, _real=function, **keywords):
        return _wrong(_real, *arguments, **keywords)

    homes = _homes(function)
    assert homes, f"no module or class of the project holds {function}"
    for home, name, held in homes:
        monkeypatch.setattr(home, name, stand_in if held is function else type(held)(stand_in))


def _homes(function):
    """The class that defines a method, or all modules of the project that have the function."""
    *classes, _ = function.__qualname__.split(".")
    homes = [module for name, module in sys.modules.items() if name.startswith("arbormpc")]
    if classes:
        homes = [reduce(getattr, classes, sys.modules[function.__module__])]
    return [
        (home, name, held)
        for home in homes
        for name, held in vars(home).items()
        if held is function or (isinstance(held, classmethod) and held.__func__ is function)
    ]


def _only_inside(code, wrong):
    def choose(real, *arguments, **keywords):
        if any(frame.f_code is code for frame, _ in walk_stack(inspect.currentframe())):
            return wrong(real, *arguments, **keywords)
        return real(*arguments, **keywords)

    return choose


def planted(invariant, scene, function, inside=None, to_the_end=False):
    """Make a test of a wrong function: in the place of `function`, it must fail the invariant.

    The scene is stopped there. One that runs `to_the_end` may also reach the checks of later steps.
    """

    def as_test(wrong):
        @pytest.mark.catches(invariant)
        def test(monkeypatch):
            substitute(monkeypatch, function, wrong, inside)
            with monkeypatch.context() as while_shown:
                if not to_the_end:
                    stop_at(while_shown, invariant)
                assert_caught(invariant, scene)

        return test

    return as_test


def stop_at(monkeypatch, invariant):
    """End a run at the invariant's first failure: with a bug, the rest can take for ever."""

    def fail_and_stop(findings, failed, *arguments, fail=Findings.fail, **where):
        fail(findings, failed, *arguments, **where)
        if failed.name == invariant:
            raise RuntimeError(f"{invariant} has failed")

    monkeypatch.setattr(Findings, "fail", fail_and_stop)


def go_on_after_a_failure(monkeypatch, rounds=3000):
    """For a test of a claim that another fails before. With a bug, a run may never end."""
    first = []

    def stop_late(stop, event, stop_now=Stop.after_a_bug):
        if stop.findings.has_bug:
            first.append(event.round)
            if event.round > first[0] + rounds:
                stop_now(stop, event)

    monkeypatch.setattr(Stop, "after_a_bug", stop_late)


def assert_caught(invariant, scene):
    with pytest.raises(InvariantViolation) as caught:
        scene()
    assert caught.value.checks[invariant].status == "failed", caught.value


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
