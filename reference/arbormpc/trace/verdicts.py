"""Putting a conjecture to a step.

A function returns a verdict, or yields several. A verdict is True or False, alone or paired with a
witness, and is one case. None is no case, and a failed `assert` is False.
"""

from inspect import isgenerator

from arbormpc.formats.messages import escaped
from arbormpc.formats.scripts import blame
from arbormpc.trace.conjectures import Conjecture, FaultyConjecture
from arbormpc.trace.labels import vertices_in
from arbormpc.trace.steps import Step, Trace
from arbormpc_invariants.claims import Failure
from arbormpc_invariants.findings import Findings

MOST_WITNESSES = 8


def judge(conjecture: Conjecture, trace: Trace, index: int, findings: Findings) -> None:
    for holds, witness in _verdicts(conjecture, trace[index], trace, index):
        findings.count(conjecture.invariant)
        if not holds and conjecture.name not in findings.failures:
            findings.failures[conjecture.name] = _failure(conjecture, trace[index], witness, trace)


def _verdicts(
    conjecture: Conjecture, step: Step, trace: Trace, index: int
) -> list[tuple[object, object]]:
    verdicts = []
    try:
        result = conjecture.function(*(step, trace)[: 1 + conjecture.takes_trace])
        for verdict in result if isgenerator(result) else [result]:
            if verdict is not None:
                verdicts.append(_as_pair(verdict))
    except AssertionError as error:
        verdicts.append((False, error.args[0] if error.args else None))
    except (Exception, SystemExit) as error:
        cause = blame(error, conjecture.function.__code__.co_filename)
        place = f"step {index} ({type(step).__name__})"
        raise FaultyConjecture(
            escaped(f"the invariant {conjecture.name} stopped at {place} on {cause}")
        ) from error
    return verdicts


def _as_pair(verdict: object) -> tuple[object, object]:
    holds, witness = (
        verdict if isinstance(verdict, tuple) and len(verdict) == 2 else (verdict, None)
    )
    # NumPy's truth values are no subclass of Python's.
    if type(holds).__name__ not in ("bool", "bool_"):
        raise TypeError(f"a verdict is True or False, and not of type {type(holds).__name__}")
    return holds, witness


def _failure(conjecture: Conjecture, step: Step, witness: object, trace: Trace) -> Failure:
    order = {label: number for number, label in enumerate(trace.subject.labels)}
    vertices = sorted(set(vertices_in(witness, order)), key=order.__getitem__)
    remark = f" ({witness})" if isinstance(witness, str) and not vertices else ""
    many = f"{MOST_WITNESSES} of {len(vertices):,} witnesses are shown; "
    return Failure(
        conjecture.name,
        many * (len(vertices) > MOST_WITNESSES)
        + f'"{conjecture.invariant.claim}" does not hold{remark}',
        tuple(vertices[:MOST_WITNESSES]),
        step=step.name,
        iteration=getattr(step, "iteration", None),
        phase=getattr(step, "phase", None),
    )
