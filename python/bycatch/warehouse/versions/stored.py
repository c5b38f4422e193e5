"""What a folder of versions/ holds, and whether it is still as it was frozen.

Every later release must open these, so a released format is never edited: a change is a new
`FORMAT`, beside which the old ones are still read. docs/versions.md describes it for users.
"""

import glob
import hashlib
import json
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bycatch.database import literal
from bycatch.errors import BycatchError, UsageError
from bycatch.sources.cache import file_digest
from bycatch.version import __version__
from bycatch.workspace import VERSION_RECORD, Workspace, files_under

FORMAT = 1
# The figures that are compared, as CSV files, so that comparing rests on no old warehouse's SQL.
FIGURES: Mapping[str, Mapping[str, str]] = {
    "deaths": {
        **dict.fromkeys(("species", "region", "fishery", "basis"), "varchar"),
        "year": "integer",
        **dict.fromkeys(("effort", "dead_discards", "live_discards", "mortality_rate"), "double"),
        **dict.fromkeys(("post_release_deaths", "total_dead"), "double"),
        **dict.fromkeys(("effort_unit", "catch_unit"), "varchar"),
    },
    "strata": {
        **dict.fromkeys(("species", "region", "fishery", "stratum"), "varchar"),
        "year": "integer",
        **dict.fromkeys(("effort", "dead_discards", "live_discards"), "double"),
    },
    "intervals": {
        **dict.fromkeys(("species", "region", "fishery"), "varchar"),
        "year": "integer",
        **dict.fromkeys(("cv", "lower_95", "upper_95"), "double"),
    },
    "indices": {
        "index_name": "varchar",
        "year": "integer",
        **dict.fromkeys(("index", "scaled_index", "cv"), "double"),
    },
}

_NAME = re.compile(r"\w[\w .-]{0,59}(?<![ .])")
_DEVICES = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)  # of Windows
_FILES_SHOWN = 3


@dataclass(frozen=True)
class Version:
    folder: Path
    record: Mapping[str, Any]  # from version.json; empty if that cannot be trusted
    fault: str | None  # why it cannot be used

    @classmethod
    def read(cls, folder: Path, hashes: Mapping[str, str | None]) -> "Version":
        """`hashes` are those of the files in the folder, and None for any that is unreadable."""
        try:
            record = json.loads((folder / VERSION_RECORD).read_bytes())
            if record["format"] > FORMAT:
                newer = f"has format {record['format']}, which bycatch {__version__} cannot read"
                return cls(folder, {}, f"{newer}. Upgrade bycatch.")
            if record.pop("checksum") != _checksum(record):
                raise ValueError
        except (OSError, ValueError, LookupError, TypeError):
            state = "has changed" if hashes.get(VERSION_RECORD) else "is missing or unreadable"
            return cls(folder, {}, _damage([f"{VERSION_RECORD} {state}"]))
        kept = record["files"]
        faults = [
            f"{file} {_state(kept.get(file), hashes.get(file))}"
            for file in sorted({*kept, *hashes} - {VERSION_RECORD})
            if kept.get(file) != hashes.get(file)
        ]
        return cls(folder, record, _damage(faults) if faults else None)

    @property
    def name(self) -> str:
        return unicodedata.normalize("NFC", self.folder.name)

    def figures(self, name: str) -> str:
        """SQL for one of `FIGURES`."""
        path = literal(glob.escape(str(figures_file(self.folder, name))))
        return f"""read_csv(
            {path}, columns = {dict(FIGURES[name])}, header = true, auto_detect = false,
            quote = '"', escape = '"', allow_quoted_nulls = false, hive_partitioning = false)"""


@dataclass(frozen=True)
class Frozen(Workspace):
    """A workspace as the outputs see it under `--frozen`."""

    version: Version

    @property
    def settings(self) -> Path:
        return self.version.folder / super().settings.name

    @property
    def warehouse(self) -> Path:
        return self.version.folder / super().warehouse.name

    @property
    def output(self) -> Path:
        return super().output / "versions" / self.version.folder.name

    @property
    def frozen_as(self) -> str:
        return self.version.name


def workspace_at(folder: str | Path, frozen: str | None) -> Workspace:
    workspace = Workspace.at(folder)
    return workspace if frozen is None else Frozen(workspace.root, whole(workspace, frozen))


def whole(workspace: Workspace, name: str) -> Version:
    """The version of this name, with every file read and found as it was frozen."""
    folders = workspace.version_folders()
    found = [folder for folder in folders if folder.name == name] or [
        folder for folder in folders if is_same_name(folder.name, name)
    ]
    if not found:
        names = ", ".join(folder.name for folder in folders)
        others = f"Its versions are {names}." if names else "`bycatch freeze NAME` makes one."
        raise UsageError(f"{workspace.root} has no frozen version '{name}'. {others}")
    version = Version.read(found[0], hashes_of(found[0]))
    if version.fault:
        raise BycatchError(f"versions/{version.name} {version.fault}")
    return version


def plain_name(name: str) -> str:
    """One that is the same single folder on every system, so that a workspace can move."""
    name = unicodedata.normalize("NFC", name)
    if not _NAME.fullmatch(name) or _DEVICES.fullmatch(name):
        raise UsageError(
            f"'{name}' cannot name a version. Use up to 60 letters and digits, with any of _ - . "
            "and spaces between them, as in assessment-2024. Windows keeps names such as CON."
        )
    return name


def is_same_name(one: str, other: str) -> bool:
    """As Windows and macOS judge it."""
    return len({unicodedata.normalize("NFC", name).casefold() for name in (one, other)}) == 1


def figures_file(folder: Path, name: str) -> Path:
    return folder / "figures" / f"{name}.csv"


def hashes_of(folder: Path) -> dict[str, str]:
    return {name: file_digest(path) for name, path in files_under(folder).items()}


def seal(folder: Path, facts: Mapping[str, Any]) -> dict[str, Any]:
    """Write version.json, once every other file is in place."""
    record = {"format": FORMAT, **facts, "files": hashes_of(folder)}
    text = json.dumps(record | {"checksum": _checksum(record)}, indent=2)
    (folder / VERSION_RECORD).write_bytes(f"{text}\n".encode())
    return record


def _checksum(record: Mapping[str, Any]) -> str:
    text = json.dumps(record, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _state(kept: str | None, found: str | None) -> str:
    return "was added" if not kept else "has changed" if found else "is missing or unreadable"


def _damage(faults: list[str]) -> str:
    if len(faults) > _FILES_SHOWN:
        faults[_FILES_SHOWN:] = [f"and {len(faults) - _FILES_SHOWN:,} more"]
    return f"was altered or damaged: {', '.join(faults)}. Restore the folder from a backup."
