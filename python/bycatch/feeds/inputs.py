"""Everything that a refresh reads, found and fingerprinted but not yet loaded."""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from bycatch.errors import FeedError
from bycatch.feeds.catalog import read_settings, workspace_feeds
from bycatch.feeds.discover import FeedFile, discover
from bycatch.feeds.query import Query
from bycatch.feeds.schema import Feed
from bycatch.settings import Settings
from bycatch.sources.cache import file_digest
from bycatch.sources.chosen import Sources
from bycatch.sources.notes import Note
from bycatch.workspace import Workspace, code_digest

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
    sources: Sources | None  # if any feed is a query
    notes: Sequence[Note]
    paths: Mapping[str, Path]  # of every file that is read, by its name
    states: Mapping[str, str]
    hashes: Mapping[str, str]
    day: str | None = None  # today, if a query asks for it

    @classmethod
    def of(cls, workspace: Workspace, scratch: Path | None = None) -> "Inputs":
        """Rows from databases are held in `scratch`, or else in the system's temporary folder."""
        settings = read_settings(workspace)
        feeds = tuple(workspace_feeds(workspace, settings))
        files, notes = discover(workspace, feeds)
        paths, sources, fetched = {file.name: file.path for file in files}, None, {}
        if queries := [Query.read(file.path, file.name) for file in files if file.is_query]:
            words = {word for query in queries for word in query.words}
            sources = Sources(workspace, settings, words, scratch)
            notes, fetched = notes + sources.notes, sources.hashes
            paths |= {n: p for s in sources.read for n, p in s.files.items() if n not in fetched}
        states = {name: file_state(path) for name, path in paths.items()}
        hashes = _hash(workspace, paths, states) | fetched
        day = str(date.today()) if any(query.reads_the_clock for query in queries) else None
        return cls(workspace, settings, feeds, files, sources, notes, paths, states, hashes, day)

    @property
    def table_names(self) -> set[str]:
        """Of the feeds, lookups and sources, as `feed_files` has them."""
        sources = self.sources.read if self.sources else []
        return {feed.name for feed in self.feeds} | {source.label for source in sources}

    @property
    def fingerprint(self) -> str:
        """Equal for two refreshes only if they have the same feeds, lookups, settings and code."""
        parts = [code_digest(), self.settings.model_dump_json(), self.hashes, self.notes, self.day]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()

    def changed_files(self) -> list[str]:
        """Those that have been written to, or removed, since they were hashed."""
        return [
            name
            for name, path in self.paths.items()
            if not path.exists() or file_state(path) != self.states[name]
        ]

    def check_unchanged(self) -> None:
        """Stop if a file was written to while it was being read."""
        if changed := self.changed_files():
            raise FeedError(changed[0], "changed during the refresh. Run it again.")


def _hash(
    workspace: Workspace, paths: Mapping[str, Path], states: Mapping[str, str]
) -> dict[str, str]:
    """Each file's SHA-256. That of a large file is remembered until its state changes."""
    store = workspace.scratch / "hashes.json"
    remembered = {}
    with suppress(OSError, ValueError, TypeError):
        remembered = dict(json.loads(store.read_bytes()))
    hashes, large = {}, {}
    for name, path in paths.items():
        key = f"{name}:{states[name]}"
        if key in remembered:
            hashes[name] = remembered[key]
        else:
            hashes[name] = file_digest(path)
        # On Windows, st_ctime is the time of creation and so proves nothing.
        if path.stat().st_size > _ALWAYS_HASHED_BYTES and os.name != "nt":
            large[key] = hashes[name]
    if large != remembered:
        with suppress(OSError):
            store.write_text(json.dumps(large))
    return hashes
