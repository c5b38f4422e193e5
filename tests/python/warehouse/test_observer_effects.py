"""Links to the logbook, both tests and their findings, on invented fleets in one workspace."""

import math
from collections import defaultdict
from datetime import date, timedelta

import numpy as np
import pytest
from scipy import stats

import quick
from bycatch.database import connect
from bycatch.outputs.release import open_release
from bycatch.outputs.report.content import Caution
from bycatch.outputs.report.observer_effects import observer_effects_section
from bycatch.outputs.report.plotting import draw_all
from bycatch.warehouse.evaluator import Evaluator
from bycatch.workspace import Workspace
from clean import clean
from small import as_text, ask
from support import query, write_files

LANDING = {"area": "north", "size": "any", "sets": 1, "species": "cod", "pounds": 100}
SET = {"area": "north", "size": "any", "program": "commercial"}
SETTINGS = """
preset: general
strata: {by: [size]}
species: [cod]
observer_effects: {metrics: [days, landed, species, top_share, areas, effort, Heat, crew]}
"""


class Feeds:
    """Trips and vessels are named after their fishery."""

    def __init__(self):
        self.logbook, self.sets = [], []

    def land(self, gear, trip, vessel, day, **more):
        row = {"trip_id": f"{gear}-{trip}", "vessel_id": vessel and f"{gear}-{vessel}"}
        self.logbook.append(LANDING | row | {"gear": gear, "land_date": day} | more)

    def watch(self, gear, trip, vessel, *days, **more):
        row = {"trip_id": f"{gear}-{trip}", "vessel_id": vessel and f"{gear}-{vessel}"}
        for day in days:
            number = {"set_number": len(self.sets)}
            self.sets.append(SET | row | number | {"gear": gear, "set_date": day} | more)

    def fleet(self, gear, vessels, trips, observed, pounds=None, year=2020, size=None, lost=None):
        """Each function is of a vessel's number and its trip's. Trips link by vessel and date."""
        for v, t in np.ndindex(vessels, trips):
            day, name = date(year, 1, 5) + timedelta(5 * t), f"{year}-{v}-{t}"
            more = {"size": size(v) if size else "any"}
            if not (lost and lost(v, t)):
                weight = pounds(v, t) if pounds else 100
                self.land(gear, name, v + 1, day, days_away=2, pounds=weight, **more)
            if observed(v, t):
                self.watch(gear, f"O{name}", v + 1, day, **more)

    def files(self):
        def table(rows):
            header = list({name: None for row in rows for name in row})
            return as_text([header, *([row.get(name) for name in header] for row in rows)])

        gears = sorted({row["gear"] for row in (*self.logbook, *self.sets)} - {"parts_2"})
        catch = [
            {"species": "cod", "disposition": "kept"}
            | {key: row[key] for key in ("trip_id", "set_number")}
            for row in self.sets
        ]
        return {
            "bycatch.yml": SETTINGS,
            "feeds/logbook.csv": table(self.logbook),
            "feeds/observer_sets.csv": table(self.sets),
            "feeds/observer_catch.csv": table(catch),
            "feeds/annual_effort.csv": "fishery,region,year,size,effort\ngiven,north,2020,any,99\n",
            "lookups/gears.csv": "code,fishery,effort_unit\nparts_2,parts,sets\n"
            + "".join(f"{gear},{gear},sets\n" for gear in gears),
        }


