"""The `arbormpc` command. A subcommand's module is imported only when it is called."""

import json
import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, TypeVar

import click

from arbormpc.cli.signals import Terminated, stops_unwind
from arbormpc.cli.streams import guarded_streams
from arbormpc.errors import InputError
from arbormpc.version import SCHEMA, __version__

T = TypeVar("T", bound=Callable[..., Any])

# name: ("module:attribute" in this package, its line in --help)
COMMANDS = {
    "mis": ("solve:mis", "Find a maximal independent set."),
    "matching": ("solve:matching", "Find a maximal matching."),
    "cover": ("solve:cover", "Find a vertex cover of at most twice the least size."),
    "color": ("solve:color", "Colour a forest with four colours."),
    "verify": ("verify:verify", "Check anyone's solution, with a witness if it is wrong."),
    "compare": ("compare:compare", "Run every algorithm for a problem, side by side."),
    "reproduce": ("reproduce:reproduce", "Measure the rounds that the theorems promise."),
    "fuzz": ("fuzz:fuzz", "Search for a graph on which an invariant fails."),
    "exhaust": ("exhaust:exhaust", "Run one graph with every outcome of its coins."),
    "plan": ("plan:plan", "Work out the schedule and round bounds for a graph of any size."),
    "invariants": ("invariants:invariants", "List the claims that runs are checked against."),
    "constants": ("constants:constants", "List the constants that --set changes."),
    "generate": ("generate:generate", "Print a generated graph as an edge list."),
}

FAILED = 1
BAD_INPUT = 2
# As a shell reports a death by SIGINT or SIGPIPE.
INTERRUPTED = 130
PIPE_CLOSED = 141
CHECK_LEVEL = "arbormpc.check"
"""Where a command that has --check leaves its value, in the context's `meta`."""


def _printing(text: Callable[[click.Context], str], *names: str, help: str) -> Callable[[T], T]:
    """An option such as --help. Click's own ends in a traceback if it cannot write."""

    def callback(ctx: click.Context, _option: click.Parameter, given: bool) -> None:
        if given and not ctx.resilient_parsing:
            show(text(ctx))
            ctx.exit()

    keywords: dict[str, Any] = {"is_flag": True, "is_eager": True, "expose_value": False}
    return click.option(*names, callback=callback, help=help, **keywords)


def _help(command: T) -> T:
    option: Callable[[T], T] = _printing(
        click.Context.get_help, "-h", "--help", help="Show this message and exit."
    )
    return option(command)


class _Commands(click.Group):
    def main(self, *arguments: Any, **keywords: Any) -> Any:
        # On Windows, click would expand a pattern of parts, however it was quoted.
        keywords.setdefault("windows_expand_args", False)
        with guarded_streams():
            try:
                return super().main(*arguments, **keywords)
            except InputError as error:
                tell(f"error: {error}")
                sys.exit(BAD_INPUT)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, _, attribute = COMMANDS[cmd_name][0].partition(":")
        command: click.Command = getattr(import_module(f"{__name__}.{module}"), attribute)
        return command if any(each.name == "help" for each in command.params) else _help(command)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, line) for name, (_, line) in COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with stops_unwind():
                return super().invoke(ctx)
        except click.UsageError as error:
            path = (error.ctx or ctx).command_path
            tell(f"error: {' '.join(error.format_message().split())} (see {path} --help)")
            ctx.exit(BAD_INPUT)
        except MemoryError:
            advice = "; --check solution needs less" * (ctx.meta.get(CHECK_LEVEL) == "all")
            tell(f"error: this computer ran out of memory{advice}")
            ctx.exit(BAD_INPUT)
        except Terminated as stopped:
            ctx.exit(stopped.status)
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except BrokenPipeError:
            ctx.exit(PIPE_CLOSED)


def tell(message: str) -> None:
    """One line on standard error, in which nothing can steer a terminal."""
    line = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in message)
    click.echo(f"arbormpc: {line}", err=True)


def show_json(record: Mapping[str, object]) -> None:
    show(json.dumps({"schema": SCHEMA, **record}))


def show(text: str, end: str = "\n", aside: bool = False) -> None:
    """Write to standard output, in UTF-8 whatever the locale, as `--output` does.

    Text that stands `aside`, because a file takes standard output, goes to standard error.
    """
    if aside:
        return click.echo(text, err=True)
    if sys.stdout is None:
        raise InputError("cannot write to standard output: it is closed")
    data = (text + end).encode("utf-8", "backslashreplace")
    try:
        # A notebook's standard output takes only text.
        click.echo(data if hasattr(sys.stdout, "buffer") else data.decode(), nl=False)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


@click.group("arbormpc", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@_printing(lambda _: f"arbormpc {__version__}", "--version", help="Show the version and exit.")
@_help
def main() -> None:
    """MPC algorithms for MIS, matching and colouring, metered and checked at every step.

    \b
    Try:  arbormpc mis gen:hub-chain:600 --profile stress
    Exit status: 0 all held, 1 a check failed, 2 bad input or usage.
    """
