"""A seeded sample of Cosmic Ray's mutants of the model, the algorithms and the checkers."""

import ast
from collections import defaultdict
from pathlib import Path
from random import Random

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.plugins import get_operator, operator_names
from cosmic_ray.work_item import MutationSpec

ALGORITHMS = ("reduction", "finish", "coloring", "layers")
FOLDERS = [
    *(f"reference/arbormpc/{name}" for name in ("model", "primitives", "graph", "local")),
    *(f"reference/arbormpc/algorithms/{name}" for name in ALGORITHMS),
    *(f"invariants/arbormpc_invariants/{name}" for name in ("model", "graph", "solutions")),
    *(f"invariants/arbormpc_invariants/{name}" for name in ALGORITHMS),
]


def sample(size, seed):
    """Each place is as likely as any other, though a `+` has eleven mutants and a `not` one."""
    operators = {
        name: get_operator(name)()
        for name in operator_names()
        if not get_operator(name).arguments()
    }
    places = defaultdict(list)
    for path in _sources():
        source = path.read_text(encoding="utf-8")
        nodes, typed = list(ast_nodes(get_ast(source))), list(_annotations(source))
        for name, operator in sorted(operators.items()):
            spans = (span for node in nodes for span in operator.mutation_positions(node))
            for occurrence, (start, end) in enumerate(spans):
                if not any(first <= start < last for first, last in typed):
                    places[path, start].append(MutationSpec(path, name, occurrence, start, end))
    random = Random(seed)
    return [random.choice(places[place]) for place in random.sample(sorted(places), size)]


def _sources():
    return [path for folder in FOLDERS for path in sorted(Path(folder).rglob("*.py"))]


def _annotations(source):
    for node in ast.walk(ast.parse(source)):
        if hint := getattr(node, "annotation", None) or getattr(node, "returns", None):
            yield (hint.lineno, hint.col_offset), (hint.end_lineno, hint.end_col_offset)


def area_of(mutant):
    root, _, folder, inner, *_ = mutant.module_path.parts
    if root == "invariants":
        return "checkers"
    return inner if folder == "algorithms" else folder


def name_of(mutant):
    line, column = mutant.start_pos
    return f"{mutant.module_path}:{line}:{column} {mutant.operator_name.removeprefix('core/')}"
