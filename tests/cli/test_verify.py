"""`verify`, on our own solutions, on NetworkX's, and on damaged ones."""

import json
from pathlib import Path

import networkx as nx
import pytest

from arbormpc.cli.sources import GraphSource
from arbormpc.formats import read_graph

COMMAND = {"mis": "mis", "matching": "matching", "coloring": "color"}
LABELS = ["Old Town", "#1", "a\tb", "two\nlines", '"q"', "007", "7", " pad", "é", "a,b", "[", "id"]


def judge(cli, problem, solution, *options):
    Path("g.txt").write_text("a b\nb c\nc d\ne\n")
    return cli(f"verify {problem} g.txt -", *options, stdin=solution)


@pytest.mark.parametrize("problem", COMMAND)
def test_what_we_write_passes_whatever_the_labels(cli, problem):
    links = [{"source": u, "target": v} for u, v in nx.path_graph(LABELS).edges]
    Path("g.json").write_text(json.dumps({"nodes": [{"id": v} for v in LABELS], "links": links}))
    Path("run.json").write_text(cli(COMMAND[problem], "g.json", "--json", "--output", "out").out)
    for solution in ("out", "run.json"):
        ran = cli("verify", problem, "g.json", solution)
        assert (ran.status, ran.out[:6]) == (0, "Valid:")


@pytest.mark.parametrize(
    ("problem", "solution", "invariant", "witness"),
    [
        ("mis", "a\nb\nd\ne", "mis.independent", ["a", "b"]),
        ("mis", "a\nc", "mis.maximal", ["e"]),
        ("mis", "", "mis.maximal", ["a"]),
        ("mis", "a\nc\ne\nz\ny", "solution.known-labels", ["z"]),
        ("cover", "a\nb\ne", "cover.valid", ["c", "d"]),
        ("cover", "", "cover.valid", ["a", "b"]),
        ("cover", "b\nc\nz", "solution.known-labels", ["z"]),
        ("matching", "a b", "matching.maximal", ["c", "d"]),
        ("matching", "a d\nb c", "matching.valid", ["a", "d"]),
        ("matching", "a b\nb c", "matching.valid", ["b", "a", "c"]),
        ("matching", "b c\ne e", "matching.valid", ["e", "e"]),
        ("matching", "b c\ne z", "solution.known-labels", ["z"]),
        ("coloring", "a 0\nb 1\nc 1\nd 0\ne 0", "coloring.proper", ["b", "c"]),
        ("coloring", "a 0\nb 1\nc 0\nd 1", "coloring.proper", ["e"]),
        ("coloring", "a 0\nb 1\nc 0\nd 1\ne 0\ne 1", "coloring.proper", ["e"]),
    ],
)
def test_the_culprit_is_named(cli, problem, solution, invariant, witness):
    ran = judge(cli, problem, solution)
    assert ran.status == 1
    assert repr(witness[0]) in ran.out.partition(f"{invariant} failed: ")[2]
    record = json.loads(judge(cli, problem, solution, "--json").out)
    assert record["valid"] is False
    assert record["checks"][invariant]["failure"]["witness"] == witness


def test_any_number_of_colours_passes_unless_bounded(cli):
    five = "a red\nb 7\nc -1\nd 9\ne blue"
    assert judge(cli, "color", five).out.startswith("Valid: a proper colouring with 5 colours")
    assert judge(cli, "coloring", five, "--max-colors", 5).status == 0
    ran = judge(cli, "coloring", "a 0\nb 1\nc 5\nd 1\ne 0", "--max-colors", 2)
    assert ran.status == 1
    assert "3 colours, above --max-colors 2; 'c' has the rarest, '5'" in ran.out


@pytest.mark.parametrize(
    ("solution", "size"),
    [
        ("b\nc", 2),
        ("a b c d e", 5),
        ("s vc 5 2\nb\nd", 2),
        ("node,in_cover\na,1\nb,0\nc,1", 2),
        ('{"schema": 1, "problem": "cover", "solution": ["b", "c"]}', 2),
    ],
)
def test_any_set_that_touches_every_edge_is_a_cover(cli, solution, size):
    ran = judge(cli, "cover", solution)
    assert (ran.status, ran.out.splitlines()[0]) == (0, f"Valid: a vertex cover of {size} vertices")


def test_a_repeated_row_counts_once(cli):
    ran = judge(cli, "matching", "b c\nc b\n")
    assert ran.out.startswith("Valid: a maximal matching of 1 edge\n")
    assert "ignored 1 repeated row" in ran.err


