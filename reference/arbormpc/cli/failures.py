"""What a failed run prints: each failure, and one line that replays the run."""

import click

from arbormpc.cli import tell
from arbormpc.cli.sources import GraphSource
from arbormpc.model import ModelViolation
from arbormpc.preparing.setting import Setting
from arbormpc.shell import shell_line
from arbormpc.solving.violation import InvariantViolation, replay_options


def explain(violation: InvariantViolation, source: GraphSource) -> None:
    # This imports NetworkX, for which --help should not wait.
    from arbormpc_invariants.model.stop import Stopped

    for notice in violation.setting.notices:
        tell(notice)
    for failure in violation.failures:
        tell(str(failure))
        if failure.witness:
            tell(f"witness: {', '.join(map(repr, failure.witness))}")
    cause = violation.__cause__
    if cause is not None and not isinstance(cause, ModelViolation | Stopped):
        tell(f"the run then stopped on {type(cause).__name__}: {cause}")
    for note in getattr(violation, "__notes__", ()):
        tell(note)
    tell("to replay the run" + (", with the same standard input:" if source.graph == "-" else ":"))
    click.echo(replay_line(violation.setting, source), err=True)


def replay_line(setting: Setting, source: GraphSource) -> str:
    return shell_line(["arbormpc", *replay_arguments(setting, source)])


def replay_arguments(setting: Setting, source: GraphSource) -> list[str]:
    words = ["color" if setting.wanted == "coloring" else setting.wanted, *source.arguments()]
    for name, value in replay_options(setting):
        values = [f"{key}={to}" for key, to in value.items()] if name == "set" else [str(value)]
        words += [word for each in values for word in (f"--{name.replace('_', '-')}", each)]
    for file in dict.fromkeys(each.file for each in setting.options.invariants):
        words += ["--invariants", file] if file else []
    if file := setting.options.coins.file:
        words += ["--coins", file]
    return words
