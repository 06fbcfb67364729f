"""The bounds on the primitives' rounds, with their constants written out."""

from functools import lru_cache
from itertools import count, takewhile
from math import ceil, isqrt, log, sqrt

from attrs import evolve, frozen

from arbormpc_invariants.model.sort_bounds import SortBounds, height


def tree_height(machines: float, local_memory: float, width: int = 1, runs: int = 1) -> int:
    """h, the height of a tree of fan-out sqrt(S)/4 over the machines: O(1/delta).

    Beside the graph, each of `runs` concurrent runs is sure of S/(48 runs) words for the messages
    from one side, so wide messages and many runs lower the fan-out.
    """
    fan_out = max(2, int(min(sqrt(local_memory) / 4, local_memory / (48 * runs * width))))
    return max(1, ceil(log(max(1, machines)) / log(fan_out)))


def primitive_rounds(h: int) -> dict[str, int]:
    """The bound for each of the library's primitives, by its name."""
    aggregate, deal = h + 1, h + 2
    sort = (h + 4) * (2 * h + 4)
    return {
        "aggregate": aggregate,
        "broadcast": h,
        "scan": h,
        "prefix-sums": h,
        "deal": deal,
        "sort": sort,
        "reduce-by-key": sort + h,
        "look-up": deal + sort + h,
        "layout": deal + sort + h + 2 + aggregate,
        "gather": 3 * aggregate + 2,
        "measure": aggregate + 1,
        "deliver": 2 * aggregate + 2 + 8,
    }


def local_rounds(rounds: int, period: int, h: int) -> int:
    """Bound the MPC rounds of so many LOCAL `rounds`.

    Each takes a round and a scan of the hubs, and once in each `period` the awake are counted.
    """
    return rounds * (1 + h) + (rounds // period + 1) * primitive_rounds(h)["aggregate"]


# The functions below follow the primitives' own trees, so they are close to a run's rounds. `room`
# is the words that the caller gives a primitive on each machine.


def aggregate_rounds(local_memory: int, machines: int, width: int = 1, room: int = 0) -> int:
    """The rounds to go up a tree and on to the driver. The default room is S/8."""
    return height(machines, (room or local_memory // 8) // width) + 1


def scan_rounds(local_memory: int, machines: int, width: int = 2, room: int = 0) -> int:
    """The rounds of a scan over segments of up to so many `machines`.

    A key and a value take `width` words together. The default room is S/4.
    """
    fit = ((room or local_memory // 4) - 2 * (width + 2)) // (2 * width)
    return height(machines, min(fit, 2 * isqrt(local_memory)))


def numbering_rounds(local_memory: int, machines: int) -> int:
    """The rounds to count an uneven table's rows, and tell each machine where its own start."""
    room = local_memory // 8
    return max(
        aggregate_rounds(local_memory, machines, 1, room // 2),
        scan_rounds(local_memory, machines, 1, room),
    )


def keyed_rounds(local_memory: int, rows: int, width: int, machines: int) -> int:
    """The rounds to sort at most `rows` rows, wherever they lie, and scan those of equal keys."""
    table = SortBounds(local_memory, rows, width)
    # The sparser the rows, the fewer nodes may get the sample, and the higher is its tree.
    sizes = (rows >> halvings for halvings in range(rows.bit_length() + 1))
    levels = max(_levels_rounds(evolve(table, rows=size), machines) for size in sizes)
    dealing = numbering_rounds(local_memory, machines) + (rows > table.share)
    return dealing + levels + _runs_rounds(table, width)


def layout_rounds(local_memory: int, rows: int) -> int:
    """The rounds to lay a graph out, from its n + m `rows` as the loader deals them."""
    halves = SortBounds(local_memory, 2 * rows, 3)
    sort = _levels_rounds(halves, SortBounds(local_memory, rows, 2).machines(rows))
    extremes = aggregate_rounds(local_memory, halves.machines(halves.rows), 3, local_memory)
    return sort + _runs_rounds(halves, 2) + max(2, extremes)


@frozen
class TableStep:
    """The bound of a step that takes O(1) `sorts`, and O(1) `passes` over a tree of machines.

    A look-up is one sort, and to deal a table out evenly takes two passes. `sorts` has the most
    rows of each, for every item that the step works on. A row has at most `width` words.
    """

    sorts: tuple[int, ...]
    passes: int
    width: int = 3

    def rounds(self, local_memory: int, items: int, beside: int = 0) -> int:
        """The bound for so many items, which may at first lie among a table of `beside` rows."""
        table, rounds = SortBounds(local_memory, items, self.width), 0
        for rows in (factor * items for factor in self.sorts):
            machines = table.machines(max(rows, beside))
            rounds += keyed_rounds(local_memory, rows, self.width, machines)
        machines = table.machines(max(items, beside))
        return rounds + self.passes * numbering_rounds(local_memory, machines)


def _runs_rounds(table: SortBounds, width: int) -> int:
    memory = table.local_memory
    return scan_rounds(memory, table.machines(table.rows), width, 5 * memory // 8)


@lru_cache(maxsize=4096)
def _levels_rounds(bounds: SortBounds, machines: int) -> int:
    """The most rounds of a sort's levels, at this size or a smaller one.

    Fewer rows can take more rounds, where they just fit in a level less, with wider splits.
    """
    full = (bounds.share * bounds.most_parts**levels for levels in count(1))
    sizes = (*takewhile(lambda size: size < bounds.rows, full), bounds.rows)
    return max(evolve(bounds, rows=size).rounds(machines) for size in sizes)
