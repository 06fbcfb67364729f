"""A step whose name starts with _ is for the checkers alone."""

import networkx as nx
from tests.running import run
from tests.solving.lowest import lowest

import arbormpc


def test_it_reaches_its_listener_and_not_the_trace():
    @arbormpc.algorithm("mis")
    def discreet(graph, task):
        graph.step("_mine", degrees=graph.vertices)
        return (yield from lowest(graph, task))

    seen = []
    listeners = dict.fromkeys(["_mine", "_laid-out"], seen.append)
    result = run("mis", nx.path_graph(2), listeners, algorithm=discreet, trace=True)
    assert [entry.name for entry in seen] == ["_laid-out", "_mine"]
    assert [step.name for step in result.trace] == ["start", "join", "end"]
