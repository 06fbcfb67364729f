"""Play a rule inside collected balls, by *blind coordination* (Behnezhad et al.).

A machine that holds a centre's d-hop ball can play d rounds for that centre alone. Then every
centre sends its new state to the balls that it lies in, and the next d rounds can be played. So R
LOCAL rounds take R/d MPC rounds.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from arbormpc.graph import Balls, Edges, Values
from arbormpc.graph.balls import NEWS
from arbormpc.graph.mail import by_receiver
from arbormpc.graph.view import ANNEX, LINKS, View, by_vertex
from arbormpc.local.history import History, replay
from arbormpc.local.rule import Rule
from arbormpc.model import Rounds, Row, Rows, program

_STATES = "states"


@program
def play_in_balls(
    balls: Balls, rule: Rule, states: Values, rounds: int, logged: bool = False
) -> Rounds[Values]:
    """The states after the first `rounds` rounds. The radius must be at least the rule's period.

    If `logged`, each centre keeps the history of what it hears in its notes, for `keep_history`.
    """
    yield from balls.tell(states)
    stride = balls.radius - balls.radius % rule.period
    for time in range(0, rounds, stride):
        yield from balls.share()
        times = range(time, min(rounds, time + stride))
        balls.compute(_play, rule, times, times.stop == rounds, logged)
    return (yield from balls.answer())


def keep_history(view: View) -> None:
    """Make what a centre has heard from vertices that are no centres a part of its record.

    To play the phase again, a ball needs the messages that its vertices once got from neighbours
    that have since left the working set.
    """
    loose = view.loose_ends()
    view.annex([row for row in view.take_notes() if row[:2] in loose])


def _play(view: View, rule: Rule, times: range, last: bool, logged: bool) -> None:
    """Play some rounds on all that a machine stores. The results are right for the centres only."""
    machine, centres = view.machine, set(view.centres)
    before = {row[0]: row for row in machine.take(_STATES) + machine.take(NEWS)}
    left = {vertex for vertex, state in before.items() if rule.has_left(state)}
    left |= {
        u
        for _, u, at, _, message in machine.rows(ANNEX)
        if message in rule.farewells and at < times[0]
    }
    local = _OnOneMachine(
        rule, before, (link for link in machine.rows(LINKS) if link[1] not in left)
    )
    replayed = defaultdict(list)
    for time, letter in replay(machine.rows(ANNEX), rule.period, times):
        replayed[time].append(letter)
    history = History(view.take_notes(), rule.period)
    for time in times:
        if centres <= left or not (local.awake or replayed):
            break
        letters = replayed.pop(time, []) + local.speak(time)
        if logged:
            history.add(time, [letter for letter in letters if letter[0] in centres])
        local.hear(letters, time)
    view.keep_notes(history.rows())
    states = local.states
    machine.put(_STATES, () if last else before.values())
    machine.put(NEWS, [states[v] for v in view.centres if last or states[v] != before[v]])


class _OnOneMachine:
    """The LOCAL model on the vertices that one machine holds."""

    def __init__(self, rule: Rule, states: Mapping[int, Row], links: Iterable[Row]) -> None:
        self.rule, self.states, self.edges = rule, dict(states), by_vertex(links)
        self.awake = [vertex for vertex, state in states.items() if rule.is_awake(state)]
        self.heard: Rows = ()

    def speak(self, time: int) -> list[Row]:
        letters: list[Row] = []
        for vertex in self.awake:
            own = Edges(self.edges[vertex], self.heard)
            if speech := self.rule.speak(self.states[vertex], own, time):
                letters += [(edge[1], vertex, message) for edge, message in own.carry(speech)]
        return letters

    def hear(self, letters: list[Row], time: int) -> None:
        rule, states, boxes = self.rule, self.states, by_receiver(letters)
        for vertex, sender, message in letters:
            if message in rule.farewells:
                self.edges[vertex] = [edge for edge in self.edges[vertex] if edge[1] != sender]
        stirred = sorted(states.keys() & {*self.awake, *boxes})
        for vertex in stirred:
            states[vertex] = rule.advance(states[vertex], rule.tally(boxes.get(vertex, {})), time)
        self.awake = [vertex for vertex in stirred if rule.is_awake(states[vertex])]
        self.heard = tuple(sorted(letters)) if (time + 1) % rule.period else ()
