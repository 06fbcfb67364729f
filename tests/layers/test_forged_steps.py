"""The failure branches that no planted bug reaches first: a run shows them a false step."""

import networkx as nx
import pytest
from tests.invariants.test_forged_events import Fired, each_row, forge
from tests.layers.helpers import unpeeled

from arbormpc_invariants.findings import Findings
from arbormpc_invariants.monitor import Monitor

TWO_ITERATIONS = nx.balanced_tree(3, 3)
ROOT, INNER = 0, 1


def twice(snapshot):
    return {machine: (*rows, *rows) for machine, rows in snapshot.items()}


def with_rows(*rows):
    return lambda snapshot: {**snapshot, -1: rows}


def assert_fires(monkeypatch, invariant, text):
    def fail(_, failed, detail, *vertices, **where):
        if failed.name == f"layers.{invariant}" and text in detail:
            raise Fired

    monkeypatch.setattr(Findings, "fail", fail)
    with pytest.raises(Fired):
        unpeeled(TWO_ITERATIONS, subtree_size=3)


FORGERIES = [
    ("strict", "not in the core", "iteration", {"layer": with_rows((99, 1))}),
    ("strict", "highest layer", "iteration", {"layer": each_row(lambda row: (row[0], 99))}),
    ("views-true", "first hop", "views", {"views": each_row(lambda row: (*row[:4], row[2]))}),
    ("views-true", "twice", "views", {"views": twice}),
    ("sets-fit", "two machines", "sets", {"members": with_rows((39, 39, 1))}),
    ("sets-fit", "has left", "sets", {"members": with_rows((99, 99, 1))}),
    ("minimum", "by the least layers", "sets", {"members": with_rows((ROOT, ROOT, 1))}),
    ("subtrees", "not below offset", "subtrees", {"layer": with_rows((ROOT, 99))}),
    ("pivots", "wrong parent", "pivots", {"parent": each_row(lambda row: (row[0], INNER))}),
    ("three-colors", "share a colour", "colors", {"color": each_row(lambda row: (row[0], 0))}),
]


@pytest.mark.parametrize(("invariant", "text", "step", "changes"), FORGERIES)
def test_a_false_column(monkeypatch, invariant, text, step, changes):
    forge(monkeypatch, step, **changes)
    assert_fires(monkeypatch, invariant, text)


def shown(monkeypatch, step, entries):
    """The checkers see `entries(entry)` in place of each entry of the step."""

    def see(monitor, event, see=Monitor.see):
        for each in entries(event) if getattr(event, "name", None) == step else [event]:
            see(monitor, each)

    monkeypatch.setattr(Monitor, "see", see)


@pytest.mark.parametrize(
    ("invariant", "text", "step", "entries"),
    [
        ("strict", "lost the layer", "iteration", lambda entry: [entry, entry.but(layer={})]),
        ("repetitions", "probed again", "fetch", lambda entry: [entry.but(learnt={})] * 2),
        ("jumps", "jumps: ", "jump", lambda entry: [entry] * 9),
    ],
)
def test_a_step_too_many(monkeypatch, invariant, text, step, entries):
    shown(monkeypatch, step, entries)
    assert_fires(monkeypatch, invariant, text)


def test_a_vertex_without_a_layer(monkeypatch):
    forge(monkeypatch, "iteration", layer={})
    assert_fires(monkeypatch, "strict", "never got a layer")
