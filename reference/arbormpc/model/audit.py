"""An audited cluster checks each step here: its rows are words, and it hides no words or state."""

from array import array
from collections import defaultdict
from functools import partial, reduce
from itertools import chain
from operator import attrgetter, iadd

from arbormpc.model.machine import Machine, ModelViolation
from arbormpc.model.rounds import Call
from arbormpc_invariants.events import Rows

WORD = range(-(1 << 63), 1 << 63)
LONGEST_NAME = 80
_INTEGERS = frozenset({int, bool})
_RESULT = attrgetter("_tables", "_letters", "_reports")


def count_words(rows: Rows, step: str, machine: int) -> int:
    """Count rows word by word, refusing whatever is not a tuple of 64-bit integers."""
    if type(rows) is not tuple or not all(map(is_plain_tuple, set(map(type, rows)))):
        raise ModelViolation("model.words", step, machine, "a row is not a tuple")
    flat: list[int] = reduce(iadd, rows, [])
    if not _INTEGERS.issuperset(map(type, flat)):
        strangers = set(map(type, flat)) - _INTEGERS
        kind = min(stranger.__name__ for stranger in strangers)
        detail = f"a row holds a {kind}, not an integer; write int(...)"
        raise ModelViolation("model.words", step, machine, detail)
    if not all(rows):
        raise ModelViolation("model.words", step, machine, "an empty row would cost no words")
    try:
        return len(array("q", flat))
    except OverflowError:
        detail = f"an integer of {max(map(abs, flat)).bit_length() + 1} bits is not one word"
        raise ModelViolation("model.words", step, machine, detail) from None


def is_plain_tuple(kind: type) -> bool:
    """Whether a type is `tuple` or a named tuple. Another subclass could carry uncounted data."""
    return issubclass(kind, tuple) and kind.__dictoffset__ == 0


def run_step(call: Call, machine: Machine, replay: bool) -> None:
    """Run a step and recount what it changed. With `replay`, it must do the same a second time."""
    tables, sizes, total = machine._tables.copy(), machine._sizes.copy(), machine._words
    call.step(machine, *call.parameters)
    gone = tables.copy()
    for table, rows in machine._tables.items():
        if gone.pop(table, None) is not rows:
            _check_name(table, call, machine)
            total += count_words(rows, call.name, machine._id) - sizes.get(table, 0)
    for table in gone:
        total -= sizes[table]
    if total != machine._words:
        detail = f"the store holds {total} words, but {machine._words} were counted"
        raise ModelViolation("memory.local", call.name, machine._id, detail)
    if machine._letters or machine._reports:
        for table in {table for table, _, _ in machine._letters}:
            _check_name(table, call, machine)
        letters = chain.from_iterable(rows for _, _, rows in machine._letters)
        count_words((*letters, *machine._reports), call.name, machine._id)
    if replay:
        _replay(call, machine, tables, sizes)


def _check_name(table: str, call: Call, machine: Machine) -> None:
    if type(table) is not str or len(table) > LONGEST_NAME:
        detail = f"a table's name must be text of at most {LONGEST_NAME} characters"
        raise ModelViolation("model.words", call.name, machine._id, detail)


def _replay(call: Call, machine: Machine, tables: dict[str, Rows], sizes: dict[str, int]) -> None:
    """Run the step again on a second machine, which gets the store that the first had before it."""
    address = machine._id
    twin = Machine(address, defaultdict(partial(set, [address])))
    twin._tables, twin._sizes = tables, sizes
    call.step(twin, *call.parameters)
    if _RESULT(twin) != _RESULT(machine):
        detail = "the same store gave two different results, so the step has hidden state"
        raise ModelViolation("model.purity", call.name, machine._id, detail)
