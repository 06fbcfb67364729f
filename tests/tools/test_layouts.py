"""Whatever the layout of a solution, the verdict is the true one, or a refusal that can be settled.

The truth comes from NetworkX. The layouts are written here, and share nothing with the reader.
"""

import json
import re
import shlex
from contextlib import suppress
from itertools import count

import networkx as nx
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from tests.docs.pages import ROOT

from arbormpc.errors import InputError
from arbormpc.formats import format_solution, read_solution
from arbormpc.formats.solution_layouts import LAYOUTS
from arbormpc.numbering import number
from arbormpc.tools.verifying import verify_readings

WORDS = ["ash", "birch", "cedar", "elm", "fir", "larch", "oak", "pine", "yew"]
NAMINGS = {
    "from 0": str,
    "from 1": lambda v: str(v + 1),
    "sparse": lambda v: str(10 * v + 10),
    "letters": "abcdefghi".__getitem__,
    "words": WORDS.__getitem__,
}
FLAGS = [("0", "1"), ("False", "True"), ("FALSE", "TRUE"), ("no", "yes"), ("0.0", "1.0")]
# The names that a header may give to each kind of column; some are on no list.
NAMES = {
    "vertex": ["vertex", "Node ID", "id", "town"],
    "flag": ["in_mis", "selected", "keep", "verdict"],
    "u": ["source", "u", "left"],
    "v": ["target", "v", "right"],
    "partner": ["mate", "partner", "other"],
    "color": ["color", "Colour", "slot"],
    "weight": ["weight", "score"],
}


@st.composite
def instances(draw, problem):
    """A graph, a solution that is right or has one mistake, and whether it is right."""
    size = draw(st.integers(3, 9))
    labels = list(map(NAMINGS[draw(st.sampled_from(list(NAMINGS)))], range(size)))
    graph = nx.empty_graph(labels)
    pairs = st.lists(st.sampled_from(labels), min_size=2, max_size=2, unique=True)
    graph.add_edges_from(draw(st.lists(pairs, min_size=1, max_size=12)))
    order = draw(st.permutations(labels))
    colors = nx.greedy_color(graph, lambda *_: order)
    victim = draw(st.none() | st.sampled_from(labels))
    if problem == "mis":
        chosen = {v for v in labels if (colors[v] == 0) != (v == victim)}
        right = nx.is_dominating_set(graph, chosen) and not graph.subgraph(chosen).edges
        return graph, [v for v in order if v in chosen], right
    if problem == "cover":
        chosen = [v for v in order if (colors[v] != 0) != (v == victim)]
        return graph, chosen, not graph.subgraph(set(labels) - set(chosen)).edges
    if problem == "matching":
        found = [pair for pair in sorted(nx.maximal_matching(graph)) if victim not in pair]
        if victim and draw(st.booleans()):
            free = [v for v in order if not any(v in pair for pair in found)]
            found += [tuple(free[:2])] * (len(free) > 1)
        return graph, found, nx.is_maximal_matching(graph, set(found))
    if victim:
        colors[victim] = draw(st.integers(0, 2))
    right = all(colors[u] != colors[v] for u, v in graph.edges)
    first = draw(st.integers(0, 1))
    return graph, {v: str(color + first) for v, color in colors.items()}, right


def shapes(problem, graph, solution, flags):
    """Each usual table, by the kinds of its columns."""
    labels = list(graph)
    if problem in ("mis", "cover"):
        value, of = "flag", {v: flags[v in solution] for v in labels}
        yield ("vertex",), [[v] for v in solution]
        yield ("vertex", "weight"), [[v, f"{at}.5"] for at, v in enumerate(solution)]
    elif problem == "matching":
        mates = dict(solution) | {v: u for u, v in solution}
        value, of = "partner", {v: mates.get(v, "-1") for v in labels}
        yield ("u", "v"), [list(pair) for pair in solution]
        yield ("u", "v", "weight"), [[*pair, "2.5"] for pair in solution]
        listed = [*graph.edges, *(pair for pair in solution if not graph.has_edge(*pair))]
        yield ("u", "v", "flag"), [[u, v, flags[mates.get(u) == v]] for u, v in listed]
    else:
        value, of = "color", solution
        yield ("vertex", "color"), [list(item) for item in solution.items()]
    yield ("vertex", value), [[v, of[v]] for v in labels]
    yield (value,), [[of[v]] for v in labels]


