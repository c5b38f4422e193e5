"""Whether observed trips are like the rest, and whether the logbook has them all."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from bycatch.outputs.release import WITHHELD, Release, Row, grouped, is_known
from bycatch.outputs.report.content import Block, Caution, Chart, Section, p_value, parts_by
from bycatch.outputs.report.plotting import (
    BLUE,
    GREY,
    PER_ROW,
    RED,
    draw_whiskers,
    mark_years,
    panel_grid,
    round_ticks,
)
from bycatch.outputs.report.year_charts import year_span
from bycatch.outputs.tables.labels import listed, title
from bycatch.outputs.tables.table import Column, Table

_METRICS = {
    "days": "days away",
    "landed": "weight landed",
    "species": "number of species",
    "top_share": "share of the main species",
    "areas": "number of areas",
    "effort": "effort",
}
_TESTS = {  # each one's name, colour and place within a year
    "fleet": ("Against the fleet", BLUE, -0.15),
    "within": ("Within vessels", RED, 0.15),
}
_ABOUT = (
    "Estimates take observed trips to be like the rest. Two rank tests check that on what the "
    "logbook records of every trip: against the whole fleet, and against the same vessels' other "
    "trips. Neither sees discards, and no estimate is adjusted."
)
_CHECKS = ("trips_not_in_logbook", "observed_trips_not_linked", "observer_effects_untested")


def observer_effects_section(release: Release) -> Section:
    order = f"fishery, year, list_position({list(_METRICS)}, metric), metric"
    parts = parts_by("fishery", release.rows("observer_effects", order), partial(_fishery, release))
    links = list(_links(release))
    return Section("observer-effects", "Are observed trips like the rest?", _ABOUT, links, parts)


def _links(release: Release) -> Iterator[Block]:
    if "observed_trips" not in release.relations:
        return
    counts = "select count(*), count(logbook_trip_id) from observed_trips"
    ((trips, linked),) = release.connection.execute(counts).fetchall()
    if trips:
        yield f"Observed trips found in the logbook: {linked:,} of {trips:,}."
    for check in _CHECKS:
        for found in release.rows("data_quality_findings", check_name=check):
            yield (str if found["is_minor"] else Caution)(f"{found['detail']}.")


def _notes(release: Release, fishery: str) -> set[str]:
    """The checks that have only a note for the fishery, so that the report judges as they do."""
    return {
        found["check_name"]
        for found in release.rows("data_quality_findings", is_minor=True)
        if found["detail"].startswith(f"{fishery}: ")
    }


def _fishery(release: Release, fishery: str, rows: list[Row]) -> Iterator[Block]:
    whole = [row for row in rows if row["year"] is None]
    if not any(row["testable"] is True for row in whole):
        return
    if not any(row[f"{test}_alarm"] is WITHHELD for row in whole for test in _TESTS):
        notes = _notes(release, fishery)
        yield _fleet_verdict(whole, "observed_trips_differ" in notes)
        yield _within_verdict(whole, "fishing_changes_when_observed" in notes)
    tested = [row for row in rows if row["year"] is not None and is_known(row["fleet_z"])]
    drawn = grouped(tested, "metric")
    metrics = {metric: of for metric, of in grouped(rows, "metric").items() if metric in drawn}
    yield Chart(
        partial(_draw, metrics, year_span(tested)) if metrics else None,
        f"{title(fishery)}: how much higher or lower each metric's mean is on observed trips. "
        "Whiskers are two standard errors. In a long series, some year will alarm by chance.",
    )
    yield _table(fishery, whole)


def _fleet_verdict(whole: list[Row], may_be_luck: bool) -> Block:
    alarms = [row for row in whole if row["fleet_alarm"]]
    if not alarms:
        return "Against the fleet, observed trips differ by no more than chance explains."
    found = f"Observed trips are unlike the fleet's: {_sizes(alarms, 'fleet')}."
    if may_be_luck:
        return f"{found} Whole vessels are sampled, and this may be the luck of the draw."
    return Caution(
        f"{found} The sample is unrepresentative, and needs a stratum for what sets them apart."
    )


def _within_verdict(whole: list[Row], is_untested: bool) -> Block:
    pairs = max((row["within_pairs"] for row in whole if is_known(row["within_pairs"])), default=0)
    if is_untested:
        return (
            "Within vessels, the test has nothing to go on: too few are known to have made both "
            "observed and unobserved trips. A change in how crews fish would go unseen."
        )
    if alarms := [row for row in whole if row["within_alarm"]]:
        return Caution(
            f"The same vessels fish differently when observed: {_sizes(alarms, 'within')}. No "
            "stratum mends that, unless observers merely favour some seasons or grounds."
        )
    return f"Within vessels, {pairs:,} pairs of trips differ by no more than chance explains."


def _sizes(alarms: list[Row], test: str) -> str:
    def size(row: Row) -> str:
        percent, z = row[f"{test}_percent"], row[f"{test}_z"]
        amount = "mostly"  # where a few extreme trips take the mean the other way
        if is_known(percent) and percent * z > 0:
            amount = f"{abs(percent):.{int(abs(percent) < 9.95)}f}%"
        name = _METRICS.get(row["metric"], row["metric"])
        return f"{name} is {amount} {'higher' if z > 0 else 'lower'}"

    return listed(map(size, sorted(alarms, key=lambda row: -abs(row[f"{test}_z"]))))


def _heading(metric: str) -> str:
    return _METRICS[metric].capitalize() if metric in _METRICS else metric


def _table(fishery: str, whole: list[Row]) -> Table:
    def readable(row: Row) -> Row:
        alarms = [test for test in _TESTS if row[f"{test}_alarm"] is True]
        verdict = listed(alarms) if alarms else "" if row["testable"] else "too little to test"
        shown = {p: p_value(row[p]) for p in ("fleet_p", "within_p") if p in row}
        return row | shown | {"metric": _heading(row["metric"]), "alarm": verdict.capitalize()}

    return Table(
        f"{title(fishery)}: observed trips against the rest, in all years together.",
        [
            Column("metric", "Metric"),
            Column("observed_trips", "Observed trips", 0),
            Column("mean_observed", "Their mean", 2),
            Column("mean_unobserved", "Others' mean", 2),
            Column("fleet_percent", "Against the fleet, %", 1),
            Column("fleet_p", "p", 4),
            Column("within_percent", "Within vessels, %", 1),
            Column("within_p", "p", 4),
            Column("alarm", "Alarm"),
        ],
        list(map(readable, whole)),
        ["Differences are taken within years and any strata, so may not be those of the means."],
    )


def _draw(metrics: dict[str, list[Row]], years: range) -> Figure:
    keys = {name: _points([], [], colour, False) for name, colour, _ in _TESTS.values()}
    keys["The year alarms"] = _points([], [], GREY, True)
    keys["All years"] = Line2D([], [], color=GREY, linestyle="--", linewidth=1)
    figure = panel_grid([_heading(metric) for metric in metrics], keys)
    for axes, rows in zip(figure.axes, metrics.values(), strict=True):
        axes.add_line(Line2D([0, 9999], [0, 0], color=GREY, linewidth=0.9))
        reach = 1.1 * max(_draw_test(axes, rows, test) for test in _TESTS) or 1
        axes.set(xlim=(years[0] - 0.7, years[-1] + 0.7), ylim=(-reach, reach))
        mark_years(axes, 14 // min(len(metrics), PER_ROW) + 1)
        round_ticks(axes.yaxis, 6, lambda value, _: f"{value:+,.6g}" if value else "0")
        axes.set_ylabel("Difference, %")
    return figure


def _draw_test(axes: Axes, rows: list[Row], test: str) -> float:
    """Returns how far from 0 it reaches."""
    _, colour, shift = _TESTS[test]
    percent, error = f"{test}_percent", f"{test}_percent_se"
    overall = [row[percent] for row in rows if row["year"] is None and is_known(row[percent])]
    for level in overall:
        axes.add_line(Line2D([0, 9999], [level] * 2, color=colour, linestyle="--", linewidth=1))
    yearly = [row for row in rows if row["year"] is not None and is_known(row[percent])]
    x, y = (np.array([row[column] for row in yearly], float) for column in ("year", percent))
    margin = np.array([2 * row[error] if is_known(row[error]) else 0 for row in yearly])
    draw_whiskers(axes, x + shift, y - margin, y + margin, color=colour, linewidth=0.7)
    alarms = np.array([row[f"{test}_alarm"] is True for row in yearly], bool)
    for at, is_filled in ((~alarms, False), (alarms, True)):
        axes.add_line(_points(x[at] + shift, y[at], colour, is_filled))
    return float(max([*map(abs, overall), *(abs(y) + margin)], default=0))


def _points(x: ArrayLike, y: ArrayLike, colour: str, is_filled: bool) -> Line2D:
    face = colour if is_filled else "white"
    return Line2D(
        x, y, color=colour, markerfacecolor=face, linestyle="", marker="o", markersize=4.5, zorder=3
    )
