"""GML: nested lists of keys and values.

NetworkX's reader refuses what is common in published files: no labels, repeated labels or edges,
and text beyond ASCII.
"""

import re
import sys
from collections.abc import Iterator
from html.entities import name2codepoint

from arbormpc.formats.declared import Declarations
from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,10}));")
_READ_KEYS = {"id", "label", "source", "target"}


def parse_gml(document: Document) -> None:
    graph = Declarations(document)
    path: list[tuple[str, int]] = []
    record: dict[str, str] = {}
    graphs = 0
    for written, value, line in _pairs(document):
        key = written.lower()
        in_graph = bool(path) and path[0][0] == "graph"
        if value == "[":
            graphs += not path and key == "graph"
            if graphs > 1:
                raise document.fault("a second graph begins; keep one graph in a file", line)
            path.append((key, line))
        elif value == "]":
            if not path:
                raise document.fault("']' closes no list", line)
            kind, start = path.pop()
            if len(path) == 1 and in_graph:
                _declare(graph, kind, record, start)
                record = {}
        elif in_graph and len(path) == 1 and key == "directed":
            document.directed = value == "1"
        elif in_graph and len(path) == 2 and path[1][0] in ("node", "edge") and key in _READ_KEYS:
            if written in record and key != "label":
                raise document.fault(f"this {path[1][0]} has a second {key}", line)
            record.setdefault(written, _text(value))
    if path:
        raise document.fault(f"the list {quoted(path[-1][0])} is never closed", path[-1][1])
    if not graphs:
        raise document.fault("there is no 'graph [ ... ]'; if this is not GML, give --format")
    graph.finish()


def _declare(graph: Declarations, kind: str, record: dict[str, str], line: int) -> None:
    # `ID` is an attribute beside `id`, and stands for it only where that is missing.
    record = {key.lower(): value for key, value in reversed(record.items())} | record
    if kind == "node":
        graph.node(record.get("id"), line, record.get("label"))
    elif kind == "edge":
        graph.edge(record.get("source"), record.get("target"), line)


def _pairs(document: Document) -> Iterator[tuple[str, str, int]]:
    """Each key with its value, which is "[" where a list opens. ("", "]") closes a list."""
    key, line, counted_to = "", 1, 0
    for match in _TOKEN.finditer(document.text):
        token = match[0]
        if token[0] == "#":
            continue
        line += document.text.count("\n", counted_to, match.start())
        counted_to = match.start()
        if token == '"':
            raise document.fault("this quote is never closed", line)
        if key and token == "]":
            break
        if key or token == "]":
            yield key, token, line
            key = ""
        elif _KEY.fullmatch(token):
            key = token
        else:
            raise document.fault(f"expected a key, found {quoted(token)}", line)
    if key:
        raise document.fault(f"the key {quoted(key)} has no value", line)


def _text(value: str) -> str:
    return _ENTITY.sub(_character, value[1:-1]) if value[0] == '"' else value


def _character(entity: re.Match[str]) -> str:
    # `html.unescape` would also rewrite "R&not" and drop control characters.
    decimal, hexadecimal, name = entity.groups()
    code = name2codepoint.get(name) if name else int(decimal or hexadecimal, 10 if decimal else 16)
    return entity[0] if code is None or code > sys.maxunicode else chr(code)
