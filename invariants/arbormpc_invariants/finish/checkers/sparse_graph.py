"""Why a phase's balls are small: Lemmas 3.3, 3.4 and 3.6 of Ghaffari and Uitto.

Each has a counting argument, which is applied to the measured values, and a closed form.
"""

from math import ceil, exp, floor

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.findings import on
from arbormpc_invariants.finish.bounds import ball_budget
from arbormpc_invariants.finish.checkers.progress import SOURCE, FinishChecker, items_in
from arbormpc_invariants.journal import Entry

SLOW_GROWTH = Invariant(
    "finish.slow-growth",
    "In a phase, the sum d of an item's neighbours' desires grows by 2^R at most.",
    SOURCE + "Lemma 3.3",
)
BAD_ITEMS = Invariant(
    "finish.bad-items",
    "Of the light items, a share of at most e^(-2^(2R)) has an estimate above 2^(3R + 2).",
    SOURCE + "Lemma 3.3",
    "whp",
)
SPARSIFIED_GRAPH = Invariant(
    "finish.sparsified-graph",
    "The sparse graph is induced by those who do not stall, and could be sampled or marked.",
    SOURCE + "section 3.3",
)
SPARSIFIED_DEGREE = Invariant(
    "finish.sparsified-degree",
    "The sparse graph has degree O(2^R k d + log n), for the largest d in it.",
    SOURCE + "Lemma 3.4",
    "whp",
)
SPARSIFIED_DEGREE_BOUND = Invariant(
    "finish.sparsified-degree-bound",
    "The sparse graph has degree at most 4 * 2^(5R).",
    SOURCE + "Lemma 3.4",
    "whp",
)
BALL_MEMORY = Invariant(
    "finish.ball-memory",
    "Each item of step i has Delta_i edges to pay for its ball, no ball reaches further than its "
    "phase looks, and all balls keep their budget.",
    SOURCE + "Lemma 3.6",
)
BALL_MEMORY_BOUND = Invariant(
    "finish.ball-memory-bound",
    "The balls of a phase of step i hold at most Delta_i vertices for each item.",
    SOURCE + "Lemma 3.6",
    "whp",
)


class SparseGraph(FinishChecker):
    invariants = (
        SLOW_GROWTH,
        BAD_ITEMS,
        SPARSIFIED_GRAPH,
        SPARSIFIED_DEGREE,
        SPARSIFIED_DEGREE_BOUND,
        BALL_MEMORY,
        BALL_MEMORY_BOUND,
    )

    @on("classify")
    def _classified(self, event: Entry) -> None:
        progress = self.progress
        least, edges = progress.classes[progress.step][0], sum(progress.rest.degrees().values())
        if owed := len(items_in(event.items)) * ceil(least):
            self.at_most(BALL_MEMORY, owed, edges, "edges of the class")

    @on("play")
    def _played(self, event: Entry) -> None:
        began, stored = self.progress.began, {abs(i): h for i, h in all_rows(event.items)}
        before, length, where = began.loads, began.symbols.iterations, self.where(began)
        loads = began.left.among(stored.keys() & began.halvings.keys()).loads(stored)
        for item in sorted(i for i, d in loads.items() if d > before[i] * 2**length)[:1]:
            fault = f"has gone from d = {before[item]:.4g} to {loads[item]:.4g} in one phase"
            self.fail(SLOW_GROWTH, began.left.ends(item), fault, **where)
        self.findings.count(SLOW_GROWTH, len(loads))
        light = [item for item in began.halvings if before[item] < 2 ** (2 * length + 1)]
        bad = sum(self.progress.ended.highest[item] > 2 ** (3 * length + 2) for item in light)
        bound, premise = floor(len(light) * exp(-(4**length))), began.symbols.unmet_for_estimates()
        if light:
            self.findings.at_most(BAD_ITEMS, bad, bound, "bad items", premise, **where)

    @on("sparsify")
    def _sparsified(self, event: Entry) -> None:
        oracle, members = self.progress.oracle, items_in(event.members)
        due, symbols = oracle.left.among(oracle.relevant()), oracle.symbols
        for item in sorted(members ^ due.items)[:1]:
            silent = "should stall" if item in oracle.stalled else "must stay silent"
            fault = f"is kept but {silent}" if item in members else "could draw but is left out"
            self.fail(SPARSIFIED_GRAPH, due.ends(item), fault)
        rows = all_rows(event.edges)
        stored = {due.ends(abs(r[0])) if due.of_edges else (min(r[:2]), max(r[:2])) for r in rows}
        for edge in sorted(stored ^ set(due.edges))[:1]:
            self.fail(SPARSIFIED_GRAPH, edge, "is one too many" if edge in stored else "is missing")
        self.findings.count(SPARSIFIED_GRAPH, len(members))
        if members := members & oracle.halvings.keys():
            degree = max(oracle.left.among(members).degrees().values())
            load = max(map(oracle.loads.__getitem__, members & due.items), default=0)
            bound = symbols.sparsified_degree(load, self.subject.n + self.subject.m)
            what = "neighbours in the sparse graph"
            self.at_most(SPARSIFIED_DEGREE, degree, bound, what)
            premise = symbols.unmet_for_degree()
            self.at_most(SPARSIFIED_DEGREE_BOUND, degree, symbols.closed_degree, what, premise)

    @on("_balls-grown")
    def _balls(self, event: Entry) -> None:
        if self.progress.step < 0:
            return
        progress, oracle = self.progress, self.progress.oracle
        words = sum(len(row) for table in (event.members, event.links) for row in all_rows(table))
        budget = ball_budget(self.subject)
        self.at_most(BALL_MEMORY, words, budget, "words in all balls")
        if oracle.phase < oracle.symbols.phases:
            if event.goal > oracle.symbols.radius:
                detail = f"balls grow to radius {event.goal}, where {oracle.symbols.radius} will do"
                self.findings.fail(BALL_MEMORY, detail, **self.where())
            least = progress.classes[progress.step][0]
            held = sum(len({row[0] for row in rows}) for rows in event.members.values())
            bound, premise = len(progress.members) * least, oracle.symbols.unmet_for_balls(least)
            self.at_most(BALL_MEMORY_BOUND, held, bound, "vertices in all balls", premise)
