"""What a version keeps of a published warehouse, whichever release built it."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from bycatch.database import Connection, identifier, records
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.settings import Settings
from bycatch.warehouse import history
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.versions.stored import FIGURES

Change = dict[str, Any]

# The first release had no units, as its catch was always in animals, no intervals and no strata.
_WITH_UNIT = "(from warehouse.main.{} union all by name select '' as {} where false)"
_CHOSEN = """(
    select settings ->> 'method' as method, settings ->> 'pooling' as pooling
    from warehouse.history.refreshes order by refresh_id desc limit 1)"""
_NO_STRATA = """(
    select '' as species, '' as region, '' as fishery, 0 as year, '' as stratum, '' as method,
        '' as fate, 0 as effort, 0 as discards
    limit 0)"""
_NO_INTERVALS = f"(select {', '.join(f'null as {c}' for c in FIGURES['intervals'])} limit 0)"


def models(connection: Connection) -> dict[str, str]:
    """SQL for each model that the figures come from, in the database `warehouse`."""
    built = connection.execute(
        "select relation_name from warehouse.history.own_relations where schema_name = 'main'"
    ).fetchall()
    absent = {"total_mortality": _NO_INTERVALS, "stratum_estimates": _NO_STRATA}
    return {
        "catch_scenarios": _WITH_UNIT.format("catch_scenarios", "catch_unit"),
        "fishing_effort": _WITH_UNIT.format("fishing_effort", "effort_unit"),
        "stg_settings": _CHOSEN,
        **{n: f"warehouse.main.{n}" if (n,) in built else none for n, none in absent.items()},
    }


def figures(connection: Connection) -> dict[str, str]:
    """SQL for each of `FIGURES`, from the database `warehouse`."""
    macros, of = Evaluator(connection).macros, models(connection)
    sources = {
        "deaths": f"({macros.death_factors(of['catch_scenarios'], of['fishing_effort'])})",
        "strata": f"({macros.stratum_factors(of['stratum_estimates'], of['stg_settings'])})",
        "intervals": of["total_mortality"],
        "indices": "warehouse.main.abundance_indices",
    }
    return {
        name: f"(select {', '.join(map(identifier, columns))} from {sources[name]})"
        for name, columns in FIGURES.items()
    }


def last_refresh(connection: Connection) -> dict[str, Any]:
    """The facts of a version that come from its warehouse."""
    try:
        last = "from warehouse.history.refreshes order by refresh_id desc limit 1"
        (refresh,) = records(connection, last)
    except (*history.NOT_AS_BUILT, ValueError):
        raise BycatchError("The warehouse has no history. Run `bycatch refresh`.") from None
    return {
        "refresh_id": refresh["refresh_id"],
        "refreshed_at": refresh["refreshed_at"].isoformat(),
        "release": refresh["version"],
        "settings": json.loads(refresh["settings"]),
        "inputs": {file["file"]: file["sha256"] for file in json.loads(refresh["files"] or "[]")},
    }


@dataclass(frozen=True)
class Differences:
    files: list[Change]  # file, and change: added, removed or changed
    settings: list[Change]  # setting, before and now

    @classmethod
    def between(cls, before: Mapping[str, Any], now: Mapping[str, Any]) -> "Differences":
        """Each has `inputs` and `settings`."""
        old, new = before["inputs"], now["inputs"]
        changes = {(True, True): "changed", (True, False): "removed", (False, True): "added"}
        files = [
            {"file": file, "change": changes[file in old, file in new]}
            for file in sorted({*old, *new})
            if old.get(file) != new.get(file)
        ]
        return cls(files, list(_settings(*(_completed(one["settings"]) for one in (before, now)))))

    @classmethod
    def since(cls, refresh: Mapping[str, Any], inputs: Inputs) -> "Differences":
        """A new release is none, so that its corrections can be compared with what went before."""
        settings = json.loads(inputs.settings.model_dump_json())
        hashes = {**inputs.hashes, **inputs.project}
        return cls.between(refresh, {"inputs": hashes, "settings": settings})

    @property
    def names(self) -> list[str]:
        settings = (f"the setting {change['setting']}" for change in self.settings)
        return [*(change["file"] for change in self.files), *settings]

    @property
    def named(self) -> str:
        """The first few, or nothing if there are none."""
        names = self.names
        return ", ".join(names[:5]) + f" and {len(names) - 5:,} more" * (len(names) > 5)


def _completed(stored: dict[str, Any]) -> Any:
    """A setting that a release did not have was at its default."""

    def over(given: Any, usual: Any) -> Any:
        if isinstance(given, dict) and isinstance(usual, dict):
            return usual | {key: over(value, usual.get(key)) for key, value in given.items()}
        return given

    with suppress(ValidationError):
        return over(stored, json.loads(Settings.model_validate(stored).model_dump_json()))
    return stored


def _settings(before: Any, now: Any, *keys: str) -> Iterator[Change]:
    if isinstance(before, dict) and isinstance(now, dict):
        for key in before | now:
            yield from _settings(before.get(key), now.get(key), *keys, key)
    elif before != now:
        yield {"setting": ".".join(keys), "before": before, "now": now}
