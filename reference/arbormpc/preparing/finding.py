"""From what `--algorithm` or `algorithm=` says to the declared algorithm."""

import os

from arbormpc.algorithms import ALGORITHMS
from arbormpc.declaring import Algorithm
from arbormpc.errors import InputError
from arbormpc.formats.messages import escaped, fault
from arbormpc.formats.scripts import run_file
from arbormpc.task import Problem


def find_algorithm(problem: Problem, wanted: object) -> Algorithm:
    """`wanted` is a name, FILE.py, FILE.py:NAME, a declaration, or None for the default."""
    built_in = ALGORITHMS.get(problem, {})
    if wanted is None:
        return next(iter(built_in.values()))
    if isinstance(wanted, Algorithm):
        if problem not in wanted.problems:
            solves = " and ".join(wanted.problems)
            raise InputError(escaped(f"{wanted.name} is declared for {solves}, not for {problem}"))
        return wanted
    if file := file_of(wanted):
        fitting = [each for each in declared_in(str(wanted)) if problem in each.problems]
        if len(fitting) > 1:
            names = ", ".join(each.name for each in fitting)
            raise fault(file, f"name one of {names}, as in {file}:{fitting[0].name}")
        return fitting[0] if fitting else find_algorithm(problem, declared_in(str(wanted))[0])
    if isinstance(wanted, str) and wanted in built_in:
        return built_in[wanted]
    hint = f'; declare it with @arbormpc.algorithm("{problem}")' if callable(wanted) else ""
    found = getattr(wanted, "__name__", None) or repr(wanted)
    choices = f"one of {', '.join(built_in)}, or FILE.py"
    raise InputError(escaped(f"--algorithm must be {choices}, not {found}{hint}"))


def file_of(wanted: object) -> str | None:
    """The file in FILE.py or FILE.py:NAME."""
    if not isinstance(wanted, str):
        return None
    return next((f for f in (wanted, wanted.rpartition(":")[0]) if f.endswith(".py")), None)


def declared_in(spelled: str) -> list[Algorithm]:
    """The algorithms that FILE.py declares or imports, or the one of FILE.py:NAME."""
    file = os.fspath(file_of(spelled) or spelled)
    module, name = run_file(file), spelled[len(file) + 1 :]
    found = [*dict.fromkeys(each for each in vars(module).values() if isinstance(each, Algorithm))]
    own = [each for each in found if each.program.__module__ == module.__name__]
    chosen = [each for each in found if each.name == name] if name else own or found
    if not chosen:
        missing = f"no algorithm named {name}" if name else "nothing with @arbormpc.algorithm"
        raise fault(file, f"declares {missing}")
    return chosen
