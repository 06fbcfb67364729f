"""The problems as Python functions."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import nullcontext
from os import PathLike
from typing import Any, TypedDict, Unpack

from attrs import evolve, fields_dict

from arbormpc.declaring import Algorithm
from arbormpc.errors import InputError
from arbormpc.formats.files import writing
from arbormpc.preparing.given import read_given
from arbormpc.preparing.options import Options
from arbormpc.solving.graphs import Graph, as_graph
from arbormpc.solving.outputs import Outputs, solve_with_files
from arbormpc.solving.progress import progress_bar
from arbormpc.solving.run import Run
from arbormpc.task import Problem


class Shared(TypedDict, total=False):
    """The options that any program takes, whether or not it solves one of the problems."""

    seed: int
    coins: Iterable[Mapping[str, object]] | str | PathLike[str] | None
    delta: float
    local_memory: int | None
    check: str
    engine: str | None
    scheduler: str | None
    workers: int | None
    client: object
    trace: bool
    invariants: Iterable[Callable[..., Any] | str | PathLike[str]] | None
    report: str | PathLike[str] | None
    explore: str | PathLike[str] | None
    around: Hashable
    given: Mapping[str, str] | None
    progress: bool


class Keywords(Shared, total=False):
    """The options of the command line, under their own names."""

    algorithm: str | PathLike[str] | Algorithm | None
    arboricity: int | None
    profile: str
    set: Mapping[str, object] | None
    constants: Mapping[str, object] | None
    output: str | PathLike[str] | None


def maximal_independent_set(graph: Graph, **options: Unpack[Keywords]) -> Run[set[Hashable]]:
    """Find a maximal independent set (Theorem 1 of [1]) on the metered model.

    >>> run = maximal_independent_set([("a", "b"), ("b", "c")], seed=1)
    >>> run.solution in ({"a", "c"}, {"b"})
    True
    >>> run.checks["mis.maximal"].status
    'passed'

    Args:
        graph: A NetworkX graph, edges (an iterable, an array or a pandas frame), a SciPy sparse
            matrix, a dict of neighbours, or a file's path. Any hashable nodes work. Directions,
            self-loops and repeated edges are ignored.
        **options: `algorithm`, `seed`, `delta`, `local_memory`, `arboricity`, `profile`, `set` (a
            dict of constants; also spelled `constants`), `check`, `engine`, `scheduler`, `workers`,
            `output`, `report`, `explore` and `around`, as on the command line; `coins`, a list of
            dicts or a file of them; `client`, a Dask client to run on;
            `trace=True` for `Run.trace`; `invariants`, a list of functions over its steps or of
            files that define them; `progress=True` for a bar, in a notebook too; and `given`, as
            for `run_program`.

    Raises:
        InputError: The graph or an option is not valid.
        InvariantViolation: A check failed.

    [1] M. Ghaffari, C. Grunau and C. Jin, Improved MPC Algorithms for MIS, Matching, and Coloring
    on Trees and Beyond, DISC 2020.
    """
    return run_problem("mis", graph, options)


def maximal_matching(
    graph: Graph, **options: Unpack[Keywords]
) -> Run[set[tuple[Hashable, Hashable]]]:
    """Find a maximal matching (Theorem 1). The arguments are `maximal_independent_set`'s.

    >>> maximal_matching([(1, 2), (3, 4)]).solution == {(1, 2), (3, 4)}
    True
    """
    return run_problem("matching", graph, options)


def vertex_cover(graph: Graph, **options: Unpack[Keywords]) -> Run[set[Hashable]]:
    """Find a vertex cover of at most twice the least size: the ends of `maximal_matching`'s edges.

    The arguments are `maximal_independent_set`'s. The run also has that `matching`.

    >>> run = vertex_cover([(1, 2), (2, 3)])
    >>> len(run.solution), run.optimum["cover"]
    (2, [1, 2])
    """
    return run_problem("matching", graph, options, cover=True)


def color_forest(graph: Graph, **options: Unpack[Keywords]) -> Run[dict[Hashable, int]]:
    """Colour a forest with 0 to 3 (Theorem 2). The arguments are `maximal_independent_set`'s.

    A graph with a cycle raises `InputError`, which shows one.

    >>> colors = color_forest([("a", "b")]).solution
    >>> colors["a"] != colors["b"]
    True
    """
    return run_problem("coloring", graph, options)


def require_known(keywords: Iterable[str], known: Iterable[str]) -> None:
    if unknown := [name for name in keywords if name not in known]:
        listed = ", ".join(known)
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}; the options are {listed}")


def run_problem(
    problem: Problem, graph: Graph, keywords: Mapping[str, object], cover: bool = False
) -> Run[Any]:
    require_known(keywords, Keywords.__annotations__)
    given: dict[str, Any] = dict(keywords)
    if (constants := given.pop("constants", None)) is not None:
        if given.get("set") is not None:
            raise InputError("set= and constants= are the same option; give only one")
        given["set"] = constants
    outputs = Outputs(**{name: given.pop(name, None) for name in fields_dict(Outputs)})
    shapes, asked = given.pop("given", None), given.pop("progress", False)
    options = Options(**given, cover=cover)
    outputs.check()
    numbered = as_graph(graph)
    options = evolve(options, given=read_given(graph, numbered.labels, shapes))
    with progress_bar(problem, asked=True) if asked else nullcontext() as progress:
        run, texts = solve_with_files(problem, numbered, options, outputs, progress)
    with writing(texts):
        return run
