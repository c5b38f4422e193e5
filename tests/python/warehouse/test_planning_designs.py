"""Plans for samples that are not whole trips drawn at random, against working by hand."""

import math
from itertools import product
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from bycatch.outputs.release import Release
from bycatch.outputs.report.planning import planning_section
from bycatch.outputs.tables.table import Table
from support import write_files
from warehouse.plans import LIMIT, assert_has, frames, one

SET = {"set_number": 1, "year": 2020, "region": "north", "hours": 1, "sampled_share": 1}
ROW = {"species": "cod", "disposition": "dead", "raising_factor": 1}


def plans(folder, fisheries, settings=""):
    """Each fishery has its observed sets, with their catch, and its logbook's rows or its hours."""
    sets, logbook, effort = [], [], []
    for name, (observed, fleet) in fisheries.items():
        sets += [
            SET | ROW | row | {"gear": name, "trip_id": f"{name}{row['trip']}"} for row in observed
        ]
        if isinstance(fleet, int):
            effort.append({"fishery": name, "region": "north", "year": 2020, "effort": fleet})
        else:
            logbook += [
                SET | row | {"gear": name, "trip_id": f"{name}{row['trip']}"} for row in fleet
            ]
    sets = pd.DataFrame(sets)
    catch = sets[sets["count"] > 0].reindex(
        columns=["trip_id", "set_number", *ROW, "count", "weight"]
    )
    tables = {
        "feeds/observer_sets": sets.reindex(columns=["trip_id", "gear", "vessel_id", *SET]),
        "feeds/observer_catch": catch,
        "feeds/logbook": pd.DataFrame(logbook).drop(
            columns=["trip", "set_number", "sampled_share"]
        ),
        "feeds/annual_effort": pd.DataFrame(effort),
        "lookups/gears": pd.DataFrame(
            {"code": name, "fishery": name, "effort_unit": "hours"} for name in fisheries
        ),
    }
    files = {f"{name}.csv": rows.to_csv(index=False) for name, rows in tables.items()}
    files["lookups/species.csv"] = "species,catch_unit\ncod,\nskate,\ndab,kg"
    files["bycatch.yml"] = (
        f"columns: {{logbook: {{region: region}}}}\nspecies: [cod, skate, dab]\n{settings}"
    )
    return frames(write_files(folder, files))


def trips(catches, **more):
    """A trip of one set for each count of each vessel."""
    return [
        {"trip": f"{vessel}{i}_{more.get('year')}", "vessel_id": vessel, "count": count, **more}
        for vessel, counts in catches.items()
        for i, count in enumerate(counts)
    ]


def fleet(vessels, each, **more):
    return [
        {"trip": f"{vessel}_{i}", "vessel_id": f"V{vessel}", **more}
        for vessel, i in product(range(vessels), range(each))
    ]


