"""Replacing files in a folder all at once, one run at a time.

The new files and copies of the old ones are staged in a work folder, and then listed in a journal. While
the journal exists the swap counts as not done. So one function undoes it, after an error or Ctrl-C in this
run, or after a kill in the one before.
"""

import errno
import hashlib
import json
import shutil
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

_WORK = ".bfdesign-run"
_JOURNAL = "journal"
_LOCK = ".bfdesign-lock"
# What a file system without locks answers, as some network drives do. On Windows it is EINVAL.
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)
# In a shared folder, a colleague's run must be able to open the file in order to wait for it.
_FOR_EVERYONE = 0o666


def digest(content: bytes) -> str:
    """The same after git has changed the line ends."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


@contextmanager
def made(folder: Path) -> Iterator[None]:
    """Make a folder, and remove what was made of it if the block leaves it empty."""
    missing = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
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


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Wait for other runs to leave the folder, and undo what a killed one left half done."""
    with made(folder), _locked(folder):
        _undo(folder)
        yield


def _despite_read_only(path: Path, change: Callable[[], object]) -> None:
    """Windows neither replaces nor removes a read-only file. One that stays all the same keeps its mode."""
    try:
        change()
    except PermissionError:
        if not path.exists() or (mode := path.lstat().st_mode) & stat.S_IWUSR:
            raise
        path.chmod(mode | stat.S_IWUSR)
        try:
            change()
        except OSError:
            path.chmod(mode)
            raise


def _move(source: Path, target: Path) -> None:
    _despite_read_only(target, lambda: source.replace(target))


def _remove(path: Path) -> None:
    _despite_read_only(path, lambda: path.unlink(missing_ok=True))


@contextmanager
def swapped(folder: Path, files: Mapping[str, bytes], remove: Iterable[str]) -> Iterator[None]:
    """Write and remove files, in a folder that is held with `exclusive`. A file keeps its mode.

    The block runs with the new files in place. If it fails or is interrupted, the old ones come back.
    """
    work = folder / _WORK
    journal = {name: digest(content) for name, content in files.items()} | dict.fromkeys(remove, "")
    try:
        # Others must not read the copies of private files. But on Windows 0o700 is an access list for the
        # owner alone, which the new files would inherit and keep after their move.
        work.mkdir(mode=0o777 if sys.platform == "win32" else 0o700)
        for name, content in files.items():
            (work / f"{name}.new").write_bytes(content)
        for name in journal:
            if (folder / name).exists():
                shutil.copy2(folder / name, work / f"{name}.old")
                if name in files:
                    shutil.copymode(folder / name, work / f"{name}.new")
        (work / _JOURNAL).write_text(json.dumps(journal))
        for name in journal:
            if name in files:
                _move(work / f"{name}.new", folder / name)
            else:
                _remove(folder / name)
        yield
        (work / _JOURNAL).unlink()
    finally:
        _undo(folder)


def _undo(folder: Path) -> None:
    """Put back what a journal lists, but for files that someone has changed since, and clear the work."""
    work = folder / _WORK
    if work.is_symlink() or not work.is_dir():
        return
    try:
        journal = dict(json.loads((work / _JOURNAL).read_bytes()))
    except (OSError, ValueError, TypeError):  # It was never whole, so nothing was swapped.
        journal = {}
    for name, written in journal.items():
        path, old = folder / Path(name).name, work / f"{Path(name).name}.old"
        if (work / f"{path.name}.new").exists():
            continue
        if not path.exists() or digest(path.read_bytes()) == written:
            if old.exists():
                _move(old, path)
            else:
                _remove(path)
            (work / f"{path.name}.new").touch()  # Marks it as undone, should this run be killed too.
    (work / _JOURNAL).unlink(missing_ok=True)
    for copy in filter(Path.is_file, list(work.iterdir())):
        _remove(copy)
    shutil.rmtree(work)
