"""What the model itself reports, whatever algorithm runs on it."""

from collections.abc import Callable, Mapping, Sequence

from attrs import Factory, define, frozen

from arbormpc_invariants.events import Rows

Store = Mapping[str, Rows]
"""One machine's tables, by name."""
Letter = tuple[str, int | Sequence[int], Rows]
"""Rows on their way to a table, with one receiver for them all or one for each."""
Place = tuple[int, str]
"""A table on machines that were taken into use together: the first of those, and its name."""


@frozen
class Peak:
    """The most words that one machine stored, sent or received, and that machine."""

    words: int = 0
    machine: int = -1


@frozen
class ClusterStarted:
    """A run begins. The two fields let a checker find out whether the cluster is audited.

    `refusal` tries a step on a cluster like this one, and names the rule that it breaks, if any.
    `blindness` says why the cluster cannot judge a step's purity, if it cannot.
    """

    refusal: Callable[[Callable[..., None]], str | None]
    blindness: str | None


@frozen
class StepEnded:
    """A round, or a computation between two rounds, with its figures in words.

    `stored` is of the machines that took part. `fullest` is of all machines, as a round ends.
    """

    step: str
    round: int
    stored: Peak
    sent: Peak
    received: Peak
    global_words: int
    fullest: int


@define
class Tally:
    """What an inspector has seen of one operation on its group of machines. Counts are words.

    Attributes:
        is_round: Whether the operation is a round.
        sent: In letters, and `reported` to the driver.
        arrived: By table. The input arrives too, outside any round.
        heard: The mail that was read, by the round and the table in which it had arrived.
        grown: What each table has gained or lost.
        read: The tables that a step has read, or that were read as the output.
        woken: The blocks of machines on which a step ran, each by its first machine.
        fullest: On the fullest of the machines that took part.
        repeated: The mail in which a sender repeats itself.
        machines: How many were taken into use or given back, by the first of their block.
        breach: A machine whose store was reached by other ways than the model's, and how.
    """

    is_round: bool = False
    sent: int = 0
    reported: int = 0
    arrived: dict[str, int] = Factory(dict)
    heard: dict[tuple[int, str], int] = Factory(dict)
    grown: dict[Place, int] = Factory(dict)
    read: set[Place] = Factory(set)
    woken: set[int] = Factory(set)
    fullest: int = 0
    repeated: int = 0
    machines: dict[int, int] = Factory(dict)
    breach: tuple[int, str] | None = None


@frozen
class Inspected:
    """An operation, with the tally of all groups, and the ledger's count of all stored words.

    One that only allots, frees or reads the output has no `step`.
    """

    stage: str
    step: str | None
    tally: Tally
    global_words: int


@frozen
class Stage:
    """A stage has the rounds that were booked under one name, and the words sent in them."""

    name: str
    rounds: int
    message_words: int = 0


@frozen
class Cost:
    """The rounds and words that a run took. The stages add up to `rounds` and `message_words`.

    `fallback_rounds` is the part of `rounds` in which a slower step stood in for one that failed
    or did not fit.
    """

    rounds: int
    peak_local_words: int
    peak_global_words: int
    message_words: int
    stages: tuple[Stage, ...]
    fallback_rounds: int


@frozen
class PrimitiveEnded:
    """A primitive has ended, whose data travelled between `over` many machines.

    `width` is the words of one row or message, and `machines` is the most in use so far.
    """

    name: str
    rounds: int
    width: int
    machines: int
    over: int = 1
    stage: str = ""


@frozen
class RunEnded:
    """The run has ended.

    Its `solution` has rows (vertex,), (vertex, partner) or (vertex, colour). One that comes from
    elsewhere has no `cost`.
    """

    solution: Rows
    cost: Cost = Factory(lambda: Cost(0, 0, 0, 0, (), 0))
