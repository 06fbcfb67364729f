"""Edge lists with integer ids in many files, read and written a part at a time by any process."""

import glob
import io
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from attrs import Factory, frozen

from arbormpc.errors import InputError
from arbormpc.formats.messages import fault, quoted
from arbormpc.formats.part_layouts import HEAD_BYTES, Layout, find_layouts
from arbormpc.formats.rows import COMMENT_MARKS
from arbormpc.formats.unpacking import opened, unpacked

PART_BYTES = 1 << 24
LONGEST_LINE = 1 << 16

_Row = tuple[int, ...]
_OUR_FILE = re.compile(r"part-[0-9]{5,}\.tsv")


class Counts(NamedTuple):
    """A part's rows, how many of them are edges and loops, and how many ids it names."""

    rows: int
    edges: int
    loops: int
    ids: int


@frozen
class Part:
    """The lines of a file that begin at the bytes from `start` to before `stop` (None: the end)."""

    path: str
    start: int = 0
    stop: int | None = None
    layout: Layout = Factory(Layout)

    def count(self) -> Counts:
        rows = edges = loops = 0
        ids: set[int] = set()
        for row in self._rows():
            rows += 1
            ids.update(row)
            if len(row) == 2:
                edges += 1
                loops += row[0] == row[1]
        return Counts(rows, edges - loops, loops, len(ids))

    def read(self, expected: int) -> list[_Row]:
        """A row (u, v) for each edge, and (v, v) for a loop or a lone id."""
        rows: list[_Row] = [(row[0], row[-1]) for row in self._rows()]
        if len(rows) != expected:
            raise fault(self.path, "it changed during the run")
        return rows

    def _rows(self) -> Iterator[_Row]:
        skipped = 0 if self.start else self.layout.skipped
        for index, line in enumerate(self._lines()):
            if index >= skipped and (row := self._parse(line, index)):
                yield row

    def _parse(self, line: str, index: int) -> _Row:
        text = line.rstrip().removeprefix("\ufeff")
        if len(line) > LONGEST_LINE:
            cause = f"the line is longer than {LONGEST_LINE:,} bytes"
        elif text.startswith("%%MatrixMarket"):
            cause = "this is a Matrix Market file, and parts must be edge lists"
        elif "\r" in text:
            cause = f"the line ends in this file are mixed: {quoted(text)}"
        elif text.lstrip().startswith(COMMENT_MARKS):
            return ()
        elif (row := self.layout.ids(text)) is None:
            cause = f"expected ids of digits only, without leading zeros, not {quoted(text)}"
            if not self.start and index <= self.layout.skipped:
                cause += "; --header skips a header, and --columns A,B picks the ends"
        elif max(row, default=0) < 1 << 63:
            return row
        else:
            cause = f"the id {max(row)} does not fit in a word"
        raise fault(self.path, cause, self._lines_before() + index + 1)

    def _lines(self) -> Iterator[str]:
        with opened(self.path) as file, unpacked(file, self.path) as stream:
            if not self.layout.splittable:
                text = io.TextIOWrapper(stream, self.layout.encoding, "replace")
                yield from iter(partial(text.readline, LONGEST_LINE + 1), "")
                return
            offset = 0
            if self.start:
                offset = stream.seek(self.start - 1) + len(stream.readline(LONGEST_LINE + 1))
            while self.stop is None or offset < self.stop:
                if not (line := stream.readline(LONGEST_LINE + 1)):
                    return
                # A line that was cut off keeps a character for each byte, and so stays too long.
                yield line.decode("utf-8" if len(line) <= LONGEST_LINE else "latin-1", "replace")
                offset += len(line)

    def _lines_before(self) -> int:
        """The lines that begin before `start`."""
        last = self.start - 1
        with opened(self.path) as stream:
            sizes = (min(PART_BYTES, last - at) for at in range(0, last, PART_BYTES))
            return bool(self.start) + sum(stream.read(size).count(b"\n") for size in sizes)


