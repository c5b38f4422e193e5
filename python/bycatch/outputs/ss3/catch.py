"""Total dead as catch: for each series a block of one fleet, and a list with one per fishery."""

import math
from collections.abc import Iterator

from bycatch.outputs.files import file_name
from bycatch.outputs.release import WITHHELD, Release, Row, grouped, is_known
from bycatch.outputs.ss3.block import Block, years_of
from bycatch.outputs.ss3.measure import Measure
from bycatch.outputs.tables.labels import spans
from bycatch.outputs.tables.scenarios import SCENARIOS, explain_gaps
from bycatch.outputs.tables.table import why_withheld

_SEASON = 1
_CATCH_SE = 0.01  # the catch is taken as known: the three scenarios carry its uncertainty
_HEADINGS = "year seas fleet catch catch_se"
_PAIRING = (
    "For fleets of type 1 with no retention curve. A bycatch fleet, of type 2, ignores its catch.",
    "Post-release deaths are included: apply no discard mortality to this catch, and do not use a "
    "discards- file with it, or the deaths would count twice.",
)


def catch_blocks(
    release: Release, measures: dict[str, Measure], fleets: dict[str, int]
) -> Iterator[Block]:
    totals = grouped(release.rows("total_mortality"), "species", "region")
    series = grouped(release.rows("catch_scenarios"), "species", "region")
    for key, every_part in release.counting("Listing catches", series.items()):
        species, region = key
        if not (measure := measures.get(species)):
            continue
        for scenario in SCENARIOS:
            parts = [part for part in every_part if part["scenario"] == scenario]
            if gaps := explain_gaps(every_part, scenario):
                yield Block(gaps=[f"{species}, {region}, {gap}" for gap in gaps])
            elif withheld := [part for part in parts if part["total_dead"] is WITHHELD]:
                why = f"{years_of(withheld)} withheld ({why_withheld(withheld)})"
                yield Block(warning=f"No catch block for {species}, {region}: {why}.")
            else:
                about = [
                    f"Total dead of {species}, {region}, {scenario} scenario, in {measure.name}.",
                    *_PAIRING,
                ]
                yield _one_fleet(file_name("catch", *key, scenario), about, parts, measure)
                name, errors = file_name("fleets", *key, scenario), totals.get(key, [])
                yield _by_fishery(name, about, parts, measure, fleets, errors)


def _one_fleet(name: str, about: list[str], parts: list[Row], measure: Measure) -> Block:
    warnings = _missing_years(f"{parts[0]['species']}, {parts[0]['region']}", parts)
    comments = [
        *about,
        f"Set the fleet number to your model's, and the fleet's catch units to {measure.code}.",
        *warnings,
        _HEADINGS,
    ]
    lines = [_line(year, 1, of, measure) for year, of in sorted(grouped(parts, "year").items())]
    return Block(name, comments, lines, next(iter(warnings), None))


def _by_fishery(
    name: str,
    about: list[str],
    parts: list[Row],
    measure: Measure,
    fleets: dict[str, int],
    totals: list[Row],
) -> Block:
    comments, lines = [*about, f"Set each fleet's catch units to {measure.code}."], []
    fisheries = grouped(parts, "fishery")
    for fishery in sorted(fisheries, key=lambda fishery: (fleets[fishery], fishery)):
        fleet, years = fleets[fishery], sorted(grouped(fisheries[fishery], "year").items())
        comments += [f"Fleet {fleet} is {fishery}.", *_missing_years(fishery, fisheries[fishery])]
        lines += [_line(year, fleet, of, measure) for year, of in years]
    return Block(name, [*comments, *_errors(totals, fleets), _HEADINGS], lines)


def _line(year: int, fleet: int, parts: list[Row], measure: Measure) -> str:
    catch = math.fsum(part["total_dead"] for part in parts) * measure.factor
    return f"{year} {_SEASON} {fleet} {catch:.10g} {_CATCH_SE}"


def _missing_years(subject: str, parts: list[Row]) -> list[str]:
    years = {part["year"] for part in parts}
    missing = set(range(min(years), max(years))) - years
    warning = (
        f"{subject} has no effort or report in {spans(missing)}. "
        "Stock Synthesis will take that catch for 0."
    )
    return [warning] if missing else []


def _errors(totals: list[Row], fleets: dict[str, int]) -> list[str]:
    """Whole lines of comment, which every reader of the format skips."""

    def error(row: Row) -> str:
        if is_known(row["log_se"]):
            return f"{row['log_se']:.6g}"
        return "withheld" if row["log_se"] is WITHHELD else "none"

    rows = [row for row in totals if row["fishery"] in fleets]
    rows.sort(key=lambda row: (fleets[row["fishery"]], row["fishery"], row["year"]))
    about = (
        "The log-scale error of the base scenario's total, log_se of total_mortality, for a model "
        "that estimates the catch:"
    )
    lines = [f"year {r['year']} fleet {fleets[r['fishery']]} se_log {error(r)}" for r in rows]
    return [about, *lines] if lines else []
