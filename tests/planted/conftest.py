"""A test marked `catches` must make that invariant fail, in words that lead a user to the fault."""

import re

import pytest
from tests.planted.planting import go_on_after_a_failure

from arbormpc.model import ModelViolation
from arbormpc_invariants.claims import Failure
from arbormpc_invariants.findings import Findings


def pytest_configure(config):
    config.addinivalue_line("markers", "beyond_search(why): no user's run could meet this bug")


def assert_helpful(failure, labels):
    """It names a place or a witness, or else its words give a step, figures or the whole run."""
    places = failure.step, failure.iteration, failure.phase, failure.machine
    is_placed = any(place is not None for place in places)
    is_specific = re.search(r"the step `|\d|the run", failure.detail)
    assert is_placed or failure.witness or is_specific, failure
    assert set(failure.witness) <= set(labels), f"a witness is no vertex: {failure}"
    assert not re.search(r"\{\w*\}", failure.detail), f"a blank is not filled in: {failure}"


@pytest.fixture(autouse=True)
def witness(request):
    marker, told = request.node.get_closest_marker("catches"), []
    if not marker:
        yield
        return

    def fail(findings, invariant, *arguments, fail=Findings.fail, **where):
        fail(findings, invariant, *arguments, **where)
        if invariant.name == marker.args[0] and invariant.name in findings.failures:
            told.append((findings.failures[invariant.name], findings.subject.labels))

    def refuse(violation, invariant, step, machine, detail, build=ModelViolation.__init__):
        build(violation, invariant, step, machine, detail)
        if invariant == marker.args[0]:
            told.append((Failure(invariant, detail, step=step, machine=machine), ()))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Findings, "fail", fail)
        patch.setattr(ModelViolation, "__init__", refuse)
        go_on_after_a_failure(patch)
        yield
    assert told, f"{marker.args[0]} never failed"
    assert_helpful(*told[0])
