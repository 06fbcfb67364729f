"""A value for each of some vertices, kept where they lie. No operation here takes a round."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import compress, repeat
from operator import itemgetter
from typing import Any, Self

from attrs import frozen

from arbormpc.graph.scopes import Lease
from arbormpc.graph.site import Site
from arbormpc.model import Machine, Row, Stored
from arbormpc.primitives.layout import continued

_ID = itemgetter(0)


@frozen
class Column:
    """The machines are told this in place of some `Values`: a table's name, and how to read it."""

    name: str

    @property
    def tables(self) -> tuple[str, ...]:
        return (self.name,)

    def rows(self, machine: Machine) -> Sequence[Row]:
        return machine.rows(self.name)

    def first_rows(self, machine: Machine) -> list[Row]:
        """List the rows but for those of a hub's later pieces, so that each vertex counts once."""
        elsewhere = continued(machine)
        return [row for row in self.rows(machine) if row[0] not in elsewhere]

    def ids(self, machine: Machine) -> set[int]:
        return set(map(_ID, machine.rows(self.name)))

    def read(self, machine: Machine, ids: Iterable[int]) -> Iterable[Any]:
        rows = machine.rows(self.name)
        return map({row[0]: row for row in rows}.get, ids) if rows else repeat(None)


class Values:
    """`Values` have a row for each of some vertices. It starts with the vertex, and may have names.

    It is also the set of those vertices: `a & b` and `a - b` have rows of `a`, and in `a | b` those
    of `b` prevail. The rows stay until `drop`, or the end of the `scoped` program that made them.

    A `function` is called on the machines, as `function(row, *arguments)`, so it cannot close over
    variables. An argument that is itself `Values` stands for the same vertex's row, or for None.
    With `among`, only the vertices that are in one of those sets are looked at.
    """

    def __init__(self, site: Site, column: Column | None = None, hops: int = 0) -> None:
        self.site = site
        self.hops = hops
        """A vertex's row can depend on vertices that are so many hops away, and on no others."""
        self._column = column or Column(site.cluster.name("values"))
        erase = partial(site.cluster.erase, site.machines, self._column.name)
        self._lease = Lease(site.scopes, erase)

    @property
    def column(self) -> Column:
        self._lease.require("values")
        return self._column

    @property
    def dropped(self) -> bool:
        return self._lease.ended

    def __bool__(self) -> bool:
        raise TypeError("only a counted round tells whether a set is empty: use graph.count")

    @property
    def stored(self) -> Stored:
        """The rows as they lie in the stores, for the observer."""
        return Stored(self.site.machines, self.column.name)

    def map(
        self, function: Callable[..., Row | None], *arguments: object, among: Sequence[Self] = ()
    ) -> "Values":
        """Make new `Values` of the function's results, but for those that are None."""
        return self._derive(Values(self.site), _map, function, arguments, among)

    def where(
        self, function: Callable[..., object], *arguments: object, among: Sequence[Self] = ()
    ) -> "Values":
        """Make new `Values` of the rows for which the function is true."""
        return self._derive(Values(self.site), _where, function, arguments, among)

    def update(
        self, function: Callable[..., Row | None], *arguments: object, among: Sequence[Self] = ()
    ) -> None:
        """Replace each row by the function's result, or remove it if that is None."""
        self._derive(self, _update, function, arguments, among)

    def ids(self) -> "Values":
        """Make the bare set of these vertices, which takes one word for each."""
        return self._set(Values(self.site), _ids, self)

    def copy(self) -> "Values":
        """Copy the rows, so that later changes in place do not reach them."""
        return self._set(Values(self.site), _union, self)

    def __or__(self, other: "Values") -> "Values":
        return self.copy().__ior__(other)

    def __and__(self, other: "Values") -> "Values":
        return self._set(Values(self.site), _intersection, self, other)

    def __sub__(self, other: "Values") -> "Values":
        return self._set(Values(self.site), _difference, self, other)

    def __ior__(self, other: "Values") -> "Values":
        return self._set(self, _union, other)

    def __iand__(self, other: "Values") -> "Values":
        return self._set(self, _intersection, self, other)

    def __isub__(self, other: "Values") -> "Values":
        return self._set(self, _difference, self, other, holder=other)

    def _derive(
        self,
        target: "Values",
        step: Callable[..., None],
        function: Callable[..., object],
        arguments: Sequence[object],
        among: Sequence["Values"],
    ) -> "Values":
        target.hops = hops_of(self, *arguments, *among)
        bound, name = Bound.of(self, function, arguments, among), target.column.name
        self.site.cluster.compute(self.site.machines, step, bound, name, holding=bound.tables)
        return target

    def _set(
        self,
        target: "Values",
        step: Callable[..., None],
        *operands: "Values",
        holder: "Values | None" = None,
    ) -> "Values":
        target.hops = hops_of(target, *operands)
        parameters = target.column.name, *(values.column for values in operands)
        holding = (operands[0] if holder is None else holder).column.tables
        self.site.cluster.compute(self.site.machines, step, *parameters, holding=holding)
        return target


