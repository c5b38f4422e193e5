"""Everything that a refresh reads, found and fingerprinted but not yet loaded."""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from bycatch.errors import FeedError
from bycatch.feeds.catalog import read_settings, workspace_feeds
from bycatch.feeds.discover import FeedFile, discover
from bycatch.feeds.queries.query import Query
from bycatch.feeds.schema import Feed
from bycatch.settings import Settings
from bycatch.sources.cache import file_digest
from bycatch.sources.notes import Note
from bycatch.sources.tables.find import Sources
from bycatch.sources.values.dates import today_in
from bycatch.workspace import Workspace, code_digest, file_state, files_under

_ALWAYS_HASHED_BYTES = 5_000_000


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
    hashes: Mapping[str, str]  # of the feeds, lookups and sources
    day: str | None = None  # today, if a query asks for it
    project: Mapping[str, str] = field(default_factory=dict)  # the hashes of the files of dbt/
    # Those of each frozen version's files, with None for one that cannot be read.
    versions: Mapping[Path, Mapping[str, str | None]] = field(default_factory=dict)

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
        of_project = _project_files(workspace)
        states = {name: file_state(path) for name, path in (paths | of_project).items()}
        hasher = _Hasher(workspace)
        hashes = {name: hasher.hash(path, states[name]) for name, path in paths.items()} | fetched
        project = {name: hasher.hash(path, states[name]) for name, path in of_project.items()}
        versions = {folder: hasher.hash_all(folder) for folder in workspace.version_folders()}
        hasher.remember()
        is_daily = any(query.reads_the_clock for query in queries)
        day = str(today_in(settings.time_zone)) if is_daily else None
        found = workspace, settings, feeds, files, sources, notes, paths | of_project, states
        return cls(*found, hashes, day, project, versions)

    @property
    def table_names(self) -> set[str]:
        """Of the feeds, lookups and sources, as `feed_files` has them."""
        sources = self.sources.read if self.sources else []
        return {feed.name for feed in self.feeds} | {source.label for source in sources}

    @property
    def fingerprint(self) -> str:
        """Equal for two refreshes only if they have the same files, settings and code."""
        versions = {folder.name: hashes for folder, hashes in self.versions.items()}
        parts = [code_digest(), self.settings.model_dump_json(), self.hashes, self.notes, self.day]
        return hashlib.sha256(json.dumps([*parts, self.project, versions]).encode()).hexdigest()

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
            ours = " If the project itself writes it, have it write outside dbt/."
            cause = "changed during the refresh. Run it again."
            raise FeedError(changed[0], cause + ours * (changed[0] in self.project))


def _project_files(workspace: Workspace) -> dict[str, Path]:
    """All of dbt/, but for what belongs to running dbt by hand."""

    def is_by_hand(path: Path) -> bool:
        return path.parent == workspace.project and (
            path.name in ("target", "logs", "profiles.yml")
            or path.name.endswith((".duckdb", ".duckdb.wal", ".duckdb.tmp"))
            or (path / "pyvenv.cfg").exists()
        )

    files = files_under(workspace.project, is_by_hand) if workspace.has_project else {}
    return {f"dbt/{name}": path for name, path in files.items()}


class _Hasher:
    """Gives a file's SHA-256. That of a large file is remembered until its state changes."""

    def __init__(self, workspace: Workspace) -> None:
        self._store = workspace.scratch / "hashes.json"
        self._remembered: dict[str, str] = {}
        self._large: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError):
            self._remembered = dict(json.loads(self._store.read_bytes()))

    def hash(self, path: Path, state: str) -> str:
        key = f"{path}:{state}"
        found = self._remembered.get(key) or file_digest(path)
        # On Windows, st_ctime is the time of creation and so proves nothing.
        if path.stat().st_size > _ALWAYS_HASHED_BYTES and os.name != "nt":
            self._large[key] = found
        return found

    def hash_all(self, folder: Path) -> dict[str, str | None]:
        hashes: dict[str, str | None] = {}
        for name, path in files_under(folder).items():
            hashes[name] = None
            with suppress(OSError):
                hashes[name] = self.hash(path, file_state(path))
        return hashes

    def remember(self) -> None:
        if self._large != self._remembered:
            with suppress(OSError):
                self._store.write_text(json.dumps(self._large))
