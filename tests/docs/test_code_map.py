"""The map of the code has today's folders, in the order of their imports, and today's files."""

import re
import tomllib

from tests.docs.pages import PAGES, ROOT

CODE = ROOT / "reference/arbormpc"
SPECIFICATION = ROOT / "invariants/arbormpc_invariants"
PLACES = ROOT, CODE, CODE / "algorithms", SPECIFICATION


def folders_in(part):
    """The page maps the implementation in its part 0, and the specification in its part 1."""
    page = (ROOT / "docs/code.md").read_text(encoding="utf-8")
    return re.findall(r"`(\w+)/`", page.split("## The specification")[part])


def test_the_folders_stand_as_the_imports_run():
    listed = folders_in(0)
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    layers = settings["tool"]["importlinter"]["contracts"][0]["layers"]
    assert listed == re.findall(r"\w+", " ".join(layers))
    assert set(listed) == {package.parent.name for package in CODE.glob("*/__init__.py")}


def test_every_folder_of_the_specification_is_mapped():
    folders = {package.parent.name for package in SPECIFICATION.glob("*/__init__.py")}
    assert set(folders_in(1)) == folders


def test_every_file_that_a_page_names_exists():
    named = {
        path
        for page in PAGES
        for path in re.findall(r"`(\w+/[\w/]+\.(?:py|json))`", page.read_text(encoding="utf-8"))
    }
    assert "reduction/pipelined.py" in named
    assert [path for path in named if not any((at / path).exists() for at in PLACES)] == []
