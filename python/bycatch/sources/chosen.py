"""The sources that a workspace's queries name."""

import shutil
import tempfile
import weakref
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from bycatch.errors import FeedError
from bycatch.settings import FileSettings, Settings
from bycatch.sources.database import fetch
from bycatch.sources.files import name_of
from bycatch.sources.notes import Note
from bycatch.sources.source import Source, file_source, source_places
from bycatch.workspace import Workspace


class Sources:
    """Those with a name among `words`, or all. A database's rows are fetched at once.

    They are kept in a temporary folder, within `scratch` if that is given, while this lasts.
    """

    def __init__(
        self,
        workspace: Workspace,
        settings: Settings,
        words: Collection[str] | None,
        scratch: Path | None = None,
    ) -> None:
        self._workspace, self._settings = workspace, settings
        self.notes: list[Note] = []
        self.read: list[Source] = []
        self.hashes: dict[str, str] = {}  # of the databases' rows
        self._unread: dict[str, list[Path]] = {}
        for name, places in source_places(workspace, self.notes).items():
            if words is None or name in words:
                self.read.append(file_source(workspace, settings, name, places, self.notes))
            else:
                self._leave(name, places, name_of(places[0], workspace.root))
        for name in settings.sources:
            if words is None or name in words:
                self.read.append(self._fetch(name, scratch))
            else:
                self._leave(name, [], f"The source {name} in bycatch.yml")

    def _leave(self, name: str, places: list[Path], what: str) -> None:
        self._unread[name] = places
        self.notes.append(Note("unread_files", f"{what} is not read: no query names {name}."))

    def _fetch(self, name: str, scratch: Path | None) -> Source:
        # A refresh removes any build folder that a killed one left.
        folder = Path(tempfile.mkdtemp(prefix="build-" if scratch else "bycatch-", dir=scratch))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        file, path, settings = f"sources/{name} (database)", folder / "rows.parquet", self._settings
        self.hashes[file] = fetch(file, settings.sources[name], path, settings.memory_limit)
        return Source(name, {file: path}, settings.feeds.get(name, FileSettings()))

    def unread(self) -> Iterator[tuple[str, list[str]]]:
        """The name of each other source, with its columns if they are to be had from a file."""
        for name, places in self._unread.items():
            columns = []
            if places:
                with suppress(FeedError):
                    source = file_source(self._workspace, self._settings, name, places, [])
                    columns = list(source.open(next(iter(source.files))).header.positions)
            yield name, columns
