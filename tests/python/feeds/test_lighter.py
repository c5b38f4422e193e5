"""Feeds without dates, set numbers, landings or areas, and with other units and targets."""

import pytest

from bycatch.errors import BycatchError
from bycatch.warehouse.check import check
from bycatch.workspace import Workspace
from clean import DEAD, KEPT, LANDING, TOTALS, catch, clean, findings, logbook, table, totals
from small import ask, loaded
from support import write_files

pytestmark = pytest.mark.usefixtures("remembered")

EVERY_TRIP = "fisheries: {L: {min_shark_share: 0}}\n"
WARNINGS = "select check_name from {data_quality} where result = 'warning'"
BARE = {
    "logbook": table("trip_id,year,gear,zone,sets,hooks_per_set", "{trip},{y},L,North,10,500"),
    "observer_sets": table("trip_id,year,month,gear,region,hooks", "{trip},{y},{n},L,north,500"),
    "observer_catch": table("trip_id,species,fate,count", "{trip},great_hammerhead,dead,2"),
}
BY_NAME = "columns: {logbook: {region: zone}}\n"


def test_the_least_that_feeds_need(tmp_path):
    with loaded(clean(tmp_path, EVERY_TRIP + BY_NAME, **BARE)) as answer:
        assert answer(TOTALS) == [pytest.approx((80,))] * 2
        assert answer(WARNINGS) == []
        sets = "select distinct set_number, set_date, region from {observed_sets}"
        assert answer(sets) == [("1", None, "north")]


def test_a_default_shark_rule_that_cannot_apply_is_reported(tmp_path):
    with loaded(clean(tmp_path, BY_NAME, **BARE)) as answer:
        assert answer(TOTALS) == [pytest.approx((80,))] * 2
        assert answer(WARNINGS) == [("trips_not_screened",)]


def test_a_year_and_region_beside_a_date_and_area_are_not_read(tmp_path):
    header = logbook().partition("\n")[0] + ",YEAR,MONTH,REGION"
    assert totals(clean(tmp_path, logbook=table(header, LANDING + ",19,Jan,x"))) == pytest.approx(
        [80, 80]
    )


@pytest.mark.parametrize(
    ("settings", "feeds", "message"),
    [
        (EVERY_TRIP, {"logbook": BARE["logbook"].replace("zone", "region")}, "missing column area"),
        ("fisheries: {L: {target: [sandbra]}}", {}, "Did you mean 'sandbar'"),
        ("fisheries: {L: {min_target_share: 0.5}}", {}, "needs `target`"),
    ],
)
def test_what_is_needed_after_all_is_named(tmp_path, settings, feeds, message):
    with pytest.raises(BycatchError, match=message):
        check(Workspace(clean(tmp_path, settings, **feeds)))


@pytest.mark.parametrize(
    ("settings", "feeds", "message"),
    [
        (BY_NAME + EVERY_TRIP.replace("0", "0.5"), BARE, "has a target rule, but the file has no"),
        (
            "",
            {"observer_catch": BARE["observer_catch"]},
            "observer_catch.csv: no column set_number",
        ),
        (
            BY_NAME,
            BARE | {"observer_sets": BARE["observer_sets"] + "2019-1,2019,1,L,north,500"},
            "no column set_number, though trip 2019-1 has several rows",
        ),
        ("", {"logbook": logbook().replace("sets", "hauls")}, "the file has no column sets"),
        ("catch_unit: kg", {}, "catch_unit is kg, so it needs a column weight"),
    ],
)
def test_a_column_that_a_fishery_or_setting_needs_is_named(tmp_path, settings, feeds, message):
    found = findings(clean(tmp_path, settings, **feeds), "missing_column")
    assert message in found["missing_columns"]


def test_a_row_needs_a_date_or_a_year(tmp_path):
    clean(tmp_path, logbook=logbook().replace("2019-02-20", ""))
    first = "select line, fault from {stg_logbook} where fault is not null order by line limit 1"
    assert ask(tmp_path, first) == [(2, "land_date is missing")]


