"""Write the report or an export of a workspace. Nothing here prints."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from bycatch.errors import BycatchError, UsageError
from bycatch.outputs.relations import write_relations
from bycatch.outputs.release import Progress, open_release, silent
from bycatch.outputs.resources import settings_now
from bycatch.outputs.ss3.export import write_blocks
from bycatch.workspace import Workspace

FORMATS = ("csv", "parquet", "xlsx", "ss3")


class Written(NamedTuple):
    paths: list[Path]
    warnings: list[str]
    marking: str


def report(workspace: Workspace, public: bool = False, progress: Progress = silent) -> Written:
    from bycatch.outputs.report.page import report_paths, write_report  # matplotlib is slow to load

    with open_release(workspace, public, progress) as release:
        write_report(release)
        return Written(report_paths(release), [], release.marking)


def export(
    workspace: Workspace,
    format: str,
    public: bool = False,
    progress: Progress = silent,
    on_written: Callable[[Written], None] = lambda _: None,
) -> Path:
    """Where some of it is refused, `on_written` hears of the rest before the error is raised."""
    if format not in FORMATS:
        raise UsageError(f"'{format}' is not a format. Choose from {', '.join(FORMATS)}.")
    warnings: list[str] = []
    path = refusal = None
    with open_release(workspace, public, progress) as release:
        if format == "ss3":
            now = settings_now(workspace)
            path, warnings, refusal = write_blocks(release, now.ss3 if now else None)
        elif format == "xlsx":
            from bycatch.outputs.workbook.book import write_workbook  # and so is openpyxl

            path = write_workbook(release)
        else:
            path = write_relations(release, format)
    if not path:
        raise BycatchError("\n  ".join([refusal or "", *warnings]))
    on_written(Written([path], warnings, release.marking))
    if refusal:
        raise BycatchError(refusal)
    return path
