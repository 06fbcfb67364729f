"""Which kind of case to try next: the kind that has most often met what is still rare."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from attrs import define, field

from arbormpc.solving.run import Run
from arbormpc.tools.search.cases import Scope, Variant
from arbormpc.tools.search.drawing import ANY, AS_IT_IS, CaseDraft, drafts, examples
from arbormpc.tools.search.trying import Search
from arbormpc_invariants.hints import Hint

_HOPE, _HOPE_WITH_A_HINT = 0.01, 0.1


@define(eq=False)
class CaseSource:
    """A variant with one of its hints, and what its runs have met and cost so far."""

    variant: Variant
    drafts: Iterator[CaseDraft]
    hint: Hint
    met: Counter[str] = field(factory=Counter)
    runs: int = 0
    work: int = 0


def roam(search: Search, key: str) -> None:
    """Try cases from all sources, at least one, until the search is over."""
    chooser = Chooser(search.scope, key)
    while True:
        source = chooser.choose()
        if run := search.run(next(source.drafts).case_for(source.variant)):
            chooser.learn(source, run)
        if search.is_over():
            return


class Chooser:
    """A run meets the invariants that have a case in it, and the situations that it reaches.

    Meeting a thing is worth 1 / k^2 once k runs have met it. Each source runs once, and from then
    on the one runs that has gained most, at today's worth, for its work. A source is also credited
    with a hope that fades with its runs, so that an unlucky start does not bar it for good.

    Before any of that, a source gets the share of all work that its hint asks for.
    """

    def __init__(self, scope: Scope, key: str) -> None:
        self.sources = _sources(scope, key)
        self._met: Counter[str] = Counter()

    def choose(self) -> CaseSource:
        spent = sum(source.work for source in self.sources)
        untried = (source for source in self.sources if not source.work)
        owed = (source for source in self.sources if source.work < source.hint.share * spent)
        return next(chain(untried, owed), None) or max(self.sources, key=self._promise)

    def learn(self, source: CaseSource, run: Run[Any]) -> None:
        tested = [name for name, check in run.checks.items() if check.cases]
        reached = [name for name, times in run.reached.items() if times]
        met = [*tested, *reached]
        source.met.update(met)
        self._met.update(met)
        source.runs += 1
        source.work += work(run)

    def _promise(self, source: CaseSource) -> float:
        gained = sum(runs / self._met[each] ** 2 for each, runs in source.met.items())
        hoped = (_HOPE if source.hint in (AS_IT_IS, ANY) else _HOPE_WITH_A_HINT) / source.runs
        return (gained + hoped) / source.work


def work(run: Run[Any]) -> int:
    """Roughly the time of a run. A clock would make the search differ from one call to the next."""
    return 3000 + (60 + run.machines) * run.cost.rounds + run.cost.message_words // 2


def _has_dials(variant: Variant) -> bool:
    groups = variant.method.constants
    return variant.profile == "stress" and any(group.name != "own" for group in groups)


def _sources(scope: Scope, key: str) -> list[CaseSource]:
    """The algorithms' own hints come first, and run under the last profile, which is `stress`."""
    variants = scope.variants()
    last = [variant for variant in variants if variant.profile == variants[-1].profile]
    wanted = [(variant, hint) for variant in last for hint in variant.hints]
    wanted += [(variant, AS_IT_IS) for variant in variants]
    wanted += [(variant, ANY) for variant in variants if _has_dials(variant)]
    streams: dict[object, Iterator[CaseDraft]] = {}
    sources = []
    for variant, hint in wanted:
        # Variants share their drafts if they agree in all that a draft depends on.
        kind = hint, variant.profile, variant.forests_only, variant.method.constants
        if kind not in streams:
            streams[kind] = examples(drafts(variant, hint, scope), f"{key}/{len(streams)}")
        sources.append(CaseSource(variant, streams[kind], hint))
    return sources