def test_a_target_may_be_any_species_or_group(tmp_path):
    rows = """
        trip_id,land_date,gear,area,sets,hooks_per_set,species,pounds
        half,2019-06-01,L,5,10,500,Tilefish,50
        half,2019-06-01,L,5,10,500,sandbar,50
        under,2019-06-01,L,5,10,500,tilefish,49
        under,2019-06-01,L,5,10,500,sandbar,51
        by_group,2019-06-01,L,5,10,500,red_grouper,10
        other_gear,2019-06-01,L,5,10,500,sandbar,10
        other_gear,2019-06-01,GN,5,1,,tilefish,30
    """
    clean(tmp_path, "fisheries: {L: {target: [tilefish, groupers]}}", logbook=rows)
    write_files(
        tmp_path, {"lookups/species_groups.csv": "species_group,species\ngroupers,red grouper"}
    )
    trips = """
        select trip_id, target_share, exclusion_reason from {logbook_trips}
        where gear = 'L' order by all"""
    assert ask(tmp_path, trips) == [
        ("by_group", 1, None),
        ("half", 0.5, None),
        ("other_gear", 0.75, None),
        ("under", 0.49, "not_targeted"),
    ]


def test_a_rule_that_leaves_no_trip_is_reported(tmp_path):
    clean(tmp_path, logbook=logbook(LANDING.replace("sandbar", "cod")))
    assert findings(tmp_path, "lost_trip") == {"no_trip_is_targeted": "bottom_longline"}


def trawl(folder, unit="kg", scale=1):
    """Five hauls keep 1,000 kg and discard 12.5 kg of skate. The fleet keeps 40,000 kg."""
    weights = [("a", 2.5), ("b", 0.25), ("b", 0.75), ("d", 4), ("e", 5)]
    files = {
        "bycatch.yml": f"catch_unit: {unit}\nmethod: ratio\nspecies: [skate]",
        "lookups/gears.csv": "code,fishery,effort_unit\nOT,trawl,kept_kg",
        "feeds/logbook.csv": """
            trip_id,year,gear,area,Kept KG
            1,2020,OT,5,30000
            1,2020,OT,6,30000
            2,2020,OT,5,10000
            3,2020,OT,5,0
        """,
        "feeds/observer_sets.csv": """
            trip_id,year,gear,area,kept_kg,program
            a,2020,OT,5,100.5,
            b,2020,OT,5,399.5,
            c,2020,OT,5,300,
            d,2020,OT,5,200,
            e,2020,OT,5,0,
        """,
        "feeds/observer_catch.csv": "trip_id,species,fate,count,weight\n"
        + "".join(f"{trip},skate,dead,few,{weight * scale}\n" for trip, weight in weights)
        + "c,skate,kept,,\nc,crab,dead,,\n",
    }
    return write_files(folder, files)


ESTIMATES = """
    select method, fate, discards, cv, upper_95, interval_note from {discard_estimates}
    where pooling = 'annual' and region = 'combined' order by all"""
SPREADS = """
    select cv, upper_95 / total_dead from {total_mortality} union all
    select coalesce(cv, 9), upper_95 / max(discards) over () from {discard_estimates}
    where upper_95 is not null order by all"""


@pytest.fixture(scope="module")
def in_kg(tmp_path_factory):
    with loaded(trawl(tmp_path_factory.mktemp("kg"))) as answer:
        yield answer


def test_discard_to_kept_counts_a_haul_that_kept_nothing(in_kg):
    rows = {row[:2]: row[2:] for row in in_kg(ESTIMATES)}
    assert rows["ratio", "dead"][0] == pytest.approx(12.5 / 1000 * 40_000)
    for method in ("delta_lognormal", "mean_ratio"):
        assert rows[method, "dead"][0] is None and "own rate" in rows[method, "dead"][3]
    assert in_kg(WARNINGS) == [("missing_mortality_rates",)]
    # No live skate was seen: 3.69 hauls of the lightest catch that was, 1 kg, could go unseen.
    assert rows["ratio", "live"][2] == pytest.approx(3.688879 * 1 / 1000 * 40_000)


def test_the_unit_of_weight_changes_no_cv(in_kg, tmp_path):
    expected, in_t = in_kg(SPREADS), ask(trawl(tmp_path, "t", 1e-3), SPREADS)
    assert in_t == [pytest.approx(row, rel=1e-9) for row in expected] and expected[0][0] > 0


def test_equal_weights_have_the_poisson_floor_of_equal_counts(tmp_path):
    weighed = catch(KEPT, DEAD.replace(",2", ",0.3")).replace("count", "weight")
    clean(tmp_path, "catch_unit: kg", observer_catch=weighed)
    sql = "select distinct round(cv, 9) from {discard_estimates}"
    sql += " where method = 'ratio' and pooling = 'annual' and m > 0"
    assert ask(tmp_path, sql) == [(0.5,)]
