"""The closed forms of Theorem 3.1 and Lemmas 3.4 and 3.6, on synthetic events."""

import networkx as nx
import pytest

from arbormpc.preparing.profiles import PROFILES
from arbormpc_invariants.claims import Subject
from arbormpc_invariants.events.graph import END_BITS
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.finish.bounds import FinishParameters, finish_parameters
from arbormpc_invariants.finish.checkers import shattering, sparse_graph
from arbormpc_invariants.finish.checkers.progress import FinishProgress
from arbormpc_invariants.journal import Entry

PAPER = PROFILES["paper"].constants()


def in_the_first_class(kind, problem, graph, **changes):
    """A checker that has seen the class start, and a snapshot of its items."""
    edges, constants = sorted(graph.edges), PAPER | changes
    subject = Subject(
        problem, "ghaffari-uitto", range(len(graph)), edges, 0, 0.5, 1024, 1, constants
    )
    checker = Findings(subject).checker(kind)
    see = checker.findings.checker(FinishProgress).handlers()
    items = [u << END_BITS | v for u, v in edges] if problem == "matching" else graph
    see["switch"](Entry("switch", finisher="ghaffari-uitto", remaining={0: tuple(graph.degree)}))
    see["classify"](Entry("classify", items={}, rest={}))
    return checker, {0: tuple(zip(items))}


def outcome(checker, invariant):
    check = checker.findings.verdict(invariant)
    return check.status, check.measured, check.bound


@pytest.mark.parametrize(
    ("problem", "vertices", "changes", "status"),
    [
        ("mis", 810, {}, "passed"),
        ("mis", 811, {}, "failed"),
        ("matching", 811, {}, "passed"),
        ("matching", 812, {}, "failed"),
        ("mis", 811, {"shattering_factor": 99}, "skipped"),
        ("mis", 811, {"sample_factor": 11}, "skipped"),
        ("mis", 811, {"mark_first": True}, "skipped"),
    ],
)
def test_the_size_of_a_component(problem, vertices, changes, status):
    """On these paths the bound is 3^4 times 10 items."""
    path = nx.path_graph(vertices)
    checker, items = in_the_first_class(shattering.Shattering, problem, path, **changes)
    checker.handlers()["shatter"](Entry("shatter", items=items))
    assert outcome(checker, shattering.COMPONENT_SIZE) == (status, len(items[0]), 810)


@pytest.mark.parametrize(("left", "status"), [(2, "passed"), (3, "failed")])
def test_the_number_of_survivors(left, status):
    checker, items = in_the_first_class(shattering.Shattering, "mis", nx.path_graph(2048))
    checker.handlers()["shatter"](Entry("shatter", items={0: items[0][:left]}))
    assert outcome(checker, shattering.SURVIVORS) == (status, left, 2048 // 2**10)


def test_the_premises_of_the_lemmas_need_degrees_beyond_any_run():
    def symbols(bits, phase_factor):
        return finish_parameters(2.0**bits, PAPER | {"phase_factor": phase_factor})

    met = symbols(33, 1)
    assert (met.iterations, met.closed_degree, met.unmet_for_degree()) == (6, 2**32, None)
    assert all(symbols(b, f / 10).unmet_for_degree() for b in range(33) for f in range(1, 41))
    assert met.unmet_for_balls(2.0 ** (17 * 32))
    assert met.unmet_for_balls(2.0 ** (17 * 32 + 1)) is None


def scaled_down(monkeypatch, leaves, closed_degree):
    """A star, with phases that are long enough and a small stand-in for 4 * 2^(5R)."""
    monkeypatch.setattr(FinishParameters, "closed_degree", closed_degree)
    star, long = nx.star_graph(leaves), {"phase_factor": 2.5}
    if closed_degree > 1:
        long["degree_classes"] = False
    return in_the_first_class(sparse_graph.SparseGraph, "mis", star, **long)


@pytest.mark.parametrize(("kept", "status"), [(8, "passed"), (9, "failed")])
def test_the_degree_of_the_sparse_graph(monkeypatch, kept, status):
    checker, items = scaled_down(monkeypatch, leaves=16, closed_degree=8)
    checker.handlers()["sparsify"](Entry("sparsify", members={0: items[0][: kept + 1]}, edges={}))
    assert outcome(checker, sparse_graph.SPARSIFIED_DEGREE_BOUND) == (status, kept, 8)


@pytest.mark.parametrize(("held", "status"), [(4, "passed"), (5, "failed")])
def test_the_vertices_in_all_balls(monkeypatch, held, status):
    """The class is the hub alone, and its least degree is 4."""
    checker, items = scaled_down(monkeypatch, leaves=16, closed_degree=1)
    checker.handlers()["_balls-grown"](
        Entry("_balls-grown", goal=1, members={0: items[0][:held]}, links={})
    )
    assert outcome(checker, sparse_graph.BALL_MEMORY_BOUND) == (status, held, 4)
