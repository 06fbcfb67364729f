"""Writing files so that they hold either their old content or all of the new."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress

from arbormpc.formats.messages import fault

_STREAMS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
_DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/([0-9]{1,9})")


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise now the `InputError` that writing to `path` would raise after a long run."""
    name = os.fspath(path)
    with _refusing(name):
        if (descriptor := _descriptor(name)) is not None:
            os.fstat(descriptor)
        elif _is_replaceable(name):
            with ExitStack() as cleanup:
                os.close(_create(_name_beside(os.path.realpath(name), cleanup)))


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """Make `text`, in UTF-8, the content of `path`, keeping its mode and following links.

    Standard output ("-"), pipes and devices cannot be replaced, and are written to instead.
    If their reader has gone, `BrokenPipeError` passes through, so that a command can end quietly.
    """
    with writing({os.fspath(path): text}):
        pass


@contextmanager
def writing(texts: Mapping[str, str]) -> Iterator[None]:
    """Write each text as `write_atomically` does, but replace no file until the block has ended.

    After an error, here or in the block, every file is as it was. A pipe whose reader has
    seen enough is no such error.
    """
    with ExitStack() as cleanup:
        drafts = {}
        for name, text in texts.items():
            with _refusing(name):
                if _descriptor(name) is None and _is_replaceable(name):
                    drafts[name] = _draft(os.path.realpath(name), text, cleanup)
        try:
            for name in (name for name in texts if name not in drafts):
                with _refusing(name):
                    _write_through(name, texts[name])
            yield
        except BrokenPipeError:
            _replace_all(drafts, cleanup)
            raise
        _replace_all(drafts, cleanup)


@contextmanager
def _refusing(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except FileNotFoundError:
        raise fault(name, "cannot write it: its directory does not exist") from None
    except (OSError, ValueError) as error:
        raise fault(name, f"cannot write it: {getattr(error, 'strerror', None) or error}") from None


def _write_through(name: str, text: str) -> None:
    if name == "-" and sys.stdout not in (None, sys.__stdout__):
        # A notebook or `redirect_stdout` has put its own stream in the descriptor's place.
        sys.stdout.flush()
        if hasattr(sys.stdout, "buffer"):
            sys.stdout.buffer.write(text.encode("utf-8"))
        else:
            sys.stdout.write(text)
        sys.stdout.flush()
        return
    data, descriptor = text.encode("utf-8"), _descriptor(name)
    if sys.stdout is not None:
        sys.stdout.flush()
    # Opening /dev/stdout by name would truncate a file that the shell appends to.
    with open(name if descriptor is None else os.dup(descriptor), "wb") as stream:
        stream.write(data)


def _descriptor(name: str) -> int | None:
    numbered = _DESCRIPTOR.fullmatch(name)
    return int(numbered[1]) if numbered else _STREAMS.get(name)


def _is_replaceable(name: str) -> bool:
    """Whether `name` is a regular file or none yet. Raises if it may not be written."""
    if not name:
        raise ValueError("the file name is empty")
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        if name.endswith(("/", os.sep)):
            raise
        return True
    if stat.S_ISDIR(mode):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    # A rename would get past a file's write protection.
    if not os.access(name, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return stat.S_ISREG(mode)


def _name_beside(target: str, cleanup: ExitStack) -> str:
    """An unused name in the folder of `target`. A file of that name goes with the `cleanup`."""
    name = os.path.join(os.path.dirname(target), f".arbormpc-{os.urandom(8).hex()}.tmp")
    cleanup.callback(_remove, name)
    return name


def _remove(name: str) -> None:
    with suppress(OSError):
        os.unlink(name)


def _create(name: str) -> int:
    # Unlike `mkstemp`, this gives a new file the mode that the user's umask asks for.
    return os.open(name, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), 0o666)


def _draft(target: str, text: str, cleanup: ExitStack) -> str:
    draft = _name_beside(target, cleanup)
    with open(_create(draft), "wb") as stream:
        with suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        stream.write(text.encode("utf-8"))
        stream.flush()
        os.fsync(stream.fileno())
    return draft


def _replace_all(drafts: Mapping[str, str], cleanup: ExitStack) -> None:
    """Even a renaming can fail, as on Windows for a file that is open. The others are undone."""
    with ExitStack() as undo:
        for name, draft in drafts.items():
            target = os.path.realpath(name)
            if not os.path.exists(target):
                undo.callback(_remove, target)
            elif len(drafts) > 1:
                old = _name_beside(target, cleanup)
                with suppress(OSError):  # Not every file system has hard links.
                    os.link(target, old)
                    undo.callback(_restore, old, target)
            with _refusing(name):
                os.replace(draft, target)
        undo.pop_all()


def _restore(old: str, target: str) -> None:
    with suppress(OSError):
        os.replace(old, target)
