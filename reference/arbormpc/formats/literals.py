"""JSON, and solutions written in it or printed by Python. Numbers stay the text that they are."""

import ast
import json
import re
import warnings
from collections.abc import Callable, Container
from typing import Any

from attrs import frozen

from arbormpc.formats.columns import as_flag, is_number, role
from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted
from arbormpc.formats.solution_table import EMPTY_LABEL, FORMS, VALUE_NAMES, SolutionTable

SCHEMA = 1
# Python's parser takes some hundred bytes of memory for a byte of source.
_LONGEST_PYTHON = 2**22
_ITEM = r"[-+]?\.?\d[\d.]*+(?:[eE][-+]?\d+)?|True|False|nan|'[^'\n]*'"
_PRINTED_ARRAY = re.compile(rf"\s*\[(?:[\s;|\[\]]|(?:{_ITEM})(?=[\s;|\]]))++")
_FILLED = re.compile(r"\S")
_NEXT_LINE = re.compile(r"[ \t]*\n\s*(?=[\[{])")


@frozen
class _Pairs:
    """An object with its repeated keys, which a dict would lose."""

    items: list[tuple[Any, Any]]


def load_json(document: Document, hook: Callable[[Any], Any] | None = None) -> Any:
    """The value, or the list of values if each line holds one. `hook` makes an object of items."""
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=hook
    )
    text = document.text
    try:
        value, at = decoder.raw_decode(text, len(text) - len(text.lstrip()))
        values = [value]
        while gap := _NEXT_LINE.match(text, at):
            value, at = decoder.raw_decode(text, gap.end())
            values.append(value)
        if extra := _FILLED.search(text, at):
            raise json.JSONDecodeError("Extra data", text, extra.start())
    except json.JSONDecodeError as error:
        cause = f"not valid JSON at column {error.colno}: {error.msg.removesuffix(' at')}"
        raise document.fault(cause, error.lineno) from None
    except RecursionError:
        raise document.fault("the JSON is nested too deeply") from None
    return values if len(values) > 1 else values[0]


def literal_table(document: Document, problem: str, labels: Container[str]) -> SolutionTable:
    """A solution that is a list, a set, a dict, records, or a run as `--json` prints it."""
    try:
        value = load_json(document, _Pairs)
    except ValueError:
        if (value := _load_python(document.text)) is None:
            raise
    ours = False
    if isinstance(value, _Pairs):
        record = {key: item for key, item in value.items if isinstance(key, str)}
        nested = [item for key, item in value.items if isinstance(item, list | _Pairs)]
        if isinstance(record.get("solution"), list | _Pairs):
            _check_record(document, record, problem)
            value, ours = record["solution"], "schema" in record
        elif "schema" in record and record.get("problem") in tuple(FORMS):
            _check_record(document, record, problem)
            raise document.fault('this record of a run holds no "solution"')
        elif len(nested) == 1 and all(key not in labels and key[:1].isalpha() for key in record):
            value = nested[0]
    problem = FORMS[problem]
    names, entries = _entries(document, value, problem, labels)
    rows = [
        _row(document, entry, place, problem, labels, wide=bool(names) or problem != "mis")
        for place, entry in enumerate(entries, 1)
    ]
    # An edge index has a row for each end. With three columns, those may be pairs with a number.
    ends = len(rows) == 2 and len(rows[0]) == len(rows[1]) > 2 and not names
    if problem == "matching" and ends and all(text in labels for row in rows for text in row):
        if len(rows[0]) > 3:
            rows = [*map(list, zip(*rows, strict=True))]
        elif any(as_flag(row[2]) is None for row in rows):
            raise document.fault("these may be three pairs or two; write a list of pairs")
    return SolutionTable.of(rows, names, ("1" if problem == "mis" else "1,2") if ours else None)


