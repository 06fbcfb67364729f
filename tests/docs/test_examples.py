"""Every example in the README, the manual and the docstrings runs, and prints what is shown."""

import doctest
import importlib
import sys

import pytest
from tests.docs.examples import RUNNERS, run_page
from tests.docs.pages import PAGES, ROOT, blocks_of

WITH_EXAMPLES = [page for page in PAGES if any(b.language in RUNNERS for b in blocks_of(page))]
SLOW = {"exercises.md"}
"""Its search spends a minute on shrinking what it finds."""
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts[1:]).removesuffix(".__init__")
    for root in ("reference", "invariants")
    for path in sorted((ROOT / root).rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty current folder, from which a page can import the files that it saves."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield
    for saved in tmp_path.glob("*.py"):
        sys.modules.pop(saved.stem, None)


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] if page.name in SLOW else [])
        for page in WITH_EXAMPLES
    ],
)
def test_page(page):
    run_page(page)


@pytest.mark.parametrize("module", MODULES)
def test_docstrings(module):
    failed, tried = doctest.testmod(importlib.import_module(module), optionflags=doctest.ELLIPSIS)
    assert tried and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_example_hides_in_a_block_that_is_not_run(page):
    hidden = [
        block.place
        for block in blocks_of(page)
        if block.language in ("bash", "shell", "py", "python3", "shell-session")
        or (block.language not in RUNNERS and block.text.startswith(("$ ", ">>> ")))
    ]
    assert not hidden, "use pycon, python, console or sh"


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("pycon", ">>> 1 + 1\n3"),
        ("pycon", "1 + 1"),
        ("python", "assert 1 + 1 == 3"),
        ("console", "$ echo two\nthree"),
        ("console", "$ echo one; echo two\none"),
        ("console", "$ echo one; false\n..."),
        ("console", "echo one"),
    ],
)
def test_a_wrong_example_fails(language, text, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"Text.\n\n```{language}\n{text}\n```\n")
    with pytest.raises(AssertionError):
        run_page(page)
