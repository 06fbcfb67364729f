"""Replay lines on Windows. Those for POSIX go through a real shell in test_solve.py."""

import shutil
import subprocess
import sys

import pytest

from arbormpc.shell import shell_line

SPELLED = {
    "gen:path:9": "gen:path:9",
    "--local-memory": "--local-memory",
    r"C:\graphs\Zürich.csv": r"C:\graphs\Zürich.csv",
    r"C:\my graphs\a.csv": r'"C:\my graphs\a.csv"',
    "buyer,seller": '"buyer,seller"',
    "it's&more|<>^(;)": '"it\'s&more|<>^(;)"',
    "parts/*.csv": '"parts/*.csv"',
    "@list": '"@list"',
    "-0.5": '"-0.5"',
    "50%.csv": '"50%.csv"',
    "%PATH%": '"$([char]37)PATH$([char]37)"',
    '$a`"&\u201d': '"$([char]36)a$([char]96)$([char]34)&$([char]8221)"',
    "a\nb\U000e0001": '"a$([char]10)b$([char]56128)$([char]56321)"',
}


def on_windows(words):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        return shell_line(words)


def test_windows_gets_double_quotes():
    assert {word: on_windows([word]) for word in SPELLED} == SPELLED
    assert on_windows(["mis", "my parts\\"]) == r'mis "my parts\\"'


@pytest.mark.skipif(not shutil.which("pwsh"), reason="PowerShell is not installed")
def test_powershell_reads_the_words_back():
    line = on_windows([sys.executable, "-c", "import sys; print(ascii(sys.argv[1:]))", *SPELLED])
    ran = subprocess.run(["pwsh", "-NoProfile", "-Command", f"& {line}"], capture_output=True)
    assert ran.stdout.decode().strip() == ascii(list(SPELLED)), ran.stderr
