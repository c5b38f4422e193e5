"""Trips in several regions or strata, and logbooks whose every row has its own effort."""

import numpy as np
import pandas as pd
import pytest

from clean import clean, findings, logbook
from small import ask, loaded
from support import case, write_files

HEADER = "trip_id,land_date,days_away,gear,area,mesh,sets,hooks_per_set,species,pounds\n"
RULES = "min_shark_share: 0, outlier_percentile: 100"
PER_ROW = "feeds: {logbook: {effort: per_row}}\n"
CELLS = """
    select fishery, region, year, stratum ->> 'mesh', sum(trips), sum(effort)
    from {int_trip_groups} join {int_strata} using (by_text, month)
    where exclusion_reason is null group by all order by all"""
GULF, ATLANTIC, LINE = "gulf_of_mexico", "atlantic", "bottom_longline"


def fleet(folder, rows, settings):
    clean(folder, "strata: {by: [mesh]}\n" + settings, logbook=HEADER + rows)
    observed = "trip_id,set_number,year,gear,area,mesh,hooks\nA,1,2020,L,5,80,100"
    catch = "trip_id,set_number,species,disposition\nA,1,great_hammerhead,dead"
    feeds = {"feeds/observer_sets.csv": observed, "feeds/observer_catch.csv": catch}
    return write_files(folder, feeds)


def test_a_dropped_trip_is_weighed_by_its_effort(tmp_path):
    found = findings(case("trip-in-two-regions", tmp_path), "lost_trip")
    assert found == {
        "trips_lost": "trawl lost 1 of 25 trips, or 4% (1 multiple_regions), with 33% of the effort"
    }


def test_a_split_trip_stays_one_trip_and_keeps_its_effort(tmp_path):
    case("trip-in-two-regions", tmp_path, "fisheries: {trawl: {multiple_regions: split}}")
    with loaded(tmp_path) as answer:
        assert answer("from {int_feed_findings}") == []
        assert answer("select sum(trips), sum(effort) from {logbook_summary}") == [(25, 3600)]
        total = "select total_dead from {scenario_base} where region = 'combined'"
        assert answer(total) == [pytest.approx((720,))]


def test_a_trip_is_split_by_its_pounds_or_else_equally(tmp_path):
    rows = """\
        by_pounds,2020-06-01,1,L,5,80,4,100,cod,200
        by_pounds,2020-06-01,1,L,6,80,4,100,dab,100
        by_pounds,2020-06-01,1,L,2880,80,4,100,cod,100
        equally,2019-06-01,1,L,5,80,6,100,,
        equally,2019-06-01,1,L,6,80,6,100,,
        equally,2019-06-01,1,L,5,100,6,100,,
        equally,2019-06-01,1,L,2880,80,6,100,,
        two_gears,2018-06-01,1,L,5,80,1,100,cod,1
        two_gears,2018-06-01,1,GN,2880,80,7,,cod,1
    """
    settings = f"fisheries: {{L: {{multiple_regions: split, {RULES}}}}}"
    with loaded(fleet(tmp_path, rows, settings)) as answer:
        assert answer(CELLS) == [
            (LINE, ATLANTIC, 2019, "80", 1, 200),
            (LINE, ATLANTIC, 2020, "80", 0, 100),
            (LINE, GULF, 2018, "80", 1, 100),
            (LINE, GULF, 2019, "100", 0, 200),
            (LINE, GULF, 2019, "80", 0, 200),
            (LINE, GULF, 2020, "80", 1, 300),
        ]
        trips = "select trip_id, region, exclusion_reason from {logbook_trips} order by 1, gear"
        assert answer(trips) == [
            ("by_pounds", None, None),
            ("equally", None, None),
            ("two_gears", None, "multiple_regions"),  # the gillnets are not split
            ("two_gears", GULF, None),
        ]


def test_every_row_s_effort_counts_where_it_was_spent(tmp_path):
    rng = np.random.default_rng(19)
    n = 400
    rows = pd.DataFrame(
        {
            "trip_id": rng.integers(1, 120, n),
            "land_date": rng.choice(["2019-12-31", "2020-01-01", "2020-01-02"], n),
            "days_away": 1,
            "gear": "L",
            "area": rng.choice([5, 6, 2880], n),
            "mesh": rng.choice(["80", "100"], n),
            "sets": rng.choice([0, 1, 20], n),
            "hooks_per_set": rng.choice([100, 250], n),
            "species": "cod",
            "pounds": rng.integers(0, 9, n),
        }
    )
    rows = pd.concat([rows, rows[:40]])  # two hauls may well be alike
    hooks = (rows.sets * rows.hooks_per_set).groupby(
        [np.where(rows.area > 21, ATLANTIC, GULF), rows.land_date.str[:4].astype(int), rows.mesh]
    )
    text = rows.to_csv(index=False, header=False)
    with loaded(fleet(tmp_path, text, f"{PER_ROW}fisheries: {{L: {{{RULES}}}}}")) as answer:
        cells = answer(CELLS)
        assert {cell[1:4]: cell[5] for cell in cells} == pytest.approx(hooks.sum().to_dict())
        assert sum(cell[4] for cell in cells) == rows[rows.sets > 0].trip_id.nunique()
        for family in ("int_trip_findings", "int_logbook_row_findings"):
            assert answer(f"from {{{family}}} where rows_affected") == []


def test_a_row_without_effort_loses_its_trip_and_one_with_none_does_not(tmp_path):
    rows = """\
        unknown,2020-06-01,1,L,5,80,4,100,cod,1
        unknown,2020-06-02,1,L,5,80,,100,cod,1
        steamed,2020-06-01,1,L,2880,80,0,,,
        steamed,2020-06-02,1,L,5,80,4,100,cod,1
    """
    fleet(tmp_path, rows, f"{PER_ROW}fisheries: {{L: {{{RULES}}}}}")
    trips = "select trip_id, effort, exclusion_reason from {logbook_trips} order by all"
    assert ask(tmp_path, trips) == [("steamed", 400, None), ("unknown", None, "missing_effort")]


def test_effort_that_repeats_for_each_species_is_doubted_when_rows_add_up(tmp_path):
    landings = (f"{{trip}},V,{{day}},3,L,5,10,500,{name},9" for name in ("bull", "tiger", "lemon"))
    found = findings(clean(tmp_path, PER_ROW, logbook=logbook(*landings)), "logbook_row")
    assert found["effort_repeated"].endswith("what was counted is 3.0 times too much")


def test_a_trip_s_total_on_each_of_its_rows_is_no_repeat(tmp_path):
    assert findings(case("trip-total-called-repeated", tmp_path), "logbook_row") == {}
    # But here the observers' trips are like the sum of the rows.
    observed = "trip_id,year,gear,area,kept_kg\nA,2020,OTB,4.b,800\nC,2020,OTB,4.b,450"
    write_files(tmp_path, {"feeds/observer_sets.csv": observed})
    assert "1.8 times what was counted" in findings(tmp_path, "logbook_row")["repeated_keys"]
