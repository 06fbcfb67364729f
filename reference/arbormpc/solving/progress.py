"""A progress bar that shows on a terminal or when it is asked for, once a run has proved long."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY_SECONDS = 2.0


@contextmanager
def progress_bar(
    title: str, unit: str = "round", asked: bool = False
) -> Iterator[Callable[[str], None] | None]:
    """Yields what to call with the stage after each round. Their number is not known ahead."""
    if sys.stderr is None or not (asked or sys.stderr.isatty()):
        yield None
        return
    from tqdm.auto import tqdm

    layout = "{desc}: " + unit + " {n:,} [{elapsed}]"
    with tqdm(desc=title, bar_format=layout, delay=DELAY_SECONDS, leave=False, miniters=1) as bar:

        def advance(stage: str) -> None:
            bar.set_description_str(f"{title}, {stage}", refresh=False)
            bar.update()

        yield advance


@contextmanager
def counting_bar(runs: int) -> Iterator[Callable[[str], None]]:
    """Yields what to call with a run's name as it starts. Runs differ too much for a forecast."""
    from tqdm import tqdm

    hidden = sys.stderr is None or not sys.stderr.isatty()
    layout = "run {n:,} of {total:,} |{bar:20}| [{elapsed}] {desc}"
    with tqdm(total=runs, bar_format=layout, leave=False, disable=hidden, mininterval=0) as bar:

        def advance(name: str) -> None:
            bar.set_description_str(name, refresh=False)
            bar.update()

        yield advance
