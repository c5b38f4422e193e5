"""Working folders that do not outlast their process for long, however it ends."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

_PREFIX = ".writing-"
SET_ASIDE = "aside"  # in a working folder: what must go back if nothing took its place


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
            for kept in folder.glob(f"{SET_ASIDE}/*"):
                if not (folder.parent / kept.name).exists():
                    kept.rename(folder.parent / kept.name)
            shutil.rmtree(folder, ignore_errors=True)
        lock.release()
        with suppress(OSError):
            Path(lock.lock_file).unlink()
