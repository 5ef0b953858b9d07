"""Letting one run at a time write into a folder, on Linux, macOS and Windows."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_LOCK = ".bfdesign-lock"
# What a file system without locks answers, as some network drives do. On Windows it is EINVAL.
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)
# In a shared folder, a colleague's run must be able to open the file in order to wait for it.
_FOR_EVERYONE = 0o666


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for the folder's lock, where its file system has locks. The system lifts it if its holder dies."""
    from filelock import FileLock

    path = folder / _LOCK
    # A soft lock is only a file, which after a kill on another machine would block the folder for good.
    lock = FileLock(path, mode=_FOR_EVERYONE, fallback_to_soft=False)
    try:
        lock.acquire()
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
    try:
        yield
    finally:
        # Before the release, so that no other run holds the file: filelock tries again if it has locked a
        # removed one. Windows refuses to remove an open file, and there the release removes it.
        with suppress(OSError):
            path.unlink()
        lock.release()
