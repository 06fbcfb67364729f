"""A relation is a table whose columns have names, with the operations of relational algebra."""

from collections.abc import Callable, Iterable
from inspect import signature
from typing import Any

from attrs import evolve, frozen

from arbormpc.model import Cluster, Machine, Rounds, Row, Rows, Stored, one_round, program
from arbormpc.primitives.components import connected_components
from arbormpc.primitives.groups import NONE, columns, repeat
from arbormpc.primitives.keyed import look_up, reduce_by_key, running_totals, with_sums
from arbormpc.primitives.sorting import sort
from arbormpc.primitives.table import (
    Table,
    deal,
    drop,
    evenly,
    number_rows,
    transform,
)
from arbormpc.primitives.trees import Merge, aggregate, sums


@frozen
class _Formula:
    """A formula gets a row's columns at `places`, and then the `public` values."""

    function: Callable[..., Any]
    places: tuple[int, ...]
    public: tuple[object, ...]

    def on(self, rows: Rows) -> list[Any]:
        return [self.function(*[row[at] for at in self.places], *self.public) for row in rows]


@frozen
class Relation:
    """Columns are named in one text, such as "vertex parent". An operation uses its relation up.

    A *formula* is a function of one row. Its first parameters name the columns that it reads, and
    its last ones take the public values that are passed after it.

    >>> from arbormpc.primitives import collect, load
    >>> cluster = Cluster(192)
    >>> tree = Relation.of(cluster, load(cluster, [(1, 0), (2, 1), (3, 2)], 2), "child parent")
    >>> above = tree.kept.select("parent=child grandparent=parent")
    >>> joined = cluster.run(tree.where(lambda child, least: child >= least, 3).join(above))
    >>> collect(cluster, joined.select("child grandparent").table)
    ((3, 1),)
    """

    cluster: Cluster
    table: Table
    names: tuple[str, ...]
    stays: bool = False

    @classmethod
    def of(cls, cluster: Cluster, table: Table, names: str) -> "Relation":
        if len(set(listed := names.split())) != table.width or len(listed) != table.width:
            raise ValueError(f"rows of {table.width} words need as many names, not {names!r}")
        return cls(cluster, table, tuple(listed))

    @property
    def kept(self) -> "Relation":
        """The same relation, which the next operation will not use up.

        That operation's result lies on the same machines until it is moved.
        """
        return evolve(self, stays=True)

    @property
    def size(self) -> int:
        """The number of rows, which the driver knows just after `dealt` or `sorted`."""
        if self.table.size is None:
            raise ValueError("only the size of a relation that was just dealt or sorted is known")
        return self.table.size

    @property
    def stored(self) -> Stored:
        return Stored(self.table.machines, self.table.name)

    def drop(self) -> None:
        drop(self.cluster, self.table)

    def select(self, names: str) -> "Relation":
        """Keep these columns, in this order. "new=old" renames one."""
        parts = [name.split("=") for name in names.split()]
        places = self._places(part[-1] for part in parts)
        return self._as_even(self.locally(" ".join(part[0] for part in parts), columns, *places))

    def where(self, formula: Callable[..., object], *public: object) -> "Relation":
        return self.locally(" ".join(self.names), _where, self._formula(formula, public))

    def map(self, names: str, formula: Callable[..., Row], *public: object) -> "Relation":
        return self._as_even(self.locally(names, _map, self._formula(formula, public)))

    def expand(
        self, names: str, formula: Callable[..., Iterable[Row]], *public: object
    ) -> "Relation":
        """Replace each row by the rows, of any number, that the formula gives for it."""
        return self.locally(names, _expand, self._formula(formula, public))

    def locally(
        self, names: str, change: Callable[..., Iterable[Row]], *public: object
    ) -> "Relation":
        """Replace each machine's rows by `change(rows, *public)`."""
        width = len(names.split())
        table = transform(self.cluster, self.table, change, *public, width=width, keep=self.stays)
        return Relation.of(self.cluster, table, names)

    @program
    def count(self, formula: Callable[..., object] | None = None, *public: object) -> Rounds[int]:
        """Tell the driver the number of rows, or of those that pass a formula. The rows stay."""
        table, test = self.table, formula and self._formula(formula, public)
        (rows,) = yield from aggregate(
            self.cluster, table.machines, _count, table.name, test, merge=sums, empty=(0,)
        )
        return rows

    @program
    def least(self, names: str, formula: Callable[..., object], *public: object) -> Rounds[Row]:
        """Tell the driver these columns' least words in a row that passes, or `NONE` for each."""
        table, places = self.table, self._places(names.split())
        asked, empty = (table.name, self._formula(formula, public), places), (NONE,) * len(places)
        return aggregate(self.cluster, table.machines, _least, *asked, merge=min, empty=empty)

    @program
    def evenly(self) -> Rounds["Relation"]:
        """Deal the rows out, unless they already lie evenly on machines of their own."""
        table = yield from evenly(self.cluster, self._led_by().table)
        return Relation(self.cluster, table, self.names)

    @program
    def dealt(self, *others: "Relation") -> Rounds["Relation"]:
        """Deal these rows and those of the others out evenly, to machines of their own."""
        tables = [relation._led_by(*self.names).table for relation in (self, *others)]
        return Relation(self.cluster, (yield from deal(self.cluster, *tables)), self.names)

    @program
    def sorted(self) -> Rounds["Relation"]:
        table = yield from sort(self.cluster, self._led_by().table)
        return Relation(self.cluster, table, self.names)

    @program
    def join(self, records: "Relation", default: Row | None = None) -> Rounds["Relation"]:
        """Add to each row the other columns of the record that agrees on the shared ones.

        A row without a record gets `default`, or is dropped if there is none.
        """
        if not (key := [name for name in self.names if name in records.names]):
            raise ValueError(f"{self.names} and {records.names} share no column to join on")
        records, asking = records._led_by(*key), self._led_by(*key)
        table = yield from look_up(self.cluster, asking.table, records.table, default, len(key))
        return Relation(self.cluster, table, asking.names + records.names[len(key) :])

    @program
    def reduce(self, merge: Merge, by: str) -> Rounds["Relation"]:
        """Make one row for each key, with the merge of the other columns."""
        keyed = self._led_by(*by.split())
        table = yield from reduce_by_key(self.cluster, keyed.table, merge, len(by.split()))
        return evolve(keyed, table=table)

    @program
    def totals(self, names: str, by: str, of: str | None = None) -> Rounds["Relation"]:
        """Sort, and add two columns: the sums `of` one over the earlier and all rows of a key.

        Without `of`, they are the row's rank and the count of its key.
        """
        keyed = self._led_by(by)
        column = None if of is None else keyed._places([of])[0]
        table = yield from running_totals(self.cluster, keyed.table, column)
        return Relation.of(self.cluster, table, " ".join([*keyed.names, names]))

    @program
    def numbered(self, name: str) -> Rounds["Relation"]:
        """Add a column that counts the rows from 0, in the order in which they lie."""
        table, room = self._led_by().table, self.cluster.local_memory // 4
        scan, _ = yield from number_rows(self.cluster, table, room)
        table = with_sums(self.cluster, table, scan, None)
        return Relation.of(self.cluster, table, " ".join([*self.names, name]))

    @program
    def repeat(self, times: str) -> Rounds["Relation"]:
        """Copy each row as often as a column says, which then counts the copies from 0."""
        last = self._led_by(*(name for name in self.names if name != times), times)
        return evolve(last, table=(yield from repeat(self.cluster, last.table)))

    @program
    def gathered(self, by: str, keys: int, per_machine: int) -> Rounds["Relation"]:
        """Send the rows to new machines, each of which takes `per_machine` of `range(keys)`."""
        source, (place,) = self._led_by().table, self._places([by])
        machines = self.cluster.allocate(max(1, -(-keys // per_machine)))
        target = Table(self.cluster.name("gathered"), machines, source.width)
        yield from one_round(source.machines, _gather, source.name, place, target, per_machine)
        drop(self.cluster, source)
        return Relation(self.cluster, target, self.names)

    @program
    def components(self, vertices: int, seed: int) -> Rounds["Relation"]:
        """Read the rows as edges, and find rows (vertex, the least vertex of its component)."""
        labels = yield from connected_components(self.cluster, self._led_by().table, vertices, seed)
        return Relation.of(self.cluster, labels, "vertex label")

    def _as_even(self, image: "Relation") -> "Relation":
        """Rows that were changed one by one lie as evenly as before, if they are as wide."""
        if self.stays or image.table.width != self.table.width:
            return image
        return evolve(image, table=evolve(image.table, size=self.table.size))

    def _led_by(self, *first: str) -> "Relation":
        """Make a relation that may be used up, with these columns first."""
        order = (*first, *(name for name in self.names if name not in first))
        return self.select(" ".join(order)) if self.stays or order != self.names else self

    def _places(self, names: Iterable[str]) -> tuple[int, ...]:
        names = list(names)
        if unknown := [name for name in names if name not in self.names]:
            raise ValueError(f"no column is named {unknown[0]!r}; there are {self.names}")
        return tuple(map(self.names.index, names))

    def _formula(self, function: Callable[..., Any], public: tuple[object, ...]) -> _Formula:
        parameters = list(signature(function).parameters)
        return _Formula(function, self._places(parameters[: len(parameters) - len(public)]), public)


def _where(rows: Rows, formula: _Formula) -> list[Row]:
    return [row for row, passes in zip(rows, formula.on(rows), strict=True) if passes]


def _map(rows: Rows, formula: _Formula) -> list[Row]:
    return formula.on(rows)


def _expand(rows: Rows, formula: _Formula) -> list[Row]:
    return [row for made in formula.on(rows) for row in made]


def _count(machine: Machine, table: str, formula: _Formula | None) -> Row:
    rows = machine.rows(table)
    return (len(_where(rows, formula) if formula else rows),)


def _least(machine: Machine, table: str, formula: _Formula, places: tuple[int, ...]) -> Row | None:
    return min(columns(tuple(_where(machine.rows(table), formula)), *places), default=None)


def _gather(machine: Machine, source: str, place: int, target: Table, per_machine: int) -> None:
    rows = machine.take(source)
    machine.send_each(
        [target.machines[row[place] // per_machine] for row in rows], target.name, rows
    )
