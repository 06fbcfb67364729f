"""An algorithm is one unit: no source outside its two folders knows it."""

import ast
from pathlib import Path

import arbormpc
import arbormpc_invariants
from arbormpc.algorithms import BUILT_IN, modules

FOLDERS = [module.__name__.split(".")[-2] for module in modules("declaration")]
PACKAGES = [
    f"{root}.{folder}."
    for root in ("arbormpc.algorithms", "arbormpc_invariants")
    for folder in FOLDERS
]
CONSTANTS = {name for each in BUILT_IN for group in each.constants for name in group.names}
# A constant of one word, such as `passes`, is also plain English.
NAMES = {each.name for each in BUILT_IN} | {name for name in CONSTANTS if "_" in name}


def mentions(source):
    """The algorithms and their constants that a source names, and the folders that it imports."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Constant) and node.value in NAMES:
            yield node.value
        elif isinstance(node, ast.Import | ast.ImportFrom):
            parent = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            imported = (f"{parent}{alias.name}." for alias in node.names)
            yield from (name for name in imported if name.startswith(tuple(PACKAGES)))


def test_a_name_a_constant_and_an_import_are_noticed():
    source = "from arbormpc.algorithms import finish\nrun('luby', {'ball_budget': 1}, 'mis')"
    assert set(mentions(source)) == {"arbormpc.algorithms.finish.", "luby", "ball_budget"}


def test_no_source_outside_the_algorithms_folders_knows_one():
    found = {}
    for root in (Path(package.__file__).parent for package in (arbormpc, arbormpc_invariants)):
        for file in root.rglob("*.py"):
            module = ".".join(file.relative_to(root.parent).parts)
            if not module.startswith(tuple(PACKAGES)):
                found[module] = set(mentions(file.read_text(encoding="utf-8")))
    assert "arbormpc.cli.plan.py" in found
    assert {module: names for module, names in found.items() if names} == {}
