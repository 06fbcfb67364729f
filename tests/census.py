"""A plugin that fails the suite if an invariant had no case or a situation never occurred.

So does a failure branch of a checker that never fired. For cases and situations it adds up the runs
in which all checks held. It counts over all workers, and judges only the whole suite.
"""

import re
from collections import Counter
from pathlib import Path

import pytest
from tests.branches import branches, firing

import arbormpc
from arbormpc.solving import running as solving
from arbormpc_invariants.catalogue import CLOSED_FORMS, INVARIANTS
from arbormpc_invariants.findings import Findings


def situations_in_the_source():
    sources = (path.read_text("utf-8") for path in Path(arbormpc.__file__).parent.rglob("*.py"))
    return {name for source in sources for name in re.findall(r'\.reach\(\s*"([^"]+)"', source)}


def is_the_whole_suite(config):
    narrowing = ("keyword", "deselect", "ignore", "ignore_glob", "lf", "stepwise", "collectonly")
    return (
        config.args_source is config.ArgsSource.TESTPATHS
        and config.getoption("markexpr") in ("", "not slow")
        and not any(config.getoption(option, None) for option in narrowing)
    )


class Census:
    def __init__(self):
        self.cases, self.reached = Counter(), Counter()
        self.fired = set()
        self.verdict = []

    def enter(self, run):
        if not any(check.status == "failed" for check in run.checks.values()):
            self.cases.update({name: check.cases for name, check in run.checks.items()})
            self.reached.update(run.reached)
        return run

    def gaps(self):
        vacuous = [name for name in INVARIANTS.keys() - CLOSED_FORMS if not self.cases[name]]
        unmet = [s for s in situations_in_the_source() | set(self.reached) if not self.reached[s]]
        silent = set(branches().values()) - self.fired
        return [
            *(f"the invariant {name} had no case" for name in sorted(vacuous)),
            *(f"the situation {name} never occurred" for name in sorted(unmet)),
            *(f"the failure branch at {name} never fired" for name in sorted(silent)),
        ]

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self):
        conclude, fail = solving.conclude, Findings.fail

        def note_and_fail(*arguments, **where):
            self.fired.update(firing())
            fail(*arguments, **where)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(solving, "conclude", lambda *parts: self.enter(conclude(*parts)))
            patch.setattr(Findings, "fail", note_and_fail)
            return (yield)

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node):
        cases, reached, fired = getattr(node, "workeroutput", {}).get("census", ({}, {}, ()))
        self.cases.update(cases)
        self.reached.update(reached)
        self.fired.update(fired)

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session):
        if hasattr(session.config, "workeroutput"):
            session.config.workeroutput["census"] = (
                dict(self.cases),
                dict(self.reached),
                [*self.fired],
            )
        elif is_the_whole_suite(session.config) and not (session.shouldfail or session.shouldstop):
            self.verdict = self.gaps()
            if self.verdict:
                session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED
            else:
                invariants = len(INVARIANTS) - len(CLOSED_FORMS)
                self.verdict = [
                    f"{invariants} invariants had cases, {len(self.reached)} situations occurred"
                ]

    def pytest_terminal_summary(self, terminalreporter):
        if self.verdict:
            terminalreporter.section("census")
            terminalreporter.line("\n".join(self.verdict))
