"""Play a rule on the graph itself: a LOCAL round is one `send`."""

from attrs import define

from arbormpc.graph import Graph, Values, drop, scoped
from arbormpc.graph.journal import step
from arbormpc.local import history
from arbormpc.local.rule import Rule, next_state
from arbormpc.model import Machine, Rounds, Row, program, together

FOR_EVER = 1 << 62
_BETWEEN_COUNTS = 4
"""So many rounds at least are played before the awake vertices are counted again."""


@program
@scoped
def play(
    graph: Graph,
    rule: Rule,
    states: Values,
    times: range = range(FOR_EVER),
    log: Values | None = None,
    phase: int | None = None,
) -> Rounds[None]:
    """Play the rounds `times`, which start a period, for as long as any vertex is awake.

    Farewells remove vertices from the graph. If there is a `log`, it gets the history of what is
    heard. Each round is a step "round" of the journal. In a `phase` of a larger algorithm, the
    journal instead gets each round's "messages", and the "states" after each period.
    """
    local = _OnTheGraph(graph, rule, states, states.map(_if_awake, rule), None, log, phase)
    if times.start == 0:
        local.show(0)
    batch = rule.period * -(-_BETWEEN_COUNTS // rule.period)
    for start in range(0, len(times), batch):
        now = times[start : start + batch]
        # The count shares the first rounds. If nobody is awake, they are empty.
        (awake,) = yield from together(graph.count(local.awake), local.play(now[:2]))
        if not awake:
            return
        yield from local.play(now[2:])


@define
class _OnTheGraph:
    """The LOCAL model on the machines of the graph. `mail` is that of the last round."""

    graph: Graph
    rule: Rule
    states: Values
    awake: Values
    mail: Values | None
    log: Values | None
    phase: int | None

    def play(self, times: range) -> Rounds[None]:
        graph, rule, states = self.graph, self.rule, self.states
        for time in times:
            self.mail = mail = yield from graph.send(
                states, rule.speak, time, listener=rule, among=[self.awake], after=self.mail
            )
            states.update(next_state, mail, time, rule, among=[self.awake, mail])
            awake = states.map(_if_awake, rule, among=[self.awake, mail])
            drop(self.awake)
            self.awake = awake
            if self.log is not None:
                site, letters = graph.site, mail.column.name
                given = self.log.column.name, letters, time, rule.period, site.notes_room
                graph.cluster.compute(site.machines, _log_mail, *given, holding=(letters,))
            if self.phase is None:
                graph.step("round", time=time, mail=mail, states=(states, "vertex -> row"))
            else:
                step(graph.cluster, "messages", phase=self.phase, time=time, messages=mail)
            if (time + 1) % rule.period == 0:
                drop(mail)
                self.mail = None
                self.show(time + 1)

    def show(self, time: int) -> None:
        if self.phase is not None:
            step(self.graph.cluster, "states", phase=self.phase, time=time, states=self.states)


def _if_awake(state: Row, rule: Rule) -> Row | None:
    return (state[0],) if rule.is_awake(state) else None


def _log_mail(machine: Machine, log: str, mail: str, time: int, period: int, room: int) -> None:
    history.log(machine, log, machine.rows(mail), time, period, room)