def test_the_solution_has_an_encoding_of_its_own(cli):
    Path("g.txt").write_text("я ю\n", encoding="cp1251")
    Path("theirs").write_text("я\n", encoding="koi8-r")
    cli("mis g.txt --encoding cp1251 --output ours")
    assert cli("verify mis g.txt ours --encoding cp1251").status == 0
    assert cli("verify mis g.txt theirs --encoding cp1251 --solution-encoding koi8-r").status == 0


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("mis gen:path:3 missing", "missing"),
        ("matching gen:path:3 -", "line 1: expected two vertices"),
        ("coloring gen:path:3 - --solution-columns 1", "give VERTEX,COLOUR"),
        ("mis - -", "only one of"),
        ("clique gen:path:3 -", "unknown problem"),
        ("mis gen:path:3 - --max-colors 3", "is for coloring"),
        ("coloring gen:path:3 - --max-colors 0", "--max-colors must be"),
    ],
)
def test_what_cannot_be_judged_has_status_2(cli, line, cause):
    ran = cli(f"verify {line}", stdin="0 1 2\n")
    assert (ran.status, ran.out) == (2, "")
    assert cause in ran.err


@pytest.mark.parametrize("name", ["anna.col", "lesmis.graph", "GEBA.tree.newick"])
def test_networkxs_own_answers_pass(cli, graphs_dir, name):
    read = read_graph(str(graphs_dir / name)).graph
    graph = nx.empty_graph(read.labels)
    graph.add_edges_from((read.labels[u], read.labels[v]) for u, v in read.edges)
    answers = {
        "mis": nx.maximal_independent_set(graph, seed=1),
        "matching": nx.maximal_matching(graph),
        "coloring": nx.greedy_color(graph),
    }
    for problem, answer in answers.items():
        assert cli("verify", problem, graphs_dir / name, "-", stdin=repr(answer)).status == 0


@pytest.mark.parametrize(
    ("problem", "solution", "status", "reading"),
    [
        ("mis", "1\n0\n1\n0\n", 0, "a flag for each vertex, in ascending order"),
        ("mis", "0101", 0, "a flag for each vertex"),
        ("mis", "Set of size 2: 2, 4\n(1 row)", 0, "a list of vertices"),
        ("mis", "0\n1\n1\n1\n", 1, "a flag for each vertex"),
        ("mis", "c a solver\ns mis 4 2\n1\n3\n", 0, "a vertex a row"),
        ("mis", "id,keep\n1,False\n3,False\n", 1, "where column 'keep' is true"),
        ("mis", ",0\n0,2.0\n1,4.0\n", 0, "from column 2, ignoring column 1"),
        ("matching", "source,target,matched\n2,3,0\n", 1, "where column 'matched' is true"),
        ("matching", "0 3 2 0\n", 0, "a partner for each vertex"),
        ("matching", "1\n3\n2\n4\n", 0, "a partner for each vertex"),
        ("matching", "-1\n3\n-1\n-1\n", 1, "a partner for each vertex"),
        ("matching", "2\n3 4\n1 2\n", 0, "below the header '2'"),
        ("coloring", "1: 7\n2: 3\n3: 7\n4: 3\n", 0, "a vertex and its colour a row"),
        ("coloring", "2 1\n0 1 0 1\n", 0, "a colour for each vertex"),
        ("coloring", "1 3\n2\n4\n", 0, "the vertices of one colour a row"),
        ("coloring", "vertex,color\n1,1\n2,#REF!\n3,1\n4,2\n", 1, "below the header"),
    ],
)
def test_the_reading_is_printed_with_the_verdict(cli, problem, solution, status, reading):
    Path("g.txt").write_text("2 3\n1 2\n3 4\n")
    ran = cli(f"verify {problem} g.txt -", stdin=solution)
    assert (ran.status, reading in ran.out.splitlines()[1]) == (status, True), ran
    assert (
        reading
        in json.loads(cli(f"verify {problem} g.txt - --json", stdin=solution).out)["reading"]
    )


