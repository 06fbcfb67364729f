"""The least S that a demand names."""

from itertools import count

from hypothesis import given
from hypothesis import strategies as st

from arbormpc.graph.site import Demand

small = st.integers(1, 5)
demands = st.builds(
    Demand,
    st.integers(8, 60),
    small,
    st.integers(1, 3),
    st.integers(4, 12),
    small,
    st.booleans(),
    small,
)


@given(demands)
def test_the_least_memory_is_the_first_that_is_enough(demand):
    first = next(size for size in count(96) if demand.rows(size) >= demand.least_rows)
    assert demand.least_memory() == first


def test_a_vast_demand_is_met_without_counting_up_to_it():
    demand = Demand(words=10**15, width=10**14, notes=True)
    least = demand.least_memory()
    assert demand.rows(least) == 1 > demand.rows(least - 1)
