import json
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from bycatch import api
from bycatch.commands.messages import Rows, amounts_table, unit_of
from bycatch.terminal import item, printable, table
from bycatch.warehouse.versions.compare import Comparison

_SHOWN = 20
_AMOUNTS = ("frozen", "now", "from_effort", "from_rate", "from_mortality", "from_other")


def run(arguments: Namespace) -> None:
    comparison = api.compare(arguments.folder, arguments.name)
    if arguments.json:
        print(json.dumps({"status": "ok", **asdict(comparison)}))
    else:
        print(*describe(comparison), sep="\n")


def describe(comparison: Comparison) -> Iterator[str]:
    yield f"{printable(comparison.version)} is {_refresh(comparison.frozen)}."
    yield f"The published warehouse is {_refresh(comparison.now)}."
    differences = [f"{file['file']}: {file['change']}" for file in comparison.files]
    if len(differences) > _SHOWN:
        differences[_SHOWN:] = [f"And {len(differences) - _SHOWN:,} more, which --json lists."]
    for setting in comparison.settings:
        before, now = (json.dumps(setting[key], ensure_ascii=False) for key in ("before", "now"))
        differences.append(f"{setting['setting']}: from {before} to {now}")
    yield "\nFiles and settings that differ" if differences else "\nNo file or setting differs."
    yield from map(item, differences)
    yield from _totals(comparison.totals) if comparison.totals else ["\nNo total moved."]
    if comparison.intervals:
        yield from _intervals(comparison.intervals)
    yield from _indices(comparison.indices) if comparison.indices else ["\nNo index moved."]
    yield from (f"\nWarning: {printable(warning)}" for warning in comparison.warnings)


def _refresh(facts: dict[str, Any]) -> str:
    when = facts["refreshed_at"][:16].replace("T", " ")
    return f"refresh {facts['refresh_id']} of {when} UTC, by bycatch {facts['release']}"


def _main_rows(rows: Rows) -> tuple[Rows, list[str], str]:
    """The sums of all regions and fisheries if any moved, with their key and what they are."""
    sums = [row for row in rows if (row["region"], row["fishery"]) == ("combined", "all")]
    key = ["species", "year"] if sums else ["species", "region", "fishery", "year"]
    count = len(sums or rows)
    which = f"{count:,}" if count <= _SHOWN else f"{_SHOWN} of {count:,}"
    about = f"{which}, for all regions and fisheries together" if sums else which
    return (sums or rows)[:_SHOWN], key, about


def _totals(totals: Rows) -> Iterator[str]:
    rows, key, about = _main_rows(totals)
    yield f"\nTotal dead that moved, largest first, in {unit_of(rows, '')} ({about}):\n"
    yield amounts_table(rows, {name: name for name in (*key, *_AMOUNTS)}, _AMOUNTS[:2], "", 1)
    units = {(row["frozen_catch_unit"] or row["catch_unit"], row["catch_unit"]) for row in totals}
    for before, now in sorted(units):
        if before != now:
            yield printable(f"\nWhere the unit was {before} and is {now}, no change is worked out.")


def _intervals(intervals: Rows) -> Iterator[str]:
    rows, key, about = _main_rows(intervals)
    yield f"\nIntervals that moved although their totals did not ({about}):\n"
    yield _figures(rows, key, "cv", "lower_95", "upper_95")


def _indices(indices: Rows) -> Iterator[str]:
    """Each index with its years that moved most."""
    names = list(dict.fromkeys(row["index_name"] for row in indices))
    rows: list[Any] = []
    for name in names:
        years = sorted((row for row in indices if row["index_name"] == name), key=_distance)
        rows += sorted(years[-max(3, _SHOWN // len(names)) :], key=lambda row: row["year"])
    which = f"{len(rows):,} of " * (len(rows) < len(indices))
    yield f"\nYears of indices that moved ({which}{len(indices):,}):\n"
    yield _figures(rows, ["index_name", "year"], "index", "scaled_index", "cv")


def _distance(row: Any) -> float:
    return float(abs((row["now_scaled_index"] or 0) - (row["frozen_scaled_index"] or 0)))


def _figures(rows: Rows, key: list[str], *figures: str) -> str:
    def cell(value: object) -> object:
        """Four digits, and no exponent."""
        return Decimal(f"{Decimal(f'{value:.4g}'):f}") if isinstance(value, float) else value

    names = [*key, *(f"{side}_{figure}" for figure in figures for side in ("frozen", "now"))]
    return table(names, [[cell(row[name]) for name in names] for row in rows])
