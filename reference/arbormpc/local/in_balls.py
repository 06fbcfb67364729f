"""Play a rule inside collected balls, by *blind coordination* (Behnezhad et al.).

A machine that holds a centre's d-hop ball can play d rounds for that centre alone. Then every
centre sends its new state to the balls that it lies in, and the next d rounds can be played. So R
LOCAL rounds take R/d MPC rounds.
"""

from collections import defaultdict

from arbormpc.graph import Balls, Values
from arbormpc.graph.balls import NEWS
from arbormpc.graph.mail import WEIGHTS
from arbormpc.graph.view import ANNEX, CENTRES, LINKS, NOTES, View
from arbormpc.local.history import log, replay
from arbormpc.local.on_one_machine import OnOneMachine
from arbormpc.local.rule import Rule
from arbormpc.model import Machine, Rounds, Row, program

_STATES = "states"


@program
def play_in_balls(
    balls: Balls,
    rule: Rule,
    states: Values,
    rounds: int,
    logged: bool = False,
    counting: bool = False,
) -> Rounds[Values]:
    """Find the states after so many `rounds`. The radius must be at least the rule's period.

    A *stride* is the LOCAL rounds that are played between two exchanges of states. If `logged`,
    each centre keeps the history of what it hears in its notes, for `keep_history`. If `counting`,
    the play ends once all vertices sleep. They are counted after 2, 4, 8, ... strides.
    """
    yield from balls.tell(states)
    stride = balls.radius - balls.radius % rule.period
    for strides, time in enumerate(range(0, rounds, stride)):
        due = counting and strides > 1 and strides.bit_count() == 1
        if due and not (yield from balls.count(_count_awake, rule)):
            rounds = time
        yield from balls.share()
        times = range(time, min(rounds, time + stride))
        balls.compute(_play, rule, times, times.stop == rounds, logged)
        if times.stop == rounds:
            break
    return (yield from balls.answer())


def keep_history(view: View) -> None:
    """Make what a centre has heard from vertices that are no centres a part of its record.

    To play the phase again, a ball needs the messages that its vertices once got from neighbours
    that have since left the working set.
    """
    loose = view.loose_ends()
    view.annex([row for row in view.take_notes() if row[:2] in loose])


def _play(view: View, rule: Rule, times: range, last: bool, logged: bool) -> None:
    """Play some rounds on all that a machine stores. The results are right for the centres only.

    After t rounds, only the vertices within radius - t hops of a centre have heard all their mail.
    The others are played no further.
    """
    machine, centres, radius = view.machine, set(view.centres), view.block.radius
    before = {row[0]: row for row in machine.take(_STATES) + machine.take(NEWS)}
    left = {vertex for vertex, state in before.items() if rule.has_left(state)}
    left |= {
        u
        for _, u, at, _, message in machine.rows(ANNEX)
        if message in rule.farewells and at < times.start
    }
    links = [link for link in machine.rows(LINKS) if link[1] not in left]
    local = OnOneMachine(rule, before, links, machine.rows(WEIGHTS))
    layers = view.layers(view.centres, radius)
    replayed = defaultdict(list)
    for time, letter in replay(machine.rows(ANNEX), rule.period, times):
        replayed[time].append(letter)
    for time in times:
        if centres <= left or not (local.awake or replayed):
            break
        letters = replayed.pop(time, []) + local.speak(time)
        if logged and (heard := [letter for letter in letters if letter[0] in centres]):
            log(machine, NOTES, heard, time, rule.period, view.block.notes_room)
        if 0 < radius - (time - times.start) < len(layers):
            for vertex in layers.pop():
                local.states.pop(vertex, None)
        local.hear(letters, time)
    states = local.states
    if not centres <= states.keys():
        raise ValueError(
            "in balls, `advance` must return a state; let a vertex sleep by `is_awake`"
        )
    machine.put(_STATES, () if last else before.values())
    machine.put(NEWS, [states[v] for v in view.centres if last or states[v] != before[v]])


def _count_awake(machine: Machine, rule: Rule) -> Row:
    states = {row[0]: row for row in machine.rows(_STATES) + machine.rows(NEWS)}
    return (sum(bool(rule.is_awake(states[centre])) for centre, _ in machine.rows(CENTRES)),)