def add_links(feeds):
    for trip, vessel, day, more in [
        ("1", "A", "2020-03-05", {"depart_date": "2020-03-01"}),
        ("2", "A", "2020-03-09", {"days_away": 5}),
        ("3", "B", "2020-06-10", {"days_away": 2.5}),
        ("4", "B", "2021-01-02", {"days_away": 5}),
        ("5", "C", "2020-08-10", {}),
        ("6", "D", None, {"year": 2020}),
        ("7", "E", "2021-01-03", {"days_away": 1}),
        ("8", "F", "2020-05-05", {"days_away": 1, "sets": 0}),
        ("9", "G", "2020-05-05", {"days_away": 1}),
        ("hauls", "I", "2020-12-29", {"days_away": 1}),
        ("hauls", "I", "2021-01-03", {"days_away": 1}),
    ]:
        feeds.land("link", trip, vessel, day, **more)
    feeds.land("link", "", "H", "2020-05-05", trip_id=None)
    feeds.watch("link", "unnumbered", "H", "2020-05-05")
    feeds.watch("link", "given", "B", "2020-06-10", logbook_trip_id="link-1")
    feeds.watch("link", "given_wrong", "B", "2020-06-10", logbook_trip_id="link-0")
    feeds.watch("link", "given_twice", "A", "2020-03-02", logbook_trip_id="link-1")
    feeds.watch("link", "given_twice", "A", "2020-03-03", logbook_trip_id="link-2")
    feeds.watch("link", "6", "d", "2020-11-11")
    feeds.watch("link", "5", None, None, year=2020)
    feeds.watch("link", "7", "E", "2020-12-30")
    feeds.watch("link", "1", "B", "2020-06-08")
    feeds.watch("link", "9", "G", "2019-05-05")
    feeds.watch("link", "ends", "a", "2020-03-01", "2020-03-05")
    feeds.watch("link", "changeover", "A", "2020-03-05")
    feeds.watch("link", "both", "A", "2020-03-04", "2020-03-06")
    feeds.watch("link", "new_year", "B", "2020-12-30", "2020-12-31")
    feeds.watch("link", "between_hauls", "I", "2021-01-01")
    feeds.watch("link", "evening_before", "B", "2020-06-07")
    feeds.watch("link", "too_early", "B", "2020-06-06")
    feeds.watch("link", "day_before", "G", "2020-05-04")
    feeds.watch("link", "no_departure", "C", "2020-08-08")
    feeds.watch("link", "undated_trip", "D", "2020-01-01")
    feeds.watch("link", "undated_set", "A", None, year=2020)
    feeds.watch("link", "no_vessel", None, "2020-03-02")
    feeds.watch("link", "not_kept", "F", "2020-05-05")


LINKS = {
    "given": ("1", "logbook_trip_id"),
    "given_wrong": (None, "not_in_logbook"),
    "given_twice": (None, "several_trips"),
    "6": ("6", "trip_id"),
    "5": ("5", "trip_id"),
    "7": ("7", "trip_id"),
    "1": ("3", "vessel_and_date"),
    "9": (None, "not_in_logbook"),
    "ends": ("1", "vessel_and_date"),
    "changeover": (None, "several_trips"),
    "both": (None, "dates_disagree"),
    "between_hauls": ("hauls", "vessel_and_date"),
    "evening_before": (None, "dates_disagree"),
    "day_before": (None, "not_in_logbook"),
    "new_year": ("4", "vessel_and_date"),
    "too_early": (None, "not_in_logbook"),
    "no_departure": (None, "no_vessel_or_date"),
    "undated_trip": (None, "no_vessel_or_date"),
    "undated_set": (None, "no_vessel_or_date"),
    "no_vessel": (None, "no_vessel_or_date"),
    "unnumbered": (None, "not_in_logbook"),
    "not_kept": ("8", "vessel_and_date"),
}


def add_parts(feeds):
    """One observed trip of many rows, and others that lack something or are set aside."""
    day = "2020-04-04"
    for gear, area, species, pounds, sets in [
        ("parts", "north", "cod", 30, 2),
        ("parts", "south", "COD", 30, 2),
        ("parts", "south", "dab", 0, 2),
        ("parts_2", "north", "ling", 40, 3),
    ]:
        more = {"area": area, "species": species, "pounds": pounds, "sets": sets, "heat": -1.5}
        feeds.land(gear, "", None, day, trip_id="P", vessel_id="p", days_away=4, **more)
    feeds.watch("parts", "", None, day, trip_id="P")
    feeds.land("parts", "unweighed", "p", day, pounds=None, heat="warm")
    feeds.land("parts", "unweighed", "p", day, species="dab", heat="warm")
    feeds.land("parts", "plain", "p", day, heat=2)
    feeds.land("parts", "no_effort", "p", day, sets=0)
    feeds.land("parts", "research", "p", day)
    feeds.watch("parts", "research", "p", day, program="research")


RANDOM = np.random.default_rng(22)
POUNDS = 10 * RANDOM.integers(1, 12, (2, 6, 8)) + 20 * np.arange(6)[:, None]
OBSERVED = RANDOM.random((2, 6, 8)) < 0.35


