"""Standard output and error that handle a closed pipe, a full disk or a closed descriptor cleanly."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import IO, AnyStr, Generic, TextIO, cast

from ..common.wording import encodable
from ..errors import InputError


class _Guarded(Generic[AnyStr]):
    """A stream that discards output once its reader has gone, and reports any other failure once."""

    def __init__(self, stream: IO[AnyStr], name: str) -> None:
        self._stream: IO[AnyStr] = stream
        self._name = name

    def __getattr__(self, name: str) -> object:
        value = getattr(self._stream, name)
        # Typer writes its help to the stream's buffer if the encoding is ASCII.
        return _Guarded(value, self._name) if name == "buffer" else value

    def write(self, text: AnyStr) -> int:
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
            is_unwanted = self._reader_has_left(error)
            with suppress(OSError):  # What is still buffered would fail again at the exit.
                os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if not is_unwanted:
                cause = f"{self._name} cannot be written ({error.strerror})"
                raise InputError(f"{cause}. Send it to a file on a disk with room.") from None

    def _reader_has_left(self, error: OSError) -> bool:
        """Windows reports a closed pipe as EINVAL, which on a file is a failure like any other."""
        if error.errno == errno.EINVAL:
            with suppress(OSError):
                return stat.S_ISFIFO(os.fstat(self._stream.fileno()).st_mode)
        return isinstance(error, BrokenPipeError)


def _buffered(stream: TextIO) -> TextIO:
    """Return the stream with line buffering, if PYTHONUNBUFFERED has left it unbuffered.

    Unbuffered, Python overlooks a write that only partly fits on the disk. And Typer tries the stream with an
    empty write whose failure it ignores, so that the one report of a full disk would be lost.
    """
    if not isinstance(getattr(stream, "buffer", None), io.FileIO):
        return stream
    return os.fdopen(stream.fileno(), "w", 1, stream.encoding, stream.errors, closefd=False)


def _guarded(stream: TextIO | None, name: str) -> TextIO:
    if stream is None:  # Its descriptor is closed. One that is only open for reading fails in the same way.
        stream = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    return cast(TextIO, _Guarded(_buffered(stream), name))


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
    """Print a failed command's error message. If that fails too, the exit code still shows the failure."""
    errors = _guarded(sys.stderr, "Standard error")
    with suppress(InputError):
        print(encodable(text, errors.encoding or "ascii"), file=errors, flush=True)


def print_for_reading_back(text: str) -> None:
    """Print in UTF-8 whatever the console's encoding, so that the saved output reads back the same."""
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        sys.stdout.flush()
        reconfigure(encoding="utf-8")
    sys.stdout.write(text)
