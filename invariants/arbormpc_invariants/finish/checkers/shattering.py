"""What O(log Delta) iterations leave of a class, and how its components are gathered."""

from collections import defaultdict

import networkx as nx

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.findings import on
from arbormpc_invariants.finish.bounds import component_size
from arbormpc_invariants.finish.checkers.progress import SOURCE, FinishChecker, items_in
from arbormpc_invariants.journal import Entry

COMPONENTS = Invariant(
    "finish.components",
    "The components are gathered after O(log Delta) iterations. They are those that the "
    "sequential run leaves, and each lies whole on the one machine that finishes it.",
    SOURCE + "Theorems 3.1 and 3.7",
)
COMPONENT_SIZE = Invariant(
    "finish.component-size",
    "A shattered component has at most (Delta + 1)^4 log2(n + 2) items.",
    SOURCE + "Theorem 3.1, item 1",
    "whp",
)
SURVIVORS = Invariant(
    "finish.survivors",
    "After O(log Delta) iterations at most n / Delta^10 items are left.",
    SOURCE + "Theorem 3.1, items 2 and 3",
    "whp",
)


class Shattering(FinishChecker):
    invariants = (COMPONENTS, COMPONENT_SIZE, SURVIVORS)

    @on("classify")
    def _classified(self, event: Entry) -> None:
        if self.progress.members and not self.progress.oracle.halvings:
            self._judge(set())

    @on("play")
    def _played(self, event: Entry) -> None:
        began = self.progress.began
        if began.phase < began.symbols.phases:
            if began.halvings and not self.progress.oracle.halvings:
                self._judge(set())
        elif event.compressed:
            detail = f"gathering was due after {began.symbols.phases} phases, but they go on"
            self.findings.fail(COMPONENTS, detail, **self.where(began))

    @on("shatter")
    def _shattered(self, event: Entry) -> None:
        oracle, survivors = self.progress.oracle, items_in(event.items)
        for item in sorted(survivors ^ oracle.halvings.keys())[:1]:
            left = item in survivors
            fault = "is decided, but is left" if left else "is undecided, but is not left"
            self.fail(COMPONENTS, oracle.left.ends(item), fault)
        self._judge(survivors)

    def _judge(self, survivors: set[int]) -> None:
        progress = self.progress
        left, degree = progress.everything.among(survivors), progress.classes[progress.step][1]
        graph, premise = left.graph(), progress.oracle.symbols.unmet_for_shattering()
        sizes = (
            sum(len(graph[v]) for v in component) // 2 if left.of_edges else len(component)
            for component in nx.connected_components(graph)
        )
        bound = component_size(self.subject.n, int(degree))
        if left.items:
            self.at_most(COMPONENT_SIZE, max(sizes), bound, "items in one component", premise)
        bound = int(len(progress.members) / max(2, degree) ** 10)
        self.at_most(SURVIVORS, len(left.items), bound, "items left", premise)

    @on("gather")
    def _gathered(self, event: Entry) -> None:
        oracle = self.progress.oracle
        held: dict[tuple[int, int], set[int]] = defaultdict(set)
        for machine, rows in event.components.items():
            for least, vertex in rows:
                held[machine, least].add(vertex)
        graph = oracle.left.graph()
        due = {min(component): component for component in nx.connected_components(graph)}
        self.findings.count(COMPONENTS, len(due))
        for (machine, least), vertices in held.items():
            if due.pop(least, None) != vertices:
                fault = "is finished with what is no whole component, or is finished twice"
                self.fail(COMPONENTS, (least,), fault, machine=machine)
        for least in sorted(due)[:1]:
            self.fail(COMPONENTS, (least,), "is in a component that no machine finishes")
