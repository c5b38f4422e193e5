"""The refresh: load, build, test and publish, or leave the published warehouse as it was."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from bycatch.errors import UsageError
from bycatch.warehouse.dbt.process import DbtProcess
from bycatch.warehouse.lock import locked
from bycatch.workspace import Workspace, draft_folder, files_under

if TYPE_CHECKING:
    from bycatch.warehouse.summary import Summary


def refresh(
    workspace: Workspace,
    force: bool = False,
    progress: Callable[[str], None] = lambda _: None,
    accept: bool = False,
) -> "Summary":
    """Bring the workspace's warehouse up to date. Raises `BycatchError` if that cannot be done.

    `accept` publishes it even though its feeds shrank.
    """
    if "?" in str(workspace.root):
        raise UsageError(f"DuckDB cannot write to a path with a ? in it: move {workspace.root}.")
    with locked(workspace):
        for unfinished in workspace.scratch.glob("build-*"):
            shutil.rmtree(unfinished, ignore_errors=True)
        with (
            draft_folder(workspace.scratch, "build-") as folder,
            DbtProcess(folder, workspace.scratch / "dbt.log") as dbt,
        ):
            # A small refresh waits for dbt, so that starts before our own half second of imports.
            if force or _seems_outdated(workspace):
                dbt.start()
            from bycatch.warehouse.build import bring_up_to_date

            return bring_up_to_date(workspace, dbt, force, progress, accept)


def _seems_outdated(workspace: Workspace) -> bool:
    """A guess from the files' times. A wrong one costs only time."""
    folders = workspace.feeds, workspace.lookups, workspace.sources
    paths = [workspace.settings, *(p for folder in folders for p in files_under(folder).values())]
    with suppress(OSError):
        published = workspace.warehouse.stat().st_mtime
        return any(path.stat().st_mtime > published for path in paths if path.exists())
    return True
