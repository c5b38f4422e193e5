"""What was worked out from files that have not changed since. Losing any of it costs only time."""

import hashlib
import json
import shutil
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any


def digest(*parts: object) -> str:
    """Of values whose `repr` says all that matters."""
    return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


class Cache(AbstractContextManager["Cache"]):
    """Values and files by key, each stored with its checksum. Without a folder it keeps nothing.

    `code` is part of every key. New entries are stored on exit, and only if `is_sound` then says
    that no file changed after it was hashed. Otherwise they may not be what their keys stand for.
    """

    def __init__(
        self,
        folder: Path | None = None,
        code: str = "",
        is_sound: Callable[[], bool] = lambda: True,
    ) -> None:
        self._folder, self._code, self._is_sound = folder, code, is_sound
        self._used: set[str] = set()
        self._new_values: dict[Path, str] = {}
        self._new_files: dict[Path, Path] = {}

    def clear(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    def get(self, key: object) -> Any:
        """The value, as JSON gives it back, or None."""
        if path := self._path(key, ".json"):
            if path in self._new_values:
                return json.loads(self._new_values[path])
            with suppress(OSError, ValueError):
                checksum, text = path.read_text("ascii").split("\n")
                if checksum == digest(path.name, text):
                    return json.loads(text)
        return None

    def put(self, key: object, value: object) -> None:
        if path := self._path(key, ".json"):
            self._new_values[path] = json.dumps(value)

    def value(self, key: object, work_out: Callable[[], Any]) -> Any:
        """The stored value, or else a new one. It must be the same after a trip through JSON."""
        if (value := self.get(key)) is None:
            self.put(key, value := work_out())
        return value

    def file(self, key: object, path: Path, write: Callable[[], Any]) -> tuple[str, Any]:
        """Put the stored file at `path`, or else `write` it. Gives its hash, and what that gave.

        A new file must stay at `path` until the cache exits.
        """
        stored = self._path(key, ".parquet")
        if stored and (known := self.get(key)):
            with suppress(OSError):
                link_or_copy(stored, path)
                if file_digest(path) == known[0]:
                    return known[0], known[1]
        path.unlink(missing_ok=True)
        value = write()
        result = file_digest(path), value
        if stored:
            self._new_files[stored] = path
            self.put(key, result)
        return result

    def __exit__(self, *_: object) -> None:
        """Remove whatever was not asked for, since it holds rows that the workspace may not."""
        if self._folder:
            for path in self._folder.glob("*"):
                if path.name not in self._used:
                    with suppress(OSError):
                        path.unlink()
            with suppress(OSError):
                if self._is_sound():
                    self._folder.mkdir(exist_ok=True)
                    self._store()

    def _store(self) -> None:
        for stored, path in self._new_files.items():
            with suppress(OSError):
                link_or_copy(path, stored)
        for path, text in self._new_values.items():
            with suppress(OSError):
                path.write_text(f"{digest(path.name, text)}\n{text}", "ascii", newline="")

    def _path(self, key: object, suffix: str) -> Path | None:
        self._used.add(name := digest(self._code, key)[:40] + suffix)
        return self._folder and self._folder / name


def link_or_copy(source: Path, target: Path) -> None:
    """Some file systems have no hard links."""
    target.unlink(missing_ok=True)
    try:
        target.hardlink_to(source)
    except OSError:
        shutil.copy2(source, target)
