"""What a column of a table is, going by its name and by its cells."""

import re
from collections.abc import Sequence
from itertools import pairwise

_NOUN = "(?:node|vertex|id|name|label)*"
_ROLES = {
    "source": f"{_NOUN}(?:source|src|from|start|origin|parent|tail){_NOUN}",
    "target": f"{_NOUN}(?:target|tgt|dst|dest|destination|to|end|child|head|neighbou?r){_NOUN}",
    "index": "(?:edge|row|link)(?:id|no|nr|number)|edge|index|idx|unnamed0|no|nr",
    # Such a column may hold the vertex, a second name for it, or the row's number.
    "name": "id|label|name",
    "vertex": "(?:vertex|vertices|nodes?|id|label|name)+[12ab]?|u|v",
    "partner": "(?:mate|partner|match|matched(?:to|with))(?:id)?",
    "color": "colou?r(?:s|ing|id|class)?",
    "member": "(?:is|in)*(?:mis|set|member|chosen|selected|independent(?:set)?|matched|matching"
    "|(?:vertex)?cover|keep|kept|picked|included|flag)|in(?:is|solution)",
    "state": "status|state|decision|outcome",
    "value": "x|values?|solution|result|optimal|optimum|feasible|sat|satisfiable|success",
}
_ROLE = re.compile("|".join(f"(?P<{role}>{pattern})" for role, pattern in _ROLES.items()))
# Neo4j's import files, as in "buyer:START_ID(Person)". The brackets name a space of ids.
_TYPED_END = re.compile(r"[^:,;|\t]*:(start|end)[_ ]?id(?:\(([^()]*)\))?(?:\{.*\})?", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?")
# The second line has the errors of spreadsheets, in any language.
_MISSING = re.compile(
    r"|[-+]?(?:nan|inf|infinity)|n/?a|<na>|nat|null|none|nil|\\n|[-?]|un(?:colou?red|assigned)"
    r"|#(?:n/?[adv]|[^\W\d_][\w/¡¿ ]*[!?]|[¡¿].*|#+)|(?:err|fehler):\d+",
    re.IGNORECASE,
)
_YES = "1 true t yes y in x wahr vrai verdadero ja oui chosen selected accepted included matched"
_NO = "0 false f no n out falsch faux falso nein non unselected rejected excluded unmatched"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_EXACT_FLOATS = 2**53
# An integer program's solver meets its constraints to about this.
_TOLERANCE = 1e-6


def column_key(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:40].lower())


def role(name: str) -> str | None:
    """What a column of this name usually holds."""
    found = _ROLE.fullmatch(column_key(name))
    return found.lastgroup if found else None


def named_ends(names: Sequence[str]) -> tuple[int, ...]:
    """The two columns that `names` call an edge's ends, such as "source" and "target", or none."""
    typed = [(found := _TYPED_END.fullmatch(name)) and found[1].lower() for name in names[:100]]
    if "start" in typed and "end" in typed:
        return typed.index("start"), typed.index("end")
    roles = list(map(role, names[:100]))
    if "source" not in roles or "target" not in roles:
        return ()
    # "start" and "end" are as often the times of an edge as its ends.
    timed = [column_key(name) in ("start", "end") for name in names[:100]]
    u, v = (
        min((column for column, each in enumerate(roles) if each == end), key=timed.__getitem__)
        for end in ("source", "target")
    )
    return (0, 1) if timed[u] and timed[v] and min(u, v) >= 2 else (u, v)


def id_space(name: str) -> str | None:
    """The kind of vertices that a column of this name numbers, if it says so."""
    typed = _TYPED_END.fullmatch(name)
    return typed[2] if typed else None


def cell(fields: Sequence[str], column: int) -> str:
    return fields[column] if column < len(fields) else ""


def is_number(text: str) -> bool:
    return text.isdecimal() or _NUMBER.fullmatch(text) is not None


def as_number(text: str) -> float | None:
    return float(text.replace(",", ".")) if is_number(text) else None


def is_missing(text: str) -> bool:
    return _MISSING.fullmatch(text) is not None


def one_spelling(text: str) -> str:
    """A number in one way, so that 01, 1.0 and 1e0 are the same. Other text stays."""
    value = None if text.isdigit() and (text[0] != "0" or text == "0") else as_number(text)
    if value is None or abs(value) >= _EXACT_FLOATS:
        return text
    return str(int(value) if value.is_integer() else value)


def as_flag(text: str) -> bool | None:
    flag = _FLAGS.get(text.lower())
    if flag is None and not text.isdigit() and (value := as_number(text)) is not None:
        return next((bool(bit) for bit in (0, 1) if abs(value - bit) < _TOLERANCE), None)
    return flag


def numbers_columns(names: Sequence[str]) -> bool:
    """Whether these are the numbers that pandas writes for want of names."""
    return bool(names) and list(names) == [str(at) for at in range(len(names))]


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether these number their rows from 0 or 1. Parts that were joined each begin anew."""
    if len(cells) < 2 or cells[0] not in ("0", "1"):
        return False
    if not all(each.isdecimal() and len(each) < 20 for each in cells):
        return False
    steps = [int(after) - int(before) for before, after in pairwise(cells) if after != cells[0]]
    return 4 * len(steps) > 3 * (len(cells) - 1) and set(steps) == {1}
