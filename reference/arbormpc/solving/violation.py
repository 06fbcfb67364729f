"""The error of a run in which an invariant failed."""

from typing import Any

from arbormpc.preparing.setting import Setting
from arbormpc.report.account import Account
from arbormpc.solving.run import Run, checks_record
from arbormpc.task import PROGRAM
from arbormpc_invariants.claims import Failure

_FUNCTIONS = {
    "mis": "maximal_independent_set",
    "matching": "maximal_matching",
    "coloring": "color_forest",
    "cover": "vertex_cover",
}


class InvariantViolation(Exception):
    """An invariant failed.

    Attributes:
        failures: The first failure of each invariant that failed, the earliest first.
        checks: How each invariant fared, by name.
        run: The run, or None if it was stopped before it had a solution.
        trace: As `Run.trace`. Of a run that was stopped, it has the steps before that.
    """

    def __init__(self, failures: tuple[Failure, ...], account: Account) -> None:
        super().__init__(failures, account)
        self.failures = failures
        self.checks = account.checks
        self.setting = account.setting
        self.run = account if isinstance(account, Run) else None
        self.trace = account.trace
        self._account = account

    def record(self) -> dict[str, Any]:
        """The run's JSON record. A run that was stopped has null for its cost and solution."""
        if self.run:
            return self.run.record()
        stopped = {"cost": None, "checks": checks_record(self.checks), "reached": {}}
        return self.setting.record() | stopped | {"phases": None, "solution": None}

    def account(self) -> Account:
        return self._account

    def __str__(self) -> str:
        return "\n".join([*map(str, self.failures), f"replay: {replay_call(self.setting)}"])


def replay_call(setting: Setting) -> str:
    keywords = [f"{name}={value!r}" for name, value in replay_options(setting)]
    if (coins := setting.options.coins).chosen:
        listed = [coin.record() for coin in coins.chosen]
        keywords.append(f"coins={coins.file or listed!r}")
    if own := [repr(each.file) if each.file else each.name for each in setting.options.invariants]:
        keywords.append(f"invariants=[{', '.join(dict.fromkeys(own))}]")
    if shapes := setting.options.given.shapes:
        keywords.append(f"given={shapes!r}")
    if setting.problem == PROGRAM:
        fitting = [each for each in keywords if not each.startswith(("algorithm=", "profile="))]
        return f"arbormpc.{setting.method!r}, {', '.join(fitting)})"
    return f"arbormpc.{_FUNCTIONS[setting.wanted]}(graph, {', '.join(keywords)})"


def replay_options(setting: Setting) -> list[tuple[str, Any]]:
    """The options that determine a run. Defaults are spelled out, since they may change."""
    options = setting.options
    values = {
        "algorithm": options.algorithm or setting.algorithm,
        "seed": options.seed,
        "delta": options.delta,
        "profile": options.profile,
        "local_memory": options.local_memory,
        "arboricity": options.arboricity,
        "set": options.set or None,
        "check": options.check,
        "engine": "dask" if options.on_dask else None,
        "scheduler": options.scheduler,
        "workers": options.workers,
    }
    return [(name, value) for name, value in values.items() if value is not None]