def is_partitioned(name: str) -> bool:
    """Whether a name is a folder, or a pattern that is not itself a file's name."""
    return os.path.isdir(name) or (not os.path.lexists(name) and any(c in name for c in "*?["))


def find_parts(
    name: str,
    header: bool | None = None,
    columns: str | None = None,
    notices: list[str] | None = None,
) -> list[Part]:
    """The parts of a folder's files, or of those that match a pattern. A packed file is one part.

    Names that start with a dot or an underscore are passed over, such as Spark's `_SUCCESS`.
    `header` and `columns` are those of `read_graph`, and its notices are added to `notices`.
    """
    pattern = os.path.join(glob.escape(name), "*") if os.path.isdir(name) else name
    paths = []
    for found in sorted(glob.glob(pattern, recursive=True)):
        if os.path.basename(found).startswith("_"):
            continue
        if not os.path.isfile(found):
            raise fault(found, "it is not a file; a pattern such as FOLDER/*/*.tsv names the parts")
        paths.append(os.path.abspath(found))
    if not paths:
        raise fault(name, "no file was found there")
    layouts = find_layouts(paths, header, columns, [] if notices is None else notices)
    return [part for path in paths for part in _cut(path, layouts[path])]


def _cut(path: str, layout: Layout) -> list[Part]:
    """The first part holds all the lines that are skipped."""
    first = max(PART_BYTES, HEAD_BYTES * bool(layout.skipped))
    cuts = range(first, os.path.getsize(path) * layout.splittable, PART_BYTES)
    stops: list[int | None] = [*cuts, None]
    return [Part(path, *span, layout) for span in zip([0, *cuts], stops, strict=True)]


def write_part(folder: str, index: int, rows: Iterable[_Row]) -> None:
    path = os.path.join(folder, f"part-{index:05d}.tsv")
    try:
        with open(path, "w", encoding="ascii", newline="\n") as stream:
            stream.writelines("\t".join(f"{word:d}" for word in row) + "\n" for row in rows)
            stream.flush()
            os.fsync(stream.fileno())
    except OSError as error:
        raise _unwritable(path, error) from None


@contextmanager
def drafting(name: str, inputs: Iterable[Part]) -> Iterator[str]:
    """A new folder that becomes `name` if the block ends well. Only a solution is ever replaced."""
    if name in ("", "-"):
        raise InputError("--output must name a folder, in which each worker writes its own part")
    target = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(target), f".arbormpc-{os.urandom(8).hex()}")
    if any(os.path.dirname(os.path.realpath(part.path)) == target for part in inputs):
        raise fault(name, "--output would overwrite the input")
    try:
        _require_replaceable(name, target)
        os.mkdir(draft)
    except OSError as error:
        raise _unwritable(name, error) from None
    try:
        yield draft
        _swap(name, draft, target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _require_replaceable(name: str, target: str) -> None:
    for entry in sorted(os.listdir(target)) if os.path.exists(target) else ():
        if not (_OUR_FILE.fullmatch(entry) and os.path.isfile(os.path.join(target, entry))):
            raise fault(name, f"it holds {quoted(entry)}, which is no part of a solution")


def _swap(name: str, draft: str, target: str) -> None:
    aside = draft + ".old"
    try:
        _require_replaceable(name, target)
        if os.path.exists(target):
            shutil.copymode(target, draft)
            os.rename(target, aside)
        os.rename(draft, target)
    except OSError as error:
        raise _unwritable(name, error) from None
    finally:
        # An error or a signal may have come between the two renamings.
        if os.path.exists(aside) and os.path.exists(draft):
            os.rename(aside, target)
        shutil.rmtree(aside, ignore_errors=True)


def _unwritable(name: str, error: OSError) -> InputError:
    return fault(name, f"cannot write there: {error.strerror}")
