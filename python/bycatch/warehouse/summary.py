"""What a refresh has to tell, read from the warehouse that it built."""

from dataclasses import dataclass, field
from typing import Any, Literal

from bycatch.database import Connection, records, scalar
from bycatch.warehouse.check import first_rejections
from bycatch.workspace import Workspace

Status = Literal["refreshed", "unchanged"]
LARGEST_FIRST = """abs(coalesce(current_discards, 0) - coalesce(previous_discards, 0)) desc,
    species, fishery, fate, region, year"""  # the order of estimate_changes, wherever it is shown


@dataclass(frozen=True)
class Summary:
    status: Status
    warehouse: str
    refresh_id: int
    files: list[dict[str, Any]]  # as in feed_files
    rejected_rows: list[str]  # the first of each feed, as messages
    data_quality: list[dict[str, Any]]  # the checks that did not pass
    estimates_changed: int
    largest_changes: list[dict[str, Any]]  # of the method and pooling that feed the scenarios
    indices: list[dict[str, Any]]  # from index_status
    warnings: list[str] = field(default_factory=list)  # about publishing


def summarise(connection: Connection, workspace: Workspace, status: Status) -> Summary:
    changes = "estimate_changes" if status == "refreshed" else "(from estimate_changes limit 0)"
    largest = f"""
        select * from {changes} semi join staging.stg_settings using (method, pooling)
        order by {LARGEST_FIRST} limit 5"""
    return Summary(
        status,
        str(workspace.warehouse),
        scalar(connection, "select max(refresh_id) from refreshes"),
        records(connection, "from feed_files"),
        first_rejections(connection, "rejected_rows"),
        records(connection, "from data_quality where result <> 'pass'"),
        scalar(connection, f"select count(*) from {changes}"),
        records(connection, largest),
        records(connection, "select index_name, status, reason, years_estimated from index_status"),
    )
