"""Validate a workspace's settings and feeds without building its warehouse."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bycatch.database import connect, open_warehouse, records
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.findings import (
    failed_checks,
    first_rejections,
    raise_feed_errors,
    trips_by_fishery,
)
from bycatch.warehouse.history import check_names_are_free
from bycatch.warehouse.hold import Baseline
from bycatch.warehouse.prepare import prepare
from bycatch.warehouse.versions.load import versions_of
from bycatch.workspace import Workspace


@dataclass(frozen=True)
class CheckResult:
    files: list[dict[str, Any]]  # as in feed_files
    rejected_rows: list[str]  # the first of each feed, as messages
    data_quality: list[dict[str, Any]]  # the checks that did not pass
    trips: list[dict[str, Any]] = field(default_factory=list)  # kept and lost, by fishery
    held: list[dict[str, Any]] = field(default_factory=list)  # losses that would hold a refresh
    warnings: list[str] = field(default_factory=list)
    has_project: bool = False  # dbt/, which only a refresh builds


def check(workspace: Workspace, progress: Callable[[str], None] = lambda _: None) -> CheckResult:
    """Raises `BycatchError` for whatever in the settings, feeds or names would stop a refresh.

    Feeds that shrank are valid, and are only listed in `held`.
    """
    inputs = Inputs.of(workspace)
    baseline, warnings = _baseline(inputs)
    warnings += [f"versions/{one.name} {one.fault}" for one in versions_of(inputs) if one.fault]
    with (
        tempfile.TemporaryDirectory(prefix="bycatch-") as folder,
        connect(Path(folder, "check.duckdb"), memory_limit=inputs.settings.memory_limit) as scratch,
    ):
        evaluator = prepare(scratch, inputs, Path(folder), progress)
        progress("Checking")
        raise_feed_errors(scratch, evaluator.ref, baseline)
        findings = evaluator.ref("quality_checks"), evaluator.ref("int_feed_findings")
        quality = evaluator.macros.summarise_findings(*findings)
        return CheckResult(
            records(scratch, f"from {evaluator.ref('feed_files')}"),
            first_rejections(scratch, evaluator.ref),
            failed_checks(scratch, evaluator.ref, f"({quality})"),
            trips_by_fishery(scratch, evaluator.ref),
            baseline.lost_rows(scratch, evaluator.ref)
            + baseline.lost_years(scratch, evaluator.ref),
            warnings,
            workspace.has_project,
        )


def _baseline(inputs: Inputs) -> tuple[Baseline, list[str]]:
    """The published warehouse's sizes, or a warning that they could not be read."""
    if not inputs.workspace.warehouse.exists():
        return Baseline(), []
    try:
        published = open_warehouse(inputs.workspace)
    except BycatchError as error:
        return Baseline(), [f"{error} So it is not known whether the feeds shrank."]
    with published:
        check_names_are_free(published)
        return Baseline.read(published, inputs), []