def hops_of(*inputs: object) -> int:
    return max([given.hops for given in inputs if isinstance(given, Values)])


@frozen
class Bound:
    """A function that is bound to the rows of a column, and to the arguments that follow each row.

    If `among` names any sets, the function gets only the rows of their vertices.
    """

    column: Column
    function: Callable[..., Any]
    arguments: tuple[object, ...]
    among: tuple[Column, ...]

    @classmethod
    def of(
        cls,
        values: Values,
        function: Callable[..., Any],
        arguments: Iterable[object],
        among: Iterable[Values] = (),
    ) -> "Bound":
        given = tuple(a.column if isinstance(a, Values) else a for a in arguments)
        return cls(values.column, function, given, tuple(one.column for one in among))

    @property
    def tables(self) -> tuple[str, ...]:
        return tuple(table for column in self.among or (self.column,) for table in column.tables)

    def rows(self, machine: Machine) -> Sequence[Row]:
        if not self.among:
            return self.column.rows(machine)
        ids = set[int]().union(*[column.ids(machine) for column in self.among])
        return [row for row in self.column.rows(machine) if row[0] in ids]

    def results(self, machine: Machine, rows: Sequence[Row], *more: Iterable[Any]) -> Iterator[Any]:
        columns = [
            given.read(machine, map(_ID, rows)) if isinstance(given, Column) else repeat(given)
            for given in self.arguments
        ]
        return map(self.function, rows, *more, *columns)

    def said(self, machine: Machine) -> dict[int, int]:
        rows = self.rows(machine)
        numbers = zip(rows, self.results(machine, rows), strict=True)
        return {row[0]: number for row, number in numbers if number is not None}


def _map(machine: Machine, bound: Bound, target: str) -> None:
    rows = bound.rows(machine)
    machine.put(target, _own_rows(rows, list(bound.results(machine, rows))))


def _where(machine: Machine, bound: Bound, target: str) -> None:
    rows = bound.rows(machine)
    machine.put(target, compress(rows, bound.results(machine, rows)))


def _update(machine: Machine, bound: Bound, target: str) -> None:
    rows = bound.rows(machine)
    results = list(bound.results(machine, rows))
    kept = _own_rows(rows, results)
    if not bound.among:
        machine.put(target, kept)
    elif results != rows:
        old, new = machine.rows(target), dict(zip(map(_ID, rows), results, strict=True))
        machine.put(target, filter(None, map(new.get, map(_ID, old), old)))


def _own_rows(rows: Sequence[Row], results: list[Row | None]) -> list[Row]:
    """Refuse a row for another vertex, which would lie on the wrong machine."""
    kept = list(filter(None, results))
    if kept and (
        not isinstance(kept[0], tuple)
        or list(map(_ID, kept)) != list(map(_ID, compress(rows, results)))
    ):
        raise ValueError("a vertex's new row must be None, or a tuple that starts with that vertex")
    return kept


def _ids(machine: Machine, target: str, column: Column) -> None:
    machine.put(target, zip(sorted(column.ids(machine))))


def _union(machine: Machine, target: str, other: Column) -> None:
    if old := machine.rows(target):
        ids = other.ids(machine)
        machine.put(target, [row for row in old if row[0] not in ids])
    machine.add(target, other.rows(machine))


def _intersection(machine: Machine, target: str, column: Column, other: Column) -> None:
    ids = other.ids(machine)
    machine.put(target, [row for row in column.rows(machine) if row[0] in ids])


def _difference(machine: Machine, target: str, column: Column, other: Column) -> None:
    rows, ids = column.rows(machine), other.ids(machine)
    machine.put(target, [row for row in rows if row[0] not in ids] if ids else rows)
