"""What the checkers of one run share: its subject, its graph, and their findings so far."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, ClassVar, TypeVar

import networkx as nx

from arbormpc_invariants.claims import Check, Failure, Invariant, Subject
from arbormpc_invariants.coins import are_chosen

Kind = str | type
"""The name of a step in the journal, or the class of an event of the meter."""
Handlers = Mapping[Kind, Callable[[Any], None]]
C = TypeVar("C", bound="Checker")
Method = TypeVar("Method")


class Findings:
    """The cases and failures of each claim in one run, and the checkers that enter them."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.checkers: dict[type, Checker] = {}
        self.failures: dict[str, Failure] = {}
        self.has_bug = False
        """Whether an `always` claim has failed."""
        self.granted: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
        """The rounds, sorts and passes that each stage may take, by the step that needs them."""
        self.reported: set[Invariant] = set()
        """The claims whose breach fails no run. Their check is skipped, and names the breach."""
        self.breaches: dict[str, Failure] = {}
        self._cases: Counter[str] = Counter()
        self._reasons: dict[str, str] = {}
        self._closest: dict[str, tuple[float, float]] = {}

    @cached_property
    def graph(self) -> "nx.Graph[int]":
        graph: nx.Graph[int] = nx.Graph()
        graph.add_nodes_from(range(self.subject.n))
        graph.add_edges_from(self.subject.edges)
        return graph

    def checker(self, kind: type[C]) -> C:
        """Get the run's one checker of a kind.

        If one checker asks for another as it is made, the other sees each event before it does.
        """
        if kind not in self.checkers:
            self.checkers[kind] = kind(self)
        found = self.checkers[kind]
        assert isinstance(found, kind)
        return found

    def count(self, invariant: Invariant, cases: int = 1) -> None:
        """Record cases on which the claim was really put to the test."""
        self._cases[invariant.name] += cases

    def grant(
        self, stage: str, step: str, rounds: int = 0, *, sorts: int = 0, passes: int = 0
    ) -> None:
        """Allow a stage the bound of one step that the input needs. See `rounds.accounted`.

        A step on tables is bounded by its `sorts`, and its `passes` over a tree of machines. A
        look-up is one sort, and to deal a table out evenly takes two passes.
        """
        self.granted[stage][step].update(rounds=rounds, sorts=sorts, passes=passes)

    def cases(self) -> Counter[str]:
        """The cases so far, by the invariant's name."""
        return self._cases.copy()

    def skip(self, invariant: Invariant, reason: str) -> None:
        """Say why a claim, or a part of it, was not checked. The first reason counts."""
        self._reasons.setdefault(invariant.name, reason)

    def fail(self, invariant: Invariant, detail: str, *vertices: int, **where: Any) -> None:
        """Record a claim's first failure. Each `{}` in `detail` stands for one of the vertices."""
        if self._is_void(invariant):
            return
        labels = self.subject.labels
        witness = tuple(labels[v] if 0 <= v < len(labels) else v for v in vertices)
        text = detail.format(*map(repr, witness)) if vertices else detail
        failure = Failure(invariant.name, text, witness, **where)
        if invariant in self.reported:
            self.skip(invariant, f"only reported: {text}")
            self.breaches.setdefault(invariant.name, failure)
        else:
            self.has_bug |= invariant.kind == "always"
            self.failures.setdefault(invariant.name, failure)

    def measure(self, invariant: Invariant, measured: float, bound: float) -> None:
        """Keep a value to be shown beside its bound, if it is the closest so far."""
        closest = self._closest.get(invariant.name)
        if closest is None or not closest[0] or measured * closest[1] > closest[0] * bound:
            self._closest[invariant.name] = (measured, bound)

    def at_most(
        self,
        invariant: Invariant,
        measured: float,
        bound: float,
        what: str,
        unmet: str | None = None,
        **where: Any,
    ) -> None:
        """One case of an upper bound. If a premise is `unmet`, the two values are only shown."""
        self.measure(invariant, measured, bound)
        if unmet:
            return self.skip(invariant, unmet)
        self.count(invariant)
        if measured > bound:
            self.fail(invariant, f"{what}: {measured:,}, above the bound {bound:,}", **where)

    def verdict(self, invariant: Invariant) -> Check:
        if self._is_void(invariant):
            return Check("skipped", reason="some coins are chosen, not random")
        name = invariant.name
        cases, reason, failure = self._cases[name], self._reasons.get(name), self.failures.get(name)
        measured, bound = self._closest.get(name, (None, None))
        if failure:
            return Check("failed", cases, reason, measured, bound, failure)
        if cases and name not in self.breaches:
            return Check("passed", cases, reason, measured, bound)
        return Check("skipped" if reason else "vacuous", 0, reason, measured, bound)

    def _is_void(self, invariant: Invariant) -> bool:
        return invariant.kind == "whp" and are_chosen(self.subject.seed)


def on(kind: Kind) -> Callable[[Method], Method]:
    """Mark a checker's method as the one that sees each step or event of this kind."""

    def mark(method: Method) -> Method:
        vars(method)["sees"] = kind
        return method

    return mark


class Checker:
    """Watches a run for a group of claims, through its methods that are marked with `on`."""

    invariants: ClassVar[tuple[Invariant, ...]] = ()
    judges_solution: ClassVar[str | None] = None
    """The problem whose solutions it judges, if it does."""
    needs_graph: ClassVar[bool] = True
    """Whether it reads the whole graph. If not, it can also check a graph that lies in parts."""
    _methods: ClassVar[Mapping[Kind, str]] = {}

    def __init_subclass__(cls) -> None:
        marked = {each.sees: name for name, each in vars(cls).items() if hasattr(each, "sees")}
        cls._methods = {**cls._methods, **marked}

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self.subject = findings.subject

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        """Whether the run has the steps that the claims are about."""
        return cls.judges_solution in (None, subject.problem)

    def formula(self) -> int:
        """Its part of the theorem's bound on rounds, once the run has ended. See `rounds.total`."""
        return 0

    def handlers(self) -> Handlers:
        return {kind: getattr(self, name) for kind, name in self._methods.items()}
