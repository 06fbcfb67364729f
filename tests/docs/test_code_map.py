"""The map of the code has today's folders, in the order of their imports, and today's files."""

import re
import tomllib

from tests.docs.pages import PAGES, ROOT

CODE = ROOT / "reference/arbormpc"
PLACES = ROOT, CODE, CODE / "algorithms", ROOT / "invariants/arbormpc_invariants"


def test_the_folders_stand_as_the_imports_run():
    page = (ROOT / "docs/code.md").read_text(encoding="utf-8")
    listed = re.findall(r"`(\w+)/`", page)
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    layers = settings["tool"]["importlinter"]["contracts"][0]["layers"]
    assert listed == re.findall(r"\w+", " ".join(layers))
    assert set(listed) == {package.parent.name for package in CODE.glob("*/__init__.py")}


def test_every_file_that_a_page_names_exists():
    named = {
        path
        for page in PAGES
        for path in re.findall(r"`(\w+/[\w/]+\.(?:py|json))`", page.read_text(encoding="utf-8"))
    }
    assert "reduction/pipelined.py" in named
    assert [path for path in named if not any((at / path).exists() for at in PLACES)] == []