def add_fleets(feeds):
    def by_vessel(v, t):
        return 100 * (v + 1)

    def favoured(v, t):
        return t < (9 if v >= 6 else 1)

    def every_third(v, t):
        return t % 3 == 0

    for y in (0, 1):
        chosen, pounds = (lambda v, t, a=a: a[v, t] for a in (OBSERVED[y], POUNDS[y]))
        feeds.fleet("random", 6, 8, chosen, pounds, 2020 + y, lambda v: "ab"[v % 2])
    feeds.fleet("favoured", 12, 12, favoured, by_vessel)
    feeds.fleet("stratified", 12, 12, favoured, by_vessel, size=lambda v: "ab"[v >= 6])
    feeds.fleet("shy", 12, 9, every_third, lambda v, t: 2**v * (80 if t % 3 == 0 else 100))
    feeds.fleet("unplaced", 12, 12, favoured, by_vessel)
    for number in range(4):
        feeds.watch("unplaced", number, None, "2020-02-02")
    feeds.fleet("lucky", 12, 12, lambda v, t: v in (7, 10), by_vessel)
    feeds.fleet("largest", 40, 3, lambda v, t: v >= 28, by_vessel)
    feeds.fleet("few", 2, 4, every_third, by_vessel)
    feeds.fleet("census", 4, 4, lambda v, t: True, by_vessel)
    for gear, lost in [("lacking", 2), ("tenth", 1), ("given", 2), ("unlinked", 5)]:
        feeds.fleet(gear, 10, 6, every_third, by_vessel, lost=lambda v, t, n=lost: v < n)
    for year in range(2016, 2021):
        lost = (lambda v, t: v < 4) if year == 2018 else None
        feeds.fleet("one_year", 10, 6, every_third, by_vessel, year, lost=lost)
        lost = (lambda v, t: v < 7) if year == 2020 else None
        feeds.fleet("lagging", 10, 6, every_third, by_vessel, year, lost=lost)
    feeds.fleet("day_boats", 10, 6, every_third, by_vessel, lost=lambda v, t: v < 4 and t == 0)
    for row in feeds.logbook:
        if row["gear"] == "day_boats":
            del row["days_away"]
    feeds.fleet("most", 2, 6, lambda v, t: t > 0, lambda v, t: 100 + 6 * v + t)
    feeds.fleet("apart", 4, 4, lambda v, t: v < 2, by_vessel, size=lambda v: "ab"[v < 2])
    feeds.fleet("misnamed", 2, 4, lambda v, t: False)
    for t in range(4):
        feeds.watch("misnamed", t, 1, "2020-01-05", logbook_trip_id=f"census-2020-0-{t}")
    feeds.fleet("early", 10, 6, every_third, by_vessel)
    feeds.fleet("early", 10, 6, lambda v, t: False, by_vessel, 2010)
    for number in range(6):
        feeds.watch("early", f"nameless{number}", None, "2010-02-02")
    for number in range(200):
        if number % 25:
            feeds.land("numbered", number, None, None, year=2020)
        if number % 5 == 0:
            feeds.watch("numbered", number, "A", "2020-01-01")
    feeds.watch("no_logbook", "1", "A", "2020-01-01")


@pytest.fixture(scope="module")
def fleets(tmp_path_factory):
    feeds = Feeds()
    for add in (add_links, add_parts, add_fleets):
        add(feeds)
    folder = write_files(tmp_path_factory.mktemp("effects"), feeds.files())
    quick.refresh(folder)
    return folder


def effects(fleets, fishery, year=None):
    sql = "from observer_effects where fishery = ? and year is not distinct from ?"
    return {row["metric"]: row for row in query(fleets, sql, fishery, year)}


@pytest.fixture(scope="module")
def said(fleets):
    """By fishery and check: whether it warns, and its words."""
    checks = """
        from data_quality_findings where regexp_matches(
            check_name, '^observed_trips|^observer_effects|_when_observed|not_in_logbook')"""
    found = defaultdict(dict)
    for row in query(fleets, checks):
        fishery = row["detail"].replace(":", " ").split()[0]
        found[fishery][row["check_name"]] = (not row["is_minor"], row["detail"])
    return found


def warnings(said, fishery):
    return {check: detail for check, (warns, detail) in said[fishery].items() if warns}


def test_each_rule_of_the_link(fleets):
    rows = query(fleets, "from observed_trips where trip_id like 'link-%'")
    assert all((row["matched_by"] is None) != (row["reason"] is None) for row in rows)
    assert {
        row["trip_id"][5:]: (
            row["logbook_trip_id"] and row["logbook_trip_id"][5:],
            row["matched_by"] or row["reason"],
        )
        for row in rows
    } == LINKS


def test_metrics_are_the_whole_trips_and_unknown_is_not_zero(fleets):
    found = {
        metric: (row["trips"], row["mean_observed"], row["mean_unobserved"])
        for metric, row in effects(fleets, "parts").items()
    }
    assert found == {
        "days": (1, 4, None),
        "landed": (2, 100, 100),
        "species": (3, 2, 1.5),
        "top_share": (2, 0.6, 1),
        "areas": (3, 2, 1),
        "effort": (3, 5, 1),
        "heat": (2, -1.5, 2),
    }


