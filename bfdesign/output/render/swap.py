"""Replacing files in a folder all at once, one run at a time.

The new files and copies of the old ones are staged in a work folder, and then listed in a journal. While
the journal exists the swap counts as not done. So one function undoes it, after an error or Ctrl-C in this
run, or after a kill in the one before.
"""

import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

_WORK = ".bfdesign-run"
_JOURNAL = "journal"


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
def exclusive(folder: Path) -> Iterator[None]:
    """Wait for other runs to leave the folder, and undo what a killed one left half done."""
    with made(folder), _locked(folder):
        _undo(folder)
        yield


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system lifts this lock when its holder dies. Windows has no lock on a folder."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # Some network file systems have no locks.
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def swap(folder: Path, files: Mapping[str, bytes], remove: Iterable[str]) -> None:
    """Write and remove files, in a folder that is held with `exclusive`. A file keeps its mode."""
    work = folder / _WORK
    journal = {name: digest(content) for name, content in files.items()} | dict.fromkeys(remove, "")
    try:
        work.mkdir(mode=0o700)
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
                (work / f"{name}.new").replace(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)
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
                old.replace(path)
            else:
                path.unlink(missing_ok=True)
            (work / f"{path.name}.new").touch()  # Marks it as undone, should this run be killed too.
    (work / _JOURNAL).unlink(missing_ok=True)
    shutil.rmtree(work)