@pytest.mark.parametrize(
    ("graph", "solution", "valid", "invalid"),
    [
        ("1 2\n2 3\n3 4", "2\n1\n3", "--solution-skip 1", "--solution-skip 0"),
        ("b a\nb c", "1\n0\n1", "--solution-columns order,1", "--solution-columns file-order,1"),
        (
            "a b\na c\nb c",
            "id,gone\na,no\nb,yes\nc,yes",
            "--solution-columns id,gone=no",
            "--solution-columns id",
        ),
        (
            "a b\nb c",
            "id,state\na,M\nb,D\nc,M",
            "--solution-columns id,state=M",
            "--solution-columns id",
        ),
    ],
)
def test_a_verdict_that_depends_on_the_reading_is_withheld(cli, graph, solution, valid, invalid):
    Path("g.txt").write_text(graph)
    ran = cli("verify mis g.txt -", stdin=solution)
    assert (ran.status, ran.out) == (2, "")
    assert all(words in ran.err for words in (" valid as", "invalid as", "--solution-columns"))
    assert cli(f"verify mis g.txt - {valid}", stdin=solution).status == 0
    assert cli(f"verify mis g.txt - {invalid}", stdin=solution).status == 1


@pytest.mark.parametrize(
    ("problem", "solution", "cause"),
    [
        ("mis", "vertex,removed\n1,True\n3,True\n", "where column 'removed' is 'false'"),
        ("mis", "vertex,ok\n1,True\n3,#N/A\n", "'#N/A' should say whether"),
        ("matching", "u,v,status\n1,2,old\n3,4,new\n", "where column 'status' is 'new'"),
        ("matching", "1\n0\n3\n2\n", "places counted from 0"),
        ("coloring", "1 0\n2 -1\n3 1\n4 0\n", "with -1 for no colour"),
        ("coloring", "1: 1 3\n2: 2 4\n", "line 1: expected a vertex and its colour"),
    ],
)
def test_what_may_mean_something_else_gets_no_verdict(cli, problem, solution, cause):
    Path("g.txt").write_text("1 2\n2 3\n3 4\n")
    ran = cli(f"verify {problem} g.txt -", stdin=solution)
    assert (ran.status, cause in ran.err) == (2, True), ran


def test_a_partner_past_the_last_vertex_may_mean_none(cli):
    ran = cli("verify matching gen:path:3 -", stdin="1\n0\n3\n")
    assert (ran.status, "write -1 if it means none" in ran.err) == (2, True)


def test_too_few_flags_are_no_list_of_vertices(cli):
    ran = cli("verify mis gen:star:6 -", stdin="0\n0\n0\n0\n0\n")
    assert (ran.status, "5 flags, but the graph has 6 vertices" in ran.err) == (2, True)


def test_what_we_write_passes_though_it_could_begin_with_its_size(cli):
    Path("g.txt").write_text("1 2\n2 3\n")
    ran = cli("verify mis g.txt -", stdin="1\n3\n")
    assert (ran.status, "it would be invalid as" in ran.err) == (0, True)


@pytest.mark.parametrize("separator", ",;|\t")
@pytest.mark.parametrize(("pairs", "status"), [("4 5/2 3", 1), ("4 5/0 1/2 3", 0), ("1 2/3 4", 0)])
def test_the_header_of_pandas_is_never_taken_for_a_pair(cli, separator, pairs, status):
    text = f"0 1/{pairs}".replace("/", "\n").replace(" ", separator)
    ran = cli("verify matching gen:path:6 -", stdin=text)
    assert ran.status in (status, 2), ran
    assert cli("verify matching gen:path:6 - --solution-skip 1", stdin=text).status == status


def test_only_the_very_file_that_we_write_passes_though_it_could_have_a_header(cli):
    ours = cli("verify matching gen:path:4 -", stdin="0\t1\n2\t3\n")
    assert (ours.status, "it would be invalid as" in ours.err) == (0, True)
    for text in ("0,1\n2,3\n", '"0"\t"1"\n2\t3\n'):
        ran = cli("verify matching gen:path:4 -", stdin=text)
        assert (ran.status, "--solution-skip 1" in ran.err) == (2, True)


def test_stated_columns_give_a_verdict_on_names_that_are_off_by_one(cli):
    ran = cli("verify mis gen:path:3 - --solution-columns 1", stdin="1\n3\n")
    assert (ran.status, "an offset of one would fit" in ran.out) == (1, True)


def test_columns_pick_the_graph_and_are_replayed(cli):
    Path("g.csv").write_text("price,buyer,seller\n5,a,b\n7,b,c\n")
    assert cli("verify mis g.csv - --columns buyer,seller", stdin="b").status == 0
    assert GraphSource("g.csv", columns="2,3").arguments() == ["g.csv", "--columns", "2,3"]


