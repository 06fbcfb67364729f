"""Reading edge lists a part at a time, and replacing a solution's folder."""

import bz2
import gzip
import lzma
import os
from pathlib import Path

import pytest
from tests.engines.helpers import written_rows

from arbormpc.errors import InputError
from arbormpc.formats import parts, read_graph
from arbormpc.formats.parts import drafting, find_parts, is_partitioned, write_part

TEXT = b"\xef\xbb\xbf# a comment\r\n1 2\r\n\n 30\t4 0.5 more\n% too\n5,6,x\n7 , 0\n8\n9 9\n10 11"
ROWS = [(1, 2), (30, 4), (5, 6), (7, 0), (8, 8), (9, 9), (10, 11)]


def read(name, **options):
    found = find_parts(str(name), **options)
    return [row for part in found for row in part.read(part.count().rows)]


@pytest.mark.parametrize("size", [1, 2, 3, 5, 7, 16, 1000])
def test_each_line_is_read_once_wherever_a_file_is_cut(size, tmp_path, monkeypatch):
    monkeypatch.setattr(parts, "PART_BYTES", size)
    (tmp_path / "a").write_bytes(TEXT)
    assert len(find_parts(str(tmp_path))) == -(-len(TEXT) // size)
    assert read(tmp_path) == ROWS
    (tmp_path / "a").write_bytes(TEXT + b"\nbad\n")
    with pytest.raises(InputError, match="a, line 11: expected ids"):
        read(tmp_path)


@pytest.mark.parametrize(("suffix", "packer"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_packed_files(suffix, packer, tmp_path):
    path = tmp_path / f"a.{suffix}"
    path.write_bytes(packer.compress(TEXT))
    assert read(tmp_path) == ROWS
    assert find_parts(str(tmp_path))[0].count() == (7, 5, 1, 12)
    path.write_bytes(packer.compress(TEXT)[:-20])
    with pytest.raises(InputError, match="data is cut short"):
        read(tmp_path)


@pytest.mark.parametrize(
    ("name", "data"), [("a", gzip.compress(TEXT)), ("a.gz", TEXT)], ids=["packed", "plain"]
)
def test_packing_is_known_by_the_content(name, data, tmp_path, monkeypatch):
    monkeypatch.setattr(parts, "PART_BYTES", 7)
    (tmp_path / name).write_bytes(data)
    assert read(tmp_path) == ROWS


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"who,whom", "--header skips"),
        (b"007 7", "leading zeros"),
        (b"1 -2", "digits only"),
        (b"1 2.5", "digits only"),
        (b"1,,2", "digits only"),
        (b"1 2 3\r4 5 6", r"\\r"),
        (b"# old line ends\r1 2", r"\\r"),
        (b"\x1b[2J \xff", r"\\x1b"),
        (b"1 9223372036854775808", "does not fit in a word"),
        (b"%%MatrixMarket matrix coordinate", "Matrix Market"),
        pytest.param(b"1 2 " * 20_000, "longer than", id="long"),
    ],
)
def test_a_bad_line_is_named(line, cause, tmp_path):
    (tmp_path / "a").write_bytes(line + b"\n")
    with pytest.raises(InputError, match=f"a, line 1: .*{cause}"):
        read(tmp_path)


EDGES = [(10, 20), (20, 30), (30, 40), (40, 50), (0, 1), (50, 60)]
# A header, a row, and the options that the table needs.
TABLES = [
    (",source,target", "{i},{u},{v}", {}),
    (",source,target", "{i},{u},{v}", {"header": True}),
    (",SOURCE,TARGET", "{i},{u},{v}", {"columns": "source,target"}),
    (",0,1", "{i},{u},{v}", {}),
    ("0,1", "{u},{v}", {"header": True}),
    ('"","a","b"', '"{i}","{u}","{v}"', {}),
    ("Zürich's roads\n\nkm;to;from", "0,5;{v};{u}", {}),
    ("when\tbuyer\tnote\tseller", "May {i}\t{u}\t\t{v}", {"columns": "buyer,seller"}),
    ("# no header", "x {i} {u} {v}", {"columns": "3,4"}),
]


@pytest.mark.parametrize(("header", "row", "options"), TABLES)
@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8-sig", "\r\n"), ("cp1252", "\n"), ("utf-16", "\n"), ("utf-8", "\r")],
)
def test_parts_read_as_one_file_does(header, row, options, encoding, end, tmp_path, monkeypatch):
    def write(path, edges):
        lines = [header, *(row.format(i=i, u=u, v=v) for i, (u, v) in enumerate(edges)), ""]
        path.write_text("\n".join(lines), encoding=encoding, newline=end)

    monkeypatch.setattr(parts, "PART_BYTES", 7)
    (folder := tmp_path / "parts").mkdir()
    for name, edges in {"a": [], "b": EDGES[:1], "c": EDGES[1:]}.items():
        write(folder / name, edges)
    write(tmp_path / "whole", EDGES)
    graph = read_graph(str(tmp_path / "whole"), **options).graph
    assert [(int(graph.labels[u]), int(graph.labels[v])) for u, v in graph.edges] == EDGES
    assert [tuple(sorted(edge)) for edge in read(folder, **options)] == EDGES


