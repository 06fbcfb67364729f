"""The names in each release's docs/api.md. A later release only adds to them."""

import json
from pathlib import Path

import pytest
from tests.docs.test_reference import PUBLIC

RELEASED = json.loads(Path(__file__).with_name("names.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("owner", RELEASED)
def test_a_released_name_stays_public(owner):
    assert set(RELEASED[owner]) <= set(PUBLIC[owner])
