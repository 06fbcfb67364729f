"""Being told to stop unwinds a command as Ctrl-C does, so that it leaves no draft behind."""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_STOPS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class Terminated(KeyboardInterrupt):
    """`status` is what a shell reports for a death by the signal."""

    def __init__(self, number: int) -> None:
        self.status = 128 + number


@contextmanager
def stops_unwind() -> Iterator[None]:
    """A signal that the caller ignores, as nohup does, stays ignored."""

    def stop(number: int, _frame: object) -> None:
        # `timeout` sends its signal twice, and the second must not cut the cleaning short.
        for each in handled:
            signal.signal(each, lambda *_: None)
        raise Terminated(number)

    may_handle = threading.current_thread() is threading.main_thread()
    handled = [each for each in _STOPS if may_handle and signal.getsignal(each) == signal.SIG_DFL]
    with ExitStack() as stack:
        for each in handled:
            stack.callback(signal.signal, each, signal.signal(each, stop))
        yield
