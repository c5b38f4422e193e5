"""observer_lengths as a feed like the others, its bins, and the slips that are found in it."""

import numpy as np
import pytest

import quick
from bycatch.errors import HeldError
from sizes.measured import BY_HAND
from small import ask, loaded
from support import copy_workspace, query, write_files

FEED = "feeds/observer_lengths.csv"
HEADER = "trip_id,species,length\n"


def workspace(folder, changes):
    return write_files(folder, BY_HAND | {FEED: None} | changes)


def test_a_resent_trip_replaces_its_lengths_and_sets_are_matched_as_spelled(tmp_path):
    files = {
        "feeds/observer_lengths/1.csv": HEADER + "N1,cod,20\nN1,cod,21\nN2,cod,30\n",
        "feeds/observer_lengths/2.csv": HEADER + "N1,COD,25\nN1,cod,26\n",
    }
    sql = "select length from {int_measured_animals} where set_key is not null order by all"
    assert ask(workspace(tmp_path, files), sql) == [(25,), (26,), (30,)]


def test_a_finding_in_a_query_names_the_line_of_its_source(tmp_path):
    files = {
        "sources/deck.csv": "Trip,mm,g,fate\nN1,0,0,\nN1,200,80,\nN1,210,90,\nN1,220,9000,\n"
        "N2,200,80,discarded\nN3,200,80,\nN4,200,80,\n",
        "feeds/observer_lengths.sql": """
            select trip as trip_id, 'cod' as species, mm / 10 as length, g / 1000 as weight,
                fate as disposition, _file, _line
            from deck where mm > 0""",
        "bycatch.yml": "{preset: general, unknown_disposition: ignore}",
    }
    sql = "select detail from {int_feed_findings} where check_name like 'lengths%' order by all"
    weight, fate = (detail for (detail,) in ask(workspace(tmp_path, files), sql))
    assert "of a weight" in weight and "sources/deck.csv, line 5" in weight
    assert "of unknown fate" in fate and "sources/deck.csv, line 6" in fate


def test_a_misspelt_species_is_found_though_the_settings_list_the_wanted_ones(tmp_path):
    files = {
        "bycatch.yml": "{preset: general, species: [cod]}",
        "lookups/species.csv": None,
        FEED: HEADER + "N1,cod,20\nN1,dab,20\nN1,cdo,20\n",
    }
    sql = "select detail from {int_feed_findings} where check_name like 'lengths%'"
    assert ask(workspace(tmp_path, files), sql) == [
        (f"cdo whose set has no such discards (first at {FEED}, line 4)",)
    ]


def test_weights_in_another_unit_are_found_where_a_figure_rests_on_them(tmp_path):
    """Every fish is 20 cm and 0.08 kg, and each set has 100. Only the last set needs the curve."""
    species = {  # weight_a, the other sets' count, and their fish's weight
        "right": (1e-5, 100, 0.08),
        "for_mm": (1e-8, "", 0.08),
        "in_lb": (2.2e-5, 100, ""),
        "unused": (1e-8, "", 0.08),
    }
    catch = lengths = ""
    for name, (_, count, weight) in species.items():
        for trip in range(10 if name == "unused" else 11):
            catch += f"{trip},{name},dead,{count if trip < 10 else ''},8\n"
            lengths += f"{trip},{name},20,{weight if trip < 10 else ''}\n"
    files = {
        "bycatch.yml": "{preset: general, catch_unit: kg}",
        "lookups/species.csv": "species,weight_a,weight_b\n"
        + "".join(f"{name},{a},3\n" for name, (a, *_) in species.items()),
        "feeds/observer_sets.csv": "trip_id,year,gear,area,hours\n"
        + "".join(f"{trip},2020,OTB,north,10\n" for trip in range(11)),
        "feeds/observer_catch.csv": "trip_id,species,disposition,count,weight\n" + catch,
        FEED: "trip_id,species,length,weight\n" + lengths,
    }
    sql = "select detail from {int_feed_findings} where check_name like 'lengths%' order by all"
    curve, catches = (detail for (detail,) in ask(workspace(tmp_path, files), sql))
    assert curve.startswith("for_mm whose weight from weight_a and weight_b is 0.001 times")
    assert catches.startswith("in_lb whose mean weight is 2.2 times")
    assert curve.endswith("line 23)") and catches.endswith("line 34)")


SPREADS, SHARES = (0.1, 0.3, 0.5), (0, 0.002, 0.1, 0.5, 0.9, 0.998)


@pytest.fixture(scope="module")
def many_species(tmp_path_factory):
    """Four to be binned, and one for each spread of lengths and share of them that is in mm."""
    lengths = {
        "cod": [*range(23, 88), 870],
        "dab": [12, 13, 14],
        "ling": [1.25, 1.31, 2.07],
        "hake": [310],
    }
    draw = np.random.default_rng(3)
    for spread in SPREADS:
        for share in SHARES:
            lengths[f"{spread} and {share}"] = cm = np.round(40 * draw.lognormal(0, spread, 500))
            cm[: round(500 * share)] *= 10
    rows = "".join(f"N1,{name},{length}\n" for name, of in lengths.items() for length in of)
    files = {FEED: HEADER + rows, "bycatch.yml": "preset: general"}
    with loaded(workspace(tmp_path_factory.mktemp("lengths"), files)) as answer:
        yield answer


