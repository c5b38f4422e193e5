"""The sources that a workspace's queries name."""

import shutil
import tempfile
import weakref
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from bycatch.errors import FeedError
from bycatch.settings import FileSettings, Settings
from bycatch.sources.cache import file_digest
from bycatch.sources.database import fetch
from bycatch.sources.files import name_of
from bycatch.sources.formats import COLLECTIONS
from bycatch.sources.formats.members import NoTableError, SeveralTablesError
from bycatch.sources.headers import column_names, header_key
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
        self._workspace, self.settings = workspace, settings
        self.notes: list[Note] = []
        self.read: list[Source] = []
        self.hashes: dict[str, str] = {}  # of the databases' rows, in any order
        self.ordered_hashes: dict[str, str] = {}  # which the cells and their lines depend on
        self._unread: dict[str, list[Path]] = {}
        all_places = source_places(workspace, self.notes)
        # Without its underscores, a table's name is also that of a file such as FishingOperation.
        keys = {word.replace("_", "") for word in words or ()}
        wanted = (
            None if words is None else keys - set(map(header_key, [*all_places, *settings.sources]))
        )
        for name, places in all_places.items():
            try:
                members = self._members(name, places, wanted)
            except FeedError as error:
                is_meant = words is None or any(word.startswith(f"{name}_") for word in words)
                if name in (words or ()) or (is_meant and not isinstance(error, NoTableError)):
                    raise
                self._unread[name] = places
                self.notes.append(Note("unread_files", str(error)))
                continue
            self.read += members
            if not members if words is None else name in words or name.replace("_", "") in words:
                self.read.append(file_source(workspace, settings, name, places, self.notes))
            elif not members:
                self._leave(name, places, name_of(places[0], workspace.root))
        for name in settings.sources:
            if words is None or name in words:
                self.read.append(self._fetch(name, scratch))
            else:
                self._leave(name, [], f"The source {name} in bycatch.yml")

    def _members(self, name: str, places: list[Path], words: set[str] | None) -> list[Source]:
        """Each sheet, data frame or zipped file is the table <name>_<member>.

        Where there is only one, it is listed by the file's name alone, and answers to both.
        """
        is_named = words is None or any(word.startswith(header_key(name)) for word in words)
        if not is_named or not places[0].name.lower().endswith(COLLECTIONS):
            return []
        whole = file_source(self._workspace, self.settings, name, places, [])
        (file, path), *_ = whole.files.items()
        try:
            only = whole.open(file).member
            members = [only] if only and words is not None else []
        except SeveralTablesError as error:
            members = error.members
        found = []
        for own, member in zip(column_names(members), members, strict=True):
            table = f"{name}_{own}"
            if words is None or header_key(table) in words:
                options = self.settings.feeds.get(table, whole.options)
                options = options.model_copy(update={"sheet": member})
                found.append(
                    replace(whole, name=table, files={f"{file} ({member})": path}, options=options)
                )
        return found

    def _leave(self, name: str, places: list[Path], what: str) -> None:
        self._unread[name] = places
        self.notes.append(Note("unread_files", f"{what} is not read: no query names {name}."))

    def _fetch(self, name: str, scratch: Path | None) -> Source:
        # A refresh removes any build folder that a killed one left.
        folder = Path(tempfile.mkdtemp(prefix="build-" if scratch else "bycatch-", dir=scratch))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        file, path, settings = f"sources/{name} (database)", folder / "rows.parquet", self.settings
        fetched = fetch(
            file, settings.sources[name], path, settings.query_timeout, settings.time_zone
        )
        self.hashes[file] = fetched.digest
        self.ordered_hashes[file] = file_digest(path)
        options = settings.feeds.get(name, FileSettings())
        return Source(
            name, {file: path}, options, settings.time_zone, fetched.own_types, fetched.headers
        )

    def unread(self) -> Iterator[tuple[str, list[str]]]:
        """The name of each other source, with its columns if they are to be had from a file."""
        for name, places in self._unread.items():
            found: dict[str, list[str]] = {}
            if places:
                try:
                    whole = file_source(self._workspace, self.settings, name, places, [])
                    for source in self._members(name, places, None) or [whole]:
                        first = source.open(next(iter(source.files)))
                        found[source.name] = list(first.header.positions)
                except FeedError as error:
                    found.setdefault(name, [f"({error})"])
            yield from (found or {name: []}).items()
