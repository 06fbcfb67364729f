"""The sums over the earlier machines, against Python's."""

import pytest
from tests.model.harness import checked

from arbormpc.primitives.offsets import count_before
from arbormpc_invariants.model.round_bounds import aggregate_rounds


def count_some(machine):
    if machine.id % 3 != 1:
        machine.put("counts", [(machine.id % 5,)])


@pytest.mark.parametrize("size", [1, 2, 7, 8, 49, 50, 400])
def test_in_the_rounds_of_an_aggregate_and_a_few_words_for_each_machine(size):
    with checked(64) as cluster:
        machines = cluster.allocate(size)
        cluster.compute(machines, count_some)
        cluster.run(count_before(cluster, machines, "counts", room=22))
    counts = [address % 5 for address in machines if address % 3 != 1]
    assert cluster.collect(machines, "counts") == tuple(
        (sum(counts[:index]),) for index in range(len(counts))
    )
    assert cluster.cost.rounds <= aggregate_rounds(64, size, 3, room=22)
    assert cluster.cost.message_words <= 4 * size
    assert cluster.cost.peak_local_words <= 22 + 2
