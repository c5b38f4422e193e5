"""Where things are: the files of a workspace, and those that ship with the package."""

import hashlib
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from bycatch.errors import UsageError
from bycatch.version import __version__

PACKAGE = Path(__file__).resolve().parent
# The dbt project and the examples are at the top of a checkout, and inside an installed package.
_INSTALLED = PACKAGE / "project"
PROJECT = _INSTALLED if (_INSTALLED / "dbt_project.yml").exists() else PACKAGE.parents[1]
VERSION_RECORD = "version.json"  # in each folder of versions/
_LEFT_BY_SYSTEMS = ("thumbs.db", "desktop.ini", "__macosx", "__pycache__")


@dataclass(frozen=True)
class Workspace:
    """A folder with settings, feeds and the warehouse made from them."""

    root: Path

    def __post_init__(self) -> None:
        """A frozen version has settings and a warehouse too, and commands would write in it."""
        root = self.root.resolve()
        for folder in (root, *root.parents):
            if all(os.path.lexists(folder / s) for s in (VERSION_RECORD, "figures/deaths.csv")):
                raise UsageError(
                    f"{folder} is a frozen version, which no command may alter. Keep it in a "
                    f"workspace's versions/, and read it from there with --frozen {folder.name}."
                )

    @classmethod
    def at(cls, folder: str | Path) -> "Workspace":
        root = Path(folder).resolve()
        if not root.is_dir():
            raise UsageError(f"{folder} is not a folder. `bycatch init` starts a workspace.")
        return cls(root)

    @property
    def settings(self) -> Path:
        return self.root / "bycatch.yml"

    @property
    def feeds(self) -> Path:
        return self.root / "feeds"

    @property
    def sources(self) -> Path:
        return self.root / "sources"

    @property
    def lookups(self) -> Path:
        return self.root / "lookups"

    @property
    def project(self) -> Path:
        """The analysts' own dbt project."""
        return self.root / "dbt"

    @property
    def has_project(self) -> bool:
        return (self.project / "dbt_project.yml").is_file()

    @property
    def versions(self) -> Path:
        return self.root / "versions"

    def version_folders(self) -> list[Path]:
        """Those that are frozen versions, or what is left of one."""
        signs = (VERSION_RECORD, "warehouse.duckdb", "figures")
        return [
            folder
            for folder in sorted(self.versions.glob("[!.]*"))
            # One that this account may not enter is listed, and is then found to be unreadable.
            if not os.access(folder, os.R_OK) or any(os.path.lexists(folder / s) for s in signs)
        ]

    @property
    def frozen_as(self) -> str | None:
        """The name of the frozen version that stands in for the published warehouse, if any."""
        return None

    @property
    def output(self) -> Path:
        return self.root / "output"

    @property
    def warehouse(self) -> Path:
        return self.root / "warehouse.duckdb"

    @property
    def previous_warehouse(self) -> Path:
        return self.root / "warehouse.previous.duckdb"

    @property
    def unpublished_warehouse(self) -> Path:
        """A finished build that could not take the published file's place."""
        return self.root / "warehouse.unpublished.duckdb"

    @property
    def scratch(self) -> Path:
        """The lock, caches, logs and unfinished builds. Safe to delete between refreshes."""
        return self.root / ".bycatch"


def files_under(folder: Path, skip: Callable[[Path], bool] = lambda _: False) -> dict[str, Path]:
    """Each file at any depth, by its relative name, less those that systems and editors leave."""

    def is_wanted(path: Path) -> bool:
        is_hidden = path.name.startswith((".", "~$")) and path.name != ".dbtignore"
        return not (is_hidden or path.name.lower() in _LEFT_BY_SYSTEMS or skip(path))

    found, seen = {}, set()
    for parent, folders, files in os.walk(folder, followlinks=True):
        seen.add(Path(parent).resolve())
        below = (Path(parent, name) for name in sorted(folders))
        folders[:] = [path.name for path in below if is_wanted(path) and path.resolve() not in seen]
        for path in (Path(parent, name) for name in sorted(files)):
            if is_wanted(path) and os.path.isfile(path):  # noqa: PTH113, which raises no error
                found[path.relative_to(folder).as_posix().encode(errors="replace").decode()] = path
    return found


def file_state(path: Path) -> str:
    """Changes whenever the file does, even if its modification time is put back."""
    status = path.stat()
    return f"{status.st_ino}:{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


@contextmanager
def draft_folder(parent: Path, prefix: str) -> Iterator[Path]:
    """A temporary folder for files that will be renamed out of it.

    On Windows a file keeps the rights of the folder in which it was made, and those of `tempfile`
    are for their owner alone: no analyst could open what the scheduler's account published.
    """
    folder = parent / f"{prefix}{os.urandom(6).hex()}"
    folder.mkdir(mode=0o777 if os.name == "nt" else 0o700)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@cache
def code_digest() -> str:
    """Of the version and every rule, so that an edited checkout does not count as unchanged."""
    digest = hashlib.sha256(__version__.encode() + (PROJECT / "dbt_project.yml").read_bytes())
    folders = [PROJECT / name for name in ("models", "macros", "seeds", "tests/data")]
    for folder in (PACKAGE, *folders):
        for path in sorted(folder.rglob("*")):
            if path.suffix in (".py", ".sql", ".yml", ".csv", ".md"):
                digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()
