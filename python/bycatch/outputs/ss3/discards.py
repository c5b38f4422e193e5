"""Live plus dead discards as observations, for fleets whose catch is their landings."""

import math
from collections.abc import Iterator

from bycatch.outputs.files import file_name
from bycatch.outputs.release import WITHHELD, Release, Row, grouped
from bycatch.outputs.ss3.block import MONTH, NO_DISCARDS, Block, FleetYears, remarks, years_of
from bycatch.outputs.ss3.measure import Measure

_LOGNORMAL = -2
_LEAST_ERROR = 0.01  # the program divides by it, and a count has none


def discard_blocks(
    release: Release, measures: dict[str, Measure], fleets: dict[str, int]
) -> Iterator[Block]:
    totals = (row for row in release.rows("total_mortality") if row["fishery"] in fleets)
    reports = release.rows("catch_scenarios", scenario="base", basis="reported")
    reported = grouped(reports, "species", "region")
    for key, rows in grouped(totals, "species", "region").items():
        if measure := measures.get(key[0]):
            yield _block(rows, reported.get(key, []), measure, fleets)


def _block(rows: list[Row], reports: list[Row], measure: Measure, fleets: dict[str, int]) -> Block:
    species, region = rows[0]["species"], rows[0]["region"]
    years = FleetYears(rows, fleets, _gap)
    if not years.whole:
        return years.no_block(f"discards for {species}, {region}")
    used = sorted({fleet for fleet, _ in years.whole})
    lines = [
        f"{len(used)} # fleets with discards",
        "# fleet units error_type",
        *(f"{fleet} {measure.discard_code} {_LOGNORMAL}" for fleet in used),
        "# year month fleet discards se_log",
    ]
    for (fleet, year), parts in years.whole.items():
        total = math.fsum(part["total_discards"] for part in parts)
        # Fisheries that share a fleet are independent.
        error = math.hypot(
            *(p["total_discards"] * p["discards_log_se"] for p in parts if p["total_discards"])
        )
        figures = f"{total * measure.factor:.10g} {max(error / total, _LEAST_ERROR):.6g}"
        lines.append(f"{year} {MONTH} {fleet} {figures}")
    comments = [
        f"Discards of {species}, {region}: live plus dead, in {measure.name}.",
        "For fleets of type 1 with a retention curve, whose catch list holds landings alone. The "
        "program applies the discard mortality.",
        "Never use this with a catch- or fleets- file. Those hold total dead, so the deaths would "
        "count twice.",
        f"Set each fleet's catch units to {measure.code}, and the month to your model's.",
        *years.names,
        *(
            f"What {fishery} reported for {years_of(of)} is the dead alone: its mortality is 1."
            for fishery, of in grouped(reports, "fishery").items()
        ),
        *remarks("Left out,", years.gaps),
    ]
    return Block(file_name("discards", species, region), comments, lines)


def _gap(parts: list[Row]) -> str | None:
    figures = [part["total_discards"] for part in parts]
    errors = [part["discards_log_se"] for part in parts if part["total_discards"]]
    if WITHHELD in figures or WITHHELD in errors:
        return "withheld"
    if None in figures:
        return "the discards are unknown"
    if not any(figures):
        return f"{NO_DISCARDS}, and an error on the log scale cannot take a 0"
    return "there is no error: see interval_note in total_mortality" if None in errors else None
