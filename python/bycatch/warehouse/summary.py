"""What a refresh has to tell, read from the warehouse that it built."""

from dataclasses import dataclass, field
from typing import Any, Literal

from bycatch.database import Connection, records, scalar
from bycatch.warehouse import own_project
from bycatch.warehouse.findings import failed_checks, first_rejections, trips_by_fishery
from bycatch.warehouse.project import built_relation
from bycatch.workspace import Workspace

Status = Literal["refreshed", "unchanged"]
LARGEST_FIRST = """abs(coalesce(current_discards, 0) - coalesce(previous_discards, 0)) desc,
    species, fishery, fate, region, year"""  # the order of estimate_changes, wherever it is shown
# The first rows of a method or pooling have nothing to be compared with.
_LARGEST_CHANGES = f"""
    select estimate_changes.*, units.catch_unit
    from estimate_changes semi join staging.stg_settings using (method, pooling)
    left join staging.stg_catch_units as units using (species)
    where (method, pooling) in (select distinct (method, pooling) from history.previous_estimates)
    order by {LARGEST_FIRST} limit 5"""
_LARGEST_TOTAL_CHANGES = """
    select scenario, species, region, year, previous_total_dead, current_total_dead, catch_unit
    from scenario_changes left join staging.stg_catch_units using (species)
    where coalesce(
        abs(change) > 1e-9 * greatest(previous_total_dead, current_live_discards),
        previous_total_dead is distinct from current_total_dead
    )
    order by scenario <> 'base', region <> 'combined',
        abs(coalesce(current_total_dead, 0) - coalesce(previous_total_dead, 0)) desc,
        scenario, species, region, year
    limit 5"""
TOTALS_SHOWN = 12
# Up to five years of each species, the fewer the more species there are. The largest come first.
_LATEST_TOTALS = f"""
    select
        species, year, total.total_dead, lower_95, upper_95, cv,
        low.total_dead as low, high.total_dead as high, interval_note, total.catch_unit
    from total_mortality as total
    left join scenario_low as low using (species, region, year)
    left join scenario_high as high using (species, region, year)
    where region = 'combined' and fishery = 'all'
    qualify row_number() over (partition by species order by year desc)
        <= greatest(1, least(5, {TOTALS_SHOWN} // count(distinct species) over ()))
    order by arg_max(total.total_dead, year) over (partition by species) desc nulls last,
        species, year"""


@dataclass(frozen=True)
class Summary:
    status: Status
    warehouse: str
    refresh_id: int
    files: list[dict[str, Any]]  # as in feed_files
    rejected_rows: list[str]  # the first of each feed, as messages
    data_quality: list[dict[str, Any]]  # the checks that did not pass
    estimates_changed: int  # discard estimates or, if none moved, scenario totals: 0 if nothing
    largest_changes: list[dict[str, Any]]  # of the method and pooling that feed the scenarios
    indices: list[dict[str, Any]]  # from index_status
    warnings: list[str] = field(default_factory=list)  # about what data_quality does not cover
    trips: list[dict[str, Any]] = field(default_factory=list)  # kept and lost, by fishery
    discard_estimates_changed: int = 0  # rows of estimate_changes
    totals_changed: int = 0  # rows of scenario_changes
    largest_total_changes: list[dict[str, Any]] = field(default_factory=list)
    accepted: list[dict[str, Any]] = field(default_factory=list)  # what would have held it
    total_mortality: list[dict[str, Any]] = field(default_factory=list)  # the latest years' sums
    catch_unit: str = "animals"  # the setting; a species may have its own
    dbt: dict[str, int] = field(default_factory=dict)  # what the last build of dbt/ ran, by kind


def summarise(connection: Connection, workspace: Workspace, status: Status) -> Summary:
    def changes(sql: str) -> list[dict[str, Any]]:
        return records(connection, sql) if status == "refreshed" else []

    def count(relation: str) -> int:
        return sum(row["n"] for row in changes(f"select count(*) as n from {relation}"))

    results = own_project.last_results(connection)
    faults = connection.execute("select version, fault from versions where fault is not null")
    warnings = [f"versions/{name} {fault}" for name, fault in faults.fetchall()]
    return Summary(
        status,
        str(workspace.warehouse),
        scalar(connection, "select max(refresh_id) from refreshes"),
        records(connection, "from feed_files"),
        first_rejections(connection, built_relation),
        failed_checks(connection, built_relation, "data_quality"),
        count("estimate_changes") or count("scenario_changes"),
        changes(_LARGEST_CHANGES),
        records(connection, "select index_name, status, reason, years_estimated from index_status"),
        [*own_project.warnings(workspace, results), *warnings],
        trips=trips_by_fishery(connection, built_relation),
        discard_estimates_changed=count("estimate_changes"),
        totals_changed=count("scenario_changes"),
        largest_total_changes=changes(_LARGEST_TOTAL_CHANGES),
        total_mortality=records(connection, _LATEST_TOTALS),
        catch_unit=scalar(connection, "select catch_unit from staging.stg_settings"),
        dbt=own_project.counts(results),
    )
