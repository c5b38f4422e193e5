"""Validate a workspace's settings and feeds without building its warehouse."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bycatch.database import Connection, connect, records
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.prepare import prepare
from bycatch.warehouse.preview import Preview
from bycatch.workspace import Workspace

_ROWS_SHOWN = 20


@dataclass(frozen=True)
class CheckResult:
    files: list[dict[str, Any]]  # as in feed_files
    rejected_rows: list[str]  # the first of each feed, as messages
    data_quality: list[dict[str, Any]]  # the checks that did not pass


def check(workspace: Workspace, progress: Callable[[str], None] = lambda _: None) -> CheckResult:
    """Raises `BycatchError` for whatever in the settings or feeds would stop a refresh."""
    inputs = Inputs.of(workspace)
    with (
        tempfile.TemporaryDirectory(prefix="bycatch-") as folder,
        connect(Path(folder, "check.duckdb"), memory_limit=inputs.settings.memory_limit) as scratch,
    ):
        prepare(scratch, inputs, Path(folder), progress)
        progress("Checking")
        preview = Preview(scratch)
        raise_feed_errors(scratch, preview.ref)
        findings = preview.ref("quality_checks"), preview.ref("int_feed_findings")
        quality = preview.macros.summarise_findings(*findings)
        return CheckResult(
            records(scratch, f"from {preview.ref('feed_files')}"),
            first_rejections(scratch, preview.ref("int_rejections")),
            records(scratch, f"from ({quality}) where result <> 'pass'"),
        )


def raise_feed_errors(connection: Connection, ref: Callable[[str], str]) -> None:
    """Stop on any row of `int_feed_errors`. `ref` gives a model's relation."""
    errors = records(connection, f"from {ref('int_feed_errors')} order by all limit {_ROWS_SHOWN}")
    if errors:
        rows = first_rejections(connection, ref("int_rejections"))
        raise BycatchError("\n".join([*(error["detail"] for error in errors), *rows]))


def first_rejections(connection: Connection, rejections: str) -> list[str]:
    """The first few rejected rows of each feed."""
    rows = connection.execute(f"""
        select file, line, reason, count(*) over (partition by feed) - {_ROWS_SHOWN} as unshown,
            row_number() over (partition by feed order by file, line) as place
        from {rejections} where starts_with(file, 'feeds/')
        qualify place <= {_ROWS_SHOWN} order by feed, place""").fetchall()
    return [
        f"{file}, line {line}: {reason}."
        + (f" ({unshown:,} more in this feed.)" if place == _ROWS_SHOWN and unshown else "")
        for file, line, reason, unshown, place in rows
    ]
