from hypothesis import given
from hypothesis import strategies as st

from arbormpc.graph import EVERYONE, Edges
from arbormpc.local.history import extended, replay
from arbormpc_invariants.events.local import ACCEPTED, GONE, HIGH, UNKNOWN


def test_a_message_repeated_every_period_takes_one_row():
    rows = []
    for time in (0, 6, 12, 24):
        rows = extended(rows, [(8, 7, HIGH)], time, 6)
    rows = extended(rows, [(8, 7, UNKNOWN)], 25, 6)
    assert rows == [(8, 7, 0, 12, HIGH), (8, 7, 24, 24, HIGH)]


def test_a_message_for_one_neighbour_replaces_the_one_for_all():
    carried = Edges([(7, 8), (7, 9)]).carry({EVERYONE: GONE, 8: ACCEPTED})
    letters = [(receiver, sender, message) for (sender, receiver), message in carried]
    assert extended([], letters, 4, 6) == [(8, 7, 4, 4, ACCEPTED), (9, 7, 4, 4, GONE)]


@given(
    st.dictionaries(st.integers(0, 40), st.integers(0, 1)), st.integers(0, 40), st.integers(0, 41)
)
def test_any_stretch_is_replayed_as_it_was_said(said, start, stop):
    history = []
    for time in sorted(said):
        history = extended(history, [(8, 7, said[time])], time, 6)
    replayed = replay(history, 6, range(start, stop))
    assert sorted(replayed) == [(t, (8, 7, said[t])) for t in sorted(said) if start <= t < stop]
