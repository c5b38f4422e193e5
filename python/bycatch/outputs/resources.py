"""What reading the warehouse may take: memory, disk, and so many series."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from bycatch import limits
from bycatch.database import Connection, open_warehouse, scalar
from bycatch.errors import BycatchError
from bycatch.outputs.files import working_folder
from bycatch.workspace import Workspace

if TYPE_CHECKING:
    from bycatch.settings import Settings

# The most that an output which is made species by species will take on.
SPECIES, REGIONS, SERIES = 1_500, 300, 6_000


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


def check_size(connection: Connection, schema: str) -> None:
    """Refuse at once what would take an hour, and be too long to open."""
    ((species, regions, series),) = connection.execute(f"""
        select count(distinct species), count(distinct region) filter (region <> 'combined'),
            count(species) filter (region <> 'combined')
        from (
            select species, region from {schema}.observer_strata
            union
            select species, region from {schema}.catch_scenarios
            union
            select null, region from {schema}.fishing_effort
        )""").fetchall()
    for count, limit, what in (
        (species, SPECIES, "species"),
        (regions, REGIONS, "regions"),
        (series, SERIES, "pairs of a species and a region"),
    ):
        if count > limit:
            raise BycatchError(
                f"The warehouse has {count:,} {what}, and the limit for this output is {limit:,}. "
                "List the species that you need under species: in bycatch.yml, or join regions in "
                "lookups/areas.csv, and refresh. CSV and Parquet exports without --public have no "
                "limit."
            )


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
