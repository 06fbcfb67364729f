"""`python -m docs.study`, which `tox -e study` runs."""

from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.util import find_spec
from pathlib import Path

import click

from arbormpc.tools.reproduce.parts import Record

from . import constants, theorems
from .cases import SIZES, Case, all_cases
from .data import Data, Result, load, save
from .measure import MeasurementFailed, in_a_fresh_process
from .tables import fill, measured_tables

DOCS = Path(__file__).resolve().parents[1]


@click.command()
@click.option(
    "--up-to",
    type=click.FloatRange(min=SIZES[0]),
    default=SIZES[-1],
    metavar="N",
    help="Measure no graph of more than N vertices, such as 1e4.",
)
@click.option("--essential", is_flag=True, help="Only the default algorithms and Luby's.")
@click.option("--jobs", type=click.IntRange(min=1), default=1, help="Runs at a time.  [default: 1]")
@click.option("--redraw", is_flag=True, help="Measure nothing.")
@click.option("--afresh", is_flag=True, help="First delete all that has been measured.")
def main(up_to: float, essential: bool, jobs: int, redraw: bool, afresh: bool) -> None:
    """Measure what docs/figures lacks, then redraw the manual's pictures and tables."""
    if afresh and redraw:
        raise click.UsageError("--afresh would leave --redraw nothing to draw")
    if not (find_spec("matplotlib") and find_spec("playwright")):
        raise click.UsageError("the pictures need the extra `study`: pip install '.[study]'")
    path, reproduced = DOCS / "figures" / "scaling.csv", DOCS / "figures" / "reproduce.json"
    path.parent.mkdir(exist_ok=True)
    if afresh:
        path.unlink(missing_ok=True)
        reproduced.unlink(missing_ok=True)
    data = load(path)
    wanted = [case for case in all_cases() if case.vertices <= up_to and not redraw]
    missing = [case for case in wanted if case not in data and (case.is_essential or not essential)]
    failures = _measure(missing, jobs, data, path)
    if data:
        if not (redraw or reproduced.exists()):
            theorems.measure(reproduced)
        _publish(data, theorems.load(reproduced))
        _photograph()
    if failures:
        raise click.ClickException(f"{failures} of {len(missing)} runs failed")
    if not data:
        raise click.UsageError(f"nothing to draw: {path} has no measurements")


def _measure(missing: list[Case], jobs: int, data: dict[Case, Result], path: Path) -> int:
    """Add to the data and its file, and count the runs that failed."""
    pool, failures = ThreadPoolExecutor(jobs), 0
    try:
        running = {pool.submit(in_a_fresh_process, case): case for case in missing}
        for number, done in enumerate(as_completed(running), 1):
            case, place = running[done], f"[{number}/{len(missing)}]"
            try:
                run = data[case] = done.result()
            except MeasurementFailed as error:
                click.echo(f"{place} {case}: FAILED: {error}", err=True)
                failures += 1
                continue
            save(path, data)
            click.echo(f"{place} {case}: {run.rounds:,} rounds, {run.cpu_seconds:.1f} s")
    finally:
        pool.shutdown(cancel_futures=True)
    return failures


def _publish(data: Data, reproduced: Record) -> None:
    from . import balls, plots, walk

    plots.draw(data, DOCS / "figures")
    walk.draw(DOCS / "figures")
    balls.draw(DOCS / "figures")
    theorems.draw(reproduced, DOCS / "figures")
    fill(DOCS / "scaling.md", measured_tables(data) | theorems.sections(reproduced))
    fill(DOCS / "constants.md", constants.tables())


def _photograph() -> None:
    from .explorer import CHROMIUM, chromium, photograph

    if not CHROMIUM:
        click.echo("figures/explorer.png is left as it was: it needs chromium on PATH", err=True)
        return
    with chromium() as browser:
        photograph(browser, DOCS / "figures" / "explorer.png")


if __name__ == "__main__":
    main()
