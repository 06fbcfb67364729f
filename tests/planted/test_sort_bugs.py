"""Sorts that give the right order but waste levels or rounds. Each fails a user's run."""

import pytest
from tests.planted.planting import assert_caught, planted

from arbormpc import maximal_independent_set
from arbormpc.primitives import buckets, splitting
from arbormpc_invariants.families import generate


def tree():
    return maximal_independent_set(generate("preferential-tree", 3000, 0))


@planted("sort.progress", tree, buckets.Shape.parts_of)
def test_a_sort_that_splits_in_two(real, shape, size):
    return min(2, real(shape, size))


@planted("sort.progress", tree, buckets.Shape.parts_of)
def test_a_sort_that_splits_in_three(real, shape, size):
    return min(3, real(shape, size))


@planted("sort.progress", tree, buckets.Shape.sample_of)
def test_a_sample_of_one_row_for_each_part(real, shape, size):
    return min(shape.parts_of(size), real(shape, size))


@planted("sort.progress", tree, splitting._choose_splitters)
def test_splitters_from_the_lower_half(real, machine, level):
    sample = sorted(machine.rows(level.sample))
    machine.put(level.sample, sample[: len(sample) // 2])
    real(machine, level)


@planted("sort.progress", tree, splitting._send_sample)
def test_only_the_first_machine_samples(real, machine, level):
    if machine.id == level.nodes(machine, 0)[0]:
        real(machine, level)


@planted("sort.progress", tree, buckets.Shape.tiers)
def test_the_counts_go_through_a_single_root(real, shape, machines, size):
    return real(shape, machines, size=0)


@planted("sort.progress", tree, splitting._move)
def test_a_sort_that_idles_before_it_moves(real, *given):
    yield []
    yield from real(*given)


@planted("sort.progress", tree, splitting.split)
def test_a_sort_that_goes_on_when_all_is_sorted(real, cluster, level, to, peers):
    largest, stop = yield from real(cluster, level, to, peers)
    return largest if level.number > 3 else max(largest, level.shape.finished + 1), stop


@pytest.mark.catches("sort.progress")
def test_levels_for_rows_that_one_machine_can_sort(monkeypatch):
    monkeypatch.setattr(buckets, "FINISHED_SHARES", 2)
    assert_caught("sort.progress", lambda: maximal_independent_set(generate("path", 50, 0)))


def test_the_sort_as_it_is_makes_its_progress():
    assert tree().checks["sort.progress"].status == "passed"
