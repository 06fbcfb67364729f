"""A test marked `catches` must make that invariant fail, with the witness that is pinned."""

from pathlib import Path

import pytest
from tests.pinned import assert_as_pinned

from arbormpc.model import ModelViolation
from arbormpc_invariants.claims import Failure

WITNESSES = Path(__file__).with_name("witnesses.json")


@pytest.fixture(autouse=True)
def witness(request):
    marker, told = request.node.get_closest_marker("catches"), []

    def telling(build):
        def build_and_tell(failure, *arguments, **keywords):
            build(failure, *arguments, **keywords)
            if not told and failure.invariant == marker.args[0]:
                told.append(str(failure))

        return build_and_tell

    with pytest.MonkeyPatch.context() as patch:
        for kind in (Failure, ModelViolation) if marker else ():
            patch.setattr(kind, "__init__", telling(kind.__init__))
        yield
    if marker:
        assert told, f"{marker.args[0]} never failed"
        assert_as_pinned(WITNESSES, f"{request.path.stem}::{request.node.name}", told)
