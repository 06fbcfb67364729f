"""The wording that all readers share. Text from a file never reaches a terminal unescaped."""

from arbormpc.errors import InputError

_LONGEST_QUOTE = 60


def escaped(text: str) -> str:
    """`text` on one line, with control characters spelled out."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(text: str) -> str:
    """A short excerpt of a file, fit for a message."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def located(name: str, cause: str, line: int | None = None) -> str:
    place = name if line is None else f"{name}, line {line}"
    return escaped(f"{place}: {cause}")


def fault(name: str, cause: str, line: int | None = None) -> InputError:
    return InputError(located(name, cause, line))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def plural(noun: str) -> str:
    return "vertices" if noun == "vertex" else f"{noun}s"


def dropped(loops: int, repeats: int) -> list[str]:
    """The notices for what was left out to make a graph simple."""
    counts = {"self-loop": loops, "repeated or reversed edge": repeats}
    return [f"dropped {counted(count, noun)}" for noun, count in counts.items() if count]
