"""graph6 and sparse6, in which nauty prints a graph a line. NetworkX decodes them."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted
from arbormpc.formats.unpacking import display_name, opened
from arbormpc.numbering import Draft, NumberedGraph

_CODE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def parse_graph6(document: Document) -> None:
    lines = list(islice(((line, text) for line, text in document.lines() if text.strip()), 2))
    if len(lines) > 1:
        advice = "keep one graph in a file, or check them all with fuzz --graphs"
        raise document.fault(f"a second graph begins; {advice}", lines[1][0])
    line, text = lines[0] if lines else (1, "")
    document.draft = _decoded(document, text.strip(), line)


def graph6_stream(source: str) -> Iterator[NumberedGraph]:
    """Each graph of a file or of standard input, as soon as its line has come."""
    document = Document(display_name(source))
    with opened(source) as stream:
        lines = iter(lambda: stream.readline(document.limits.line_bytes), b"")
        for line, data in enumerate(lines, 1):
            if text := data.decode("utf-8-sig", "replace").strip():
                yield _decoded(document, text, line).numbered()


def is_graph6(text: str) -> bool:
    """Whether `text` is a code whose length fits the number of vertices that it states."""
    if not (code := _CODE.fullmatch(text)):
        return False
    size = _size(code[2])
    return bool(code[1]) or len(code[3]) == (size * (size - 1) // 2 + 5) // 6


def _size(digits: str) -> int:
    digits = digits[len(digits) // 4 :]
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def _decoded(document: Document, text: str, line: int) -> Draft:
    import networkx as nx

    if not (is_graph6(text) and (code := _CODE.fullmatch(text))):
        raise document.fault(f"{quoted(text)} is no graph in graph6 or sparse6", line)
    document.within("vertices", _size(code[2]), line)
    data = "".join(code.groups()).encode()
    if not code[1]:
        document.within("edges", sum((byte - 63).bit_count() for byte in code[3].encode()), line)
    decode: Any = nx.from_sparse6_bytes if code[1] else nx.from_graph6_bytes
    graph = decode(data)
    return Draft(map(str, graph), ((str(u), str(v)) for u, v in graph.edges()))
