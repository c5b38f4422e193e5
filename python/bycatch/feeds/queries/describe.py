"""What each source holds, for someone who is about to write a query."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bycatch.database import identifier, records
from bycatch.errors import BycatchError
from bycatch.feeds.catalog import read_settings
from bycatch.feeds.queries.sandbox import Sandbox, open_sandbox
from bycatch.sources.tables.find import Sources
from bycatch.workspace import Workspace

_VALUES_SHOWN = 4


def describe_sources(workspace: Workspace, progress: Callable[[str], None]) -> dict[str, Any]:
    """Its `sources`, each with its files and columns, and `warnings` on how they were read."""
    settings = read_settings(workspace)
    sources = Sources(workspace, settings, None)
    if not sources.read:
        unread = "".join(f"\n{note.detail}" for note in sources.notes)
        raise BycatchError(
            f"No sources. Put files in {workspace.sources}, or a database's query under "
            f"`sources:` in bycatch.yml.{unread}"
        )
    with (
        tempfile.TemporaryDirectory(prefix="bycatch-") as folder,
        open_sandbox(sources, Path(folder), settings.memory_limit, progress) as sandbox,
    ):
        notes = [note.detail for note in (*sources.notes, *sandbox.notes())]
        unsettled = [
            text for typed in sandbox.sources.values() for text in typed.unsettled.values()
        ]
        described = [_describe(sandbox, name) for name in sandbox.sources]
    return {"sources": described, "warnings": notes + unsettled}


def _describe(sandbox: Sandbox, name: str) -> dict[str, Any]:
    typed, columns = sandbox.sources[name], []
    for column, kind in typed.types.items():
        found: dict[str, Any] = {"empty": None, "distinct": None, "values": []}
        if column not in typed.unsettled:
            (found,) = records(
                sandbox.connection,
                f"""select coalesce(sum(n) filter (value is null), 0) as empty,
                    count(value) as "distinct",
                    coalesce(min_by(value::varchar, (-n, value::varchar), {_VALUES_SHOWN})
                        filter (value is not null), []) as "values"
                from (select {identifier(column)} as value, count(*) as n
                    from {identifier(name)} group by 1)""",
            )
        columns.append({"name": column, "type": kind} | found)
    files = [
        {"file": file.table.name, "header_line": file.table.header.line, "rows": file.rows}
        for file in typed.files.values()
    ]
    return {"name": name, "rows": typed.row_count, "files": files, "columns": columns}
