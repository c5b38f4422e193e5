"""Find the files of each feed in a workspace."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from bycatch.errors import FeedError, suggestion
from bycatch.feeds.schema import Feed
from bycatch.sources.notes import Note
from bycatch.workspace import Workspace

_TEXT = (".csv", ".tsv", ".txt", ".tab", ".psv")
READABLE = (*_TEXT, *(f"{end}.gz" for end in _TEXT), ".xlsx", ".parquet", ".sas7bdat", ".xpt")
_DOCUMENTS = (".md", ".pdf", ".doc", ".docx", ".log", ".sas", ".r", ".py", ".sql", ".bak")


@dataclass(frozen=True)
class FeedFile:
    feed: Feed
    path: Path
    name: str  # relative to the workspace, as messages and `rejected_rows` give it


def discover(workspace: Workspace, feeds: Sequence[Feed]) -> tuple[list[FeedFile], list[Note]]:
    """The files to load, each feed's in name order, and a note on each file that is left unread."""

    def name(path: Path) -> str:
        return path.relative_to(workspace.root).as_posix().encode(errors="replace").decode()

    files, notes = [], []
    for folder in (workspace.feeds, workspace.lookups):
        expected = {feed.name.lower(): feed for feed in feeds if feed.folder == folder.name}
        places: dict[str, list[Path]] = {}
        for entry in _entries(folder):
            stem = entry.name.lower().partition(".")[0]
            exact = entry.name.lower().removeprefix(stem) in (("",) if entry.is_dir() else READABLE)
            if stem in expected and exact:
                places.setdefault(stem, []).append(entry)
            elif not _is_document(entry):
                hint = _formats() if stem in expected else suggestion(stem, expected)
                notes.append(Note("unread_files", f"{name(entry)} is not read.{hint}"))

        for stem, feed in expected.items():
            found = [place for place in places.get(stem, []) if not _is_placeholder(place, feed)]
            if len(found) > 1:
                cause = f"{name(found[1])} is the same feed. Keep one, or put all in one folder."
                raise FeedError(name(found[0]), cause)
            for path in _walk(found or places.get(stem, [])):
                if _is_document(path):
                    notes.append(Note("unread_files", f"{name(path)} is not read."))
                elif path.name.lower().endswith(READABLE):
                    files.append(FeedFile(feed, path, name(path)))
                else:
                    raise FeedError(name(path), f"this kind of file cannot be read.{_formats()}")
    return files, notes


def _is_document(path: Path) -> bool:
    return path.name.lower().endswith(_DOCUMENTS) or path.stem.lower() == "readme"


def _formats() -> str:
    return " Save it as .csv, .tsv, .csv.gz, .xlsx, .parquet, .sas7bdat or .xpt."


def _entries(folder: Path) -> list[Path]:
    """A folder's entries in name order (part2 before part10), less those that systems leave."""

    def order(path: Path) -> tuple[list[str | int], str]:
        parts = re.split(r"([0-9]+)", Path(path.name.lower().removesuffix(".gz")).stem)
        return [int(part) if i % 2 else part for i, part in enumerate(parts)], path.name

    entries = sorted(folder.iterdir(), key=order) if folder.is_dir() else []
    return [
        entry
        for entry in entries
        if not entry.name.startswith((".", "~$"))
        and entry.name.lower() not in ("thumbs.db", "desktop.ini", "__macosx")
    ]


def _walk(entries: Sequence[Path]) -> Iterator[Path]:
    for entry in entries:
        yield from _walk(_entries(entry)) if entry.is_dir() else [entry]


def _is_placeholder(path: Path, feed: Feed) -> bool:
    """Whether this is an empty folder, or the header-only file that `bycatch init` wrote."""
    if path.is_dir():
        return not _entries(path)
    return path.stat().st_size < 1000 and path.read_bytes() == feed.empty_file.encode()
