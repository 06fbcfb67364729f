"""A ball is a neighbourhood that is stored whole. The balls lie on machines of their own.

Graph exponentiation gives them radius d in O(log d) steps of O(1/delta) rounds each.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from operator import add
from typing import Any

from attrs import evolve

from arbormpc.graph import delivery, held
from arbormpc.graph.delivery import DoesNotFit, Route
from arbormpc.graph.mail import OVERFLOW
from arbormpc.graph.numbers import Numbers
from arbormpc.graph.scopes import Lease, drop
from arbormpc.graph.values import Column, Values
from arbormpc.graph.view import (
    CENTRES,
    LINKS,
    MEMBERS,
    PRIVATE,
    RECORD,
    REVISED,
    SHOWN,
    Block,
    View,
    keep_only,
)
from arbormpc.model import Machine, Rounds, Row, Stored, one_round, program
from arbormpc.model.rounds import both
from arbormpc.primitives import aggregate, sums
from arbormpc_invariants.events.graph import NO_SLOT

NEWS = "news"
"""The table with a row for each of some centres, on its way to or from the balls."""
_LED = "led"


class Balls:
    """A ball holds all that lies within `radius` hops of its centre.

    Balls are dropped as `Values` are. After `DoesNotFit` they stay as they were before the step
    that raised it.
    """

    def __init__(self, slots: Values, block: Block, budget: int | None) -> None:
        self.cluster = slots.site.cluster
        self._slots = slots
        self._move_to(block)
        self._budget = budget
        self._whole = False

    def _move_to(self, block: Block) -> None:
        self._home = block
        self._lease = Lease(self._slots.site.scopes, partial(self.cluster.release, block.machines))

    @property
    def _block(self) -> Block:
        self._lease.require("balls")
        return self._home

    @property
    def radius(self) -> int:
        """How many hops each ball reaches."""
        return self._block.radius

    @program
    def grow(self, radius: int) -> Rounds[None]:
        """Grow the balls to `radius`, or until nothing is new. Each step takes d to 2d + 1."""
        while self.radius < radius:
            further = min(self.radius, radius - self.radius - 1)
            self._whole = not (yield from self._deliver(_beyond_the_frontier, further))
            reached = radius if self._whole else self.radius + 1 + further
            self._home = evolve(self._block, radius=reached)
            stores = {name: self.stored(name) for name in SHOWN}
            self.cluster.mark("_balls-grown", balls=self._slots.column.name, goal=radius, **stores)

    @program
    def restrict(self, to: Values, deleted: Values | None = None) -> Rounds[None]:
        """Keep only the balls of some centres, within the graph that those induce, in two rounds.

        An edge to any other vertex stays as a *loose end*, unless that vertex is among the
        `deleted`.
        """
        leaving, block = self._slots.map(_if_leaving, to, deleted), self._block
        yield from self.tell(leaving)
        drop(leaving)
        self._slots &= to
        # A centre that leaves tells all who hold its record or an edge to it.
        yield from one_round(block.machines, _share, block, block.radius + 1, holding=(NEWS,))
        self.cluster.compute(block.machines, _forget_leavers, block, holding=(NEWS,))

    @program
    def publish(self) -> Rounds[None]:
        """Send the records of the `REVISED` centres anew, to all the balls that they lie in."""
        yield from self._deliver(_revised_record, 0)
        self.cluster.erase(self._block.machines, REVISED)

    @program
    def solve(
        self, local: Callable[..., Rounds[Values]], *arguments: object, words: int = 1
    ) -> Rounds[Values]:
        """Run the program `local(graph, values, *arguments)` on each machine's balls, in one round.

        There it can `combine` and find `neighbours` for free. The result has rows (vertex, number),
        and those of the centres come back to the graph. The program may not count, and its result
        may not look more hops far than the radius, since either could depend on S.
        """
        return self.run(local, *arguments, words=words, guarded=True)

    @program
    def run(
        self,
        local: Callable[..., Rounds[Values]],
        *arguments: object,
        words: int = 1,
        guarded: bool,
    ) -> Rounds[Values]:
        """Do as `solve`. Only a `guarded` program is kept from counting and looking too far."""
        answers = Numbers(self.cluster.name("answers"), add, words)
        given = self._block, local, arguments, guarded, answers.name
        yield from one_round(self._block.machines, held.solve, *given, holding=(CENTRES,))
        return Values(self._slots.site, answers)

    @program
    def solve_components(
        self, diameter: int, local: Callable[..., Rounds[Values]], *arguments: object
    ) -> Rounds[tuple[Values, int]]:
        """Grow the balls to whole components, `solve` each on one machine, and count them."""
        yield from self.grow(diameter)
        if not self._whole:
            raise DoesNotFit
        self.compute(_lead_components)
        self.cluster.mark(
            "gather", components=evolve(self.stored(_LED), shape="vertex -> {vertex}")
        )
        solving = self.run(local, *arguments, guarded=False)
        return (yield from both(solving, self.count(_count_led)))

    @program
    def count(self, measure: Callable[..., Row], *arguments: object) -> Rounds[int]:
        """Tell the driver the sum of all machines' rows `measure(machine, *arguments)`."""
        machines = self._block.machines
        counted = aggregate(self.cluster, machines, measure, *arguments, merge=sums, empty=(0,))
        return (yield from counted)[0]

    def compute(self, step: Callable[..., None], *arguments: object) -> None:
        """Run `step(view, *arguments)` on each machine. It takes no round."""
        given = self._block, step, arguments
        self.cluster.compute(self._block.machines, _look, *given, holding=(MEMBERS,))

    @program
    def tell(self, values: Values) -> Rounds[None]:
        """Send the centres' rows from the graph to their own balls, as `NEWS`."""
        machines, slots = self._slots.site.machines, self._slots.column
        yield from one_round(
            machines, _tell, slots, values.column, self._block, holding=slots.tables
        )

    @program
    def share(self) -> Rounds[None]:
        """Pass each centre's `NEWS` on to all the balls that it lies in."""
        block = self._block
        yield from one_round(block.machines, _share, block, block.radius, holding=(NEWS,))

    @program
    def answer(self) -> Rounds[Values]:
        """Bring the centres' `NEWS` back to the graph."""
        answers = Values(self._slots.site)
        yield from one_round(self._block.machines, _answer, answers.column.name, holding=(NEWS,))
        return answers

    def stored(self, table: str) -> Stored:
        return Stored(self._block.machines, table)

    def _deliver(self, route: Route, given: int) -> Rounds[bool]:
        """Send records along a route. The result says whether anything had to be sent."""
        cluster, block = self.cluster, self._block
        per_machine, waves = yield from delivery.measure(cluster, block, route, given, self._budget)
        if not per_machine:
            raise DoesNotFit
        if per_machine < min(block.per_machine, block.slots):
            moved = yield from delivery.spread(cluster, block, per_machine)
            self._lease.end()
            self._move_to(moved)
            delivery.settle(cluster, moved)
        yield from delivery.deliver(cluster, self._block, route, given, waves)
        return waves > 0


