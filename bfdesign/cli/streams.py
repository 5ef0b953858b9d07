"""Standard output and error that end well: on a closed pipe, a full disk or a closed descriptor."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO, cast

from ..errors import InputError
from ..wording import encodable


class _Guarded:
    """A text stream that drops what a reader no longer wants, and reports any other failure once."""

    def __init__(self, stream: TextIO, name: str) -> None:
        self._stream, self._name = stream, name

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._failures():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._failures():
            self._stream.flush()

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            with suppress(OSError):  # What is still buffered would fail again at the exit.
                os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if not isinstance(error, BrokenPipeError):
                cause = f"{self._name} cannot be written ({error.strerror})"
                raise InputError(f"{cause}. Send it to a file on a disk with room.") from None


def _guarded(stream: TextIO | None, name: str) -> TextIO:
    if stream is None:  # Its descriptor is closed. One that is only open for reading fails in the same way.
        stream = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    return cast(TextIO, _Guarded(stream, name))


@contextmanager
def guarded_streams() -> Iterator[None]:
    is_closed = sys.stdout is None
    output, errors = _guarded(sys.stdout, "Standard output"), _guarded(sys.stderr, "Standard error")
    with redirect_stdout(output), redirect_stderr(errors):
        if is_closed:
            raise InputError("Standard output is closed. Leave it open, or send it to a file.")
        try:
            yield
        finally:
            output.flush()
            errors.flush()


def complain(text: str) -> None:
    """The last words of a command that failed. If they cannot be written, the exit code still tells."""
    errors = _guarded(sys.stderr, "Standard error")
    with suppress(InputError):
        print(encodable(text, errors.encoding or "ascii"), file=errors, flush=True)


def print_for_reading_back(text: str) -> None:
    """In UTF-8 whatever the console's encoding, since a file in any other is not read back the same."""
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        sys.stdout.flush()
        reconfigure(encoding="utf-8")
    sys.stdout.write(text)
