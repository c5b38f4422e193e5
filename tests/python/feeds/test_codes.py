"""Seeds, lookups and the rules that depend on them, worked by hand on the small workspace."""

import math
import statistics

import pytest

from small import CATCH, LOGBOOK, SETS, ask, loaded, small, with_column
from support import ROOT, read_csv, reference

pytestmark = pytest.mark.usefixtures("remembered")

STRATA = "from {observer_strata} order by all"
POOLED = "from {observer_strata} where region = 'combined' and pooling = 'pooled' and fate = 'dead'"


@pytest.fixture(scope="module")
def clean_strata(tmp_path_factory):
    return ask(small(tmp_path_factory.mktemp("clean")), STRATA)


def test_strata_sum_each_set_first_and_count_the_sets_without_catch(clean_strata):
    key = ("scalloped_hammerhead", "dead", "combined", "pooled")
    longline, gillnet = (row[6:-1] for row in clean_strata if row[1:5] == key)
    logs = [math.log(2), math.log(8)]  # 2 in 1,000 hooks and 4 in 500
    assert longline == pytest.approx((4, 2, math.log(4), statistics.variance(logs), 2950, 1500, 6))
    assert gillnet == pytest.approx((2, 1, math.log(3), None, 2, 1, 3))


def test_species_and_dispositions_as_observers_write_them(tmp_path, clean_strata):
    names = ["SHARK, SCALLOPED HAMMERHEAD", "sphyrna LEWINI", "3524.0", "spl", "Sandbar shark"]
    catch = with_column(CATCH, "species", [*names, "3523", "Scalloped Hammerhead", "SPL"])
    fates = ["RELEASED DEAD", "Discarded dead.", "dead", "RELEASED UNKNOWN", "KEPT AS BAIT"]
    catch = with_column(catch, "disposition", [*fates, "Released Alive", "DD", "discarded-dead"])
    assert ask(small(tmp_path, {"feeds/observer_catch.csv": catch}), STRATA) == clean_strata


@pytest.mark.parametrize("sign", ["-", ""])
def test_a_position_stands_for_its_area(tmp_path, clean_strata, sign):
    sets = SETS.replace("area", "latitude,longitude").replace("2880", f"28.9,{sign}80.9")
    sets = sets.replace("2684", f"26.1,{sign}84.5")
    assert ask(small(tmp_path, {"feeds/observer_sets.csv": sets}), STRATA) == clean_strata


def test_the_region_split(tmp_path):
    gulf, atlantic = ["1", "21", "021", "2479", "2681", "3082"], ["2580", "2781", "2,579", "4170"]
    areas = [*gulf, *atlantic, "Gulf of Mexico", "0", "22", "9999"]
    rows = "".join(f'{n:02},V,2019-01-01,1,L,"{a}",1,1,bull,1\n' for n, a in enumerate(areas))
    small(tmp_path, {"feeds/logbook.csv": LOGBOOK.partition("\n")[0] + "\n" + rows})
    regions = [
        row[0] for row in ask(tmp_path, "select region from {logbook_trips} order by trip_id")
    ]
    assert regions == ["gulf_of_mexico"] * 6 + ["atlantic"] * 4 + ["gulf_of_mexico"] + [None] * 3


def test_whole_trip_rules_and_spellings_of_one_gear(tmp_path):
    logbook = """
        trip_id,land_date,depart_date,gear,area,sets,hooks_per_set,species,pounds
        spelled,2019-01-02,2019-01-01,L,5,48,10,bull,0.2
        spelled,2019-01-02,2019-01-01,Bottom Longline,5,48,10,tuna,0.1
        same_day,2019-01-01,2019-01-01,l,5,25,10,bull,1
        other_gear_landed_more,2019-01-01,,L,5,1,10,bull,10
        other_gear_landed_more,2019-01-01,,H,5,1,10,tuna,6
        other_gear_crossed,2019-01-01,,L,5,1,10,bull,10
        other_gear_crossed,2019-01-01,,H,2880,1,10,bull,6
        backwards,2019-01-01,2019-01-02,L,5,1,10,bull,1
    """.rstrip()
    settings = "fisheries: {bottom_longline: {outlier_percentile: 100}}"
    small(tmp_path, {"feeds/logbook.csv": logbook, "bycatch.yml": settings})
    trips = (
        "select trip_id, effort, exclusion_reason from {logbook_trips} where gear = 'L' "
        "order by all"
    )
    assert ask(tmp_path, trips) == [
        ("backwards", None, "rejected_row"),
        ("other_gear_crossed", 10, "multiple_regions"),
        ("other_gear_landed_more", 10, "not_targeted"),
        ("same_day", 250, "too_many_sets"),
        ("spelled", 480, None),
    ]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, None),
        ({"bycatch.yml": "fisheries: {gillnet: {max_sets_per_day: 10}}"}, None),
        ({"bycatch.yml": "fisheries: {gillnet: {min_shark_share: 0.1}}"}, "not_targeted"),
        ({"lookups/gears.csv": "code,fishery,min_shark_share\nGN,gillnet,0.5"}, "not_targeted"),
    ],
)
def test_gillnet_trips_need_no_sharks_unless_told(tmp_path, files, expected):
    logbook = LOGBOOK.replace("GN,2880,6,,blacktip", "Gillnet,2880,6,,mackerel")
    small(tmp_path, files | {"feeds/logbook.csv": logbook})
    sql = "select gear, exclusion_reason from {logbook_trips} where trip_id = 'G1'"
    assert ask(tmp_path, sql) == [("Gillnet", expected)]


