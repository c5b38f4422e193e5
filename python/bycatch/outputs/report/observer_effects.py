"""Whether observed trips are like the rest, and whether the logbook has them all."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from bycatch.outputs.release import WITHHELD, Release, Row, grouped, is_known
from bycatch.outputs.report.content import Block, Caution, Chart, Part, Section
from bycatch.outputs.report.plotting import BLUE, GREY, RED, label, mark_years, panel_grid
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
    parts = [
        Part(fishery, title(fishery), blocks)
        for fishery, rows in grouped(release.rows("observer_effects", order), "fishery").items()
        if (blocks := list(_fishery(fishery, rows, _notes(release, fishery))))
    ]
    links = list(_links(release))
    about = [_ABOUT, *links] if parts or links else []
    return Section("observer-effects", "Are observed trips like the rest?", about, parts)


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


def _fishery(fishery: str, rows: list[Row], notes: set[str]) -> Iterator[Block]:
    whole = [row for row in rows if row["year"] is None]
    if not any(row["testable"] is True for row in whole):
        return
    if not any(row[f"{test}_alarm"] is WITHHELD for row in whole for test in _TESTS):
        yield _fleet_verdict(whole, "observed_trips_differ" in notes)
        yield _within_verdict(whole, "fishing_changes_when_observed" in notes)
    metrics = {
        metric: of_metric
        for metric, of_metric in grouped(rows, "metric").items()
        if any(row["year"] is not None and is_known(row["fleet_z"]) for row in of_metric)
    }
    yield Chart(
        partial(_draw, metrics) if metrics else None,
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
        return f"{_name(row['metric'])} is {amount} {'higher' if z > 0 else 'lower'}"

    return listed(map(size, sorted(alarms, key=lambda row: -abs(row[f"{test}_z"]))))


def _name(metric: str) -> str:
    return _METRICS.get(metric, metric)


def _heading(metric: str) -> str:
    return _METRICS[metric].capitalize() if metric in _METRICS else metric


def _table(fishery: str, whole: list[Row]) -> Table:
    def readable(row: Row) -> Row:
        alarms = [test for test in _TESTS if row[f"{test}_alarm"] is True]
        verdict = listed(alarms) if alarms else "" if row["testable"] else "too little to test"
        tiny = {p: "<0.0001" for p in ("fleet_p", "within_p") if is_known(row[p]) and row[p] < 1e-4}
        return row | tiny | {"metric": _heading(row["metric"]), "alarm": verdict.capitalize()}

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


def _draw(metrics: dict[str, list[Row]]) -> Figure:
    columns = min(len(metrics), 3)
    figure = panel_grid(len(metrics), columns, 1)
    years = [
        row["year"]
        for rows in metrics.values()
        for row in rows
        if row["year"] is not None and is_known(row["fleet_z"])
    ]
    for axes, (metric, rows) in zip(figure.axes, metrics.items(), strict=True):
        axes.add_line(Line2D([0, 9999], [0, 0], color=GREY, linewidth=0.9))
        reach = 1.1 * max(_draw_test(axes, rows, test) for test in _TESTS) or 1
        axes.set_xlim(min(years) - 0.7, max(years) + 0.7)
        axes.set_ylim(-reach, reach)
        mark_years(axes, 14 // columns + 1)
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:+,.6g}" if value else "0")
        axes.set_title(label(_heading(metric), 110 // columns))
        axes.set_ylabel("Difference, %")
    keys = {name: _points([], [], colour, False) for name, colour, _ in _TESTS.values()}
    keys["The year alarms"] = _points([], [], GREY, True)
    keys["All years"] = Line2D([], [], color=GREY, linestyle="--", linewidth=1)
    figure.legend(list(keys.values()), list(keys), loc="lower center", ncols=4, borderaxespad=0)
    return figure


def _draw_test(axes: Axes, rows: list[Row], test: str) -> float:
    """Returns how far from 0 it reaches."""
    _, colour, shift = _TESTS[test]
    reach = 0.0
    whiskers: tuple[list[float], list[float]] = ([], [])
    points: dict[bool, tuple[list[float], list[float]]] = {False: ([], []), True: ([], [])}
    for row in rows:
        percent, error = row[f"{test}_percent"], row[f"{test}_percent_se"]
        if not is_known(percent):
            continue
        margin = 2 * error if is_known(error) and row["year"] is not None else 0
        reach = max(reach, abs(percent) + margin)
        if row["year"] is None:
            axes.add_line(
                Line2D([0, 9999], [percent] * 2, color=colour, linestyle="--", linewidth=1)
            )
            continue
        year = row["year"] + shift
        whiskers[0].extend([year] * 3)
        whiskers[1].extend([percent - margin, percent + margin, math.nan])
        x, y = points[row[f"{test}_alarm"] is True]
        x.append(year)
        y.append(percent)
    axes.add_line(Line2D(*whiskers, color=colour, linewidth=0.7))
    for is_alarm, (x, y) in points.items():
        axes.add_line(_points(x, y, colour, is_alarm))
    return reach


def _points(x: Sequence[float], y: Sequence[float], colour: str, is_filled: bool) -> Line2D:
    face = colour if is_filled else "white"
    return Line2D(
        x, y, color=colour, markerfacecolor=face, linestyle="", marker="o", markersize=4.5, zorder=3
    )
