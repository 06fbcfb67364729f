import errno
import os
import stat

import pytest

from arbormpc.errors import InputError
from arbormpc.formats import check_writable, write_atomically
from arbormpc.formats.files import writing

posix = pytest.mark.skipif(os.name != "posix", reason="needs modes, links and named pipes")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "out.tsv"
    path.write_text("old")
    return path


def test_checking_leaves_no_trace(old):
    check_writable(old)
    check_writable(old.parent / "new")
    assert (os.listdir(old.parent), old.read_text()) == (["out.tsv"], "old")


@posix
def test_mode_and_link_are_kept(old):
    old.chmod(0o640)
    link = old.parent / "link"
    link.symlink_to(old.name)
    write_atomically(link, "né\n")
    assert link.is_symlink()
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == ("né\n".encode(), 0o640)


def test_a_new_file_has_the_usual_mode(old):
    write_atomically(old.parent / "new", "")
    assert (old.parent / "new").stat().st_mode == old.stat().st_mode


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failure_leaves_the_old_file_whole(old, monkeypatch, step, failure, raised):
    def fail(*_):
        raise failure

    monkeypatch.setattr(os, step, fail)
    with pytest.raises(raised):
        write_atomically(old, "new")
    assert (os.listdir(old.parent), old.read_text()) == (["out.tsv"], "old")


@pytest.mark.parametrize("action", [check_writable, lambda path: write_atomically(path, "x")])
def test_an_unwritable_path_names_the_cause(old, monkeypatch, action):
    monkeypatch.chdir(old.parent)
    causes = {"no/out": "directory does not exist", "no/": "directory does not exist"}
    for path, cause in {**causes, ".": "Is a directory", "": "name is empty"}.items():
        with pytest.raises(InputError, match=cause):
            action(path)
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(InputError, match="Permission denied"):
        action(old)
    assert old.read_text() == "old"


@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1"])
def test_standard_output_is_added_to(capfd, name):
    print("before")
    check_writable(name)
    write_atomically(name, "after\n")
    assert capfd.readouterr().out == "before\nafter\n"


@posix
def test_a_named_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    check_writable(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, "a\n")
        assert reader.read() == b"a\n"
    assert pipe.is_fifo()


@posix
def test_a_closed_pipe_is_left_to_the_caller():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb"), pytest.raises(BrokenPipeError):
        write_atomically(f"/dev/fd/{writer}", "a\n")


def test_a_renaming_that_fails_undoes_those_before_it(tmp_path, monkeypatch):
    def replace(draft, target, replace=os.replace):
        if target.endswith("open"):
            raise PermissionError(13, "The file is in use")
        replace(draft, target)

    monkeypatch.chdir(tmp_path)
    before = {"first": "old", "open": "old"}
    for name, text in before.items():
        write_atomically(name, text)
    monkeypatch.setattr(os, "replace", replace)
    texts = dict.fromkeys(["first", "fresh", "open"], "new")
    with pytest.raises(InputError, match=r"open: .* in use"), writing(texts):
        pass
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(("error", "kept"), [(InputError, "old"), (BrokenPipeError, "new")])
def test_files_wait_for_the_end_of_the_block(tmp_path, error, kept):
    (path := tmp_path / "out").write_text("old")
    with pytest.raises(error), writing({str(path): "new"}):
        raise error
    assert (os.listdir(tmp_path), path.read_text()) == (["out"], kept)
