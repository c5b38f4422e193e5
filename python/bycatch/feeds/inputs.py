"""Everything that a refresh reads, found and fingerprinted but not yet loaded."""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from bycatch.errors import FeedError
from bycatch.feeds.catalog import read_settings, workspace_feeds
from bycatch.feeds.discover import FeedFile, discover
from bycatch.feeds.schema import Feed
from bycatch.settings import Settings
from bycatch.sources.notes import Note
from bycatch.version import __version__
from bycatch.workspace import PACKAGE, PROJECT, Workspace

_ALWAYS_HASHED_BYTES = 5_000_000


def file_state(path: Path) -> str:
    """Changes whenever the file does, even if its modification time is put back."""
    status = path.stat()
    return f"{status.st_ino}:{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


@dataclass(frozen=True)
class Inputs:
    workspace: Workspace
    settings: Settings
    feeds: Sequence[Feed]
    files: Sequence[FeedFile]
    notes: Sequence[Note]
    states: Mapping[str, str]
    hashes: Mapping[str, str]

    @classmethod
    def of(cls, workspace: Workspace) -> "Inputs":
        settings = read_settings(workspace)
        feeds = tuple(workspace_feeds(workspace, settings))
        files, notes = discover(workspace, feeds)
        states = {file.name: file_state(file.path) for file in files}
        return cls(
            workspace, settings, feeds, files, notes, states, _hash(workspace, files, states)
        )

    @property
    def fingerprint(self) -> str:
        """Equal for two refreshes only if they have the same feeds, lookups, settings and code."""
        parts = [code_digest(), self.settings.model_dump_json(), self.hashes, self.notes]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    def check_unchanged(self) -> None:
        """Stop if a file was written to while it was being read."""
        for file in self.files:
            if not file.path.exists() or file_state(file.path) != self.states[file.name]:
                raise FeedError(file.name, "changed during the refresh. Run it again.")


@cache
def code_digest() -> str:
    """Of the version and every rule, so that an edited checkout does not count as unchanged."""
    digest = hashlib.sha256(__version__.encode())
    folders = [PROJECT / name for name in ("models", "macros", "seeds", "tests/data")]
    for folder in (PACKAGE, *folders):
        for path in sorted(folder.rglob("*")):
            if path.suffix in (".py", ".sql", ".yml", ".csv", ".md"):
                digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def _hash(
    workspace: Workspace, files: Sequence[FeedFile], states: Mapping[str, str]
) -> dict[str, str]:
    """Each file's SHA-256. That of a large file is remembered until its state changes."""
    store = workspace.scratch / "hashes.json"
    remembered = {}
    with suppress(OSError, ValueError, TypeError):
        remembered = dict(json.loads(store.read_bytes()))
    hashes, large = {}, {}
    for file in files:
        key = f"{file.name}:{states[file.name]}"
        if key in remembered:
            hashes[file.name] = remembered[key]
        else:
            with file.path.open("rb") as stream:
                hashes[file.name] = hashlib.file_digest(stream, "sha256").hexdigest()
        # On Windows, st_ctime is the time of creation and so proves nothing.
        if file.path.stat().st_size > _ALWAYS_HASHED_BYTES and os.name != "nt":
            large[key] = hashes[file.name]
    if large != remembered:
        with suppress(OSError):
            store.write_text(json.dumps(large))
    return hashes