SPARSE = "%%MatrixMarket matrix coordinate integer general\n%\n"
DENSE = "%%MatrixMarket matrix array integer general\n%\n"


@pytest.mark.parametrize(
    ("problem", "solution", "status", "said"),
    [
        ("mis", f"{SPARSE}5 1 2\n1 1 1\n3 1 1", 1, "'5' could be added"),
        ("mis", f"{SPARSE}1 5 2\n1 2 1\n1 4 1", 0, "of 2 vertices"),
        ("mis", f"{SPARSE}5 1 2\n2 1 1", 2, "declares 2 entries, but the file holds 1"),
        ("mis", f"{SPARSE}5 1 1\n6 1 1", 2, "line 4: this entry lies outside"),
        ("mis", f"{SPARSE}5 1 1\n2 1", 2, "line 4: '2 1' does not fit"),
        ("mis", f"{SPARSE}5 1 1\n2 1 4", 2, "holds other values"),
        ("mis", f"{SPARSE}4 1 1\n2 1 1", 2, "4 x 1 matrix states no solution for 5 vertices"),
        ("mis", f"{DENSE}2 1\n2\n4", 0, "a vertex a row"),
        ("matching", f"{DENSE}2 2\n1\n3\n2\n4", 0, "of 2 edges"),
        ("matching", f"{SPARSE}5 5 2\n2 3 1\n3 2 1", 1, "from '4' to '5' could be added"),
        ("coloring", f"{SPARSE}5 1 2\n2 1 1\n4 1 1", 0, "2 colours"),
        ("coloring", f"{SPARSE}5 1 3\n2 1 1\n3 1 2\n4 1 1", 2, "for no colour"),
        ("coloring", "[0 1 0 1 1]", 1, "'4' and '5'"),
        ("coloring", "[np.int64(0), 1, 0, 1, 0]", 0, "2 colours"),
        ("coloring", "".join(f"Node {v} --> Colour {v % 2}\n" for v in range(1, 6)), 0, "column 5"),
        (
            "coloring",
            "  id color\n0  1  0\n1  2  1\n2  3  0\n3  4  1\n4  5  0",
            0,
            "'id'",
        ),
        ("coloring", "0\n1\n4294967295\n1\n0", 2, "with 4294967295 for no colour"),
        ("coloring", "0: [1, 3, 5]\n1: [2, 4]", 2, "line 1: expected"),
        ("matching", "[[1 2]\n [3 4]]", 0, "of 2 edges"),
        ("matching", f"[2, 1, 4, 3, {2**64 - 1}]", 0, "of 2 edges"),
        ("matching", "[[1, 3, 2, 4], [2, 4, 1, 3]]", 0, "of 2 edges"),
        ("matching", "[[1, 3, 5], [2, 4, 4]]", 2, "three pairs or two"),
        ("matching", "1\n1\n3\n3\n5", 2, "numbers that partners share"),
        ("mis", "1\n3\n5\nDone.", 2, "line 4: expected a vertex, found 'Done.'"),
        ("mis", "2 4\n3 2\n5 1", 2, "line 1: expected a vertex"),
        ("mis", "1\n3\n5\n2026-01-02", 2, "line 4: expected a vertex"),
        ("matching", "2 1 3\n4 5 3", 0, "ignoring column 3"),
        ("mis", "Segmentation fault", 2, "line 1: expected a vertex"),
        ("mis", "7\n8\n1", 2, "most names, such as '7', are no vertices"),
        ("mis", "6", 2, "an offset of one would fit, if each were one less"),
        ("mis", "0\n2\n4", 2, "an offset of one would fit, if each were one more"),
        ("mis", ",0\n0,0\n1,2\n2,4", 2, "'0' is no vertex of the graph; an offset of one"),
        ("matching", "3 4\n5 6", 2, "'6' is no vertex of the graph; an offset of one"),
        ("coloring", "node,color\n0,0\n1,1\n2,0\n3,1\n4,0", 2, "an offset of one"),
        ("mis", "1\n3\n6", 1, "the graph has no vertex '6'"),
    ],
)
def test_a_file_is_wholly_understood_or_gets_no_verdict(cli, problem, solution, status, said):
    Path("g.txt").write_text("1 2\n2 3\n3 4\n4 5\n")
    ran = cli(f"verify {problem} g.txt -", stdin=solution)
    assert (ran.status, said in ran.out + ran.err) == (status, True), ran
