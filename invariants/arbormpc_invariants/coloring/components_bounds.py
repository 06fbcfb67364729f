"""The rounds of one call of the components primitive, from the steps that its oracle takes."""

from collections import Counter
from collections.abc import Sequence

from arbormpc_invariants.bounds.primitives import layout_rounds, scan_rounds
from arbormpc_invariants.bounds.tables import Tables, hub_machines
from arbormpc_invariants.coloring.components_oracle import Step, jumps_to_labels, largest_budget

WORDS_PER_ROW = 32


def components_rounds(tables: Tables, rows: int, named: int, steps: Sequence[Step]) -> Counter[str]:
    """By step, for an even table of `rows` rows, which name `named` vertices."""
    first = held = tables.machines(2 * rows, 2)
    distinct = max(tables.keyed(rows, 3, held), tables.keyed(2 * rows, 2))
    rounds = Counter({"distinct edges": tables.deal(held) + distinct + tables.count(held)})
    pointers = named
    for step in steps:
        spread, talk = _on_the_layout(tables, step)
        layout = layout_rounds(tables.local_memory, step.size, tables.machines(rows, 3))
        rows = 2 * len(step.edges) if step.name == "two hops" else step.size
        collect = tables.deal(max(spread, tables.machines(pointers, 2)))
        held = tables.machines(rows, 3)
        distinct = tables.keyed(rows, 3, held) + tables.count(held)
        rounds[step.name] += layout + talk + collect + distinct
        pointers += len(step.moves)
    held = tables.machines(2 * pointers, 3)
    jump = tables.deal(held) + tables.join(2 * pointers, 2, held) + tables.count(held)
    jumps = jumps_to_labels(move for step in steps for move in step.moves.items())
    rounds["labels"] = (
        tables.keyed(pointers, 2, 0 if steps else first)
        + jumps * jump
        + tables.keyed(named, 2, held)
    )
    return rounds


def _on_the_layout(tables: Tables, step: Step) -> tuple[int, int]:
    """The machines of a step's layout, and its rounds there: messages, and scans over the hubs."""
    memory, names = tables.local_memory, largest_budget(tables.local_memory) + 1
    per_machine = memory // (WORDS_PER_ROW + (4 * names if step.name == "two hops" else 0))
    machines = max(1, -(-2 * step.size // per_machine))
    hub = min(machines, hub_machines(step.max_degree, per_machine))
    return machines, {
        "random contraction": scan_rounds(memory, hub) + tables.count(machines),
        "two hops": 2 * scan_rounds(memory, hub, 1 + names, 5 * per_machine) + 2,
        "across levels": scan_rounds(memory, hub) + 1,
        "within levels": 3 * scan_rounds(memory, hub, 4) + 3,
    }[step.name]
