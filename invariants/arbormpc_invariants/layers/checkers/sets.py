"""Appendix A: the sets, the conservative peeling of each, and the minimum of their layers."""

from collections import defaultdict

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.layers.bounds import offset
from arbormpc_invariants.layers.checkers.progress import TEXT, Progress, by_vertex
from arbormpc_invariants.layers.forest import peeling_layers
from arbormpc_invariants.layers.oracle import minimum

FIT = Invariant(
    "layers.sets-fit",
    "A set has at most 2x vertices of the unlayered forest, and lies on one machine.",
    f"{TEXT}, Lemma 19, item 1",
)
GOOD = Invariant(
    "layers.good-sets",
    "Each vertex of a subtree of at most x vertices has a set that is good for it.",
    f"{TEXT}, Lemma 19, item 3",
)
PEEL_STRICT = Invariant(
    "layers.peel-strict",
    "The conservative peeling of each set gives strict layers in the whole unlayered forest.",
    f"{TEXT}, Lemma 20",
)
PEEL_REACHES = Invariant(
    "layers.peel-reaches",
    "If a set is good for a vertex, its peeling gives that vertex a layer of at most L.",
    f"{TEXT}, Lemma 21",
)
MINIMUM = Invariant(
    "layers.minimum",
    "A vertex takes the least layer that any set gave it, and those layers are strict.",
    f"{TEXT}, Lemma 5",
)
SUBTREES = Invariant(
    "layers.subtrees",
    "Each vertex of a subtree of at most x vertices gets a layer, and all layers are below offset.",
    f"{TEXT}, Lemmas 8 and 23",
)


class Sets(Checker):
    invariants = (FIT, GOOD, PEEL_STRICT, PEEL_REACHES, MINIMUM, SUBTREES)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._at = findings.checker(Progress)
        self._least: dict[int, int] = {}
        if not self._at.dials.makes_good_sets:
            for invariant in (GOOD, SUBTREES):
                findings.skip(invariant, "view_radius is below the 3L + 1 hops of a good set")

    @on("sets")
    def _peeled(self, entry: Entry) -> None:
        at, homes = self._at, dict[int, int]()
        sets: dict[int, dict[int, int]] = defaultdict(dict)
        for machine, rows in entry.members.items():
            for owner, member, layer in rows:
                if homes.setdefault(owner, machine) != machine:
                    self._at.fail(FIT, "the set of {} lies on two machines", owner)
                if member in at.forest.around:
                    sets[owner][member] = layer
                else:
                    self._at.fail(FIT, "the set of {} holds {}, which has left", owner, member)
        served, layerings = set[int](), []
        for owner, members in sorted(sets.items()):
            at.at_most(FIT, len(members), 2 * at.dials.subtree, "vertices in a set")
            layerings.append({member: layer for member, layer in members.items() if layer > 0})
            served |= self._judge_peeling(owner, set(members), layerings[-1])
        self._least = minimum(layerings)
        self._hold_for_small(GOOD, served, "no set is good for {}")
        expected = {(owner, v) for owner, members in at.oracle.sets.items() for v in members}
        at.compare(
            {(u, v) for u, v, _ in all_rows(entry.members)}, expected, "the set of {} holds {}"
        )

    def _judge_peeling(self, owner: int, members: set[int], layers: dict[int, int]) -> set[int]:
        """Check one set's peeling, and return the vertices for which the set is good."""
        forest, most = self._at.forest, peeling_layers(len(members))
        self.findings.count(PEEL_STRICT, bool(layers))
        for vertex, crowd in forest.not_strict(layers):
            self._at.fail(PEEL_STRICT, f"in the set of {{}}, {{}} has {crowd}", owner, vertex)
        served = {vertex for vertex in members if forest.is_good(members, vertex)}
        self.findings.count(PEEL_REACHES, len(served))
        for vertex in sorted(served):
            if not 0 < layers.get(vertex, 0) <= most:
                detail = f"the set of {{}} is good for {{}}, but gives it none of {most} layers"
                self._at.fail(PEEL_REACHES, detail, owner, vertex)
        return served

    @on("subtrees")
    def _layered(self, entry: Entry) -> None:
        at, layers = self._at, by_vertex(entry.layer)
        self.findings.count(MINIMUM, len(self._least))
        for vertex, _ in sorted(layers.items() ^ self._least.items())[:1]:
            self._at.fail(MINIMUM, "{} does not have the least layer that a set gave it", vertex)
        for vertex, crowd in at.forest.not_strict(self._least):
            self._at.fail(MINIMUM, f"by the least layers, {{}} has {crowd}", vertex)
        self._hold_for_small(SUBTREES, set(layers), "{} got no layer")
        for vertex in sorted(v for v in layers if layers[v] >= offset(len(at.core)))[:1]:
            self._at.fail(
                SUBTREES, f"{{}} has the layer {layers[vertex]}, not below offset", vertex
            )

    def _hold_for_small(self, invariant: Invariant, served: set[int], detail: str) -> None:
        if self._at.dials.makes_good_sets:
            self.findings.count(invariant, len(self._at.small))
            for vertex in sorted(self._at.small - served)[:1]:
                self._at.fail(invariant, f"{detail}, though it lies in a small subtree", vertex)
