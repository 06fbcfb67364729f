"""From what `--algorithm` or `algorithm=` says to the declared algorithm."""

from arbormpc.algorithms import ALGORITHMS
from arbormpc.declaring import Algorithm
from arbormpc.errors import InputError
from arbormpc.formats.messages import escaped, fault
from arbormpc.formats.scripts import run_file
from arbormpc.task import Problem


def find_algorithm(problem: Problem, wanted: object) -> Algorithm:
    """`wanted` is a name, FILE.py, FILE.py:NAME, a declaration, or None for the default."""
    if isinstance(wanted, Algorithm):
        if problem not in wanted.problems:
            solves = " and ".join(wanted.problems)
            raise InputError(escaped(f"{wanted.name} is declared for {solves}, not for {problem}"))
        return wanted
    fitting, file = [each for _, each in meant_by(wanted, problem)], file_of(wanted)
    if file and len(fitting) > 1:
        names = ", ".join(each.name for each in fitting)
        raise fault(file, f"name one of {names}, as in {file}:{fitting[0].name}")
    if fitting:
        return fitting[0]
    if file:
        return find_algorithm(problem, _declared_in(file, str(wanted))[0])
    hint = f'; declare it with @arbormpc.algorithm("{problem}")' if callable(wanted) else ""
    found = getattr(wanted, "__name__", None) or repr(wanted)
    choices = f"one of {', '.join(ALGORITHMS[problem])}, or FILE.py"
    raise InputError(escaped(f"--algorithm must be {choices}, not {found}{hint}"))


def meant_by(wanted: object, problem: Problem) -> list[tuple[str, Algorithm]]:
    """The algorithms for a problem that `wanted` may mean, each with the word for it alone."""
    if file := file_of(wanted):
        found = _declared_in(file, str(wanted))
        fitting = (each for each in found if problem in each.problems)
        return [(f"{file}:{each.name}" if found[1:] else str(wanted), each) for each in fitting]
    built_in = ALGORITHMS[problem].items()
    return [(name, each) for name, each in built_in if wanted is None or name == wanted]


def file_of(wanted: object) -> str | None:
    """The file in FILE.py or FILE.py:NAME."""
    if not isinstance(wanted, str):
        return None
    return next((f for f in (wanted, wanted.rpartition(":")[0]) if f.endswith(".py")), None)


def _declared_in(file: str, spelled: str) -> list[Algorithm]:
    """The algorithms that FILE.py declares or imports, or the one of FILE.py:NAME."""
    module, name = run_file(file), spelled[len(file) + 1 :]
    found = [*dict.fromkeys(each for each in vars(module).values() if isinstance(each, Algorithm))]
    own = [each for each in found if each.program.__module__ == module.__name__]
    chosen = [each for each in found if each.name == name] if name else own or found
    if not chosen:
        missing = f"no algorithm named {name}" if name else "nothing with @arbormpc.algorithm"
        raise fault(file, f"declares {missing}")
    return chosen
