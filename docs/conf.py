"""Sphinx's settings for the manual. `tox -e docs` builds it."""

import re

from arbormpc import __version__

project = "arbormpc"
release = __version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
myst_heading_anchors = 4
# Docstrings quote code as Markdown does.
default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints_format = "short"
python_use_unqualified_type_names = True
napoleon_use_ivar = True

html_theme = "furo"
html_show_copyright = False

API_TABLE = re.compile(r"^\| in `(?P<owner>[\w.]+)` .*\n\|-.*\n(?P<rows>(?:\|.*\n)+)", re.MULTILINE)
"""A table of api.md. It lists the public names of one module or class."""


def names_in(table):
    return re.findall(r"^\| `(\w+)`", table["rows"], re.MULTILINE)


def with_docstrings(table):
    """Follow a table with the directive that shows its names' docstrings."""
    owner, members = table["owner"], ", ".join(names_in(table))
    directive = "autoclass" if owner.rpartition(".")[2].istitle() else "automodule"
    return f"{table[0]}\n```{{eval-rst}}\n.. {directive}:: {owner}\n   :members: {members}\n```\n"


def add_docstrings(app, page, source):
    if page == "api":
        source[0] = API_TABLE.sub(with_docstrings, source[0])


def setup(app):
    app.connect("source-read", add_docstrings)