def _beyond_the_frontier(
    view: View, centre: int, further: int
) -> Iterator[tuple[list[int], set[int]]]:
    """A centre tells those just outside its ball what lies up to `further` behind it.

    What it reaches through the same first hop as the receiver is no further from the receiver
    another way, and is left out. In a tree, each record thus reaches each ball exactly once.
    """
    layers = view.layers([centre], view.block.radius + 1)
    if len(layers) > view.block.radius + 1:
        first_hop = {vertex: vertex for vertex in layers[1]}
        for layer in layers[1:-1]:
            for vertex in layer:
                for neighbour in view.neighbours[vertex]:
                    first_hop.setdefault(neighbour, first_hop[vertex])
        near = [vertex for layer in layers[1 : further + 1] for vertex in layer]
        receivers = defaultdict(list)
        for receiver in layers[-1]:
            receivers[first_hop[receiver] if near else centre].append(receiver)
        for hop, beyond in receivers.items():
            yield beyond, {centre, *[vertex for vertex in near if first_hop[vertex] != hop]}


def _revised_record(view: View, centre: int, _: int) -> Iterator[tuple[list[int], set[int]]]:
    if centre in view.revised:
        yield view.members(centre)[1:], {centre}


def _if_leaving(centre: Row, staying: object, deleted: object) -> Row | None:
    return (centre[0], deleted is not None) if staying is None else None


def _forget_leavers(machine: Machine, block: Block) -> None:
    left = {vertex: deleted for vertex, deleted in machine.take(NEWS)}  # noqa: C416
    links = [link for link in machine.rows(LINKS) if not left.get(link[1])]
    machine.put(LINKS, [(*link[:2], NO_SLOT) if link[1] in left else link for link in links])
    centres = set(View(machine, block).centres) - left.keys()
    keep_only(machine, PRIVATE, centres | {OVERFLOW[0][0]})
    keep_only(machine, RECORD, set(View(machine, block).members(*centres)))


def _lead_components(view: View) -> None:
    """Only the machine of a component's least vertex keeps it, and answers for all of it."""
    seen: set[int] = set()
    led: list[Row] = []
    for centre in view.centres:
        if centre not in seen:
            component = view.members(centre)
            seen.update(component)
            if centre == min(component):
                led += [(centre, vertex) for vertex in component]
    view.machine.put(_LED, led)
    view.machine.put(CENTRES, [(vertex, view.slots[vertex]) for _, vertex in led])
    keep_only(view.machine, RECORD, {vertex for _, vertex in led})


def _count_led(machine: Machine) -> Row:
    return (sum(least == vertex for least, vertex in machine.rows(_LED)),)


def _look(machine: Machine, block: Block, step: Callable[..., None], given: Iterable[Any]) -> None:
    step(View(machine, block), *given)


def _tell(machine: Machine, slots: Column, values: Column, block: Block) -> None:
    slot_of = {row[0]: row[1] for row in slots.first_rows(machine)}
    rows = [row for row in values.rows(machine) if row[0] in slot_of]
    machine.scatter(NEWS, [(block.holder(slot_of[row[0]]), row) for row in rows])


def _share(machine: Machine, block: Block, hops: int) -> None:
    view = View(machine, block)
    for row in machine.take(NEWS):
        near = chain.from_iterable(view.layers(row[:1], hops))
        machine.scatter(NEWS, [(holder, row) for holder in set(map(view.holder, near))])


def _answer(machine: Machine, answers: str) -> None:
    news = {row[0]: row for row in machine.take(NEWS)}
    homes = [(home, news[v]) for v, _, home, *_ in machine.rows(MEMBERS) if v in news]
    machine.scatter(answers, homes)
