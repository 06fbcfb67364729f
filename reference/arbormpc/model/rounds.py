"""A program is a generator that yields the calls of one round at a time."""

from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

from attrs import frozen

from arbormpc.model.unstarted import program
from arbormpc_invariants.events import Row

T = TypeVar("T")
U = TypeVar("U")

Step = Callable[..., None]


@frozen
class Call:
    """A call asks the `machines` to run `step(machine, *parameters)`.

    With `holding`, a machine that has none of those tables does nothing. It can see that for
    itself, so this only saves the engine's time.
    """

    machines: range
    step: Step
    parameters: tuple[object, ...]
    holding: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return str(getattr(self.step, "__name__", type(self.step).__name__)).lstrip("_")


Rounds = Generator[Sequence[Call], Sequence[Row | None], T]
"""A program with a result of type T. It is sent, for each call, the row reported to the driver."""


@program
def one_round(
    machines: range, step: Step, *parameters: object, holding: tuple[str, ...] = ()
) -> Rounds[Row | None]:
    """Run a step on some machines as one round. The result is the row that is reported, if any."""
    (report,) = yield [Call(machines, step, parameters, holding)]
    return report


@program
def each(programs: Sequence[Rounds[T]]) -> Rounds[list[T]]:
    """Run programs side by side: they share their rounds, and their words add up."""
    results: dict[int, T] = {}
    answers: dict[int, Any] = dict.fromkeys(range(len(programs)))
    while True:
        asked: dict[int, Sequence[Call]] = {}
        for index, answer in answers.items():
            try:
                asked[index] = programs[index].send(answer)
            except StopIteration as stop:
                results[index] = stop.value
        if not asked:
            return [results[index] for index in range(len(programs))]
        reports = iter((yield [call for calls in asked.values() for call in calls]))
        answers = {index: [next(reports) for _ in calls] for index, calls in asked.items()}


@program
def together(main: Rounds[T], *others: Rounds[Any]) -> Rounds[T]:
    """Run programs side by side as `each` does, and return only the result of the first."""
    results: list[T] = yield from each([main, *others])
    return results[0]


@program
def both(first: Rounds[T], second: Rounds[U]) -> Rounds[tuple[T, U]]:
    """Run two programs side by side as `each` does, and return their results with their types."""
    programs: list[Rounds[Any]] = [first, second]
    one, other = yield from each(programs)
    return one, other
