"""`arbormpc invariants` finds a lemma's claims, and shows where each claim has cases."""

import json

import pytest

from arbormpc_invariants.catalogue import CLOSED_FORMS, INVARIANTS, example_of

EXAMPLES = sorted({example_of(name) for name in INVARIANTS} - {None})


def listed(cli, name):
    return json.loads(cli("invariants --json", name).out)["invariants"]


@pytest.mark.parametrize("example", EXAMPLES)
def test_each_claim_passes_in_its_example(cli, example):
    checks = json.loads(cli(example.removeprefix("arbormpc ") + " --json").out)["checks"]
    passed = {name for name, check in checks.items() if check["status"] == "passed"}
    assert {name for name in INVARIANTS if example_of(name) == example} <= passed


def test_only_a_claim_that_no_built_in_run_can_try_has_no_example():
    without = {name for name in INVARIANTS if not example_of(name)}
    without -= {name for name in INVARIANTS if name.startswith("layers.")}
    assert without == CLOSED_FORMS | {"solution.equals-oracle"}


def test_the_example_is_shown(cli):
    (claim,) = listed(cli, "property1.item2b")
    assert f"$ {claim['example']}\n" in cli("invariants property1.item2b").out


@pytest.mark.parametrize(
    ("place", "found", "left_out"),
    [
        ("Lemma 3", "blackbox.locality", "finish.slow-growth"),
        ("lemma 3.3", "finish.slow-growth", "blackbox.locality"),
        ("Theorem 2", "memory.global", "mis.maximal"),
        ("Section 3.1", "coloring.depths", "memory.local"),
    ],
)
def test_a_place_in_the_paper_finds_its_claims(cli, place, found, left_out):
    names = [claim["name"] for claim in listed(cli, place)]
    assert found in names
    assert left_out not in names