def test_catch_under_a_groups_name_brings_in_its_members(tmp_path):
    small(tmp_path, {"feeds/observer_catch.csv": CATCH + "A,3,hammerheads,dead,20\n"})
    sql = f"select animals {POOLED} and fishery = 'bottom_longline' and species = 'hammerheads'"
    assert ask(tmp_path, sql) == [(1 + 1 + 3 + 4 + 20,)]


def test_sets_that_are_left_out_are_reported_with_their_discards(tmp_path):
    small(tmp_path, {"feeds/observer_sets.csv": SETS.replace("research,2880", "research,9999")})
    sql = "select rows_affected, detail from {int_feed_findings} where check_name = 'sets_left_out'"
    assert ask(tmp_path, sql) == [(1, "unknown_area (research sets, with 5 discards)")]


def test_lookups_extend_and_override_the_seeds(tmp_path):
    files = {
        "feeds/logbook.csv": LOGBOOK + "T1,V1,2019-05-01,1,OT,77,3,,SMA,40\n",
        "lookups/gears.csv": "code,fishery,effort_unit\nOT,trawl,sets",
        "lookups/areas.csv": "code,region\n77,Caribbean\n5,Atlantic",
        "lookups/species.csv": "species,is_shark,fao_code\nmako,yes,SMA\nBull,no,",
        "lookups/species_aliases.csv": "code,species\nred grouper,CCP",
    }
    with loaded(small(tmp_path, files)) as answer:
        effort = (
            "select fishery, region, year, effort from {fishing_effort} where region <> 'combined'"
        )
        assert answer(effort) == [
            ("bottom_longline", "atlantic", 2019, 4800 + 4800 - 800),
            ("gillnet", "atlantic", 2019, 6),
            ("trawl", "Caribbean", 2019, 3),
        ]
        assert answer("select shark_share from {logbook_trips} where trip_id = '007'") == [(1,)]


@pytest.mark.parametrize(
    ("setting", "expected"), [("dead", [("dead",)]), ("live", [("live",)]), ("ignore", [])]
)
def test_unknown_dispositions_follow_the_setting(tmp_path, setting, expected):
    files = {"feeds/observer_catch.csv": CATCH + "A,3,bull,unknown,1\n"}
    small(tmp_path, files | {"bycatch.yml": f"unknown_disposition: {setting}"})
    assert ask(tmp_path, "select fate from {int_set_discards} where species = 'bull'") == expected


def test_a_groups_catch_is_summed_per_set_before_logs_are_taken(tmp_path):
    files = {
        "bycatch.yml": "species: [Hammerheads, SPK, tiger, mine]",
        "lookups/species_groups.csv": "species_group,species\nmine,SPL\nmine,3523",
    }
    sql = f"select species, m, exp(log_mean) {POOLED} and fishery = 'bottom_longline' order by all"
    assert ask(small(tmp_path, files), sql) == [
        ("great_hammerhead", 1, pytest.approx(3)),
        ("hammerheads", 2, pytest.approx(math.sqrt(5 * 8))),
        ("mine", 2, pytest.approx(4)),
        ("tiger", 0, None),
    ]


def test_reported_discards_combine_and_a_rejected_figure_is_unknown(tmp_path):
    reports = """
        fishery,species,region,year,dead_discards
        pelagic,SPL,east,2001,10
        pelagic,SPL,west,2001,5
        pelagic,SPL,east,2002,10
        pelagic,SPL,combined,2002,12
        pelagic,SPL,east,2003,10
        pelagic,SPL,west,2003,many
    """.rstrip()
    small(tmp_path, {"feeds/reported_discards.csv": reports})
    combined = (
        "select year, dead_discards from {int_reported_discards} where region = 'combined' "
        "order by 1"
    )
    assert ask(tmp_path, combined) == [(2001, 15), (2002, 12), (2003, None)]


def test_the_seed_has_the_official_codes():
    seeded = {row["scientific_name"]: row for row in read_csv(ROOT / "seeds" / "species.csv")}
    for official in read_csv(reference("shark_codes.csv")):
        assert official.items() <= seeded[official["scientific_name"]].items()
