import csv
import io
import json

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from tests.formats.helpers import write

from arbormpc.errors import InputError
from arbormpc.formats import format_solution, read_solution

LABELS = {"1", "2", "3", "007", "Old Town", "Mill, upper", "a\\b", "#x", "(0, 1)"}
AWKWARD = st.text(st.sampled_from("ab1=+-@ \t\n\r\"'\\,;|#%[]{}(\ufeff\0\x1a\x85\xa0é"), max_size=5)


def rows(folder, problem, text, labels=LABELS):
    file = read_solution(write(folder, "solution", text), problem, labels=labels)
    return list(file.readings[0].rows)


@given(st.lists(AWKWARD | st.text(max_size=4) | st.just("vertex"), unique=True, max_size=6))
@example(["", " ", "\ufeffa", "a b", "a", "b"])
@example(["\ud800", ",", "{", "```"])
def test_any_label_survives(tmp_path_factory, labels):
    folder = tmp_path_factory.getbasetemp()
    pairs = list(zip(labels[::2], labels[1::2], strict=False))
    colors = {label: place % 4 for place, label in enumerate(labels)}
    for problem, solution, expected in [
        ("mis", set(labels), [(label,) for label in labels]),
        ("matching", set(pairs), pairs),
        ("coloring", colors, [(label, str(color)) for label, color in colors.items()]),
    ]:
        text = format_solution(problem, solution)
        assert text.count("\n") == len(expected)
        assert sorted(rows(folder, problem, text, set(labels))) == sorted(expected)
        listed = list(solution) if isinstance(solution, set) else solution
        record = json.dumps({"schema": 1, "problem": problem, "solution": listed}, indent=1)
        assert sorted(rows(folder, problem, record, set(labels))) == sorted(expected)


@pytest.mark.parametrize("label", ["=1+1", "@SUM(A1)", "+1", "-A1", "-1+1", " =1", "a,=1", 'a;"=1'])
def test_no_cell_of_the_output_is_a_formula(tmp_path, label):
    text = format_solution("matching", [(label, label + "2")])
    for delimiter in "\t,;":
        (cells,) = csv.reader(io.StringIO(text), delimiter=delimiter)
        assert not any(cell.strip('" ').startswith(tuple("=+-@")) for cell in cells)
    assert rows(tmp_path, "matching", text, {label, label + "2"}) == [(label, label + "2")]


def test_negative_numbers_stay_as_they_are():
    assert format_solution("mis", [-1, "-2.5e-3", "a-b"]) == "-1\na-b\n-2.5e-3\n"


def test_a_blank_line_is_not_the_empty_label(tmp_path):
    assert rows(tmp_path, "mis", '\n""\n\n', {""}) == [("",)]


def test_output_is_plain_and_sorted():
    assert format_solution("mis", {10, 2, "Old Town", "a\tb"}) == '2\n10\n"a\\tb"\nOld Town\n'
    assert format_solution("matching", [("#é", "b")]) == '"#é"\tb\n'
    assert format_solution("coloring", {"b": 0, "a": 3}) == "a\t3\nb\t0\n"


