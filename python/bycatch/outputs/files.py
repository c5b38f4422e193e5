"""Write a file or folder whole, or leave the one that was there.

Each is drafted in a working folder, which does not outlast its process for long, however it ends.
"""

import errno
import hashlib
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
from filelock import FileLock

from bycatch.errors import BycatchError

_MANIFEST = ".written"
_PREFIX = ".writing-"
_SET_ASIDE = "aside"  # in a working folder: what must go back if nothing took its place
_PAUSES = (0.05, 0.2, 0.5)  # seconds


def check_writable(target: Path) -> None:
    """Fail now, and not after the work that makes the file."""
    with _beside(target):
        pass


def write_file(target: Path, content: bytes) -> None:
    with _beside(target) as scratch:
        draft = scratch / target.name
        draft.write_bytes(content)
        _flush(draft)
        _move(draft, target)


@contextmanager
def new_folder(target: Path) -> Iterator[Path]:
    """A folder to fill, which then takes the target's place. Users' own files in it are kept."""
    with _beside(target) as scratch:
        draft, old = scratch / "new", scratch / _SET_ASIDE / target.name
        draft.mkdir()
        yield draft
        written = sorted(path.name for path in draft.iterdir())
        (draft / _MANIFEST).write_text("\n".join(written), encoding="utf-8")
        for path in sorted(draft.iterdir()):
            _flush(path)
        if target.exists():
            _copy_others(target, draft)
            old.parent.mkdir()
            _move(target, old)
        _move(draft, target)


def file_name(*names: str) -> str:
    """Names as part of a file name. A name that had to be altered gets a hash, to stay distinct."""

    def part(name: str) -> str:
        plain = "_".join(re.findall(r"[a-z0-9]+", name.lower()))[:60]
        return name if plain == name else f"{plain}~{hashlib.sha256(name.encode()).hexdigest()[:8]}"

    return "-".join(map(part, names))


@contextmanager
def working_folder(parent: Path) -> Iterator[Path]:
    """Not one of `tempfile`'s: on Windows a file moved out of those is its owner's alone."""
    parent.mkdir(parents=True, exist_ok=True)
    sweep(parent)
    folder = parent / f"{_PREFIX}{secrets.token_hex(4)}"
    with _held(folder, wait=True):
        folder.mkdir(mode=0o777 if os.name == "nt" else 0o700)
        yield folder


def sweep(parent: Path) -> None:
    """Remove the working folders of processes that were killed."""
    for name in sorted({path.stem for path in parent.glob(f"{_PREFIX}*")}):
        with suppress(OSError), _held(parent / name, wait=False):  # a Timeout is an OSError
            pass


@contextmanager
def _held(folder: Path, wait: bool) -> Iterator[None]:
    """The folder goes on leaving. The operating system holds the lock, and ends it at a kill."""
    lock = FileLock(folder.with_name(f"{folder.name}.lock"), timeout=-1 if wait else 0)
    lock.acquire()
    try:
        yield
    finally:
        with suppress(OSError):
            for kept in folder.glob(f"{_SET_ASIDE}/*"):
                if not (folder.parent / kept.name).exists():
                    kept.rename(folder.parent / kept.name)
            shutil.rmtree(folder, ignore_errors=True)
        lock.release()
        with suppress(OSError):
            Path(lock.lock_file).unlink()


def _move(source: Path, target: Path) -> None:
    """Windows moves nothing that is open, and a virus scanner opens each new file for a moment."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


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
        with working_folder(target.parent) as scratch:
            yield scratch
    except (OSError, duckdb.IOException) as error:
        raise BycatchError(
            f"Cannot write {target}: {_cause(error)} What was there is unchanged."
        ) from None


def _cause(error: Exception) -> str:
    if isinstance(error, PermissionError):
        return "it is open in Excel or another program, or is read-only. Close it and try again."
    if getattr(error, "errno", None) == errno.ENOSPC or os.strerror(errno.ENOSPC) in str(error):
        return "the disk is full. Free some space and try again."
    return f"{getattr(error, 'strerror', None) or error}."
