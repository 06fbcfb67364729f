"""A check that a user's rule means the same at every S and in both ways of playing.

No machine can see that a hub's pieces act otherwise than the whole hub would. So the observer
plays the rule beforehand with every vertex whole, and compares. That costs the run no round, and
nothing comes back from it but an error.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any, cast

from arbormpc.errors import InputError
from arbormpc.graph import EVERYONE, Edges, Graph, Values
from arbormpc.graph.mail import WEIGHTS
from arbormpc.local.on_one_machine import OnOneMachine
from arbormpc.local.rule import Rule, next_state
from arbormpc.model import Row, Rows, Stored
from arbormpc.model.audit import WORD
from arbormpc.primitives.layout import rows_of
from arbormpc_invariants.events import Snapshot
from arbormpc_invariants.journal import Entry


def announce(graph: Graph, rule: Rule, states: Values, rounds: int) -> None:
    """Show the observer that a rule is about to be played, with the rows on each machine."""
    weights = Stored(graph.site.machines, WEIGHTS)
    stored = {"states": states.stored, "edges": graph.edges.stored, "weights": weights}
    graph.cluster.mark("_rule-started", rule=rule, rounds=rounds, **stored)


def rehearse(event: Entry) -> None:
    """Raise an `InputError` that says what to write, if the rule breaks its contract."""
    rule, states = cast("Rule", _Strict(event)), {row[0]: row for row in _all(event.states)}
    try:
        local = OnOneMachine(rule, states, _all(event.edges), _all(event.weights))
        for time in range(event.rounds):
            if not local.awake:
                return
            local.hear(local.speak(time), time)
    except InputError:
        raise
    except Exception:
        # The rule's own crash will recur on the machines, whose error names the round and the line.
        return


def _all(snapshot: Snapshot) -> Rows:
    return tuple(sorted({row for rows in snapshot.values() for row in rows}))


class _Strict:
    """This stands in for a rule, and checks all that it does. Its tally is the mail itself."""

    def __init__(self, event: Entry) -> None:
        self.rule = rule = event.rule
        self.period, self.farewells, self.is_awake = rule.period, rule.farewells, rule.is_awake
        pieces: dict[int, list[Rows]] = defaultdict(list)
        for machine, states in sorted(event.states.items()):
            for vertex, *_ in states:
                pieces[vertex].append(rows_of(event.edges.get(machine, ()), vertex))
        self.hubs = {vertex: own for vertex, own in pieces.items() if len(own) > 1}

    def tally(self, mail: Mapping[int, int]) -> Mapping[int, int]:
        return mail

    def speak(self, me: Row, edges: Edges, time: int) -> Mapping[int, int]:
        speech = self.rule.speak(me, edges, time) or {}
        where = f"{type(self.rule).__name__}.speak of vertex {me[0]} at time {time}"
        if not isinstance(speech, Mapping):
            raise InputError(f"{where} gave {speech!r}; write {{neighbour: message}}")
        _require_words(speech.values(), where)
        if strangers := speech.keys() - {EVERYONE, *edges.neighbours()}:
            raise InputError(
                f"{where} has a message for {strangers.pop()!r}, which is not its neighbour; "
                "speak only to EVERYONE or to those in edges.neighbours()"
            )
        if me[0] in self.hubs and self._said_by_pieces(me, edges, time) != edges.carry(speech):
            raise InputError(
                f"{where} depends on S. This hub's edges lie on several machines, and it speaks "
                "once for each stretch of them. Treat each neighbour by itself, as in "
                "{u: ... for u in edges.neighbours()}; to pick one, use heard.sender"
            )
        return speech

    def _said_by_pieces(self, me: Row, edges: Edges, time: int) -> list[tuple[Row, int]] | None:
        said, left, quiet = [], set(edges.rows), 0
        for rows in self.hubs[me[0]]:
            piece = edges._replace(rows=[row for row in rows if row in left], quiet_before=quiet)
            quiet += len(list(piece.quiet()))
            try:
                said += piece.carry(self.rule.speak(me, piece, time) or {})
            except Exception:
                return None
        return said

    def advance(self, me: Row, mail: Mapping[int, int], time: int) -> Row:
        rule, where = self.rule, f"{type(self.rule).__name__}.advance of vertex {me[0]}"
        state = next_state(me, rule.tally(mail), time, rule)
        if state is not None:
            if not isinstance(state, tuple) or state[:1] != me[:1]:
                raise InputError(
                    f"{where} gave {state!r}; write a tuple that starts with that vertex"
                )
            _require_words(state, where)
        if me[0] in self.hubs and self._states_of_pieces(me, mail, time) != [state, state]:
            raise InputError(
                f"{where} depends on S. This hub's mail lies on several machines, and their "
                "tallies do not merge to the tally of all of it. Write `merge(self, tallies)` "
                "to match `tally`"
            )
        return state

    def _states_of_pieces(self, me: Row, mail: Mapping[int, int], time: int) -> list[Row] | None:
        """Advance a hub on the merged tallies of its pieces.

        The machines may merge all tallies at once, or a few at a time, so both are tried.
        """
        rule = self.rule
        parts = [{u: mail[u] for _, u, _ in edges if u in mail} for edges in self.hubs[me[0]]]
        try:
            tallies = [tuple(rule.tally(part)) for part in parts]
            merged = rule.merge(tallies), reduce(lambda *two: tuple(rule.merge(two)), tallies)
            return [next_state(me, rule.merge([tuple(total)]), time, rule) for total in merged]
        except Exception:
            return None


def _require_words(numbers: Iterable[Any], where: str) -> None:
    for number in numbers:
        if type(number) not in (int, bool):
            raise InputError(f"{where} gave the {type(number).__name__} {number}; write int(...)")
        if number not in WORD:
            raise InputError(f"{where} gave a number of over 64 bits; split it into words")
