"""A decoded file as the parsers see it, and what they find in it."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from attrs import Factory, define

from arbormpc.errors import InputError
from arbormpc.formats.decoding import decode
from arbormpc.formats.limits import DEFAULT_LIMITS, Limits
from arbormpc.formats.messages import fault, located, quoted
from arbormpc.formats.unpacking import display_name, read_bytes
from arbormpc.numbering import Draft

_BLOCK = 2**16
_MOST_DIGITS = 30
_FENCE = re.compile(r"\s*```\w*\n")
_PACKED_SUFFIXES = {".gz", ".gzip", ".bz2", ".xz"}


@define
class Document:
    """A parser adds the graph to the `draft`, within the `limits`, and says if it is `directed`."""

    name: str
    text: str = ""
    limits: Limits = DEFAULT_LIMITS
    notices: list[str] = Factory(list)
    draft: Draft = Factory(Draft)
    directed: bool = False

    @classmethod
    def load(cls, source: str, encoding: str | None, limits: Limits) -> "Document":
        name = display_name(source)
        text, notices = decode(read_bytes(source, limits), name, encoding)
        opening = _FENCE.match(text)
        if opening and (inner := text.rstrip()).endswith("\n```"):
            notices.append(located(name, "skipped the Markdown fence around the content"))
            text = "\n" * opening[0].count("\n") + inner[opening.end() : -len("```")]
        return cls(name, text, limits, notices)

    @property
    def extension(self) -> str:
        """The name's last suffix in lower case, not counting that of a compression."""
        suffixes = PurePath(self.name.lower()).suffixes
        return next((each for each in reversed(suffixes) if each not in _PACKED_SUFFIXES), "")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number. Only a block is split at a time, which bounds memory."""
        text, start, number = self.text, 0, 1
        last = len(text) - text.endswith("\n")
        while text and start <= last:
            end = text.find("\n", start + _BLOCK, last)
            end = last if end < 0 else end
            block = text[start:end].split("\n")
            yield from enumerate(block, number)
            start, number = end + 1, number + len(block)

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def fault(self, cause: str, line: int | None = None) -> InputError:
        return fault(self.name, cause, line)

    def note(self, notice: str, line: int | None = None) -> None:
        self.notices.append(located(self.name, notice, line))

    def within(self, limit: str, count: int, line: int | None = None) -> None:
        """Refuse `count` if it passes the limit on "vertices" or on "edges"."""
        if count > getattr(self.limits, limit):
            raise self.fault(self.limits.passed(limit, f"{count:,} {limit}"), line)

    def add_vertex(self, label: str, line: int | None = None) -> None:
        self.draft.vertex(label)
        self.within("vertices", len(self.draft.places), line)

    def add_edge(self, u: str, v: str, line: int | None = None) -> None:
        draft = self.draft
        draft.edge(u, v)
        if draft.edges > self.limits.edges or len(draft.places) > self.limits.vertices:
            self.within("edges", draft.edges, line)
            self.within("vertices", len(draft.places), line)

    def whole_number(self, word: str, what: str, line: int) -> int:
        if not (word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS):
            raise self.fault(f"expected {what}, found {quoted(word)}", line)
        return int(word)