# The mean is 4. Trips' squares about it sum to 68, and those of vessels' totals to 180, which is
# 180 ÷ (1 − 1/4) ÷ 12 = 20 a trip. Four vessels add half to the excess of that over 68/11.
FOUR = {"A": [0, 1, 2], "B": [2, 3, 4], "C": [4, 5, 6], "D": [6, 7, 8]}
SPREAD, EXCESS = 68 / 11 / 16, 1.5 * (20 * 11 / 68 - 1)
ALIKE = {f"V{vessel}": [2, 5, 8] for vessel in range(8)}
THREE = {"A": [1, 2] * 5, "B": [5, 6] * 5, "C": [12, 13] * 5}
# Twelve vessels of sixty make nearly all the variance.
DOZEN = {f"V{i}": [count + (6, -6, *[0] * 8)[i % 10] for count in (6, 10, 14)] for i in range(60)}
DOUBLED = {vessel: [2 * count for count in counts] for vessel, counts in ALIKE.items()}
ROAMING = [
    row | {"region": region, "trip": row["trip"] + region}
    for row, region in product(trips(FOUR), ["north", "south"])
]
VESSELS = {
    "whole": (trips(FOUR), fleet(40, 3)),
    "unlisted": (trips(FOUR), 120),
    "part": (trips(FOUR), fleet(10, 12)),
    "all": (trips(FOUR), fleet(4, 30)),
    "dozen": (trips(DOZEN), fleet(100, 3)),
    "most": (trips(DOZEN), fleet(70, 3)),
    "alike": (trips(ALIKE), fleet(40, 3)),
    "three": (trips(THREE), 600),
    "years": (trips(ALIKE) + trips(DOUBLED, year=2021), fleet(40, 3)),
    "in_turn": ([row | {"year": 2017 + i // 3} for i, row in enumerate(trips(FOUR))], fleet(40, 3)),
    "spelled": (trips(FOUR | {"A": [0], "a": [1], "A.0": [2]}), fleet(40, 3)),
    "lone": (trips({"A": [2, 5, 8] * 8}), fleet(40, 3)),
    "unnamed": ([row | {"vessel_id": None} for row in trips(FOUR)], fleet(40, 3)),
    "roaming": (
        ROAMING,
        [row | {"region": ["north", "south"][i % 2]} for i, row in enumerate(fleet(40, 6))],
    ),
}  # fmt: skip


@pytest.fixture(scope="module")
def by_vessel(tmp_path_factory):
    return plans(tmp_path_factory.mktemp("vessel"), VESSELS, "sampling_unit: vessel")


@pytest.mark.parametrize("fishery", ["whole", "unlisted", "spelled"])
def test_whole_vessels_need_as_many_more_trips_as_they_differ(by_vessel, fishery):
    needs, curves, allocation = by_vessel
    spread = SPREAD * (1 + EXCESS)
    needed = spread / (0.09 + spread / 120)
    cod = one(needs, fishery=fishery)
    assert_has(cod, design_effect=1 + EXCESS, cv_now=math.sqrt(spread * (1 / 12 - 1 / 120)))
    assert_has(cod, trips_needed=needed, vessels_needed=needed / 3, vessels_now=4)
    assert "only 4 vessels" in cod.note
    cv, d = math.sqrt(spread * 60 / 119 / 60), 4 * spread
    assert_has(
        one(curves, fishery=fishery, coverage=0.5),
        cv=cv,
        cv_of_ratio=cv,
        upper_95_if_none=2 * LIMIT * math.sqrt(60 / 119) * (d - 1) / math.log(d),
    )
    (plan,) = allocation[allocation.fishery == fishery].itertuples()
    assert (plan.trips, plan.vessels) == pytest.approx((math.ceil(needed), math.ceil(needed) / 3))
    assert "only 4 vessels" in plan.note


def test_the_more_of_the_fleets_vessels_are_observed_the_less_they_cost(by_vessel):
    """What they add goes with 1/4 − 1/10 of the vessels, less what it does for random trips."""
    fellows = 3 * (1 / 4 - 1 / 10) / (1 - 12 / 120) * 4 - 1
    part = one(by_vessel[0], fishery="part")
    assert_has(part, design_effect=1 + EXCESS / 2 * fellows, fleet_vessels=10)
    # Three trips on each of four vessels do what two would, were each drawn from the whole fleet.
    assert 1 / part.vessels_needed - 1 / 10 == pytest.approx(2 * (1 / part.trips_needed - 1 / 120))
    assert_has(one(by_vessel[0], fishery="all"), design_effect=1)


def test_vessels_that_are_alike_cost_nothing_however_the_years_differ(by_vessel):
    assert [one(by_vessel[0], fishery=name).design_effect for name in ("alike", "years")] == [1, 1]


def test_one_vessel_a_year_is_compared_with_the_other_years(by_vessel):
    """A year's three trips are 1 of 40 vessels."""
    assert_has(
        one(by_vessel[0], fishery="in_turn"),
        cv_now=math.sqrt(SPREAD * (1 + EXCESS) * (1 / 3 - 1 / 120)),
    )


def test_without_vessels_to_compare_the_plan_is_by_trip_and_says_so(by_vessel):
    lone, unnamed = (one(by_vessel[0], fishery=name) for name in ("lone", "unnamed"))
    assert (lone.design_effect, unnamed.design_effect) == (1, 1)
    assert "one vessel does not show" in lone.note
    assert "name no vessel" in unnamed.note
    assert "other vessels may catch" in one(by_vessel[0], "skate", fishery="whole").note


def test_a_dozen_vessels_are_enough_only_if_few_others_are_unknown(by_vessel):
    dozen, most = (one(by_vessel[0], fishery=name) for name in ("dozen", "most"))
    assert dozen.note == "Rough: the variance rests on a few vessels."
    assert pd.isna(most.note)


def test_regions_that_share_their_vessels_do_not_pass_for_independent(by_vessel):
    """The two regions are the same, so splitting the sample between them gains nothing."""
    needs, _, allocation = by_vessel
    whole = one(needs, region="combined", fishery="roaming")
    planned = allocation[allocation.fishery == "roaming"].trips.sum()
    assert whole.design_effect == pytest.approx(1 + 1.5 * (40 * 23 / 136 - 1))
    assert whole.trips_needed <= planned <= 1.1 * whole.trips_needed


def test_by_trip_the_figures_stay_and_the_note_says_where_vessels_differ(tmp_path):
    needs, _, allocation = plans(tmp_path, VESSELS)
    assert set(needs.design_effect.dropna()) == {1}
    assert pd.isna([*needs.vessels_needed, *allocation.vessels]).all()
    assert_has(one(needs, fishery="whole"), cv_now=math.sqrt(SPREAD * (1 / 12 - 1 / 120)))
    close = {"dozen", "most"}  # their vessels differ no more than their trips do
    told = needs[needs.note.str.contains("set sampling_unit: vessel", na=False)]
    assert set(told.fishery) == set(VESSELS) - {"all", "alike", "years", "lone", "unnamed", *close}
    # Vessels' totals are 15, 55 and 125, and trips' squares sum to 620 + 7.5.
    times = math.sqrt(1 + 1.5 * (6200 / (2 / 3) / 30 / (627.5 / 29) - 1))
    assert f"{times:.1f} times as large" in one(needs, fishery="three").note
    assert "sampling_unit" in allocation[allocation.fishery == "three"].note.item()
    assert pd.isna(one(needs, fishery="alike").note)


def sets_of(counts, **more):
    """A trip for each list of its sets' counts, in which None was not sampled."""
    return [
        {"trip": trip, "set_number": i, "count": count or 0}
        | ({"sampled_share": 0} if count is None else more)
        for trip, of_trip in enumerate(counts)
        for i, count in enumerate(of_trip, start=1)
    ]


SEVEN, PAIRS = [4, 1, 4, 1, 4, 1, 4], [(0, 2), (1, 1), (2, 6), (7, 5)]
SINGLE = [[count] for count in (0, 1, 2, 9)]  # the mean is 3, and the variance 50/3
HUGE, EVEN = [[2], [5], [8]] * 100 + [[400]], [[2], [5], [8]] * 10
THREES = [counts * 3 for counts in EVEN]
SPLIT = [
    {"trip": trip, "region": region, "pounds": pounds, "species": "cod", "hours": 4}
    for trip in range(20)
    for region, pounds in [("north", 3), ("south", 1)][: 1 + (trip < 8)]
]
WATCHED = {
    "listed": (sets_of([[count, None, None] for count in SEVEN]), 300),
    "unlisted": (sets_of([[count] for count in SEVEN]), 300),
    "gaps": ([row for row in sets_of(THREES) if row["set_number"] != 2], 3000),
    "complete": (sets_of(THREES), 3000),
    "nearly_all": (sets_of([[1, 0, 0]] * 10 + [[0, 0, 0]] * 20), 90),
    "short": (sets_of(EVEN), fleet(20, 5, hours=3)),
    "pairs": (sets_of([[*pair, None, None] for pair in PAIRS]), 400),
    "halves": (sets_of(SINGLE, sampled_share=0.5), 100),
    "baskets": (sets_of(SINGLE, raising_factor=2), 100),
    "steady": (sets_of([[1]] * 4, raising_factor=5), 100),
    "tenths": (sets_of([[0], [0], [1], [1]], sampled_share=0.1), 10),
    "weighed": (sets_of(SINGLE, species="dab", weight=0.01, raising_factor=2), 5),
    "unweighed": ([*sets_of(SINGLE), {"trip": 9, "species": "dab", "count": 1}], 100),
    "huge": (sets_of(HUGE), fleet(100, 10)),
    "even": (sets_of(EVEN), fleet(100, 10)),
    "split": (sets_of(SINGLE, region="south"), SPLIT),
}


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    settings = "fisheries: {split: {multiple_regions: split}}"
    return plans(tmp_path_factory.mktemp("watched"), WATCHED, settings)


def test_sets_that_were_not_sampled_count_towards_a_trips_effort(watched):
    listed, unlisted, short = (one(watched[0], fishery=f) for f in ("listed", "unlisted", "short"))
    assert_has(listed, fleet_trips=100, catch_per_trip=3 * 19 / 7, discards=300 * 19 / 7)
    assert (unlisted.fleet_trips, short.fleet_trips) == (300, 100)
    assert ["sampled_share 0" in row.note for row in (listed, unlisted, short)] == [
        False,
        True,
        True,
    ]
    assert "sampled_share 0" in watched[2].query("fishery == 'unlisted'").note.item()


def test_trips_that_look_whole_have_no_note_unless_the_plan_takes_much_of_the_fleet(watched):
    gaps, complete, most = (one(watched[0], fishery=f) for f in ("gaps", "complete", "nearly_all"))
    assert gaps.note.startswith("Set numbers have gaps") and pd.isna(complete.note)
    assert most.note.startswith("The fleet may not make so many trips")


def test_a_row_for_each_trip_lacks_no_sets(tmp_path):
    files = {
        "feeds/observer_sets.csv": "trip_id,year,gear,region,hooks\n"
        + "".join(f"{trip},2020,L,north,1\n" for trip in range(30)),
        "feeds/observer_catch.csv": "trip_id,species,disposition,count\n"
        + "".join(f"{trip},cod,dead,{count}\n" for trip, (count,) in enumerate(EVEN)),
        "feeds/annual_effort.csv": "fishery,region,year,effort\nbottom_longline,north,2020,900\n",
    }
    (needs,) = frames(write_files(tmp_path, files), "coverage_needs")
    assert one(needs).fleet_trips == 900 and pd.isna(one(needs).note)


def test_unsampled_sets_leave_an_error_at_full_coverage(watched):
    """Cochran's two stages: trips' totals are 4, 4, 16 and 24, and their sets vary by 3."""
    between, within = 288 / 3, 4**2 * (1 / 2 - 1 / 4) * (2 + 0 + 8 + 2) / 4

    def cv(n):
        return math.sqrt(between * (1 / n - 1 / 100) + within / 100) / 12

    pairs = one(watched[0], region="combined", fishery="pairs")
    assert_has(pairs, cv_now=cv(4), least_cv=cv(100), watched_share=0.5, cv_allocated=cv(7))
    assert cv(pairs.trips_needed) == pytest.approx(0.3)
    assert_has(one(watched[1], fishery="pairs", coverage=1), cv_of_ratio=cv(100))
    # A lone set of three: two thirds of the squares, which are 108/7, are taken to be within trips.
    assert_has(one(watched[0], fishery="listed"), least_cv=math.sqrt(6 * 108 / 49 / 100) / (57 / 7))


def test_a_subsample_is_raised_and_is_no_surer_than_the_animals_seen(watched):
    for fishery in ("halves", "baskets"):
        # Each of the 6 animals of a trip is seen or not, which adds a variance of 6.
        cv = math.sqrt(200 / 3 * (1 / 4 - 1 / 100) + 6 / 100) / 6
        assert_has(one(watched[0], fishery=fishery), discards=600, cv_now=cv)
    assert_has(one(watched[0], fishery="steady"), residual_dispersion=5, catch_per_encounter=5)
    assert_has(one(watched[1], fishery="steady", coverage=0.02), chance_of_any=1 - math.exp(-2))


def test_what_was_not_watched_could_go_unseen(watched):
    assert_has(
        one(watched[0], "skate", fishery="halves"),
        could_go_unseen=LIMIT * math.sqrt(98 / 99) * 100 / 2,
    )
    assert one(watched[1], "skate", fishery="halves", coverage=1).upper_95_if_none > 0


def test_a_target_that_no_number_of_trips_meets_says_so(watched):
    """All 10 trips would show 5 of 50 animals."""
    cod = one(watched[0], region="combined", fishery="tenths")
    plan = watched[2].query("fishery == 'tenths'")
    cv = math.sqrt(0.9 / 5)
    assert_has(cod, trips_needed=10, least_cv=cv, cv_allocated=cv)
    assert cod.note.startswith("Out of reach: every trip, watched as now, gives a CV of 0.42")
    assert plan.trips.item() == 10
    assert "Out of reach" in plan.note.item()


def test_each_species_is_planned_in_its_own_unit(watched):
    """Three trips of four had 0.02 kg. A count's least dispersion would be 2."""
    dab, cod = (one(watched[0], species, fishery="weighed") for species in ("dab", "cod"))
    assert (dab.catch_unit, cod.catch_unit, cod.catch_per_encounter) == ("kg", "animals", 1)
    assert_has(dab, dispersion=0.0001 / 0.015, catch_per_encounter=0.02)
    assert "subsampled weights" in dab.note


def test_a_species_without_weights_has_no_plan_and_leaves_the_others_theirs(watched):
    dab, cod = (one(watched[0], name, "combined", fishery="unweighed") for name in ("dab", "cod"))
    assert pd.isna(
        dab[["rate", "discards", "trips_needed", "cv_allocated", "could_go_unseen"]]
    ).all()
    assert dab.note.startswith("No plan: some were counted")
    assert_has(cod, discards=240, observed_trips=5)
    plan = watched[2].query("fishery == 'unweighed'")
    assert plan.trips.item() == math.ceil(cod.trips_needed)
    assert "no known weight: dab." in plan.note.item()


def test_a_variance_that_rests_on_one_huge_haul_is_rough(watched):
    huge, even = (one(watched[0], fishery=name) for name in ("huge", "even"))
    residuals = pd.Series([count for (count,) in HUGE]) - 1900 / 301
    assert_has(huge, effective_trips=(residuals**2).sum() ** 2 / (residuals**4).sum())
    assert "rests on a few trips" in huge.note
    assert "rests on a few trips" in watched[2].query("fishery == 'huge'").note.item()
    assert even.effective_trips == pytest.approx(20)
    assert pd.isna([even.note, watched[2].query("fishery == 'even'").note.item()]).all()


def test_a_split_trip_is_a_trip_of_each_region_and_one_of_the_fishery(watched):
    split = watched[0].query("fishery == 'split' and species == 'cod' and fate == 'dead'")
    assert dict(zip(split.region, split.fleet_trips, strict=True)) == {
        "combined": 20, "north": 20, "south": 8
    }  # fmt: skip
    assert_has(one(split, region="south"), discards=3 * 8, coverage_now=0.5)


def report_of(*relations):
    """The planning section's tables, of a release that has just these relations."""
    names = ("coverage_needs", "coverage_curves", "observer_allocation")
    with duckdb.connect() as connection:
        for name, rows in zip(names, relations, strict=True):
            connection.register(name, rows)
        units = {"units": {}, "catch_units": {}, "settings": {"catch_unit": "animals"}}
        release = Release(connection, False, Path(), list(names), [], source="", **units)
        parts = planning_section(release).parts
    return {b.caption.split(",")[0]: b for p in parts for b in p.blocks if isinstance(b, Table)}


def test_the_report_gives_vessels_and_each_doubt_once(by_vessel):
    tables = report_of(*by_vessel)
    table = tables["Whole: trips a year in all regions together"]
    spread = SPREAD * (1 + EXCESS)
    assert table.rows[0]["on_vessels"] == math.ceil(spread / (0.09 + spread / 120) / 3)
    assert "On vessels" in [column.heading for column in tables["Whole: the plan"].shown]
    notes = tables["Unlisted: trips a year in all regions together"].notes
    assert sum("Most observed trips list one set" in note for note in notes) == 1
    assert "Cod, dead: Rough: only 4 vessels show how vessels differ." in notes


def test_the_report_gives_each_species_unit(watched):
    needs, *others = watched
    needs = needs.assign(could_go_unseen=needs.could_go_unseen.fillna(1))
    table = report_of(needs, *others)["Weighed: trips a year in all regions together"]
    headings = [column.heading for column in table.shown]
    assert headings[-2:] == ["Could go unseen (animals)", "Could go unseen (kg)"]
    assert "On vessels" not in headings
    assert {row["species"] for row in table.rows if "unseen kg" in row} == {"Dab"}
