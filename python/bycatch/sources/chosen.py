"""The sources that a workspace's queries name."""

import shutil
import tempfile
import weakref
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from bycatch.errors import FeedError
from bycatch.settings import FileSettings, Settings
from bycatch.sources.cache import file_digest
from bycatch.sources.database import fetch
from bycatch.sources.files import name_of
from bycatch.sources.formats import WORKBOOKS
from bycatch.sources.formats.workbook import SeveralSheetsError
from bycatch.sources.headers import snake_case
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
        self.hashes: dict[str, str] = {}  # of the databases' rows, in any order
        self.ordered_hashes: dict[str, str] = {}  # which the cells and their lines depend on
        self._unread: dict[str, list[Path]] = {}
        all_places = source_places(workspace, self.notes)
        for name, places in all_places.items():
            wanted = None if words is None else set(words) - {*all_places, *settings.sources}
            sheets = self._sheets(name, places, wanted)
            self.read += sheets
            if not sheets if words is None else name in words:
                self.read.append(file_source(workspace, settings, name, places, self.notes))
            elif not sheets:
                self._leave(name, places, name_of(places[0], workspace.root))
        for name in settings.sources:
            if words is None or name in words:
                self.read.append(self._fetch(name, scratch))
            else:
                self._leave(name, [], f"The source {name} in bycatch.yml")

    def _sheets(self, name: str, places: list[Path], words: set[str] | None) -> list[Source]:
        """A workbook that has several tables gives each as <name>_<sheet>."""
        is_named = words is None or any(word.startswith(f"{name}_") for word in words)
        if not is_named or not places[0].name.lower().endswith(WORKBOOKS):
            return []
        book = file_source(self._workspace, self._settings, name, places, [])
        (file, path), *_ = book.files.items()
        try:
            book.open(file)
        except SeveralSheetsError as error:
            tables = {f"{name}_{snake_case(sheet)}": sheet for sheet in error.sheets}
            options = {table: self._settings.feeds.get(table, book.options) for table in tables}
            return [
                Source(
                    table,
                    {f"{file} ({sheet})": path},
                    options[table].model_copy(update={"sheet": sheet}),
                )
                for table, sheet in tables.items()
                if words is None or table in words
            ]
        return []

    def _leave(self, name: str, places: list[Path], what: str) -> None:
        self._unread[name] = places
        self.notes.append(Note("unread_files", f"{what} is not read: no query names {name}."))

    def _fetch(self, name: str, scratch: Path | None) -> Source:
        # A refresh removes any build folder that a killed one left.
        folder = Path(tempfile.mkdtemp(prefix="build-" if scratch else "bycatch-", dir=scratch))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        file, path, settings = f"sources/{name} (database)", folder / "rows.parquet", self._settings
        self.hashes[file] = fetch(file, settings.sources[name], path)
        self.ordered_hashes[file] = file_digest(path)
        return Source(name, {file: path}, settings.feeds.get(name, FileSettings()))

    def unread(self) -> Iterator[tuple[str, list[str]]]:
        """The name of each other source, with its columns if they are to be had from a file."""
        for name, places in self._unread.items():
            found: dict[str, list[str]] = {}
            if places:
                with suppress(FeedError):
                    whole = file_source(self._workspace, self._settings, name, places, [])
                    for source in self._sheets(name, places, None) or [whole]:
                        first = source.open(next(iter(source.files)))
                        found[source.name] = list(first.header.positions)
            yield from (found or {name: []}).items()
