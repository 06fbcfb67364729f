"""The LOCAL model on the vertices that one machine holds whole. It takes no round."""

from collections.abc import Iterable, Mapping

from arbormpc.graph import Edges
from arbormpc.graph.mail import by_receiver
from arbormpc.graph.view import by_vertex
from arbormpc.local.rule import Rule, next_state
from arbormpc.model import Row, Rows


class OnOneMachine:
    """In each round the vertices that have a state first `speak`, and then `hear`."""

    def __init__(
        self, rule: Rule, states: Mapping[int, Row], links: Iterable[Row], weights: Rows
    ) -> None:
        self.rule, self.states, self.edges = rule, dict(states), by_vertex(links)
        self.weights = weights
        self.awake = [vertex for vertex, state in states.items() if rule.is_awake(state)]
        self.heard: Rows = ()

    def speak(self, time: int) -> list[Row]:
        letters: list[Row] = []
        for vertex in self.awake:
            own = Edges(self.edges[vertex], self.heard, 0, self.weights)
            if speech := self.rule.speak(self.states[vertex], own, time):
                letters += [(edge[1], vertex, message) for edge, message in own.carry(speech)]
        return letters

    def hear(self, letters: list[Row], time: int) -> None:
        rule, states, boxes = self.rule, self.states, by_receiver(letters)
        for vertex, sender, message in letters:
            if message in rule.farewells:
                self.edges[vertex] = [edge for edge in self.edges[vertex] if edge[1] != sender]
        stirred, self.awake = sorted(states.keys() & {*self.awake, *boxes}), []
        for vertex in stirred:
            heard = rule.tally(boxes.get(vertex, {}))
            if state := next_state(states.pop(vertex), heard, time, rule):
                states[vertex] = state
                if rule.is_awake(state):
                    self.awake.append(vertex)
        self.heard = tuple(sorted(letters)) if (time + 1) % rule.period else ()
