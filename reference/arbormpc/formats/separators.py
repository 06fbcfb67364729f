"""Which separator an edge list uses, when `--format` does not say."""

import re
from itertools import islice

from arbormpc.formats.columns import named_ends
from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted
from arbormpc.formats.rows import BLANKS, COMMENT_MARKS, RULE, TUPLE, TUPLES, split_plain
from arbormpc.formats.tables import MOST_TITLE_ROWS

SEPARATORS = {"edgelist": BLANKS, "tsv": "\t", "csv": ",", "semicolon": ";", "pipe": "|"}
_FORMAT_OF = {separator: name for name, separator in SEPARATORS.items()}
_SPOKEN = {BLANKS: "spaces", "\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars"}
_SAMPLE_LINES = 1000
_SAMPLE_WIDTH = 2000
_DECLARED = re.compile(r'"?sep=([\t,;|])"?\n', re.IGNORECASE)
_QUOTED = re.compile(r"""(?<![^\s,;|])"[^"]*(?:""[^"]*)*"(?![^\s,;|])""")
_SINGLE_QUOTED = re.compile(r"'[^']*'")
_SINGLE_QUOTED_PAIR = re.compile(r"'[^']*'[\s,;|]+'[^']*'")
_TUPLE_PAIR = re.compile(
    rf"(?=[^)]*,){TUPLE.pattern}[ ,;|]+{TUPLE.pattern}(?:[\s,;|]+[^(\s,;|]|$)"
    rf"|(?=[^)]*\t){TUPLE.pattern}\t{TUPLE.pattern}"
)
_NUMBER_PAIR = re.compile(r"\d+ +\d+[ \t]")

Sample = list[tuple[int, str]]


def choices(*separators: str) -> str:
    """The options that settle a doubt between `separators`."""
    return " or ".join(f"--format {_FORMAT_OF[each]} ({_SPOKEN[each]})" for each in separators)


def declared_separator(document: Document) -> str | None:
    """The separator of a first line such as `sep=;`, which Excel reads and some tools write."""
    declared = _DECLARED.match(document.text)
    return declared[1] if declared else None


def sample_lines(document: Document) -> Sample:
    """The first lines that hold data, and more from all over the file."""
    text, lines = document.text, document.lines()
    sample = list(islice((each for each in lines if _holds_data(each[1])), _SAMPLE_LINES))
    if len(sample) == _SAMPLE_LINES:
        number, start = 1, 0
        for at in range(0, len(text), len(text) // _SAMPLE_LINES):
            if (begin := text.find("\n", max(at, start)) + 1) == 0:
                break
            number, start = number + text.count("\n", start, begin), begin
            line = text[start : start + _SAMPLE_WIDTH].partition("\n")[0]
            if number > sample[-1][0] and _holds_data(line):
                sample.append((number, line))
    return [(number, line[:_SAMPLE_WIDTH]) for number, line in sample]


def _holds_data(line: str) -> bool:
    bare = line.strip()
    return bool(bare.strip(',;|\t "')) and not (bare[0] in COMMENT_MARKS or RULE.fullmatch(bare))


def detect_quote(sample: Sample) -> str:
    """Apostrophes and parentheses are text, unless most rows put both their labels in them."""
    for quote, pair in (("'", _SINGLE_QUOTED_PAIR), (TUPLES, _TUPLE_PAIR)):
        if 2 * sum(bool(pair.match(line.strip())) for _, line in sample) > len(sample):
            return quote
    return '"'


def detect_format(document: Document, sample: Sample, quote: str) -> str:
    separator = (
        declared_separator(document)
        or _separator_of_header(sample, quote)
        or _separator_of_rows(document, sample, quote)
    )
    return _FORMAT_OF[separator]


def _separator_of_header(sample: Sample, quote: str) -> str | None:
    for index, (_, line) in enumerate(sample[:MOST_TITLE_ROWS]):
        below = [text for _, text in sample[index + 1 :]]
        for separator in "\t;,|" + BLANKS:
            if named_ends(split_plain(line.replace(quote, ""), separator)):
                used = not below or any(separator in text for text in below)
                return separator if used and (separator != BLANKS or "\t" not in line) else None
    return None


def _separator_of_rows(document: Document, sample: Sample, quote: str) -> str:
    hidden = {'"': _QUOTED, "'": _SINGLE_QUOTED, TUPLES: TUPLE}[quote]
    masked = [hidden.sub("q", line).strip().partition(" # ")[0] for _, line in sample]
    rows = [row for row in masked if any(separator in row for separator in _SPOKEN)]
    counts = {separator: sum(separator in row for row in rows) for separator in "\t;,|"}
    expected = {".csv": "\t;,|", ".tsv": "\t", ".tab": "\t"}.get(document.extension, "")
    likely = [
        separator
        for separator, count in counts.items()
        if count and (2 * count >= len(rows) or separator in expected)
    ]
    if not likely:
        return BLANKS
    best = max(likely, key=counts.__getitem__)
    if "\t" in likely and (expected == "\t" or counts["\t"] == counts[best]):
        best = "\t"
    used = [row for row in rows if best in row]
    rival = _rival(best, used, [each for each in likely if each != best], best in expected)
    if rival is None:
        return best if best != "\t" or expected or _needs_tabs(used, sample) else BLANKS
    if not any(best in "".join(split_plain(row, rival)[:2]) for row in used) and best != "\t":
        # Only later columns hold it: decimal commas, or NetworkX's attribute dictionaries.
        return rival
    number, line = next(each for each, row in zip(sample, masked, strict=True) if best in row)
    cause = f"{quoted(line)} can be split in two ways; choose {choices(best, rival)}"
    raise document.fault(cause, number)


def _rival(best: str, rows: list[str], others: list[str], expected: bool) -> str | None:
    """A separator that lies within the two labels of every row, were they split at `best`."""
    if best == "\t":
        return BLANKS if all(_NUMBER_PAIR.match(row) for row in rows) else None
    labels = ["".join(split_plain(row, best)[:2]) for row in rows]
    candidates = others if expected or _links_names(best, rows) else [*others, BLANKS]
    return next((each for each in candidates if all(each in text for text in labels)), None)


def _links_names(separator: str, rows: list[str]) -> bool:
    """Whether a name of several words ends one pair and begins another, as in "a,New York"."""
    pairs = [split_plain(row, separator) for row in rows]
    shared = {pair[0] for pair in pairs} & {pair[1] for pair in pairs if pair[1:]}
    return any(BLANKS in name for name in shared)


def _needs_tabs(rows: list[str], sample: Sample) -> bool:
    """Whether tabs alone separate. Lists typed by hand mix them with spaces, or align by them."""
    if any(BLANKS in "".join(split_plain(row, "\t")[:2]) for row in rows):
        return True
    return not any(
        line.startswith("\t") or "\t\t" in line or ("\t" not in line and BLANKS in line.strip())
        for _, line in sample
    )
