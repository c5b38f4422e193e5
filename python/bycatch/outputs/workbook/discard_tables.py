"""The "a", "b" and research tables of SEDAR77-DW37, numbered in its order."""

from collections.abc import Iterator

from bycatch.outputs.labels import METHODS, region_name, title, words
from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.tables import Column, Table, rounded, why_withheld

_KEY = ("fishery", "region", "species", "fate")
_POOLINGS = {
    "annual": ("a", "Each year's rate is from that year's observed sets."),
    "pooled": ("b", "One rate, from the observed sets of all years, serves for every year."),
    "filled": ("c", "A year with 5 observed sets or fewer takes the reference years' mean rate."),
}


def discard_tables(release: Release) -> Iterator[tuple[str, Table]]:
    """Each table with its number. "c" tables are added only where they feed the scenarios."""
    estimates = {
        pooling: grouped(
            release.rows("discard_estimates", method=release.settings["method"], pooling=pooling),
            *_KEY,
        )
        for pooling in dict.fromkeys(["annual", "pooled", release.settings["pooling"]])
    }
    strata = grouped(release.rows("observer_strata"), *_KEY)
    research = grouped(release.rows("research_discards"), *_KEY)
    number = 0
    for key in sorted(
        estimates["annual"].keys() | strata.keys() | research.keys(),
        key=lambda key: (key[0], key[1] != "combined", key[2], key[1], key[3]),
    ):
        fishery, region, species, fate = key
        where = region_name(region, within=True)
        subject = f"{title(species)}, {fate} discards, {words(fishery)} fishery, {where}"
        if key in estimates["annual"] or key in strata:
            number += 1
            for pooling, tables in estimates.items():
                rows = _rows(release, pooling, tables.get(key, []), strata.get(key, []))
                if rows:
                    table = _estimate_table(release, subject, fishery, pooling, rows)
                    yield f"{number}{_POOLINGS[pooling][0]}", table
        if key in research:
            number += 1
            caption = f"{subject}: numbers observed in the research fishery, which is a census."
            columns = [
                Column("year", "Year"),
                Column("observed_sets", "Number Observed Sets", 0),
                Column("discards", f"Total {fate.title()} Discards", 0),
            ]
            yield str(number), Table(caption, columns, research[key])


def _rows(release: Release, pooling: str, estimates: list[Row], strata: list[Row]) -> list[Row]:
    """What observers saw beside what it is expanded to. Either side may be empty."""
    observed = {row["year"]: row for row in strata}
    expanded = {row["year"]: row for row in estimates}
    observed_years = sorted(year for year in observed if year is not None)
    rows = []
    for year in sorted(expanded if pooling == "pooled" else {*expanded, *observed_years}):
        stratum = observed.get(None if pooling == "pooled" else year, {})
        estimate = expanded.get(year, {})
        row = {**estimate, "n": None, "m": None, **stratum}
        row["withheld"] = why_withheld([stratum, estimate])
        row["effort_year"] = year if estimate else None
        row["year"] = year
        if pooling == "pooled":
            row["year"] = f"{observed_years[0]}-{observed_years[-1]}" if stratum else None
        if is_known(row.get("cv")):
            row["cv"] = rounded(row["cv"], 2)
        if release.settings["method"] == "delta_lognormal":
            _take_bounds_from_rounded_estimate(row)
        rows.append(row)
    return rows


def _take_bounds_from_rounded_estimate(row: Row) -> None:
    """An estimate that rounds to 0 keeps its own bounds: the paper's way would make them 0 too."""
    if is_known(row.get("upper_95")) and rounded(row["discards"]):
        for bound in ("lower_95", "upper_95"):
            row[bound] *= rounded(row["discards"]) / row["discards"]


def _estimate_table(
    release: Release, subject: str, fishery: str, pooling: str, rows: list[Row]
) -> Table:
    method, units = release.settings["method"], release.units[fishery]
    unit = units.effort.title()
    observed_effort = [
        Column("observed_effort", f"Observed {unit}", 0),
        Column("positive_effort", f"Positive {unit}", 0),
    ]
    columns = [
        Column("year", "Observed Year"),
        Column("n", "Observed Sets", 0),
        Column("m", "Positive Sets", 0),
        *(observed_effort if unit != "Sets" else []),
        Column("animals", "Observed Animals", 0),
        Column("rate", f"Mean CPUE ({units.rate.title()})", 3),
        Column("standard_error", "Standard Deviation", 3),
        Column("cv", "CV", 3),
        Column("effort_year", "Logbook Year"),
        Column("effort", f"Logbook {unit}", 0),
        Column("discards", "Estimated Discards", 0),
        Column("upper_95", "Upper 95% CI", 0),
        Column("lower_95", "Lower 95% CI", 0),
    ]
    notes = ["Standard Deviation is that of the mean CPUE. An empty cell is unknown, not 0."]
    if method == "delta_lognormal":
        notes.append(
            "As in SEDAR77-DW37, the CV is rounded to two decimals and the bounds are taken from "
            "the rounded estimate, so they can differ slightly from the warehouse's."
        )
    caption = (
        f"{subject}: numbers estimated by the {METHODS[method].lower()} method. "
        f"{_POOLINGS[pooling][1]}"
    )
    return Table(caption, columns, rows, notes)
