"""The memory and the disk that reading the warehouse may use."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from bycatch import limits
from bycatch.database import open_warehouse, scalar
from bycatch.errors import BycatchError
from bycatch.outputs.scratch import working_folder
from bycatch.workspace import Workspace

if TYPE_CHECKING:
    from bycatch.settings import Settings


@contextmanager
def resources(workspace: Workspace) -> Iterator[dict[str, Any]]:
    """DuckDB's options, by which it keeps to `memory_limit` and spills to a folder of its own."""
    limit = _memory_limit(workspace)
    with ExitStack() as stack:
        try:
            folder = stack.enter_context(working_folder(workspace.scratch))
        except OSError:  # a reader may have no right to write in the workspace
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        yield {"memory_limit": limit, "temp_directory": str(folder)}


def settings_now(workspace: Workspace) -> "Settings | None":
    """bycatch.yml as it stands, for the few settings that need no refresh. None if it is absent."""
    from bycatch.settings import reader  # which would take as long as a small query

    return reader.read(workspace, lambda _: []) if workspace.settings.exists() else None


def _memory_limit(workspace: Workspace) -> str:
    """That of bycatch.yml. Where that has none, or is half edited, the last refresh's."""
    with suppress(OSError, BycatchError):
        text = workspace.settings.read_bytes().replace(b"\0", b"")  # it may be UTF-16
        if re.search(rb"(?m)^[^#\n]*memory_limit", text) and (settings := settings_now(workspace)):
            return settings.memory_limit
    with open_warehouse(workspace) as connection, suppress(duckdb.Error):
        last = "select arg_max(settings, refresh_id) ->> 'memory_limit' from refreshes"
        return str(scalar(connection, last) or limits.USUAL_MEMORY)
    return limits.USUAL_MEMORY
