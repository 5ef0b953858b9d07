"""Ctrl-C, SIGTERM and SIGHUP end a run with no file changed, so they must not come after the last moment."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_ENDINGS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def clean_up_on_any_ending() -> None:
    """Let each of them act as Ctrl-C does, unless it is ignored, as under nohup."""
    for ending in _ENDINGS:
        if signal.getsignal(ending) == signal.SIG_DFL:
            signal.signal(ending, signal.default_int_handler)


def ignore_from_now() -> None:
    """All is said, and the new files are about to stay."""
    for ending in _ENDINGS if _is_main_thread() else ():
        signal.signal(ending, signal.SIG_IGN)


@contextmanager
def handlers_restored() -> Iterator[None]:
    handlers = {ending: signal.getsignal(ending) for ending in _ENDINGS if _is_main_thread()}
    try:
        yield
    finally:
        for ending, handler in handlers.items():
            signal.signal(ending, handler or signal.SIG_DFL)
