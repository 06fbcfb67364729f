"""The API reference and the navigation keep up with the code and the pages."""

import re
from collections.abc import Generator
from importlib import import_module
from inspect import isfunction
from pkgutil import resolve_name
from typing import get_origin

import pytest
from docs.conf import API_TABLE, add_docstrings, names_in
from tests.docs.pages import PAGES, ROOT

API = (ROOT / "docs/api.md").read_text(encoding="utf-8")
TABLES = {table["owner"]: table for table in API_TABLE.finditer(API)}
PUBLIC = {owner: names_in(table) for owner, table in TABLES.items()}
_LINE = re.compile(r"\| `(?P<name>\w+)`(?P<dagger> †)? \| \S+ \S.*\. \|")


def test_every_row_of_the_reference_lies_in_the_table_of_an_owner():
    assert len(re.findall(r"^\| `", API, re.MULTILINE)) == sum(map(len, PUBLIC.values())) > 0


@pytest.mark.parametrize("owner", PUBLIC)
def test_every_public_name_has_a_line_that_says_whether_it_spends_rounds(owner):
    for row in TABLES[owner]["rows"].splitlines():
        line = _LINE.fullmatch(row)
        assert line, row
        member = getattr(resolve_name(owner), line["name"])
        result = member.__annotations__.get("return") if isfunction(member) else None
        assert bool(line["dagger"]) == (get_origin(result) is Generator), row


def test_the_site_shows_the_docstrings_under_each_table():
    source = [API]
    add_docstrings(None, "api", source)
    assert source[0].count(":members:") == len(PUBLIC)
    assert ".. autoclass:: arbormpc.graph.Balls\n   :members: radius, grow," in source[0]
    assert ".. automodule:: arbormpc.local\n   :members: Heard," in source[0]


@pytest.mark.parametrize("owner", PUBLIC)
def test_every_public_name_exists_and_has_a_docstring(owner):
    members = {name: getattr(resolve_name(owner), name) for name in PUBLIC[owner]}
    assert [name for name, member in members.items() if not member.__doc__] == []


@pytest.mark.parametrize(
    "module",
    ["arbormpc", "arbormpc.primitives", "arbormpc.trace", "arbormpc_invariants.strategies"],
)
def test_all_that_a_module_exports_is_in_the_reference(module):
    assert sorted(PUBLIC[module]) == sorted(import_module(module).__all__)


def test_the_index_links_to_every_page():
    index = ROOT / "docs/index.md"
    linked = set(re.findall(r"\]\(([\w-]+\.md)", index.read_text(encoding="utf-8")))
    assert {page.name for page in PAGES if page.parent == index.parent} - linked == {index.name}
