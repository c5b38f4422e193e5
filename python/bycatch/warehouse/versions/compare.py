"""What has moved between a frozen version and the published warehouse."""

from dataclasses import dataclass
from typing import Any

from bycatch.database import Connection, identifier, open_warehouse, records
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.versions import published, stored
from bycatch.warehouse.versions.load import load_versions
from bycatch.workspace import Workspace

_REFRESH = ("refresh_id", "refreshed_at", "release")
_PARTS = "from_effort, from_rate, from_mortality, from_other"
# An optimiser stops a little sooner or later when its sums are taken in another order.
_FITTED = 1e-6


@dataclass(frozen=True)
class Comparison:
    version: str
    frozen: dict[str, Any]  # frozen_at, refresh_id, refreshed_at and release
    now: dict[str, Any]  # the last three, of the published warehouse
    files: list[dict[str, Any]]  # file, and change: added, removed or changed
    settings: list[dict[str, Any]]  # setting, before and now
    totals: list[dict[str, Any]]  # the rows of version_changes that moved, largest first
    intervals: list[dict[str, Any]]  # of total_mortality that moved, where their total did not
    indices: list[dict[str, Any]]  # the years of abundance_indices that moved
    warnings: list[str]


def compare(workspace: Workspace, name: str) -> Comparison:
    """It evaluates the model `version_changes` itself, and so needs no refresh after freezing."""
    version = stored.whole(workspace, name)
    with open_warehouse(workspace, other_files=True) as connection:
        refresh = published.last_refresh(connection)
        now = published.figures(connection)
        connection.execute("attach ':memory:' as work; use work")
        load_versions(connection, [version])
        changes = Evaluator(connection, published.models(connection)).ref("version_changes")
        totals = records(
            connection,
            f"""select * exclude (version) from {changes}
                where if(change is null, coalesce(frozen, now) is not null,
                    ({_PARTS}) <> (0, 0, 0, 0) or (frozen is null) <> (now is null))
                order by abs(coalesce(change, frozen, now)) desc, species, region, fishery, year""",
        )
        intervals, indices = (
            _moved(connection, kind, version.figures(kind), now[kind])
            for kind in ("intervals", "indices")
        )
    moved = set(map(_key, totals))
    differences = published.Differences.between(version.record, refresh)
    return Comparison(
        version.name,
        {key: version.record[key] for key in ("frozen_at", *_REFRESH)},
        {key: refresh[key] for key in _REFRESH},
        differences.files,
        differences.settings,
        totals,
        [row for row in intervals if _key(row) not in moved],
        indices,
        _staleness(workspace, refresh),
    )


def _key(row: dict[str, Any]) -> tuple[object, ...]:
    return row["species"], row["region"], row["fishery"], row["year"]


def _moved(connection: Connection, kind: str, frozen: str, now: str) -> list[dict[str, Any]]:
    """The rows of one of `FIGURES` that differ, with each figure as `frozen_…` and `now_…`."""
    columns = stored.FIGURES[kind]
    key = ", ".join(name for name, sql in columns.items() if sql != "double")
    values = {name: identifier(name) for name, sql in columns.items() if sql == "double"}
    pairs = (f"old.{v} as frozen_{name}, new.{v} as now_{name}" for name, v in values.items())
    scale = f"greatest({', '.join(f'old.{v}' for v in values.values() if 'cv' not in v)})"
    differs = (
        f"""coalesce(
            abs(new.{v} - old.{v}) > {_FITTED} * abs(old.{v}) + 1e-12 * {scale},
            (old.{v} is null) <> (new.{v} is null))"""
        for v in values.values()
    )
    return records(
        connection,
        f"""select {key}, {", ".join(pairs)}
            from {frozen} as old full join {now} as new using ({key})
            where {" or ".join(differs)} order by all""",
    )


def _staleness(workspace: Workspace, refresh: dict[str, Any]) -> list[str]:
    """Without this, a setting that was changed and not yet refreshed would seem to move nothing."""
    try:
        changed = published.Differences.since(refresh, Inputs.of(workspace)).named
    except BycatchError as error:
        return [f"It is not known whether the warehouse is up to date. {error}"]
    advice = "Run `bycatch refresh`, and compare again."
    return [f"The published warehouse lacks changes to {changed}. {advice}"] if changed else []
