"""Standard error only comments on a command, so trouble in writing there changes no exit status."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from typing import Any, TextIO, cast


class _Forgiving:
    """A stream that loses what cannot be written to it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        with suppress(OSError):
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with suppress(OSError):
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        # Given the buffer, click would write past this guard.
        if name == "buffer":
            raise AttributeError(name)
        return getattr(self._stream, name)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Run a command in this block. Neither standard stream can then fail after it."""
    try:
        with redirect_stderr(sys.stderr and cast(TextIO, _Forgiving(sys.stderr))):
            yield
    finally:
        # Python flushes both once more as it exits, and would exit with 120 if that failed.
        for stream in filter(None, (sys.stdout, sys.stderr)):
            try:
                stream.flush()
            except OSError:
                with suppress(OSError), open(os.devnull, "w") as nowhere:
                    os.dup2(nowhere.fileno(), stream.fileno())