def test_a_header_holds_for_the_files_that_were_cut_from_its_table(tmp_path):
    (tmp_path / "xaa").write_text(",source,target\n0,10,20\n,source,target\n0,70,\n")
    (tmp_path / "xab").write_text("1,20,30\n")
    notices = []
    assert read(tmp_path, notices=notices) == [(10, 20), (70, 70), (20, 30)]
    assert len(notices) == 1 and "took the ends from columns 2 and 3" in notices[0]


def test_each_file_has_its_own_order_of_columns(tmp_path):
    (tmp_path / "a").write_text("source,target,km\n1,2,9\n")
    (tmp_path / "b").write_text("km,source,target\n9,2,3\n")
    assert read(tmp_path) == [(1, 2), (2, 3)]
    for name in "ab":
        (tmp_path / name).write_text("Roads\n" + (tmp_path / name).read_text())
    assert read(tmp_path) == [(1, 2), (2, 3)]
    (tmp_path / "b").write_text("Roads\n7,2,3\n")
    (tmp_path / "a").write_text("Roads\n,0,1\n0,10,20\n")
    with pytest.raises(InputError, match="b, line 2: expected the header"):
        read(tmp_path)


@pytest.mark.parametrize("first", ["# from to", "edges", "3 2", "a,b,c"])
def test_the_header_takes_no_ids_below_the_first_line(first, tmp_path):
    (tmp_path / "a").write_text(f"{first}\n7\n1 2 x\n2 3\n")
    assert read(tmp_path, header=True) == [(7, 7), (1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("0,10,20\n1,20,30\n", "ignored further columns"),
        ("0,1\n10,20\n", "give --header"),
        ("% bip unweighted\n1 1\n", "numbered apart"),
    ],
)
def test_what_is_assumed_is_said(text, notice, tmp_path):
    (tmp_path / "a").write_text(text)
    find_parts(str(tmp_path), notices=(notices := []))
    assert notice in " ".join(notices)


def test_columns_that_may_be_an_index_are_refused_though_each_part_is_short(tmp_path):
    for at, (u, v) in enumerate(EDGES):
        (tmp_path / str(at)).write_text(f"id,buyer,seller\n{at},{u},{v}\n")
    with pytest.raises(InputError, match="--columns 2,3"):
        read(tmp_path, header=True)
    assert read(tmp_path, columns="buyer,seller") == EDGES


def test_which_files_are_read(tmp_path):
    folder = tmp_path / "odd [name]"
    folder.mkdir()
    with pytest.raises(InputError, match="no file was found"):
        read(folder)
    for name in ("a.csv", "b.txt", "_SUCCESS", ".a.csv.crc"):
        (folder / name).write_text("from,to\n1,2\n")
    assert read(folder, header=True) == [(1, 2)] * 2
    assert read(tmp_path / "*" / "*.csv", header=True) == [(1, 2)]
    with pytest.raises(InputError, match="not a file"):
        read(tmp_path)
    names = (folder, tmp_path / "*", folder / "a.csv", tmp_path / "absent")
    assert [is_partitioned(str(name)) for name in names] == [True, True, False, False]


def test_a_file_that_changes_between_two_readings(tmp_path):
    (tmp_path / "a").write_text("1 2\n")
    with pytest.raises(InputError, match="changed during the run"):
        find_parts(str(tmp_path))[0].read(expected=2)


def test_a_solution_is_replaced_whole_or_not_at_all(tmp_path, monkeypatch):
    def write(*indices):
        with drafting(str(tmp_path / "out"), []) as draft:
            for index in indices:
                write_part(draft, index, [(index, True)])

    def rename_all_but_drafts(old, new, rename=os.rename):
        if os.path.basename(new) == "out" and not old.endswith(".old"):
            raise OSError(28, "No space left on device")
        rename(old, new)

    write(0, 1)
    write(2)
    monkeypatch.setattr(os, "rename", rename_all_but_drafts)
    with pytest.raises(InputError, match="No space left"):
        write(3)
    assert (os.listdir(tmp_path), written_rows(tmp_path / "out")) == (["out"], [(2, 1)])
    with pytest.raises(InputError, match="cannot write there"):
        write_part(str(tmp_path / "absent"), 0, [])


@pytest.mark.parametrize(("renamings", "kept"), [(1, "old"), (2, "new")])
def test_an_interrupted_swap_leaves_one_whole_solution(renamings, kept, tmp_path, monkeypatch):
    def interrupted(source, target, rename=os.rename):
        rename(source, target)
        done.append(target)
        if len(done) == renamings:
            raise KeyboardInterrupt

    done, output = [], tmp_path / "out"
    output.mkdir()
    (output / "part-00000.tsv").write_text("old")
    monkeypatch.setattr(os, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt), drafting(str(output), []) as draft:
        Path(draft, "part-00000.tsv").write_text("new")
    assert (os.listdir(tmp_path), (output / "part-00000.tsv").read_text()) == (["out"], kept)
