"""Writing a run's files: all or none, and never over a file that bfdesign did not write.

A manifest in the folder records each file's command, design and hash. So a rerun knows which files are its
own to replace or remove, and which someone has edited since.
"""

import json
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ...common.strict_json import dumps
from ...common.wording import listed, printable
from ...errors import InputError
from ...loading.spec import from_data
from ...spec.models import Spec
from .swap import digest, exclusive, swapped

MANIFEST = ".bfdesign.json"
_OWN_NAME = re.compile(r"[a-z0-9-]+\.(json|yaml|csv|png|svg|pdf|md|qmd|html|docx|R)")

Manifest = dict[str, dict[str, Any]]


def default_folder(spec_path: str) -> Path:
    stem = "stdin" if spec_path == "-" else Path(spec_path).stem
    return Path("bfdesign-out", stem if stem.strip(". ") else "spec")


def _read_manifest(folder: Path) -> Manifest:
    try:
        files = json.loads((folder / MANIFEST).read_bytes())["files"]
        return {name: dict(entry) for name, entry in files.items() if _OWN_NAME.fullmatch(name)}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def _is_ours(path: Path, manifest: Manifest, new: bytes | None = None) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    content = path.read_bytes()
    is_result = path.name == "result.json" and b'"result_version"' in content and b'"bfdesign"' in content
    return is_result or content == new or digest(content) == manifest.get(path.name, {}).get("sha256")


def _spellings(folder: Path, spec: Spec | None) -> list[str]:
    """The text of a spec. An earlier release, with fewer defaults to fill in, had another for it."""
    if not spec:
        return []
    texts = [dumps(spec.to_dict())]
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        path = folder / "result.json"
        stored = json.loads(path.read_bytes())["spec"] if path.is_file() else {}
        if dumps(stored) not in texts and stored and from_data(stored, "") == spec:
            texts.append(dumps(stored))
    return texts


def write_run(folder: Path, files: Mapping[str, bytes], command: str, spec: Spec | None = None) -> list[str]:
    """Write a run's files for good. Returns warnings."""
    with run_written(folder, files, command, spec) as warnings:
        return warnings


@contextmanager
def run_written(
    folder: Path, files: Mapping[str, bytes], command: str, spec: Spec | None
) -> Iterator[list[str]]:
    """Write the files, and remove those of earlier runs that they would contradict. Yields warnings.

    `spec` is the one that the files describe. If the block does not finish, the folder is as it was.
    """
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(printable(f"{folder}: is a file. --out takes a folder."))
        with exclusive(folder):
            design, *former = [digest(text.encode()) for text in _spellings(folder, spec)] or [""]
            manifest = _read_manifest(folder)
            for entry in manifest.values():
                if entry.get("design") in former:
                    entry["design"] = design
            _refuse_to_overwrite(folder, files, manifest)
            record, removed, warnings = _changes(folder, files, manifest, command, design)
            with swapped(folder, {**files, MANIFEST: record}, removed):
                yield warnings
    except OSError as error:
        remedy = "Close any program that has its files open, or choose another folder with --out"
        raise InputError(printable(f"{folder}: cannot be written ({error.strerror}). {remedy}.")) from None


def _refuse_to_overwrite(folder: Path, files: Mapping[str, bytes], manifest: Manifest) -> None:
    present = [name for name in files if os.path.lexists(folder / name)]
    if in_the_way := [name for name in present if not _is_ours(folder / name, manifest, files[name])]:
        cause = f"{listed(in_the_way)} would be overwritten, but was edited or not written by bfdesign"
        raise InputError(printable(f"{folder}: {cause}. Move it, or choose another folder with --out."))


def _changes(
    folder: Path, files: Mapping[str, bytes], manifest: Manifest, command: str, design: str
) -> tuple[bytes, list[str], list[str]]:
    """The new manifest, the files to remove, and warnings."""
    stale = _outdated(manifest, files, command, design)
    edited = [name for name in stale if (folder / name).exists() and not _is_ours(folder / name, manifest)]
    removed = [name for name in stale if name not in edited]
    kept = {name: entry for name, entry in manifest.items() if name not in removed}
    for name, content in files.items():
        kept[name] = {"command": command, "design": design, "sha256": digest(content)}
    record = json.dumps({"files": kept}, indent=1, sort_keys=True).encode() + b"\n"

    warnings = [f"{folder / name} is from an earlier run, but was edited and so is kept." for name in edited]
    if gone := [name for name in removed if manifest[name].get("command") != command]:
        warnings.append(f"Removed {listed(gone)} from {folder}: written for the spec as it was before.")
    if specs := [name for name in removed if name.endswith(".yaml")]:
        warnings.append(f"Removed {listed(specs)} from {folder}: written for an earlier question.")
    if design and kept.get("result.json", {}).get("design", design) != design:
        warnings.append(
            f"{folder / 'result.json'} belongs to another spec. Run bfdesign calibrate to replace it."
        )
    return record, removed, warnings


def _outdated(manifest: Manifest, files: Mapping[str, bytes], command: str, design: str) -> list[str]:
    """The same command's other files, and with a new result all files about another spec."""

    def is_outdated(entry: dict[str, Any]) -> bool:
        of_another_spec = entry.get("design") not in ("", design)
        return entry.get("command") == command or ("result.json" in files and of_another_spec)

    return [name for name, entry in manifest.items() if name not in files and is_outdated(entry)]


@contextmanager
def created(path: Path, content: bytes) -> Iterator[None]:
    """Write one new file, which is removed again if the block does not finish."""
    if os.path.lexists(path):
        raise InputError(
            printable(f"{path}: exists already, and is left as it is. Choose another place with --out.")
        )
    try:
        with exclusive(path.parent), swapped(path.parent, {path.name: content}, []):
            yield
    except OSError as error:
        raise InputError(
            printable(f"{path}: cannot be written ({error.strerror}). Choose another place with --out.")
        ) from None
