"""The sources that a workspace has, and those among them that its queries name."""

import shutil
import tempfile
import weakref
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from bycatch.errors import FeedError
from bycatch.settings import FileSettings, Settings
from bycatch.sources.cache import file_digest
from bycatch.sources.files import FORMATS, entries, is_document, name_of, tables_in
from bycatch.sources.formats import COLLECTIONS, R_FILES, READABLE
from bycatch.sources.formats.members import NoTableError, SeveralTablesError
from bycatch.sources.headers import column_names, header_key, snake_case
from bycatch.sources.notes import Note
from bycatch.sources.tables.database import fetch
from bycatch.sources.tables.source import Source
from bycatch.workspace import Workspace

_UNNAMED = "{} is not read: no query names {}."


def source_places(workspace: Workspace, notes: list[Note]) -> dict[str, list[Path]]:
    """What sources/ has under each table's name. No file is opened."""
    places: dict[str, list[Path]] = {}
    for entry in entries(workspace.sources):
        ends = [""] if entry.is_dir() else [e for e in READABLE if entry.name.lower().endswith(e)]
        if is_document(entry):
            continue
        name = snake_case(entry.name[: len(entry.name) - max(map(len, ends), default=0)])
        if ends and name:
            places.setdefault(name, []).append(entry)
        else:
            hint = "" if ends else FORMATS
            notes.append(
                Note("unread_files", f"{name_of(entry, workspace.root)} is not read.{hint}")
            )
    for found in places.values():  # people keep R's copy beside a file that others can open
        others = [place for place in found if not place.name.lower().endswith(R_FILES)]
        for place in [place for place in found if others and place not in others]:
            found.remove(place)
            unread, read = (name_of(p, workspace.root) for p in (place, others[0]))
            notes.append(Note("unread_files", f"{unread} is not read: {read} is."))
    return places


def file_source(
    workspace: Workspace, settings: Settings, name: str, places: Sequence[Path], notes: list[Note]
) -> Source:
    first, *others = (name_of(place, workspace.root) for place in places)
    if others or name in settings.sources:
        rival = others[0] if others else "a source in bycatch.yml"
        cause = f"{rival} is the table {name} too. Rename one, or put all files in one folder."
        raise FeedError(first, cause)
    files = {name_of(p, workspace.root): p for p in tables_in(places, workspace.root, notes)}
    if not files:
        raise FeedError(first, "the folder has no file to read.")
    return Source(name, files, settings.feeds.get(name, FileSettings()), settings.time_zone)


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
                self._leave(name, places, str(error))
                continue
            self.read += members
            if not members if words is None else name in words or name.replace("_", "") in words:
                self.read.append(file_source(workspace, settings, name, places, self.notes))
            elif not members:
                self._leave(name, places, _UNNAMED.format(name_of(places[0], workspace.root), name))
        for name in settings.sources:
            if words is None or name in words:
                self.read.append(self._fetch(name, scratch))
            else:
                self._leave(name, [], _UNNAMED.format(f"The source {name} in bycatch.yml", name))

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

    def _leave(self, name: str, places: list[Path], why: str) -> None:
        self._unread[name] = places
        self.notes.append(Note("unread_files", why))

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
