"""Command lines that a user can paste into the shell of this system."""

import os
import re
import shlex
import sys
from collections.abc import Iterable

_BARE_ON_WINDOWS = re.compile(r"--[\w-]+|-[0-9]*|[\w./\\][\w./\\:=+-]*")
# PowerShell reads these even between double quotes, and takes the curly quotes for straight ones.
_SPECIAL_IN_QUOTES = '$`"\u201c\u201d\u201e'


def shell_line(words: Iterable[str]) -> str:
    """One printable line that the shell splits into exactly these words."""
    return " ".join(map(_for_windows if sys.platform == "win32" else _for_posix, words))


def _for_posix(word: str) -> str:
    """A word that is not printable takes the form $'...', with every doubtful byte in octal."""
    if word.isprintable():
        return shlex.quote(word)
    plain = set(range(0x20, 0x7F)) - set(b"'\\!")
    body = "".join(chr(byte) if byte in plain else f"\\{byte:03o}" for byte in os.fsencode(word))
    return f"$'{body}'"


def _for_windows(word: str) -> str:
    """Double quotes serve both cmd.exe and PowerShell.

    The two have no escape in common. A character that either would act on is spelled for
    PowerShell, in a way that cmd.exe passes on as harmless text.
    """
    if _BARE_ON_WINDOWS.fullmatch(word):
        return word
    special = _SPECIAL_IN_QUOTES + ("%" if word.count("%") > 1 else "")  # As in %PATH%.
    body = "".join(
        char if char.isprintable() and char not in special else _code_units(char) for char in word
    )
    # One backslash would escape the closing quote.
    return '"' + re.sub(r"(\\+)\Z", r"\1\1", body) + '"'


def _code_units(char: str) -> str:
    units = memoryview(char.encode("utf-16", "surrogatepass")).cast("H")[1:]  # Less the BOM.
    return "".join(f"$([char]{unit})" for unit in units)