def test_any_share_of_mm_among_cm_is_found_and_wide_ranges_are_not(many_species):
    sql = "select species from {int_usual_lengths} where is_doubtful and species like '% and %'"
    found = {species for (species,) in many_species(sql)}
    wanted = {f"{spread} and {share}" for spread in SPREADS for share in SHARES[1:]}
    # One slip in a species whose own lengths span a factor of 20 can pass for a real fish.
    assert wanted - {"0.5 and 0.002", "0.5 and 0.998"} <= found <= wanted


def test_bins_from_the_data_are_round_and_pass_over_slips(many_species):
    sql = """
        select species, bins_from, bins_to, bins_by from {int_length_bins}
        where species not like '% and %' order by all"""
    assert many_species(sql) == [
        ("cod", 20, 85, 5),
        ("dab", 12, 14, 1),
        ("hake", 310, 315, 5),
        ("ling", 1.25, 2.05, 0.05),
    ]


def test_years_whose_regions_lack_effort_or_observers_or_a_second_vessel(tmp_path):
    """Each trip is one haul of 10 hours. In 2021 nobody observed the south, which has half of the
    effort. The effort of 2022 has no region. In 2023 one vessel made the measured trips, and no
    observer recorded what was kept.
    """
    trips = [("A", 2021, "n", 1, 10), ("B", 2021, "n", 2, 30), ("C", 2022, "n", 1, 10)]
    trips += [("D", 2022, "s", 2, 30), ("E", 2023, "n", 1, 10), ("F", 2023, "n", 1, 30)]
    trips += [(f"G{n}", 2019 + 4 * (n < 8), "n", 2 + n, 20) for n in range(16)]
    files = {
        "bycatch.yml": "{preset: general, pooling: annual}",
        "feeds/annual_effort.csv": "fishery,region,year,effort\ntrawl,n,2021,100\n"
        "trawl,s,2021,100\ntrawl,combined,2022,100\ntrawl,n,2023,1000\n",
        "feeds/observer_sets.csv": "trip_id,year,area,vessel_id,gear,hours\n"
        + "".join(f"{t},{year},{area},{vessel},OTB,10\n" for t, year, area, vessel, _ in trips),
        "feeds/observer_catch.csv": "trip_id,species,disposition,count\n"
        + "".join(f"{trip},cod,dead,{count}\n" for trip, *_, count in trips)
        + "".join(f"{trip},cod,kept,1\n" for trip, year, *_ in trips if year < 2023),
        FEED: HEADER + "".join(f"{trip},cod,{count}\n" for trip, *_, count in trips[:6]),
    }
    with loaded(workspace(tmp_path, files)) as answer:
        sizes = answer("""
            select year, region, animals, mean_length, share_borrowed, left(note, 28)
            from {discard_sizes} order by all""")
        errors = answer("select mean_length_se from {discard_sizes} where year > 2021")
        missing = answer("select detail from {int_fraction_findings}")
        unknown = answer("select year, region from {discard_fractions} where fraction is null")
    assert sizes == [
        (2021, "combined", 400, 25, 0.5, None),
        (2021, "n", 200, 25, 0, None),
        (2021, "s", None, None, 1, "No composition: the discards"),
        (2022, "combined", 200, 25, 0, None),
        (2023, "combined", 2000, 25, 0, "All the lengths are from one"),
        (2023, "n", 2000, 25, 0, "All the lengths are from one"),
    ]
    assert errors == [pytest.approx(((5**2 + 15**2) ** 0.5,))] * 3
    assert (missing, unknown) == ([("trawl n 2023",)], [(2021, "s")])


@pytest.mark.slow
def test_a_refresh_follows_the_feed_as_it_changes_shrinks_and_goes(by_hand, tmp_path):
    folder = copy_workspace(by_hand, tmp_path)
    mean = "select mean_length from discard_sizes where species = 'cod' and region = 'south'"
    text = (folder / FEED).read_text("utf-8")
    quick.refresh(write_files(folder, {FEED: text.replace("cod,75", "cod,65")}))
    assert query(folder, mean) == [{"mean_length": pytest.approx(65)}]
    for left in ("".join(text.splitlines(keepends=True)[:3]), None):
        with pytest.raises(HeldError, match="observer_lengths"):
            quick.refresh(write_files(folder, {FEED: left}))
    quick.refresh(folder, accept=True)
    for relation in ("discard_sizes", "discard_lengths"):
        assert query(folder, f"from {relation}") == []
    assert query(folder, "from data_quality_findings where check_name like 'lengths%'") == []
