"""Rows of separated fields: splitting them, with quotes as spreadsheets write them, and joining.

The `csv` module does not tell a quoted `"#a"` from a comment, nor `" a"` from padding.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted
from arbormpc.numbering import NumberedGraph

BLANKS = " "
"""As a separator, any run of spaces and tabs."""
COMMENT_MARKS = ("#", "%")
TUPLES = "("
"""As a quote: a label in parentheses is one, as NetworkX writes the point `(0, 1)` of a grid."""
TUPLE = re.compile(r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)")
RULE = re.compile(r"[|+][-+=:| ]*--[-+=:| ]*")
"""A line drawn across a table, by Markdown or Spark."""

Row = tuple[int, list[str]]
"""A line's number and its fields, of which the last is not empty."""

_WORD = re.compile(r"[^ \t]+")
_PLAIN = re.compile(r"""[^\s"'#%,;|(\[{<*`\ufeff][^\s",;|]*""")


class QuoteError(Exception):
    """The quotes of a line do not pair up as CSV has them."""


def split_rows(
    document: Document, separator: str, quote: str, comments: list[tuple[int, str]]
) -> Iterator[Row]:
    """The rows that hold anything. Comment lines are added to `comments` instead."""
    lines = document.lines()
    for number, line in lines:
        bare = line.strip()
        if bare.startswith(COMMENT_MARKS):
            comments.append((number, bare))
            continue
        if separator == "|" and RULE.fullmatch(bare):
            continue
        try:
            fields = split_line(line, separator, quote, lines)
        except QuoteError as error:
            raise document.fault(str(error), number) from None
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            yield number, fields


def split_plain(line: str, separator: str) -> list[str]:
    if separator != BLANKS:
        return list(map(str.strip, line.split(separator)))
    # A no-break space is there to keep a label whole, but `split` would break at it.
    fields = line.split() if line.isascii() else _words(line)
    return fields[: fields.index("#")] if "#" in fields else fields


def _words(line: str) -> list[str]:
    return [word for word in map(str.strip, _WORD.findall(line)) if word]


def split_line(
    line: str, separator: str, quote: str, following: Iterable[tuple[int, str]] = ()
) -> list[str]:
    """The fields of a line. A quoted one may go on in the `following` lines."""
    if quote not in line:
        return split_plain(line, separator)
    fields: list[str] = []
    text, at = line, 0
    while field := _field(separator, quote).match(text, at):
        opened, inside, after, bare = field.groups()
        if opened and inside is None:
            text, at = _until_closed(text[at:], quote, following), 0
        elif opened and not after.strip():
            fields.append(inside.replace(2 * quote, quote))
            at = field.end("after") + 1
        # Tab-separated files mostly have no quoting, so there the quotes are text.
        elif opened and ("\n" in inside or (separator != "\t" and len(fields) < 2)):
            cause = f"text follows the closing quote in {quoted(line)}"
            raise QuoteError(f"{cause}; write a quote in a label twice")
        elif separator == BLANKS and bare.strip() == "#":
            break
        else:
            fields.append(bare.strip())
            at = field.end() + 1
    return fields


@cache
def _field(separator: str, quote: str) -> re.Pattern[str]:
    """Matches a field as bare text, and looks ahead for what it is if it opens a quote."""
    padding = " *+" if separator == "\t" else "[ \t]*+"
    rest = "[^ \t]*" if separator == BLANKS else f"[^{separator}]*"
    opening, whole = ("(?!)", TUPLE.pattern) if quote == TUPLES else (quote, "")
    closed = f"(?P<inside>(?:[^{quote}]++|{2 * opening})*+){opening}(?P<after>{rest})"
    ahead = f"(?=(?P<opened>{opening})(?:{closed})?|.)"
    return re.compile(f"{padding}{ahead}(?P<bare>(?:{whole})?{rest})")


def _until_closed(start: str, quote: str, following: Iterable[tuple[int, str]]) -> str:
    lines = [start]
    for _, line in following:
        lines.append(line)
        if quote in line.replace(2 * quote, ""):
            return "\n".join(lines)
    raise QuoteError(f"the quote in {quoted(start)} is never closed")


def edge_list_lines(graph: NumberedGraph) -> Iterator[str]:
    """Tab-separated lines, each with its line end: the edges, then the isolated vertices."""
    labels = [_as_field(str(label)) for label in graph.labels]
    isolated = [True] * len(labels)
    for u, v in graph.edges:
        isolated[u] = isolated[v] = False
        yield f"{labels[u]}\t{labels[v]}\n"
    yield from (f"{label}\n" for label, alone in zip(labels, isolated, strict=True) if alone)


def _as_field(label: str) -> str:
    return label if _PLAIN.fullmatch(label) else '"' + label.replace('"', '""') + '"'
