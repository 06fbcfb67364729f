"""The rounds of the steps of sections 3.1.3 and 3.1.4, on a forest of `n` unpeeled vertices.

Each is the sum of its operations, on tables of the sizes that the oracle finds.
"""

from attrs import frozen

from arbormpc_invariants.bounds.tables import Tables


@frozen
class MiddleRounds:
    tables: Tables
    n: int

    @property
    def _held(self) -> int:
        """The machines of the largest table of the relabelling, a join of edges and vertices."""
        return self.tables.machines(3 * self.n, 5)

    def relabelling(self) -> int:
        """Copy the edges, sort by component, number, count the roots, and renumber both ends."""
        tables, n, held = self.tables, self.n, self._held
        ends = tables.join(3 * n, 2, held) + tables.join(3 * n, 4, held)
        return tables.keyed(n, 2) + 3 * tables.deal(held) + tables.count(held) + ends

    def large_edges(self, edges: int) -> int:
        return self.tables.keyed(edges, 3, self._held)

    def batch(self, edges: int, trials: int, kept: int, findings: int) -> int:
        """Apart from its components: copy the edges, ask about the deleted, merge, and count."""
        tables, copies = self.tables, edges * trials
        asked = 2 * (copies - kept) + min(2 * kept, trials * self.n)
        held = max(self._held, tables.machines(max(copies, asked), 4))
        copying = tables.repeat(tables.machines(edges, 4), 4, trials) + 2 * tables.deal(held)
        merging = tables.deal(held) + tables.keyed(findings + self.n, 2) + tables.count(held)
        return copying + tables.join(asked, 3, held) + merging

    def phase(self, rows: int, budget: int, doublings: int) -> int:
        """Of the deterministic rooting, in which no relation has more than `rows` rows."""
        tables = self.tables
        held = max(self._held, tables.machines(2 * rows, 4))
        widths = tables.keyed(rows, 2, held) + tables.deal(held) + tables.join(2 * rows, 2, held)
        copies = tables.keyed(rows, 3, held) + tables.repeat(held, 3, min(rows, budget))
        doubling = widths + copies + tables.join(2 * rows, 3, held) + tables.count(held)
        return doublings * doubling + tables.keyed(rows, 4, held) + 3 * tables.deal(held)

    def jump(self, entries: int) -> int:
        """On lists of this many entries in all."""
        held = self.tables.machines(2 * entries, 5)
        return (
            self.tables.count(held)
            + self.tables.join(2 * entries, 4, held)
            + self.tables.deal(held)
        )

    def depths(self, entries: int, trials: int) -> int:
        """Before and after the jumps. The parents lie where the trials' findings were merged."""
        tables = self.tables
        held = max(
            self._held, tables.machines(entries * (trials + 1), 2), tables.machines(entries, 4)
        )
        return 2 * tables.deal(held) + tables.count(held) + tables.keyed(entries, 2, held)

    def names(self) -> int:
        """From numbers back to vertices."""
        return self.tables.join(2 * self.n, 2, self._held)