def _entries(
    document: Document, value: Any, problem: str, labels: Container[str]
) -> tuple[list[str], list[Any]]:
    """The names of the columns, if they have any, and the rows."""
    if isinstance(value, _Pairs):
        keys, items = [str(key) for key, _ in value.items], [item for _, item in value.items]
        lists = bool(items) and all(isinstance(item, list) for item in items)
        if lists and any(map(role, keys)) and len(set(map(len, items))) == 1:
            return keys, [list(row) for row in zip(*items, strict=True)]
        if (
            lists
            and problem == "coloring"
            and all(_text(vertex) in labels for item in items for vertex in item)
        ):
            return ["vertex", "color"], [[v, key] for key, item in value.items for v in item]
        named = any(map(role, keys)) or (problem != "coloring" and len(keys) < 4)
        if lists or not (named and keys) or any(key in labels or is_number(key) for key in keys):
            return ["vertex", VALUE_NAMES[problem]], [list(item) for item in value.items]
        value = [value]
    if not isinstance(value, list):
        raise document.fault("expected a list or an object that holds the solution")
    if not (value and all(isinstance(entry, _Pairs) for entry in value)):
        return [], value
    records = [{str(key): item for key, item in entry.items} for entry in value]
    names = list(dict.fromkeys(key for record in records for key in record))
    return names, [list(map(record.get, names)) for record in records]


def _check_record(document: Document, record: dict[str, Any], problem: str) -> None:
    if (schema := record.get("schema", str(SCHEMA))) != str(SCHEMA):
        cause = f"the record has schema {quoted(str(schema))}, but this version reads {SCHEMA}"
        raise document.fault(f"{cause}; upgrade arbormpc")
    if (stated := record.get("problem", problem)) != problem:
        raise document.fault(f"this is a solution to {quoted(str(stated))}, not to {problem!r}")


def _row(
    document: Document, entry: Any, place: int, problem: str, labels: Container[str], wide: bool
) -> list[str]:
    whole = not isinstance(entry, list) or _text(entry) in labels
    fields = [entry] if whole and not (wide and isinstance(entry, list)) else entry
    cells = [_text(field) for field in fields]
    flagged = len(cells) == 2 and as_flag(cells[1] or "") is not None
    nested = any(isinstance(field, list) and _text(field) not in labels for field in fields)
    if nested or not cells or None in cells or not (wide or whole or flagged):
        expected = {"mis": "a label", "matching": "a pair of labels"}
        what = expected.get(problem, "a label with its colour")
        raise document.fault(f"entry {place} of the solution is not {what}")
    return [text for text in cells if text is not None]


def _text(value: Any) -> str | None:
    """null is an empty cell, and a list of text stands for a tuple."""
    if isinstance(value, list):
        return f"({', '.join(value)})" if all(isinstance(part, str) for part in value) else None
    if value == "":
        return EMPTY_LABEL
    return None if isinstance(value, _Pairs) else "" if value is None else str(value)


def _load_python(text: str) -> Any:
    """What `print` makes of a set, a list, a dict or an array. None if `text` is no such thing."""
    if len(text) > _LONGEST_PYTHON:
        return None
    if _PRINTED_ARRAY.fullmatch(text):
        text = re.sub(rf"({_ITEM}|\](?=[\s;|]+\[))[;|]*", r"\1,", text)
    try:
        with warnings.catch_warnings(action="ignore"):
            values = [_from_syntax(line) for line in ast.parse(text.strip()).body]
            return values if len(values) > 1 else values[0]
    except (SyntaxError, ValueError, IndexError, RecursionError, MemoryError):
        return None


def _from_syntax(node: ast.AST | None) -> Any:
    match node:
        case ast.Expr(value=inner):
            return _from_syntax(inner)
        case ast.Call(func=ast.Attribute(value=ast.Name(id="np")), args=[inner]):
            return _from_syntax(inner)
        case ast.Name(id="nan"):
            return None
        case ast.List(elts=items) | ast.Set(elts=items) | ast.Tuple(elts=items):
            return [_from_syntax(item) for item in items]
        case ast.Dict(keys=keys, values=values):
            return _Pairs(
                list(zip(map(_from_syntax, keys), map(_from_syntax, values), strict=True))
            )
        case ast.Constant(value=None):
            return None
        case ast.Constant(value=str() | int() | float() as value):
            return str(value)
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int() | float() as value)):
            return str(-value)
    raise ValueError("not a literal")
