"""dbt's parse of a project, kept from one refresh to the next. Losing it costs only time."""

import hashlib
import os
import shutil
import sys
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from bycatch.workspace import PROJECT, code_digest


def short_digest(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:16]


def of_our_project(suffix: str) -> Path:
    """In the user's cache. Its name changes with all that the parse rests on."""
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    folder = Path(home or os.path.expanduser("~/.cache"), "bycatch")  # noqa: PTH111
    libraries = map(metadata.version, ("dbt-core", "dbt-adapters", "dbt-common", "dbt-duckdb"))
    parts = code_digest(), (PROJECT / "profiles.yml").read_text("utf-8"), *libraries
    return folder / short_digest(f"{sys.prefix}{PROJECT}") / (short_digest(str(parts)) + suffix)


def fetch(path: Path) -> bytes:
    with suppress(OSError):
        return path.read_bytes()
    return b""


def store(path: Path, content: bytes) -> None:
    """Whole or not at all, and in place of the parses of other names in its folder."""
    with suppress(OSError):
        if not any(path.parent.glob(f"{path.stem}.*")):
            shutil.rmtree(path.parent, ignore_errors=True)
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}")
        partial.write_bytes(content)
        partial.replace(path)
