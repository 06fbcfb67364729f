"""What an algorithm adds to the trace and the pages, beyond what `graph.step` gives by itself."""

from collections.abc import Callable, Iterable, Mapping
from types import ModuleType
from typing import Any, NamedTuple

from attrs import field, frozen


class Line(NamedTuple):
    """A line of a listing, which lights up during these `steps`. Text in *stars* is bold."""

    text: str
    steps: tuple[str, ...] = ()
    inner: bool = False


@frozen(kw_only=True, eq=False)
class View:
    """A declaration names its view by `view="module:NAME"`. Every part is optional.

    Attributes:
        records: By the name of a journal entry, a function `(entry, past)` that adds steps of the
            view's own classes to the `Past`. If there are any, no other entry enters the trace.
        kinds: The module with those classes, which `arbormpc.trace` then exports.
        tellers: Classes that take a `Story`. A method with the name of a step makes its `Frame`.
        title: The heading of the `listing` that the explorer shows.
        remarks: `remarks(account)` gives lines of the summary, on what of the paper ran.
        chart: `chart(account)` gives the report's first section, or None.
        claims: The report's headings, each with how the names of its invariants begin.
        phases: By the name of a journal entry, the class that makes it one of `Run.phases`.
    """

    records: Mapping[str, Callable[..., None]] = field(factory=dict)
    kinds: ModuleType | None = None
    tellers: tuple[Callable[[Any], object], ...] = ()
    title: str = "Steps"
    listing: tuple[Line, ...] = ()
    remarks: Callable[[Any], Iterable[str]] = lambda _: ()
    chart: Callable[[Any], Any] = lambda _: None
    claims: Mapping[str, tuple[str, ...]] = field(factory=dict)
    phases: Mapping[str, Callable[..., Any]] = field(factory=dict)


PLAIN_VIEW = View()
