"""What an algorithm adds to the trace and the pages, beyond what `graph.step` gives by itself."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from inspect import getmembers, isclass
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
        steps: Modules with subclasses of `ViewStep`. If there are any, only their steps enter the
            trace, and `arbormpc.trace` exports the modules' classes.
        tellers: Classes that take a `Story`. A method with the name of a step makes its `Frame`.
        title: The heading of the `listing` that the explorer shows.
        remarks: `remarks(account)` gives lines of the summary, on what of the paper ran.
        chart: `chart(account)` gives the report's first section, or None.
        claims: The report's headings, each with how the names of its invariants begin.
        phases: By the name of a journal entry, the class that makes it one of `Run.phases`.
    """

    steps: tuple[ModuleType, ...] = ()
    tellers: tuple[Callable[[Any], object], ...] = ()
    title: str = "Steps"
    listing: tuple[Line, ...] = ()
    remarks: Callable[[Any], Iterable[str]] = lambda _: ()
    chart: Callable[[Any], Any] = lambda _: None
    claims: Mapping[str, tuple[str, ...]] = field(factory=dict)
    phases: Mapping[str, Callable[..., Any]] = field(factory=dict)

    def kinds(self) -> Iterator[type]:
        """The public classes that the modules of `steps` define."""
        for module in self.steps:
            for name, kind in getmembers(module, isclass):
                if kind.__module__ == module.__name__ and not name.startswith("_"):
                    yield kind


PLAIN_VIEW = View()