@pytest.mark.parametrize("years", [[0], [1], [0, 1]])
def test_ranks_and_blocks_are_within_cells_and_add_up_over_years(fleets, years):
    sums = {"fleet": np.zeros(2), "within": np.zeros(2)}
    for year, size in ((year, size) for year in years for size in (0, 1)):
        pounds, observed = POUNDS[year, size::2], OBSERVED[year, size::2]
        ranks = stats.rankdata(pounds).reshape(pounds.shape)
        for test, of_ranks, chosen in [
            ("fleet", ranks.ravel(), observed.ravel()),
            *(("within", *block) for block in zip(ranks, observed, strict=True)),
        ]:
            n, trips = chosen.sum(), len(chosen)
            excess = of_ranks[chosen].sum() - n * of_ranks.mean()
            sums[test] += excess, n * (trips - n) / trips * of_ranks.var(ddof=1)
    row = effects(fleets, "random", 2020 + years[0] if len(years) == 1 else None)["landed"]
    for test, (excess, variance) in sums.items():
        assert row[f"{test}_z"] == pytest.approx(excess / math.sqrt(variance), rel=1e-12)


def test_one_cell_is_the_wilcoxon_test(fleets):
    pounds = 100 * np.arange(1, 13)
    observed, others = (np.repeat(pounds, np.repeat(n, 6)) for n in ([1, 9], [11, 3]))
    theirs = stats.mannwhitneyu(observed, others, use_continuity=False, method="asymptotic")
    row = effects(fleets, "favoured")["landed"]
    assert row["fleet_p"] == pytest.approx(theirs.pvalue, rel=1e-10, abs=0)
    spread = np.concatenate([observed, others]).std(ddof=1) * math.sqrt(1 / 60 + 1 / 84)
    assert row["fleet_percent_se"] == pytest.approx(100 * spread / others.mean())


def test_p_is_exact_far_into_the_tail():
    z = [0, 1e-9, *np.linspace(-37, 37, 371), 2 * math.sqrt(2) * math.pi, 1e4]
    with connect() as connection:
        p = Evaluator(connection).macros.normal_p("z")
        found = connection.execute(f"select {p} from unnest(?) as t (z)", [[*z, None]]).fetchall()
    assert found.pop() == (None,)
    assert np.ravel(found) == pytest.approx(2 * stats.norm.sf(np.abs(z)), rel=1e-12, abs=0)


def test_favoured_vessels_warn_until_they_have_a_stratum(said):
    # The means are 53,400 / 60 = 890 and 40,200 / 84 = 479.
    assert warnings(said, "favoured") == {
        "observed_trips_differ": "favoured: observed trips differ from the rest of the fleet "
        "(p < 0.0001): landed is 86% higher"
    }
    assert "higher; 4 observed trips have no link" in said["unplaced"]["observed_trips_differ"][1]
    assert said["stratified"] == said["census"] == {}


def test_a_change_within_vessels_warns_with_its_size(said):
    (detail,) = warnings(said, "shy").values()
    assert "the same vessels' other trips" in detail and detail.endswith("landed is 20% lower")


def test_whole_vessels_do_not_pass_within_and_warn_only_beyond_luck(fleets, said):
    for fishery, warns in [("lucky", False), ("largest", True)]:
        row = effects(fleets, fishery)["landed"]
        assert (row["within_z"], row["within_alarm"], row["within_pairs"]) == (None, None, 0)
        assert (row["fleet_alarm"], row["vessel_alarm"]) == (True, warns)
        assert said[fishery]["observed_trips_differ"][0] is warns
        assert "not tested, since whole" in said[fishery]["fishing_changes_when_observed"][1]
    assert effects(fleets, "favoured")["landed"]["vessel_p"] is None


def test_over_a_tenth_not_found_warns_where_the_logbook_gives_the_effort(said):
    assert warnings(said, "lacking") == {
        "trips_not_in_logbook": "lacking in 2020: 4 of 20 observed trips are not found, so the "
        "logbook may lack 20% of the fleet"
    }
    assert said["tenth"] == said["given"] == {}
    (detail,) = warnings(said, "one_year").values()
    assert detail.startswith("one_year in 2018: 8 of 20")


def test_a_year_that_the_logbook_mostly_lacks_is_a_gap_and_is_still_tested(fleets, said):
    assert list(said["lagging"]) == ["trips_not_in_logbook"]
    assert "14 of 100" in warnings(said, "lagging")["trips_not_in_logbook"]
    assert effects(fleets, "lagging", 2020)["landed"]["fleet_z"] == 0