@st.composite
def layouts(draw, problem, graph, solution, wrapped=False):
    """A file's name and its text."""
    flags = draw(st.sampled_from(FLAGS))
    kinds, rows = draw(st.sampled_from(list(shapes(problem, graph, solution, flags))))
    if draw(st.integers(0, 4)) == 0:
        rows = [[f"{x}.0" if x.isdigit() else x for x in row] for row in rows]
    names = [draw(st.sampled_from(NAMES[kind])) for kind in kinds]
    size = len(set(solution.values())) if problem == "coloring" else len(solution)
    separator = draw(st.sampled_from("\t,;| "))
    if separator == " ":
        names = [name.replace(" ", "_") for name in names]
    style = draw(st.sampled_from(STYLES))
    if style in ("frame", "unnamed frame", "joined frames", "index"):
        separator = "," if separator == " " and style != "index" else separator
        names = ["", *(map(str, range(len(names))) if style == "unnamed frame" else names)]
        rows = [[str(at), *row] for at, row in enumerate(rows)]
        assume(style != "index" or len(rows) > 1)
    if style == "JSON":
        assume(kinds != ("vertex", "weight"))  # Refused, as more likely a matching.
        return "s.json", json.dumps([row if len(row) > 1 else row[0] for row in rows])
    if style == "JSON lines":
        assume(rows)
        return "s.jsonl", "\n".join(json.dumps(dict(zip(names, row, strict=True))) for row in rows)
    if style == "one line":
        assume(len(kinds) == 1)
        rows = [[row[0] for row in rows]]
    if style == "colons":
        assume(len(kinds) == 2)
        separator = ": "
    if style == "column numbers":
        separator, names = ",", list(map(str, range(len(names))))
    lines, header = [separator.join(row) for row in rows], separator.join(names)
    if style.startswith("joined"):
        lines.insert(len(lines) // 2, header)
    above = {
        "size": [str(size)],
        "status": [f"s {problem} {len(graph)} {size}"],
        "title": ["Results of the first run", header],
    }.get(style, [] if style in ("bare", "index", "one line", "colons") else [header])
    lines = above + lines
    if wrapped:
        lines = draw(wrappings(lines, separator))
    return "s.csv" if separator == "," else "s.txt", "".join(f"{x}\n" for x in lines)


@st.composite
def wrappings(draw, lines, separator):
    """The lines among others that no layout knows, or with such cells beside their own."""
    for _ in range(draw(st.integers(1, 2))):
        if draw(st.booleans()):
            at = draw(st.sampled_from([0, len(lines)]) | st.integers(0, len(lines)))
            line = draw(st.sampled_from(STRANGE_LINES)).replace(" ", separator)
            lines = [*lines[:at], line, *lines[at:]]
        else:
            form = draw(st.sampled_from(["{0}{1}{2}", "{2}{1}{0}"]))
            cell, every = draw(st.sampled_from(STRANGE_CELLS)), draw(st.integers(1, 3))
            lines = [
                line if at % every else form.format(line, separator, cell.format(at))
                for at, line in enumerate(lines)
            ]
    return lines


STRANGE_LINES = ["Done.", "=====", "END", "Run 2 of 3", "seed=1", "<EOF>", "Took 3 ms", "1.5e-3 s"]
STRANGE_LINES += ["Warning: 1 and 2 were merged", "Best so far: 3", "2026-01-02 10:00", "[INFO] 1"]
STRANGE_CELLS = ["OK!", "(new)", "Step{}", "{}%", "@{}", "*", "12:0{}"]


STYLES = ["bare", "header", "title", "joined", "frame", "unnamed frame", "joined frames", "index"]
STYLES += ["column numbers", "size", "status", "one line", "colons", "JSON", "JSON lines"]


def judge(problem, graph, path, **options):
    numbered = number(graph, graph.edges)
    labels, edges = numbered.as_given, len(numbered.edges)
    file = read_solution(str(path), problem, labels=labels, edges=edges, **options)
    return verify_readings(problem, numbered, file, None)


@pytest.mark.parametrize("problem", ["mis", "matching", "coloring", "cover"])
@settings(max_examples=2 * settings().max_examples)
@given(data=st.data())
def test_the_verdict_is_true_or_withheld(tmp_path_factory, problem, data):
    graph, solution, right = data.draw(instances(problem))
    name, text = data.draw(layouts(problem, graph, solution))
    path = tmp_path_factory.getbasetemp() / name
    path.write_text(text)
    try:
        verdict = judge(problem, graph, path)
    except InputError as error:
        offered = re.findall(r"(\w+) as .*?\((--solution-[^)]*)\)", str(error))
        assert not offered or ("valid" if right else "invalid") in dict(offered), error
        assert "--solution-columns" in str(error)
        for promised, options in offered:
            words = shlex.split(options)
            skip = int(words[1]) if len(words) > 2 else None
            if promised != "malformed":
                picked = judge(problem, graph, path, skip=skip, columns=words[-1])
                assert bool(picked) == (promised == "valid")
    else:
        assert_true_verdict(verdict, right, text)


def test_the_manual_lists_the_layouts_with_an_example_of_each(tmp_path):
    page = (ROOT / "docs/solutions.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| (\w+) \| (.*) \| `(.*)` \| `(.*)` \|$", page, re.MULTILINE)
    assert [row[:3] for row in listed] == [(x.problem, x.name, x.option) for x in LAYOUTS]
    graph, path = nx.path_graph("1234"), tmp_path / "example"
    for problem, name, option, example in listed:
        path.write_text(example.replace(" / ", "\n"))
        numbers = count(1)
        columns = ",".join(str(next(numbers)) if x.isupper() else x for x in option.split(","))
        for verdict in (judge(problem, graph, path), judge(problem, graph, path, columns=columns)):
            assert (bool(verdict), verdict.reading.startswith(name)) == (True, True), example


def assert_true_verdict(verdict, right, text):
    # The one exception: this very file is also what --output writes for a right solution.
    excused = any("as --output writes it" in notice for notice in verdict.notices)
    excused &= not re.search("[,;| ]", text)
    assert bool(verdict) == right or (verdict and excused), verdict.reading


@pytest.mark.parametrize("problem", ["mis", "matching", "coloring"])
@settings(max_examples=3 * settings().max_examples)
@given(data=st.data())
def test_strange_lines_and_cells_never_turn_the_verdict(tmp_path_factory, problem, data):
    graph, solution, right = data.draw(instances(problem))
    name, text = data.draw(layouts(problem, graph, solution, wrapped=True))
    path = tmp_path_factory.getbasetemp() / name
    path.write_text(text)
    with suppress(InputError):
        assert_true_verdict(judge(problem, graph, path), right, text)


@pytest.mark.parametrize("problem", ["mis", "matching", "coloring", "cover"])
@given(data=st.data())
def test_a_right_solution_as_we_write_it_is_never_refused(tmp_path_factory, problem, data):
    graph, solution, right = data.draw(instances(problem))
    assume(right)
    path = tmp_path_factory.getbasetemp() / data.draw(st.sampled_from(["own.tsv", "own.csv"]))
    path.write_text(format_solution(problem, solution))
    assert judge(problem, graph, path)
