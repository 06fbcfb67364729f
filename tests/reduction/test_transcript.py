"""Item 2b trusts the oracle's transcript, so it is compared with the messages that travel."""

from collections import defaultdict

import networkx as nx
import pytest
from tests.running import PROBLEMS, family, run

from arbormpc.numbering import number
from arbormpc.solving.running import monitor_for
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.local import CANDIDATE
from arbormpc_invariants.reduction.checkers.progress import Progress

ANY_DEGREE = {"least_degree": 4, "arboricity_factor": 0, "log_factor": 0, "finisher": "luby"}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("graph", [family("forest-union", 80), nx.wheel_graph(40)])
def test_the_oracle_knows_every_message(problem, graph):
    sent = defaultdict(dict)

    def note(event):
        for receiver, sender, message in all_rows(event.messages):
            sent[event.phase, sender, receiver][event.time] = message

    result = run(problem, graph, {"messages": note}, constants=ANY_DEGREE, check="all")
    monitor = monitor_for(result.setting, number(graph.nodes, graph.edges))
    oracle = monitor.findings.checker(Progress).oracle
    assert any(CANDIDATE in messages.values() for messages in sent.values())
    for (phase, sender, receiver), messages in sent.items():
        told = oracle.transcript(phase, sender, receiver)
        # An edge carries nothing more once its other end has left.
        assert messages == {time: told[time] for time in told if time <= max(messages)}
