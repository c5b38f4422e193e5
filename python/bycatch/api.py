"""The public functions. They print nothing, and raise `BycatchError` when they cannot finish.

Each imports what it needs as it runs, so that `import bycatch` is instant.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from bycatch.errors import plain_failures
from bycatch.workspace import Workspace

if TYPE_CHECKING:
    from bycatch.database import Connection
    from bycatch.outputs.write import Written
    from bycatch.warehouse.check import CheckResult
    from bycatch.warehouse.summary import Summary
    from bycatch.warehouse.versions.compare import Comparison

Progress = Callable[[str], None]


def _ignore(_: object) -> None:
    pass


@plain_failures()
def refresh(
    folder: str | Path, force: bool = False, *, accept: bool = False, progress: Progress = _ignore
) -> Summary:
    """Load the workspace's feeds, then build, test and publish its warehouse.

    `force` rebuilds it even if nothing has changed. If the feeds shrank, this raises `HeldError`
    unless given `accept`. `progress` is called with a few words at each step.
    """
    from bycatch.warehouse.refresh import refresh

    return refresh(Workspace.at(folder), force, progress, accept)


@plain_failures()
def check(folder: str | Path, *, progress: Progress = _ignore) -> CheckResult:
    """Validate the workspace's settings and feeds, and leave its warehouse as it is."""
    from bycatch.warehouse.check import check

    return check(Workspace.at(folder), progress)


@plain_failures()
def report(
    folder: str | Path,
    public: bool = False,
    *,
    frozen: str | None = None,
    progress: Progress = _ignore,
    on_written: Callable[[Written], None] = _ignore,
) -> Path:
    """Write the results as one HTML file, and return its path.

    `public` withholds what rests on fewer than three vessels. `frozen` names a version to read
    instead. `on_written` is called with the `paths`, `warnings` and `marking` of what was written.
    """
    from bycatch.outputs import write
    from bycatch.warehouse.versions.stored import workspace_at

    written = write.report(workspace_at(folder, frozen), public, progress)
    on_written(written)
    return written.paths[0]


@plain_failures()
def export(
    folder: str | Path,
    format: str,
    public: bool = False,
    *,
    frozen: str | None = None,
    progress: Progress = _ignore,
    on_written: Callable[[Written], None] = _ignore,
) -> Path:
    """Write the results as csv, parquet, xlsx or ss3, and return the folder or file.

    The other arguments are those of `report`. Where part of an export is refused, `on_written`
    hears of the rest before the error is raised.
    """
    from bycatch.outputs import write
    from bycatch.warehouse.versions.stored import workspace_at

    return write.export(workspace_at(folder, frozen), format, public, progress, on_written)


@plain_failures()
def connect(folder: str | Path, *, frozen: str | None = None) -> Connection:
    """A read-only DuckDB connection to the warehouse as it is now published, or was `frozen`."""
    from bycatch.database import open_warehouse
    from bycatch.warehouse.versions.stored import workspace_at

    return open_warehouse(workspace_at(folder, frozen), other_files=True)


@plain_failures()
def freeze(folder: str | Path, name: str) -> Path:
    """Keep the published warehouse and what it was made with, and return the version's folder."""
    from bycatch.warehouse.versions.freeze import freeze

    return freeze(Workspace.at(folder), name)


@plain_failures()
def compare(folder: str | Path, name: str) -> Comparison:
    """What has moved between a frozen version and the published warehouse."""
    from bycatch.warehouse.versions.compare import compare

    return compare(Workspace.at(folder), name)
