"""GRAPH on the command line: a file, standard input, or a generated graph."""

import os
import re
import sys
from contextlib import suppress
from typing import Any

from attrs import fields_dict, frozen

from arbormpc.cli import tell
from arbormpc.errors import InputError
from arbormpc.formats import Limits, read_graph
from arbormpc.formats.messages import fault
from arbormpc.formats.unpacking import display_name
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.options import Options
from arbormpc.solving.outputs import Outputs
from arbormpc_invariants import families

GENERATED = "gen:"

_SPECIFICATION = re.compile(r"gen:([^:]*):([0-9]{1,30})(?::(-?[0-9]{1,30}))?")


@frozen
class GraphSource:
    """The argument GRAPH, with the options that say how to read it."""

    graph: str
    format: str | None = None
    encoding: str | None = None
    header: bool | None = None
    limit: tuple[str, ...] = ()
    columns: str | None = None

    @classmethod
    def take(cls, flags: dict[str, Any]) -> "GraphSource":
        """Remove a source's values from a command's."""
        return cls(**{name: flags.pop(name) for name in fields_dict(cls)})

    @property
    def limits(self) -> Limits:
        return Limits.parse(self.limit)

    def read(self) -> NumberedGraph:
        """The graph. Notices about it go to standard error."""
        # Only outside the handler is the memory free again that its traceback holds.
        with suppress(MemoryError):
            return self._read()
        doing = "generating" if self.graph.startswith(GENERATED) else "reading"
        raise InputError(
            f"this computer ran out of memory while {doing} {display_name(self.graph)}"
        )

    def _read(self) -> NumberedGraph:
        if self.graph.startswith(GENERATED):
            if (self.format, self.header, self.columns) != (None, None, None):
                tell("--format, --columns and --header have no effect on a generated graph")
            return generated(*parse_generated(self.graph), self.limits)
        found = read_graph(
            self.graph,
            format=self.format,
            encoding=self.encoding,
            header=self.header,
            columns=self.columns,
            limits=self.limits,
        )
        for notice in found.notices:
            tell(notice)
        return found.graph

    def arguments(self) -> list[str]:
        """The words that name this source again."""
        dashed = self.graph.startswith("-") and self.graph != "-"
        words = [os.path.join(os.curdir, self.graph) if dashed else self.graph]
        valued = {"--format": self.format, "--encoding": self.encoding, "--columns": self.columns}
        for name, value in valued.items():
            words += [] if value is None else [name, value]
        words += {None: [], True: ["--header"], False: ["--no-header"]}[self.header]
        return words + [word for limit in self.limit for word in ("--limit", limit)]


def protect_inputs(source: GraphSource, options: Options, outputs: Outputs) -> None:
    """Refuse an output that is the graph, or a file that an option names, under whatever name."""
    graphs = [] if source.graph.startswith(GENERATED) else [source.graph]
    for read in (*graphs, *map(os.path.abspath, options.files())):
        for option, path in outputs.paths().items():
            if path != "-" and os.path.isfile(path) and _is_same(read, path):
                raise fault(path, f"{option} would overwrite the input")


def _is_same(read: str, path: str) -> bool:
    try:
        return os.path.samestat(os.stat(sys.stdin.fileno() if read == "-" else read), os.stat(path))
    except (OSError, ValueError, AttributeError):
        return False


def parse_generated(specification: str) -> tuple[str, int, int]:
    """The family, size and seed of gen:FAMILY:N[:SEED]."""
    if not (match := _SPECIFICATION.fullmatch(specification)):
        cause = "expected gen:FAMILY:N or gen:FAMILY:N:SEED with whole numbers, as in gen:star:1000"
        raise fault(specification, cause)
    return match[1], int(match[2]), int(match[3] or 0)


def generated(family: str, size: int, seed: int, limits: Limits) -> NumberedGraph:
    """The graph that reading back the output of `generate` gives."""
    if size > limits.vertices:
        raise InputError(limits.passed("vertices", f"{size:,} vertices"))
    try:
        if (least := families.find_family(family).least_edges(size)) > limits.edges:
            raise InputError(limits.passed("edges", f"at least {least:,} edges"))
        edges = families.generate(family, size, seed)
    except ValueError as error:
        raise InputError(str(error)) from None
    if len(edges) > limits.edges:
        raise InputError(limits.passed("edges", f"{len(edges):,} edges"))
    return NumberedGraph(tuple(map(str, range(size))), tuple(edges))
