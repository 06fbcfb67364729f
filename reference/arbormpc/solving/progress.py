"""A progress bar that shows on a terminal or when it is asked for, once a run has proved long."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY_SECONDS = 2.0


@contextmanager
def progress_bar(
    title: str, unit: str = "round", total: int | None = None, asked: bool = False
) -> Iterator[Callable[[str], None]]:
    """Yields what to call with the stage of each `unit`. They differ too much for a forecast."""
    if sys.stderr is None or not (asked or sys.stderr.isatty()):
        yield lambda stage: None
        return
    from tqdm.auto import tqdm

    of_all = " of {total:,} |{bar:20}|" if total else ""
    layout = "{desc}: " + unit + " {n:,}" + of_all + " [{elapsed}]"
    with tqdm(
        desc=title, total=total, bar_format=layout, delay=DELAY_SECONDS, leave=False, miniters=1
    ) as bar:

        def advance(stage: str) -> None:
            bar.set_description_str(f"{title}, {stage}", refresh=False)
            bar.update()

        yield advance
