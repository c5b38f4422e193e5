"""The "a", "b" and research tables of SEDAR77-DW37, numbered in its order."""

from collections.abc import Iterator

from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.tables.labels import UNOBSERVED, method_name, region_name, title, words
from bycatch.outputs.tables.table import Column, Table, amount, rounded, why_withheld
from bycatch.outputs.tables.units import ANIMALS

_KEY = ("fishery", "region", "species", "fate")
_EMPTY = "An empty cell is unknown, not 0."
_POOLINGS = {
    "annual": ("a", "Each year's rate is from that year's observed sets."),
    "pooled": ("b", "One rate, from the observed sets of all years, serves for every year."),
    "filled": ("c", "A year with 5 observed sets or fewer takes the reference years' mean rate."),
    "stratified": ("d", "Each cell has its own pool's rate, and CPUE is discards ÷ effort."),
    "partial": (
        "e",
        "Each year's rate is drawn towards the others', and CPUE is discards ÷ effort.",
    ),
}


def discard_tables(release: Release) -> Iterator[tuple[str, Table]]:
    """Each table with its number. "c" and "e" are added only where they feed the scenarios."""
    estimates = {
        pooling: grouped(
            release.rows("discard_estimates", method=release.settings["method"], pooling=pooling),
            *_KEY,
        )
        for pooling in dict.fromkeys(
            ["annual", "pooled", release.settings["pooling"], "stratified"]
        )
    }
    strata = grouped(release.rows("observer_strata"), *_KEY)
    research = grouped(release.rows("research_discards"), *_KEY)
    number = 0
    for key in sorted(
        estimates["annual"].keys() | strata.keys() | research.keys(),
        key=lambda key: (key[0], key[1] != "combined", key[2], key[1], key[3]),
    ):
        fishery, region, species, fate = key
        where, unit = region_name(region, within=True), release.catch_unit_of(species)
        subject = f"{title(species)}, {fate} discards, {words(fishery)} fishery, {where}"
        if key in estimates["annual"] or key in strata:
            number += 1
            for pooling, tables in estimates.items():
                rows = _rows(release, unit, pooling, tables.get(key, []), strata.get(key, []))
                if rows and (tables or pooling != "stratified"):
                    table = _estimate_table(release, subject, unit, fishery, pooling, rows)
                    yield f"{number}{_POOLINGS[pooling][0]}", table
        if key in research:
            number += 1
            caption = (
                f"{subject}: {_figures(unit)} observed in the research fishery, which is a census."
            )
            columns = [
                Column("year", "Year"),
                Column("observed_sets", "Number Observed Sets", 0),
                amount("discards", f"Total {fate.title()} Discards", unit),
            ]
            yield str(number), Table(caption, columns, research[key])


def _rows(
    release: Release, unit: str, pooling: str, estimates: list[Row], strata: list[Row]
) -> list[Row]:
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
        if _is_as_in_the_paper(release, unit, pooling):
            _take_bounds_from_rounded_estimate(row)
        rows.append(row)
    return rows


def _figures(unit: str) -> str:
    return "numbers" if unit == ANIMALS else f"weights in {unit}"


def _is_as_in_the_paper(release: Release, unit: str, pooling: str) -> bool:
    chosen = release.settings["method"], release.settings["expand"], unit
    return chosen == ("delta_lognormal", "all", ANIMALS) and pooling != "stratified"


def _take_bounds_from_rounded_estimate(row: Row) -> None:
    """An estimate that rounds to 0 keeps its own bounds: the paper's way would make them 0 too."""
    if is_known(row.get("upper_95")) and rounded(row["discards"]):
        for bound in ("lower_95", "upper_95"):
            row[bound] *= rounded(row["discards"]) / row["discards"]


def _estimate_table(
    release: Release, subject: str, unit: str, fishery: str, pooling: str, rows: list[Row]
) -> Table:
    method, units = release.settings["method"], release.units[fishery]
    is_usual = units.name in ("hooks", "sets")
    effort = units.effort.title() if is_usual else f"Effort ({units.effort})"
    per = units.rate.title() if is_usual and unit == ANIMALS else f"{unit} {units.rate}"
    observed_effort = [
        amount("observed_effort", f"Observed {effort}", units.name),
        amount("positive_effort", f"Positive {effort}", units.name),
    ]
    columns = [
        Column("year", "Observed Year"),
        Column("n", "Observed Sets", 0),
        Column("m", "Positive Sets", 0),
        *(observed_effort if units.name != "sets" else []),
        amount("animals", "Observed Animals" if unit == ANIMALS else f"Observed {unit}", unit),
        amount("rate", f"Mean CPUE ({per})", unit, units.name, digits=3),
        amount("standard_error", "Standard Deviation", unit, units.name, digits=3),
        Column("cv", "CV", 3),
        Column("effort_year", "Logbook Year"),
        amount("effort", f"Logbook {effort}", units.name),
        amount("discards", "Estimated Discards", unit),
        amount("upper_95", "Upper 95% CI", unit),
        amount("lower_95", "Lower 95% CI", unit),
    ]
    notes = [f"Standard Deviation is that of the mean CPUE. {_EMPTY}"]
    if _is_as_in_the_paper(release, unit, pooling):
        notes.append(
            "As in SEDAR77-DW37, the CV is rounded to two decimals and the bounds are taken from "
            "the rounded estimate, so they can differ slightly from the warehouse's."
        )
    if release.settings["expand"] == "unobserved":
        notes[0] = f"{UNOBSERVED} Standard Deviation and CV are of discards ÷ effort. {_EMPTY}"
    source = "Each rate is the model's prediction." if method == "model" else _POOLINGS[pooling][1]
    caption = f"{subject}: {_figures(unit)} estimated by the {method_name(method)} method. {source}"
    return Table(caption, columns, rows, notes)
