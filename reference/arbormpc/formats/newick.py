"""Newick: trees as nested parentheses. Every node is a vertex, and several trees make a forest."""

import re
from collections import Counter
from collections.abc import Iterator

from attrs import Factory, define

from arbormpc.errors import InputError
from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted
from arbormpc.numbering import Draft

# An apostrophe within a bare label, as in O'Brien, is text.
_TOKEN = re.compile(
    r"""\s*(?:(?P<mark>[(),;])|(?P<comment>\[)|(?P<length>:[^(),;\[\]]*)"""
    r"""|(?P<quoted>'[^']*(?:''[^']*)*'|"[^"]*")"""
    r"""|(?P<bare>[^\s(),;:\[\]'"][^(),;:\[\]\n]*)|(?P<stray>\S)|\Z)"""
)
_BRACKET = re.compile(r"[\[\]]")
_NUMBER = r"(?:[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan|inf)"
_LENGTH = re.compile(rf"(?::\s*(?:{_NUMBER}\s*)?){{1,3}}", re.IGNORECASE)


@define
class _Forest:
    """The nodes, in the order in which they begin. An explicit stack allows any depth."""

    document: Document
    labels: list[str] = Factory(list)
    edges: list[tuple[int, int]] = Factory(list)
    open_nodes: list[tuple[int, int]] = Factory(list)
    current: int | None = None
    named: bool = False

    def node(self) -> int:
        """The node being read, which begins here if none is."""
        if self.current is None:
            self.current, self.named = len(self.labels), False
            self.labels.append("")
            self.document.within("vertices", len(self.labels))
            if self.open_nodes:
                self.edges.append((self.open_nodes[-1][0], self.current))
        return self.current

    def mark(self, mark: str, at: int) -> None:
        if mark == "(":
            if self.current is not None:
                raise _fault(self.document, "expected ',' or ';' before '('", at)
            self.open_nodes.append((self.node(), at))
        elif mark == ";":
            self.check_closed()
        elif not self.open_nodes:
            raise _fault(self.document, f"{mark!r} stands outside all parentheses", at)
        else:
            self.node()
        self.current = self.open_nodes.pop()[0] if mark == ")" else None
        self.named = False

    def label(self, label: str, at: int) -> None:
        node = self.node()
        if self.named:
            raise _fault(self.document, f"expected ',', ')' or ';' before {quoted(label)}", at)
        self.labels[node], self.named = label, True

    def length(self, text: str, at: int) -> None:
        if not _LENGTH.fullmatch(text):
            cause = f"{quoted(text)} is no branch length; quote a label that holds a colon"
            raise _fault(self.document, cause, at)
        self.node()
        self.named = True

    def check_closed(self) -> None:
        if self.open_nodes:
            raise _fault(self.document, "this parenthesis is never closed", self.open_nodes[-1][1])


def parse_newick(document: Document) -> None:
    forest = _Forest(document)
    for kind, text, at in _tokens(document):
        if kind == "mark":
            forest.mark(text, at)
        elif kind == "length":
            forest.length(text, at)
        elif kind == "bare":
            forest.label(text.rstrip(), at)
        else:
            forest.label(text[1:-1].replace(2 * text[0], text[0]), at)
    forest.check_closed()
    if forest.current is not None:
        document.note("the last tree does not end with ';'")
    if (trees := len(forest.labels) - len(forest.edges)) > 1:
        document.note(f"read {trees:,} trees as one forest")
    names = _distinct_names(document, forest.labels)
    document.draft = Draft(names, ((names[u], names[v]) for u, v in forest.edges))


def _fault(document: Document, cause: str, at: int) -> InputError:
    column = at - document.text.rfind("\n", 0, at)
    return document.fault(f"column {column}: {cause}", document.line_at(at))


def _tokens(document: Document) -> Iterator[tuple[str, str, int]]:
    at = 0
    after_colon = False
    while (token := _TOKEN.match(document.text, at)) and (kind := token.lastgroup):
        text, start, at = token[kind], token.start(kind), token.end()
        if kind == "comment":
            at = _end_of_comment(document, start)
            continue
        if kind == "stray":
            cause = "']' closes no comment" if text == "]" else "this quote is never closed"
            raise _fault(document, cause, start)
        # BEAST puts a comment between the colon and the length.
        if after_colon and kind == "bare":
            kind, text = "length", f":{text}"
        after_colon = kind == "length" and text.rstrip() == ":"
        yield kind, text, start


def _end_of_comment(document: Document, start: int) -> int:
    depth = 0
    for bracket in _BRACKET.finditer(document.text, start):
        depth += 1 if bracket[0] == "[" else -1
        if not depth:
            return bracket.end()
    raise _fault(document, "this comment is never closed", start)


def _distinct_names(document: Document, labels: list[str]) -> list[str]:
    """A label that stands once is its node's name. Any other node k is `node_k` or `LABEL_k`."""
    counts = Counter(labels)
    taken = set(counts)
    names = []
    for place, label in enumerate(labels, 1):
        name = label
        if not label or counts[label] > 1:
            name = f"{label or 'node'}_{place}"
            while name in taken:
                name += "_"
            taken.add(name)
        names.append(name)
    unlabelled = counts.pop("", 0)
    if unlabelled:
        document.note(f"named {counted(unlabelled, 'unlabelled node')} node_K, for the K-th node")
    if repeated := sum(count for count in counts.values() if count > 1):
        document.note(f"named {repeated:,} nodes that share a label LABEL_K, for the K-th node")
    return names