@pytest.mark.parametrize(
    ("problem", "text", "expected"),
    [
        ("mis", "", []),
        ("mis", "# mine\n1 2\n\n3,007,\n,,\n1\n", ["1", "2", "3", "007", "1"]),
        ("mis", "vertex\nOld Town\nNew Town\n#x\n", ["Old Town", "New Town", "#x"]),
        ("mis", '"Mill, upper", "a\\b",9\n', ["Mill, upper", "a\\b", "9"]),
        ("mis", "(0, 1)\n", ["(0, 1)"]),
        ("mis", '[1, "007", 1]', ["1", "007", "1"]),
        ("mis", "{1, 'Old Town', -4}", ["1", "Old Town", "-4"]),
        ("matching", "source,target\n1 2\nOld Town;3\n1\t2\n", ["1~2", "Old Town~3", "1~2"]),
        ("matching", "{(1, 2), (3, 9)}", ["1~2", "3~9"]),
        ("matching", '{"1": 2, "2": 1, "3": null, "007": 1}', ["1~2", "007~1"]),
        ("coloring", "node,color\n1,01\n2 1.0\nOld Town red\n", ["1~1", "2~1", "Old Town~red"]),
        ("coloring", '{"1": 0, "1": 1, "solution": 2}', ["1~0", "1~1", "solution~2"]),
        ("coloring", "{1: 0, 2: None}", ["1~0"]),
        ("coloring", "1\t\n2,NaN\n3,2e0\n", ["3~2"]),
        ("coloring", "[[1, 0]]", ["1~0"]),
        ("coloring", "sep=;\n1;0\n2;\n", ["1~0"]),
        ("coloring", "color,vertex\n1,2\n,3\n3,1\n", ["2~1", "1~3"]),
        ("coloring", ',Node ID,colour,note\n0,"Mill, upper",2.0,\n', ["Mill, upper~2"]),
        ("coloring", "Run of May;\n;\nid;color\n1;0\n# more\nid;color\n9;1\n", ["1~0", "9~1"]),
        ("matching", "weight\tsrc\tdst\n3\t1\t2\n", ["1~2"]),
        ("matching", "id,u,v\n1,2,3\n", ["2~3"]),
        ("matching", "id name mate\n1 x 2\n3 y\n", ["1~2"]),
        ("mis", "id,in_mis\n1,1\n2,0\n3,TRUE\n", ["1", "3"]),
        ("mis", "vertex id\nOld Town\n", ["Old Town"]),
        ("coloring", "node color\nOld Town red\n", ["Old Town~red"]),
        ("mis", "# mine\n[1, 3]", ["1", "3"]),
        ("mis", '{"size": 2, "vertices": [1, 3]}', ["1", "3"]),
        ("mis", "[[0, 1]]", ["(0, 1)"]),
        ("mis", "Solution: 1 3\nTotal time: 0.2\n", ["1", "3"]),
        ("mis", '"x"\n"1" 3\n"2" "Old Town"\n', ["3", "Old Town"]),
        ("matching", "(1, 2)\n(3, 9)\n", ["1~2", "3~9"]),
        ("matching", "Values\nsource,target\n1,2\n", ["1~2"]),
        ("matching", "+-+--+\n|u|v|\n+-+--+\n|1|2|\n", ["1~2"]),
        ("matching", "1 - 2\n3 - 007\n", ["1~2", "3~007"]),
        ("coloring", '{"red": [1, 3], "blue": [2]}', ["1~red", "3~red", "2~blue"]),
        ("coloring", '{"vertex": [1, 3], "color": [0.50, 1]}', ["1~0.5", "3~1"]),
        ("coloring", "1,#DIV/0!\n2,#N/A\n3,#ff0000\n", ["3~#ff0000"]),
        ("mis", ",0,\n0,Old Town,\n1,3,\n", ["Old Town", "3"]),
        ("mis", "degree,vertex\n1,2\n", ["2"]),
    ],
)
def test_plain_lists_keep_repeats_and_strangers(tmp_path, problem, text, expected):
    assert ["~".join(row) for row in rows(tmp_path, problem, text)] == expected


@pytest.mark.parametrize(
    ("problem", "text", "cause"),
    [
        ("mis", '{"schema": 2, "solution": []}', "schema '2', but this version reads 1"),
        ("mis", '{"problem": "matching", "solution": []}', "to 'matching', not to 'mis'"),
        ("mis", '{"schema": 1, "problem": "mis"}', 'holds no "solution"'),
        ("mis", '{"1": "x y"}', "entry 1: 'x y' should say whether"),
        ("mis", "[[1, 2]]", "entry 1 of the solution is not a label"),
        ("mis", "[1,\n2", "line 2: not valid JSON"),
        ("mis", "[f(1)]", "line 1: not valid JSON"),
        ("mis", "(7)", "expected a list"),
        ("matching", "1 2\n3\n", "line 2: expected two vertices, found '3'"),
        ("coloring", "1 2\n2 1\n3 light blue\n", "line 3: expected a vertex and its colour"),
        ("coloring", "id,color\n,1\n", "line 2: expected the columns 'id,color', found ',1'"),
        ("coloring", "id,color\n1,2,3\n", "line 2: expected the columns"),
        ("mis", "id,mis\n1,maybe\n", "line 2: 'maybe' should say whether the vertex is in"),
        ("matching", "source\n1\n3\n", "line 2: expected the columns"),
        ("clique", "", "unknown problem 'clique'"),
    ],
)
def test_an_unreadable_solution_names_the_cause(tmp_path, problem, text, cause):
    with pytest.raises(InputError) as caught:
        rows(tmp_path, problem, text)
    assert cause in str(caught.value)


def test_a_label_may_span_lines_in_csv(tmp_path):
    assert rows(tmp_path, "mis", 'vertex\n"a\nb"\nc\n', {"a\nb", "c"}) == [("a\nb",), ("c",)]
