"""Progress reports from long computations, to whichever listener is set."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str, int, int], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send progress to `listener` inside the block, or with None to nobody."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def track(items: Sequence[T], label: str) -> Iterator[T]:
    """Yield the items, reporting the label, the number done and the total."""
    listener = _listener.get()
    for done, item in enumerate(items):
        if listener:
            listener(label, done, len(items))
        yield item
