"""The unpipelined degree reduction, on the whole graph at once, with a record of its messages."""

from collections import defaultdict
from math import ceil

import networkx as nx

from arbormpc_invariants import coins
from arbormpc_invariants.claims import Subject
from arbormpc_invariants.events import Row
from arbormpc_invariants.events.local import (
    ACCEPTED,
    CANDIDATE,
    COVERED,
    GONE,
    HIGH,
    IN_SET,
    JOINED,
)
from arbormpc_invariants.reduction.parameters import PASS_ROUNDS, Parameters

Moment = tuple[int, int]
"""A phase, and the LOCAL rounds since its start."""


class SequentialReduction:
    """Plays all phases when it is made, and can then be asked about any moment of them.

    `fate` and `removed_at` cover the removed vertices. For each phase, `stuck` has the vertices
    that it left high, and `rounds` the LOCAL rounds that it needed.
    """

    def __init__(self, graph: "nx.Graph[int]", subject: Subject, parameters: Parameters) -> None:
        self.fate: dict[int, int] = {}
        self.removed_at: dict[int, Moment] = {}
        self.stuck: dict[int, set[int]] = {}
        self.rounds = dict.fromkeys(parameters.phases, 0)
        self._graph = graph
        self._subject = subject
        self._degrees = parameters.degrees
        self._said: dict[tuple[int, int], dict[tuple[int, int | None], int]] = defaultdict(dict)
        self._by_round: dict[Moment, list[tuple[int, int | None, int]]] = defaultdict(list)
        for phase in parameters.phases:
            high = self._still_high(phase, set(graph))
            for time in range(0, parameters.length * parameters.r, PASS_ROUNDS):
                if not high:
                    break
                self._one_pass((phase, time), high)
                high, self.rounds[phase] = self._still_high(phase, high), time + PASS_ROUNDS
            self.stuck[phase] = high

    def is_removed(self, vertex: int, by: Moment) -> bool:
        return vertex in self.removed_at and self.removed_at[vertex] <= by

    def degree(self, vertex: int, at: Moment) -> int:
        return sum(not self.is_removed(u, at) for u in self._graph[vertex])

    def transcript(self, phase: int, sender: int, receiver: int) -> dict[int, int]:
        """The messages of a phase over one edge, by their time."""
        said = self._said.get((phase, sender), {})
        to_all = {time: message for (time, to), message in said.items() if to is None}
        return to_all | {time: message for (time, to), message in said.items() if to == receiver}

    def messages(self, phase: int, time: int) -> set[Row]:
        """(receiver, sender, message) for one LOCAL round, also to vertices that have left."""
        return {
            (receiver, sender, self._said[phase, sender].get((time, receiver), message))
            for sender, to, message in self._by_round.get((phase, time), ())
            for receiver in (self._graph[sender] if to is None else [to])
        }

    def _around(self, vertex: int) -> list[int]:
        return [u for u in self._graph[vertex] if u not in self.fate]

    def _still_high(self, phase: int, vertices: set[int]) -> set[int]:
        limit = self._degrees[phase]
        likely = (v for v in vertices - self.fate.keys() if len(self._graph[v]) > limit)
        return {v for v in likely if len(self._around(v)) > limit}

    def _key(self, purpose: str, now: Moment) -> coins.Key:
        return self._subject.seed, purpose, now[0], now[1] // PASS_ROUNDS

    def _say(
        self, now: Moment, step: int, vertex: int, message: int, to: int | None = None
    ) -> None:
        self._said[now[0], vertex][now[1] + step, to] = message
        self._by_round[now[0], now[1] + step].append((vertex, to, message))

    def _remove(self, now: Moment, step: int, vertex: int, fate: int) -> None:
        self.fate[vertex], self.removed_at[vertex] = fate, (now[0], now[1] + PASS_ROUNDS)
        self._say(now, step, vertex, JOINED if fate == IN_SET else GONE)

    def _one_pass(self, now: Moment, high: set[int]) -> None:
        beta = max(self._degrees[now[0] - 1] ** (1 / 14), 2 * self._subject.arboricity + 1)
        candidates = self._candidates(now, high)
        lots = {
            v: coins.lot(self._key("draw", now), v)
            for v, keepers in candidates.items()
            if len(keepers) < beta and sum(u in candidates for u in self._graph[v]) < beta**2
        }
        for candidate in candidates:
            self._say(now, 2, candidate, CANDIDATE)
        if self._subject.problem == "matching":
            self._match(now, lots, {v: min(candidates[v])[1] for v in lots})
        else:
            self._join(now, lots)

    def _candidates(self, now: Moment, high: set[int]) -> dict[int, list[tuple[int, int]]]:
        """For each candidate, the (lot, exposed vertex) of its kept edges."""
        keep, throttle = ceil(self._degrees[now[0]] / 2), self._subject.constants["throttle"]
        candidates = defaultdict(list)
        for hub in high:
            self._say(now, 0, hub, HIGH)
            low = sorted(set(self._around(hub)) - high)
            if len(low) >= keep and coins.flip(self._key("act", now), throttle, hub):
                for rank, candidate in enumerate(low):
                    if coins.shuffled(self._key("keep", now), hub, rank, len(low)) < keep:
                        lot = coins.lot(self._key("choose", now), candidate, hub)
                        candidates[candidate].append((lot, hub))
                        self._say(now, 1, hub, lot, candidate)
        return candidates

    def _join(self, now: Moment, lots: dict[int, int]) -> None:
        for candidate, lot in lots.items():
            self._say(now, 3, candidate, lot)
            if all((lot, candidate) < (lots[u], u) for u in self._graph[candidate] if u in lots):
                self._remove(now, 4, candidate, IN_SET)
                for neighbour in self._around(candidate):
                    self._remove(now, 5, neighbour, COVERED)

    def _match(self, now: Moment, lots: dict[int, int], choice: dict[int, int]) -> None:
        for lot, candidate in sorted((lot, candidate) for candidate, lot in lots.items()):
            hub = choice[candidate]
            self._say(now, 3, candidate, lot, hub)
            if hub not in self.fate:
                self._remove(now, 4, hub, candidate)
                self._say(now, 4, hub, ACCEPTED, candidate)
                self._remove(now, 5, candidate, hub)
