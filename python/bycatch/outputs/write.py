"""Write the report or an export of a workspace. Nothing here prints."""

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


class PartlyWrittenError(BycatchError):
    """Some of an export was refused, and the rest is in place."""

    def __init__(self, refusal: str, written: Written) -> None:
        super().__init__(refusal)
        self.written = written


def report(workspace: Workspace, public: bool = False, progress: Progress = silent) -> Written:
    from bycatch.outputs.report.page import report_paths, write_report  # matplotlib is slow to load

    with open_release(workspace, public, progress) as release:
        write_report(release)
        return Written(report_paths(release), [], release.marking)


def export(
    workspace: Workspace, format: str, public: bool = False, progress: Progress = silent
) -> Written:
    if format not in FORMATS:
        raise UsageError(f"'{format}' is not a format. Choose from {', '.join(FORMATS)}.")
    with open_release(workspace, public, progress) as release:
        if format == "xlsx":
            from bycatch.outputs.workbook.book import write_workbook  # and so is openpyxl

            return Written([write_workbook(release)], [], release.marking)
        if format != "ss3":
            return Written([write_relations(release, format)], [], release.marking)
        now = settings_now(workspace)
        folder, warnings, refusal = write_blocks(release, now.ss3 if now else None)
    if not folder:
        raise BycatchError("\n  ".join([refusal or "", *warnings]))
    written = Written([folder], warnings, release.marking)
    if refusal:
        raise PartlyWrittenError(refusal, written)
    return written
