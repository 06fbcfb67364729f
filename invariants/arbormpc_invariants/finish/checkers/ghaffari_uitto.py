"""The finisher against its oracle: its degree classes, its desires and what it chooses."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import on
from arbormpc_invariants.finish.checkers.progress import SOURCE, FinishChecker, items_in
from arbormpc_invariants.journal import Entry

EQUALS_ORACLE = Invariant(
    "finish.equals-oracle",
    "The finisher chooses what the sequential one does, and has its desires after each phase "
    "that ran round by round.",
    SOURCE + "Algorithm 2",
)
COMPRESSED_PHASE = Invariant(
    "finish.compressed-phase",
    "A phase that is simulated in balls of its sparse graph ends with the choices and the "
    "desires that its iterations give one by one.",
    SOURCE + "Lemma 3.5",
)
DEGREE_CLASS = Invariant(
    "finish.degree-classes",
    "Step i runs on the items of degree at least Delta^(2^-i), and leaves no such degree behind.",
    SOURCE + "section 3.4",
)


class Finisher(FinishChecker):
    invariants = (EQUALS_ORACLE, COMPRESSED_PHASE, DEGREE_CLASS)

    @on("classify")
    def _classified(self, event: Entry) -> None:
        progress, items = self.progress, items_in(event.items)
        everything, (least, most, _) = progress.everything, progress.classes[progress.step]
        degrees = everything.among(items_in(event.rest)).degrees()
        for item in sorted(item for item, degree in degrees.items() if degree > most)[:1]:
            fault = f"is left with degree {degrees[item]}, above {most:.4g}"
            self.fail(DEGREE_CLASS, everything.ends(item), fault)
        for item in sorted(items ^ progress.members)[:1]:
            fault = (
                f"is {'in' if item in items else 'not in'} the class of degree {least:.4g} or more"
            )
            self.fail(DEGREE_CLASS, everything.ends(item), fault)
        self.findings.count(DEGREE_CLASS, len(degrees))

    @on("play")
    def _played(self, event: Entry) -> None:
        invariant = COMPRESSED_PHASE if event.compressed else EQUALS_ORACLE
        self.findings.count(invariant, len(self.progress.began.halvings))
        oracle = self.progress.ended
        ends, where = oracle.left.ends, self.where(oracle)
        length = (2 if oracle.symbols.mark_first else 3) * oracle.symbols.iterations
        when = f" in the LOCAL rounds {oracle.phase * length} to {(oracle.phase + 1) * length - 1}"
        for item in sorted(items_in(event.stalled) ^ oracle.stalled)[:1]:
            fault = f"stalls{when} only in {_run(item in oracle.stalled)}"
            self.fail(invariant, ends(item), fault, **where)
        for item in sorted(items_in(event.joined) ^ oracle.joined)[:1]:
            fault = f"is chosen{when} only by {_run(item in oracle.joined)}"
            self.fail(invariant, ends(item), fault, **where)
        found = {(abs(item), halvings) for item, halvings in all_rows(event.items)}
        for item, _ in sorted(found ^ oracle.halvings.items())[:1]:
            wrong = [h for other, h in found if other == item and h != oracle.halvings.get(item)]
            has, due = _state(min(wrong, default=None)), _state(oracle.halvings.get(item))
            fault = f"ends up {has}{when}, but in the sequential run {due}"
            self.fail(invariant, ends(item), fault, **where)

    @on(RunEnded)
    def _ended(self, event: RunEnded) -> None:
        progress = self.progress
        expected = set(map(progress.everything.ends, progress.chosen))
        for row in sorted(set(filter(progress.vertices.issuperset, event.solution)) ^ expected)[:1]:
            self.fail(EQUALS_ORACLE, row, f"is chosen only by {_run(row in expected)}")
        self.findings.count(EQUALS_ORACLE, len(progress.vertices))


def _run(sequential: bool) -> str:
    return "the sequential run" if sequential else "this run"


def _state(halvings: int | None) -> str:
    return "decided" if halvings is None else f"undecided with desire 2^-{halvings}"
