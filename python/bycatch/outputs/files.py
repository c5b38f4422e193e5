"""Write a file or folder whole, or leave the one that was there."""

import errno
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from bycatch.errors import BycatchError

_MANIFEST = ".written"


@contextmanager
def new_file(target: Path) -> Iterator[Path]:
    """A path to write to, which then takes the target's place."""
    with _beside(target) as scratch:
        draft = scratch / target.name
        yield draft
        _flush(draft)
        draft.replace(target)


@contextmanager
def new_folder(target: Path) -> Iterator[Path]:
    """A folder to fill, which then takes the target's place. Users' own files in it are kept."""
    with _beside(target) as scratch:
        draft, old = scratch / "new", scratch / "old"
        draft.mkdir()
        yield draft
        written = sorted(path.name for path in draft.iterdir())
        (draft / _MANIFEST).write_text("\n".join(written), encoding="utf-8")
        for path in draft.iterdir():
            _flush(path)
        if target.exists():
            _copy_others(target, draft)
            target.rename(old)
        try:
            draft.rename(target)
        except BaseException:
            if old.exists():
                old.rename(target)
            raise


def file_name(*names: str) -> str:
    """Names as part of a file name. A name that had to be altered gets a hash, to stay distinct."""

    def part(name: str) -> str:
        plain = "_".join(re.findall(r"[a-z0-9]+", name.lower()))[:60]
        return name if plain == name else f"{plain}~{hashlib.sha256(name.encode()).hexdigest()[:8]}"

    return "-".join(map(part, names))


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _copy_others(folder: Path, draft: Path) -> None:
    manifest = folder / _MANIFEST
    ours = manifest.read_text(encoding="utf-8").splitlines() if manifest.exists() else []
    for path in folder.iterdir():
        if path.name in ours or (draft / path.name).exists():
            continue
        if path.is_dir() and not path.is_symlink():
            shutil.copytree(path, draft / path.name, symlinks=True)
        else:
            shutil.copy2(path, draft / path.name, follow_symlinks=False)


@contextmanager
def _beside(target: Path) -> Iterator[Path]:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(
            prefix=".writing-", dir=target.parent, ignore_cleanup_errors=True
        ) as scratch:
            yield Path(scratch)
    except (OSError, duckdb.IOException) as error:
        raise BycatchError(
            f"Cannot write {target}: {_cause(error)} What was there is unchanged."
        ) from None


def _cause(error: Exception) -> str:
    if isinstance(error, PermissionError):
        return "it is open in Excel or another program, or is read-only. Close it and try again."
    if os.strerror(errno.ENOSPC) in str(error):
        return "the disk is full. Free some space and try again."
    return f"{getattr(error, 'strerror', None) or error}."
