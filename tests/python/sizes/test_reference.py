"""Lingcod in NOAA's West Coast trawl survey, against R's survey package. Each case is a species."""

import pandas as pd
import pytest

import quick
from support import query, reference, write_files

SETTINGS = """
    preset: general
    sampling_unit: trip
    strata: {by: [stratum], min_trips: 1, ladder: []}
    lengths: {bins: {from: 14, to: 78, by: 4}}
    observer_effects: false
    """
SEXES = {"F": "female", "M": "male", "U": "unknown"}


def table(name):
    return pd.read_csv(reference("lengths", f"{name}.csv"))


@pytest.fixture(scope="module")
def lingcod(build_once):
    tows, strata = table("sources/tows").dropna(subset="number"), table("sources/strata")
    tows = tows.assign(set_number=tows["tow_id"], gear="OTB", area="coast")
    fish = table("sources/lengths").merge(tows, on="tow_id").rename(columns={"length_cm": "length"})
    catch = tows.assign(disposition="dead", count=tows["number"].astype(int))
    cases = pd.DataFrame({"species": ["all", "thinned"]})
    fish = fish.merge(cases, how="cross").query("species == 'all' or keep_lengths == 1")
    effort = strata.merge(tows[["year"]].drop_duplicates(), how="cross")
    curve = table("sources/length_weight").rename(columns={"a": "weight_a", "b": "weight_b"})
    tables = {
        "lookups/species": (cases.merge(curve, how="cross"), "species weight_a weight_b"),
        "feeds/annual_effort": (
            effort.assign(fishery="survey", region="coast", effort=effort["area_km2"]),
            "fishery region year stratum effort",
        ),
        "feeds/observer_sets": (tows, "trip_id set_number year gear area stratum swept_km2"),
        "feeds/observer_catch": (
            catch.merge(cases, how="cross"),
            "trip_id set_number species disposition count",
        ),
        "feeds/observer_lengths": (fish, "trip_id set_number species length sex count"),
    }
    files = {
        f"{n}.csv": rows[names.split()].to_csv(index=False) for n, (rows, names) in tables.items()
    }
    files["lookups/gears.csv"] = "code,fishery,effort_unit\nOTB,survey,swept_km2\n"
    files["bycatch.yml"] = SETTINGS
    return build_once("lingcod", lambda folder: quick.refresh(write_files(folder, files)))


def test_numbers_at_length_and_their_errors(lingcod):
    expected = table("expected/numbers_at_length").query("number > 0")
    expected = {(r.case, r.year, SEXES[r.sex], r.bin): r for r in expected.itertuples()}
    rows = query(lingcod, "from discard_lengths where region = 'combined'")
    ours = {(r["species"], r["year"], r["sex"], r["length"]): r for r in rows}
    for column, theirs, within in [("animals", "number", 1e-8), ("standard_error", "se", 0.01)]:
        assert {key: row[column] for key, row in ours.items()} == pytest.approx(
            {key: getattr(row, theirs) for key, row in expected.items()}, rel=within
        )


@pytest.mark.parametrize(
    ("column", "theirs", "within"),
    [
        ("animals", "number", 1e-8),
        ("mean_length", "mean_length", 1e-8),
        ("weight", "kg_from_lengths", 1e-8),
        ("share_borrowed", "share_borrowed", 1e-8),
        ("trips_measured", "trips_measured", 0),
        ("animals_measured", "fish_measured", 0),
        ("animals_se", "number_se", 0.01),
        ("mean_length_se", "mean_length_se", 0.01),
        ("weight_se", "kg_from_lengths_se", 0.01),
        ("n_effective", "n_effective", 0.01),
    ],
)
def test_each_years_figures(lingcod, column, theirs, within):
    rows = query(lingcod, "from discard_sizes where region = 'combined' order by species, year")
    assert [row[column] for row in rows] == pytest.approx(
        list(table("expected/years")[theirs]), rel=within
    )


def test_real_lengths_from_10_to_over_100_cm_raise_no_alarm(lingcod):
    assert query(lingcod, "from data_quality_findings where check_name like 'lengths%'") == []
