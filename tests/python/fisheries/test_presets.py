"""The preset general, and workspaces that meet the built-in codes of sedar77 by accident."""

import pytest
from pydantic import ValidationError

from bycatch.errors import BycatchError
from bycatch.settings import Settings
from bycatch.warehouse.check import check
from bycatch.workspace import Workspace
from clean import LANDING, SET, clean, findings, logbook, sets
from small import loaded
from support import case, write_files

DEAD = """
    select region, discards from {discard_estimates}
    where fate = 'dead' and method = 'ratio' and pooling = 'annual' order by region"""


def test_a_preset_only_supplies_defaults():
    general = Settings.model_validate({"preset": "general"})
    assert (general.method, general.pooling) == ("ratio", "stratified")
    assert general.strata.ladder == [{"year": 1}, "year", "region"]
    assert general.discard_fractions
    assert general.observer_effects.metrics is None

    own = Settings.model_validate(
        {
            "preset": "general",
            "method": "mean_ratio",
            "pooling": None,
            "strata": {"by": ["mesh"]},
            "observer_effects": False,
            "fisheries": {"trawl": {"multiple_regions": "drop", "outlier_percentile": 99.5}},
        }
    )
    assert (own.method, own.pooling, own.observer_effects) == ("mean_ratio", "stratified", None)
    assert (own.strata.by, own.strata.ladder) == (["mesh"], general.strata.ladder)
    trawl = own.fisheries["trawl"]
    assert (trawl.multiple_regions, trawl.outlier_percentile) == ("drop", 99.5)
    assert trawl.max_sets_per_day is None


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"pooling": "partial"}, "method: ratio"),
        ({"feeds": {"hauls": {"effort": "per_row"}}}, "belongs under logbook"),
        ({"feeds": {"logbook": {"raised": True}}}, "belongs under observer_catch"),
        ({"time_zone": "Honolulu"}, "such as UTC"),
        ({"lengths": {"bins": {"from": 10, "to": 21, "by": 2}}}, "last bin's lower edge"),
        ({"observer_effects": {"metrics": ["days", "Days"]}}, "listed twice"),
    ],
)
def test_a_setting_that_could_not_work_is_refused(given, words):
    with pytest.raises(ValidationError, match=words):
        Settings.model_validate(given)


def test_general_has_no_built_in_code_or_rule_but_dispositions(tmp_path):
    trips = logbook(LANDING.replace("sandbar", "cod")) + "\n".join(
        [
            "huge,V1,2020-06-01,1,L,5,30,900,cod,1",
            "other_area,V1,2020-06-01,1,L,27.4.B,1,500,cod,1",
            "gillnet,V1,2020-06-01,1,GN,5,1,,cod,1",
        ]
    )
    observed = sets(SET) + "X,1,V1,2020-06-01,L,commercial,27.4.b,500"
    clean(tmp_path, "preset: general", logbook=trips, observer_sets=observed)
    write_files(tmp_path, {"lookups/gears.csv": "code,fishery,effort_unit\nL,line,hooks"})
    with loaded(tmp_path) as answer:
        lost = "select trip_id, exclusion_reason from {logbook_trips} where exclusion_reason > ''"
        assert answer(lost) == [("gillnet", "other_gear")]
        assert answer("select region, effort from {fishing_effort} where year = 2020") == [
            ("27.4.b", 500),
            ("5", 4 * 5000 + 27000),
            ("combined", 47500),
        ]
        assert answer("select check_name, detail from {int_code_findings} where rows_affected") == [
            ("unknown_gears", "GN in logbook")
        ]
        assert answer("from {stg_group_members}") == []
        assert answer("from {int_sampling_units}") == [("line", "vessel")]


def test_general_reads_a_logbook_s_regions_and_judges_codes_once_they_are_listed(tmp_path):
    case("area-number-is-gulf", tmp_path, "preset: general")
    (tmp_path / "lookups/species.csv").write_text("species\ndolphin\n")
    trips = tmp_path / "feeds/logbook.csv"
    trips.write_text(trips.read_text().replace("area", "region"))
    found = findings(tmp_path, "code")
    assert found["unknown_areas"] == "5 in logbook; 5 in observer_sets"
    assert "turtle in observer_catch" in found["unknown_species"]


def test_general_misses_no_column_program_beside_columns_that_it_does_not_read(tmp_path):
    case("trip-in-two-regions", tmp_path, "preset: general")
    observed = tmp_path / "feeds/observer_sets.csv"
    observed.write_text(observed.read_text().replace("\n", ",mesh\n"))
    assert findings(tmp_path, "file") == {}


def test_an_area_that_the_lookup_lacks_does_not_become_the_gulf_in_silence(tmp_path):
    found = findings(case("area-number-is-gulf", tmp_path), "code")["built_in_codes"]
    assert "area 5 in logbook (33% of its rows) counts as gulf_of_mexico" in found
    with (tmp_path / "lookups/areas.csv").open("a") as areas:
        areas.write("5,west_med\n")
    with loaded(tmp_path) as answer:
        assert answer("from {int_code_findings} where rows_affected") == []
        assert answer(DEAD) == [("combined", 60), ("west_med", 60)]


def test_further_codes_for_built_in_names_are_no_cause_for_doubt(tmp_path):
    lookups = {
        "lookups/areas.csv": "code,region\n99,atlantic",
        "lookups/gears.csv": "code,fishery\nBLL,bottom_longline",
    }
    assert findings(write_files(clean(tmp_path), lookups), "code") == {}


def test_the_advice_for_a_stray_built_in_gear_works(tmp_path):
    with pytest.raises(BycatchError, match=r"logbook\.csv, line 5: gear GN") as error:
        check(Workspace.at(case("stray-gn-stops", tmp_path / "stopped")))
    advice = str(error.value).split("`")[1::2]
    assert len(advice) == 2
    for number, setting in enumerate(advice):
        with loaded(case("stray-gn-stops", tmp_path / str(number), setting)) as answer:
            assert answer("from {int_feed_errors}") == []
            assert answer(DEAD) == [("central", 80), ("combined", 80)]
