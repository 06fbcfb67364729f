"""From a path or standard input to bytes: unpacked, and within the limits."""

import io
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import SpooledTemporaryFile
from typing import IO

from arbormpc.errors import InputError
from arbormpc.formats.limits import Limits
from arbormpc.formats.messages import escaped, fault

_CHUNK = 2**20
# Up to this size any expansion is harmless. More waits on disk until the limits have held.
_SMALL = 2**23
_PACKED = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\x00)"
)
_LONGEST_SIGNATURE = 10
_UNREADABLE = re.compile(
    rb"(?P<zip>PK\x03\x04)|(?P<zstd>\x28\xb5\x2f\xfd)|(?P<tar>.{257}ustar[\0 ] ?\0?0{0,2}\0)",
    re.DOTALL,
)


def display_name(source: str) -> str:
    return "standard input" if source == "-" else source


def read_bytes(source: str, limits: Limits) -> bytes:
    """The content of `source`. Compression is known by its first bytes, whatever the name."""
    name = display_name(source)
    with opened(source) as stream:
        data = _drain(stream, name, limits, packed_size=None)
    # A download often wraps a packed file once more. A third layer is refused as binary.
    packed_size = len(data)
    for _ in range(2):
        if _PACKED.match(data):
            with unpacked(io.BytesIO(data), name) as stream:
                data = _drain(stream, name, limits, packed_size)
    if other := _UNREADABLE.match(data):
        advice = "unpack it first"
        if other.lastgroup == "zip":
            advice += ", or save a spreadsheet as CSV"
        raise fault(name, f"this is a {other.lastgroup} archive; {advice}")
    return data


@contextmanager
def opened(source: str) -> Iterator[IO[bytes]]:
    """The bytes of a file, or of standard input for "-". A failure to read is an `InputError`."""
    try:
        if "\0" in source:
            raise OSError("a file name cannot hold a NUL character")
        if source != "-":
            with open(source, "rb") as stream:
                yield stream
        elif sys.stdin is None:
            raise OSError("it is closed")
        elif hasattr(sys.stdin, "buffer"):
            yield sys.stdin.buffer
        else:  # A caller has put text in its place.
            yield io.BytesIO(sys.stdin.read().encode("utf-8", "surrogatepass"))
    except OSError as error:
        raise fault(display_name(source), f"cannot read it: {error.strerror or error}") from None


@contextmanager
def unpacked(stream: IO[bytes], name: str) -> Iterator[IO[bytes]]:
    """The content of a stream that can seek. If it is not packed, that is the stream itself."""
    packed = _PACKED.match(stream.read(_LONGEST_SIGNATURE))
    stream.seek(0)
    if not packed:
        yield stream
        return
    import bz2
    import gzip
    import lzma

    kind = str(packed.lastgroup)
    try:
        with {"gzip": gzip, "bzip2": bz2, "xz": lzma}[kind].open(stream) as content:
            yield content
    except EOFError:
        raise fault(name, f"the {kind} data is cut short") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise fault(name, f"cannot unpack the {kind} data: {error}") from None


def _drain(stream: IO[bytes], name: str, limits: Limits, packed_size: int | None) -> bytes:
    size = open_line = feeds = returns = 0
    with SpooledTemporaryFile(max_size=_SMALL) as spool:
        # A chunk is no longer than a line may be, so only a line that spans chunks can offend.
        while chunk := stream.read(min(_CHUNK, limits.line_bytes)):
            size += len(chunk)
            if size > limits.bytes:
                raise fault(name, limits.passed("bytes", "the content is too large"))
            if packed_size and size > max(_SMALL, limits.expansion * packed_size):
                what = f"{packed_size:,} packed bytes expand to {size:,} or more"
                raise fault(name, limits.passed("expansion", what))
            first = min((at for end in b"\n\r" if (at := chunk.find(end)) >= 0), default=len(chunk))
            if open_line + first > limits.line_bytes:
                cause = limits.passed("line_bytes", "the line is too long")
                raise fault(name, cause, (feeds or returns) + 1)
            feeds, returns = feeds + chunk.count(b"\n"), returns + chunk.count(b"\r")
            last = max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
            open_line = open_line + len(chunk) if last < 0 else len(chunk) - last - 1
            _keep(spool, chunk, name)
        spool.seek(0)
        return spool.read()


def _keep(spool: IO[bytes], chunk: bytes, name: str) -> None:
    try:
        spool.write(chunk)
        spool.flush()
    except OSError as error:
        # Closing would try to write once more, and raise over this error.
        with suppress(OSError):
            spool.close()
        cause = f"cannot write the temporary file in which {name} waits: {error.strerror}"
        raise InputError(escaped(f"{cause}; TMPDIR names another folder for it")) from None
