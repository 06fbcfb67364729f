"""Newick: trees as nested parentheses. Every node is a vertex, and several trees make a forest."""

import re
from collections import Counter
from collections.abc import Iterator

from arbormpc.errors import InputError
from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted

# An apostrophe within a bare label, as in O'Brien, is text.
_TOKEN = re.compile(
    r"""\s*(?:(?P<mark>[(),;])|(?P<comment>\[)|(?P<length>:[^(),;\[\]]*)"""
    r"""|(?P<quoted>'[^']*(?:''[^']*)*'|"[^"]*")"""
    r"""|(?P<bare>[^\s(),;:\[\]'"][^(),;:\[\]\n]*)|(?P<stray>\S)|\Z)"""
)
_BRACKET = re.compile(r"[\[\]]")
_NUMBER = r"(?:[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan|inf)"
_LENGTH = re.compile(rf"(?::\s*(?:{_NUMBER}\s*)?){{1,3}}", re.IGNORECASE)


def parse_newick(document: Document) -> None:
    labels = _read_nodes(document)
    if (trees := len(labels) - document.draft.edges) > 1:
        document.note(f"read {trees:,} trees as one forest")
    document.draft.places = {name: at for at, name in enumerate(_distinct_names(document, labels))}


def _read_nodes(document: Document) -> list[str]:
    """Add the edges, and return the label of each node in the order in which they begin."""
    labels: list[str] = []
    # Each has the offset of its parenthesis. An explicit stack allows any depth.
    open_nodes: list[tuple[int, int]] = []
    node, named = None, False
    for kind, text, at in _tokens(document):
        if kind == ";":
            if open_nodes:
                break
            node = None
            continue
        if kind == "(" and node is not None:
            raise _fault(document, "expected ',' or ';' before '('", at)
        if kind in (",", ")") and not open_nodes:
            raise _fault(document, f"{kind!r} stands outside all parentheses", at)
        if node is None:
            node, named = len(labels), False
            labels.append("")
            document.within("vertices", len(labels))
            if open_nodes:
                document.draft.ends.extend((open_nodes[-1][0], node))
        if kind == "label":
            if named:
                raise _fault(document, f"expected ',', ')' or ';' before {quoted(text)}", at)
            labels[node] = text
        elif kind == "(":
            open_nodes.append((node, at))
        named = kind in ("label", "length")
        if not named:
            node = open_nodes.pop()[0] if kind == ")" else None
    if open_nodes:
        raise _fault(document, "this parenthesis is never closed", open_nodes[-1][1])
    if node is not None:
        document.note("the last tree does not end with ';'")
    return labels


def _fault(document: Document, cause: str, at: int) -> InputError:
    column = at - document.text.rfind("\n", 0, at)
    return document.fault(f"column {column}: {cause}", document.line_at(at))


def _tokens(document: Document) -> Iterator[tuple[str, str, int]]:
    """Each token's kind, which is "label", "length" or the mark itself, its text and its offset."""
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
        if kind == "length" and not _LENGTH.fullmatch(text):
            cause = f"{quoted(text)} is no branch length; quote a label that holds a colon"
            raise _fault(document, cause, start)
        if kind in ("mark", "length"):
            yield text if kind == "mark" else kind, text, start
        else:
            label = text.rstrip() if kind == "bare" else text[1:-1].replace(2 * text[0], text[0])
            yield "label", label, start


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
