"""Which of a folder's files are read, and in what order."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from bycatch.errors import FeedError
from bycatch.sources.formats import READABLE
from bycatch.sources.notes import Note

FORMATS = " Save it as .csv, .tsv, .csv.gz, .xlsx, .ods, .parquet, .rds, .sas7bdat or .xpt."
_DOCUMENTS = (".md", ".pdf", ".doc", ".docx", ".log", ".sas", ".r", ".py", ".sql", ".bak")


def name_of(path: Path, root: Path) -> str:
    """As messages and `rejected_rows` give it."""
    return path.relative_to(root).as_posix().encode(errors="replace").decode()


def is_document(path: Path) -> bool:
    return path.name.lower().endswith(_DOCUMENTS) or path.stem.lower() == "readme"


def tables_in(places: Sequence[Path], root: Path, notes: list[Note]) -> Iterator[Path]:
    """These files, and those in these folders. Documents among them are noted."""
    for path in places:
        if path.is_dir():
            yield from tables_in(entries(path), root, notes)
        elif is_document(path):
            notes.append(Note("unread_files", f"{name_of(path, root)} is not read."))
        elif path.name.lower().endswith(READABLE):
            yield path
        else:
            raise FeedError(name_of(path, root), f"this kind of file cannot be read.{FORMATS}")


def entries(folder: Path) -> list[Path]:
    """A folder's entries in name order (part2 before part10), less those that systems leave."""

    def order(path: Path) -> tuple[list[str | int], str]:
        parts = re.split(r"([0-9]+)", Path(path.name.lower().removesuffix(".gz")).stem)
        return [int(part) if i % 2 else part for i, part in enumerate(parts)], path.name

    found = sorted(folder.iterdir(), key=order) if folder.is_dir() else []
    return [
        entry
        for entry in found
        if not entry.name.startswith((".", "~$"))
        and entry.name.lower() not in ("thumbs.db", "desktop.ini", "__macosx")
    ]
