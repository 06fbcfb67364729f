"""The bounds on the primitives' rounds, with their constants written out."""

from math import ceil, isqrt, log, sqrt

from arbormpc_invariants.model.sort_bounds import height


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


def pass_rounds(local_memory: int, machines: int) -> int:
    """The rounds of a *pass* over a table, which may count its rows and number them at once."""
    room = local_memory // 8
    return max(
        aggregate_rounds(local_memory, machines, 1, room // 2),
        scan_rounds(local_memory, machines, 1, room),
    )
