"""The three catch scenarios side by side, and why one has no total."""

from collections import defaultdict
from collections.abc import Iterable

from bycatch.outputs.release import Release, Row, grouped
from bycatch.outputs.tables.labels import spans, title
from bycatch.outputs.tables.table import Table, amount, in_region_order, named, readable
from bycatch.outputs.tables.units import in_unit

SCENARIOS = ("low", "base", "high")


def scenario_rows(release: Release) -> dict[str, list[Row]]:
    """Of each species: the base scenario's rows by region and year, with `low` and `high` added."""
    rows: dict[tuple[object, ...], Row] = {}
    for scenario in ("base", "low", "high"):
        for row in release.rows(f"scenario_{scenario}"):
            merged = rows.setdefault((row["species"], row["region"], row["year"]), row)
            merged[scenario] = row["total_dead"]
            merged["withheld"] = merged.get("withheld") or row.get("withheld")
    return grouped(rows.values(), "species")


def scenario_table(species: str, rows: list[Row], unit: str) -> Table:
    return Table(
        f"{title(species)}: total dead under each catch scenario, and the parts "
        f"of the base scenario, {in_unit(unit)}.",
        [
            *named("region", "year"),
            amount("dead_discards", "Dead Discards", unit),
            amount("live_discards", "Live Discards", unit),
            amount("post_release_deaths", "Post-release Deaths", unit),
            *(amount(name, f"Total Dead, {name.title()}", unit) for name in SCENARIOS),
        ],
        [readable(row) for row in in_region_order(rows)],
        [
            "Total dead is dead discards plus post-release deaths, each rounded on its own. "
            "An empty cell is unknown, not 0."
        ],
    )


def explain_gaps(parts: Iterable[Row], scenario: str) -> list[str]:
    """For the rows of `catch_scenarios` of one species and region: years, cause and what to do."""
    by_key = {(p["scenario"], p["fishery"], p["basis"], p["year"]): p for p in parts}
    years = defaultdict(list)
    for key, part in by_key.items():
        if key[0] == scenario and part["total_dead"] is None:
            years[_cause(part, by_key[("base", *key[1:])])].append(part["year"])
    return [f"{spans(when)}: {cause}" for cause, when in years.items()]


def _cause(part: Row, base: Row) -> str:
    fishery = part["fishery"]
    if part["dead_discards"] is not None and part["live_discards"] is not None:
        cause = f"{fishery} has live discards and no mortality rate."
        if base["live_discards"] == 0:
            cause = (
                f"only high is unknown. No live discard was seen in {fishery}, but the "
                "upper bound allows for some, and there is no mortality rate."
            )
        return f"{cause} Add one to post_release_mortality."
    if part["basis"] == "reported":
        return f"a reported figure for {fishery} was rejected. See rejected_rows, and correct it."
    if part["basis"] == "back_calculated":
        return (
            f"{fishery} lacks an estimate in one of the three years that the back-calculation "
            "starts from. Mend those years, or remove back_calculate_from."
        )
    return (
        f"{fishery} has no estimate, for want of observed sets or of a readable effort figure. "
        "See discard_estimates; pooling: pooled or filled covers years without observers."
    )