def test_a_logbook_without_departures_can_be_seen_to_lack_trips(said):
    assert warnings(said, "day_boats")["trips_not_in_logbook"].endswith(
        "may lack 20% of the fleet, though a missing vessel or date may hide 4 of them"
    )


def test_testable_counts_the_observed_trips_however_few_the_others(fleets):
    assert effects(fleets, "most")["landed"]["testable"]  # 10 × (1 − 1/12)


def test_trips_that_link_by_number_need_no_vessel_to_be_missed(fleets, said):
    reasons = "select distinct reason from observed_trips where trip_id like 'numbered%' order by 1"
    assert [row["reason"] for row in query(fleets, reasons)] == ["no_vessel_or_date", None]
    assert "8 of 40" in warnings(said, "numbered")["trips_not_in_logbook"]


@pytest.mark.parametrize(
    ("settings", "warned"),
    [
        ("pooling: annual\nsampling_unit: trip", [("lucky",), ("stratified",)]),
        ("method: model", []),
    ],
)
def test_strata_and_luck_excuse_only_what_the_totals_allow_for(tmp_path, settings, warned):
    feeds = Feeds()
    add_fleets(feeds)
    files = feeds.files() | {"bycatch.yml": SETTINGS + settings}
    sql = """
        select split_part(detail, ':', 1) as fishery from {int_effect_findings}
        where check_name = 'observed_trips_differ' and not is_minor
            and fishery in ('lucky', 'stratified') order by 1"""
    assert ask(write_files(tmp_path, files), sql) == warned


def test_years_in_which_few_link_are_not_tested(fleets, said):
    assert list(said["unlinked"]) == list(said["early"]) == ["observed_trips_not_linked"]
    assert "could not be run, since 10 of 20" in warnings(said, "unlinked").popitem()[1]
    row = effects(fleets, "unlinked")["landed"]
    assert [row[c] for c in ("fleet_z", "fleet_alarm", "within_z", "within_alarm")] == [None] * 4
    assert "early in 2010:" in warnings(said, "early").popitem()[1]
    assert effects(fleets, "early")["landed"]["fleet_alarm"] is False


def test_too_little_to_test_is_a_note_and_a_misspelt_metric_a_warning(said):
    assert "of another fishery" in said["misnamed"]["observer_effects_untested"][1]
    for fishery in ("few", "no_logbook", "apart", "misnamed"):
        assert list(said[fishery]) == ["observer_effects_untested"] and not warnings(said, fishery)
    assert list(warnings(said, "crew")) == ["observer_effects_untested"]


def test_the_report_says_what_the_tests_mean(fleets):
    with open_release(Workspace.at(fleets), public=False) as release:
        section = observer_effects_section(release)
    parts = {part.name: part.blocks for part in section.parts}
    assert "few" not in parts and any("may lack 20%" in str(b) for b in section.blocks)
    assert [isinstance(block, Caution) for block in parts["shy"][:2]] == [False, True]
    assert "weight landed is 20% lower" in parts["shy"][1].text
    assert "weight landed is 86% higher" in parts["favoured"][0].text
    assert "luck" in parts["lucky"][0] and "nothing to go on" in parts["lucky"][1]
    (image,) = draw_all([parts["random"][2].draw])
    assert "Weight landed" in image.svg and "2021" in image.svg


FOUND = (
    "select check_name, is_minor from (from {int_link_findings} union from {int_effect_findings})"
)
YEARS_ONLY = {
    "logbook": "trip_id,year,gear,area,sets,hooks_per_set\n1,2020,L,5,1,500\n2,2020,L,5,2,500\n",
    "observer_sets": "trip_id,year,gear,area,hooks\nA,2020,L,5,500\n",
    "observer_catch": "trip_id,species,disposition\nA,great_hammerhead,discarded_dead\n",
}


@pytest.mark.parametrize(
    ("settings", "is_minor"),
    [
        ("preset: general", True),
        ("observer_effects: {}", False),
        ("preset: general\nobserver_effects: {metrics: [effort]}", False),
    ],
)
def test_feeds_that_cannot_link_warn_only_if_the_tests_were_asked_for(tmp_path, settings, is_minor):
    write_files(tmp_path, {"lookups/gears.csv": "code,fishery,effort_unit\nL,line,hooks\n"})
    found = ask(clean(tmp_path, settings, **YEARS_ONLY), FOUND)
    assert found == [("observed_trips_not_linked", is_minor)]
