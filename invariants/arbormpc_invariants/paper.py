"""The constants of the profile `paper`, against the specification's own record of them."""

from arbormpc_invariants.claims import Invariant, Subject
from arbormpc_invariants.findings import Checker, on
from arbormpc_invariants.journal import Entry

AS_PRINTED = Invariant(
    "constants.paper",
    "Under the profile `paper`, each constant that the user has not set has the value that the "
    "specification records for it.",
    "The paper, and the works that it cites",
)


class PaperConstants(Checker):
    """Compares the constants with the values in the specification's fact `as printed`.

    The other checkers take a run's constants as given, so they cannot see a wrong one.
    """

    invariants = (AS_PRINTED,)
    needs_graph = False

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return subject.profile == "paper"

    @on("_memory-divided")
    def _before_the_first_round(self, event: Entry) -> None:
        for name, value in self.subject.fact("as printed").items():
            if name not in self.subject.changed:
                self.findings.count(AS_PRINTED)
                if (found := self.subject.constants[name]) != value:
                    self.findings.fail(AS_PRINTED, f"{name} is {found}, but should be {value}")
