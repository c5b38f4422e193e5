"""Find the files of each feed in a workspace."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bycatch.errors import FeedError, suggestion
from bycatch.feeds.schema import Feed
from bycatch.sources.files import FORMATS, entries, is_document, name_of, tables_in
from bycatch.sources.formats import R_FILES, READABLE
from bycatch.sources.notes import Note
from bycatch.workspace import Workspace

# People keep these beside the file that they made from them, so they give way to it.
_ORIGINALS = (".xls", ".xlsm", ".ods", ".zip", ".dat", ".dat.gz", ".sql", *R_FILES)


@dataclass(frozen=True)
class FeedFile:
    feed: Feed
    path: Path
    name: str  # relative to the workspace, as messages and `rejected_rows` give it

    @property
    def is_query(self) -> bool:
        return self.name.lower().endswith(".sql")


def discover(workspace: Workspace, feeds: Sequence[Feed]) -> tuple[list[FeedFile], list[Note]]:
    """The files to load, each feed's in name order, and a note on each file that is left unread."""
    files: list[FeedFile] = []
    notes, root = [], workspace.root
    for folder in (workspace.feeds, workspace.lookups):
        expected = {feed.name.lower(): feed for feed in feeds if feed.folder == folder.name}
        places: dict[str, list[Path]] = {}
        readable = (*READABLE, ".sql") if folder == workspace.feeds else READABLE
        for entry in entries(folder):
            stem = entry.name.lower().partition(".")[0]
            end = entry.name.lower().removeprefix(stem)
            if stem in expected and end in (("",) if entry.is_dir() else readable):
                places.setdefault(stem, []).append(entry)
            elif end == ".sql" and (hint := suggestion(stem, expected)):
                hint = " Only a feed can be a query." if stem in expected else hint
                notes.append(Note("unread_files", f"{name_of(entry, root)} is not read.{hint}"))
            elif not is_document(entry):
                hint = FORMATS if stem in expected else suggestion(stem, expected)
                notes.append(Note("unread_files", f"{name_of(entry, root)} is not read.{hint}"))

        for stem, feed in expected.items():
            chosen = _chosen(places.get(stem, []), feed, root, notes)
            queries = [place for place in chosen if place.suffix.lower() == ".sql"]
            paths = queries or tables_in(chosen, root, notes)
            files += [FeedFile(feed, path, name_of(path, root)) for path in paths]
    return files, notes


def _chosen(places: list[Path], feed: Feed, root: Path, notes: list[Note]) -> list[Path]:
    """The one file or folder, of those with a feed's name, that is the feed."""
    found = [place for place in places if not is_placeholder(place, feed)]
    chosen = [place for place in found if not place.name.lower().endswith(_ORIGINALS)] or found
    names = [name_of(place, root) for place in chosen]
    if len(chosen) > 1:
        cause = f"{names[1]} is the same feed. Keep one, or put all in one folder."
        raise FeedError(names[0], cause)
    for place in (place for place in found if place not in chosen):
        notes.append(Note("unread_files", f"{name_of(place, root)} is not read: {names[0]} is."))
    return chosen or places


def is_placeholder(path: Path, feed: Feed) -> bool:
    """Whether this is an empty folder, or a header-only file such as `bycatch init` writes."""
    if path.is_dir():
        return not entries(path)
    if path.name != f"{feed.name}.csv" or path.stat().st_size > 1000:
        return False
    names = path.read_text("latin-1").removesuffix("\n").split(",")
    return set(names) <= {column.name for column in feed.columns}
