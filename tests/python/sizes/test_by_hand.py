"""Compositions, fractions and findings of the fishery in measured.py, each worked by hand."""

import math
import re
import shutil

import pytest

from bycatch.database import connect
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.project import built_relation, project_files
from small import ask
from support import ROOT, copy_workspace, query


def classes(folder, species, region):
    sql = "from discard_lengths where species = ? and region = ?"
    return {(r["sex"], r["length"]): r["animals"] for r in query(folder, sql, species, region)}


def only(folder, relation, species, region):
    sql = f"from {relation} where species = ? and region = ? and year = 2020"
    (row,) = query(folder, sql, species, region)
    return row


def pick(row, *names):
    return pytest.approx([row[name] for name in names])


NORTH = {("female", 20): 50, ("male", 30): 50, ("unknown", 40): 100}


def test_lengths_are_raised_to_their_set_and_scaled_to_the_dead_and_the_live(by_hand):
    """Neither the kept cod nor the research trip's count, and 2021 borrows nothing from 2020."""
    assert classes(by_hand, "cod", "north") == pytest.approx(NORTH)
    assert classes(by_hand, "cod", "south") == pytest.approx({("unknown", 50): 200})
    assert query(by_hand, "select distinct year from discard_sizes") == [{"year": 2020}]


def test_a_cell_without_lengths_takes_the_others_by_their_discards(by_hand):
    both = NORTH | {("unknown", 50): 200}
    assert classes(by_hand, "cod", "west") == pytest.approx({k: n / 4 for k, n in both.items()})
    whole = only(by_hand, "discard_sizes", "cod", "combined")
    mean = (50 * 20 + 50 * 30 + 100 * 40 + 200 * 75) / 400  # 75 is beyond the last bin
    assert [500, mean, 0.2] == pick(whole, "animals", "mean_length", "share_borrowed")
    assert (whole["trips_measured"], whole["animals_measured"], whole["weight"]) == (3, 6, None)
    west = only(by_hand, "discard_sizes", "cod", "west")
    assert (west["share_borrowed"], west["animals_measured"]) == (1, 0)


def test_errors_come_from_doing_it_all_again_without_each_trip(by_hand):
    """Without N1 the north has 100 males and 200 unsexed, and without N2 it has 100 females."""
    sql = "select standard_error from discard_lengths where species = 'cod' and region = 'north'"
    errors = [row["standard_error"] for row in query(by_hand, sql + " order by length")]
    assert errors == pytest.approx([math.hypot(n, n) for n in (50, 50, 100)])
    variance = (1 / 4) ** 2 + (3 / 4) ** 2 + (1 / 12) ** 2 + (1 / 4) ** 2 + (1 / 6) ** 2 + 1 / 4
    assert [math.hypot(100, 100), math.hypot(110 / 3 - 32.5, 12.5), 0.625 / variance] == pick(
        only(by_hand, "discard_sizes", "cod", "north"),
        "animals_se",
        "mean_length_se",
        "n_effective",
    )


def test_one_measured_trip_gives_no_error_but_the_totals(by_hand):
    row = only(by_hand, "discard_sizes", "hake", "combined")
    assert (row["mean_length_se"], row["n_effective"]) == (None, None)
    assert row["animals_se"] == pytest.approx(math.hypot(10, 10, 100, 100))
    assert "one sampling unit" in row["note"]


def test_a_weighed_set_has_its_count_or_else_its_weight_over_its_animals_mean(by_hand):
    """N1 counted 100. N2's 20 kg are 40 of 0.5 kg, and S1's 8 kg are 100 of 0.00001 × 20³."""
    north = {("unknown", 10): 500, ("unknown", 20): 100, ("unknown", 30): 100}
    assert classes(by_hand, "dab", "north") == pytest.approx(north)
    assert classes(by_hand, "dab", "south") == pytest.approx({("unknown", 20): 1000})
    row = only(by_hand, "discard_sizes", "dab", "north")
    assert [150, math.hypot(50, 50), 150 / 700] == pick(row, "weight", "weight_se", "mean_weight")
    assert row["animals_se"] == pytest.approx(math.hypot(300, 300))


def test_a_group_weighs_each_member_by_its_own_catch(by_hand):
    """Pout are half of the catch, and are measured on one northern trip and no southern one."""
    assert classes(by_hand, "gadoids", "north") == pytest.approx(NORTH | {("unknown", 10): 200})
    assert only(by_hand, "discard_sizes", "gadoids", "south")["share_borrowed"] == 0.5


def test_a_species_has_its_own_bins_and_a_length_on_an_edge_is_in_the_bin_above(by_hand):
    expected = {("unknown", 50.2): 25, ("unknown", 50.3): 50, ("unknown", 50.4): 25}
    assert classes(by_hand, "ling", "north") == pytest.approx(expected)
    weight = 0.001 * (25 * 50.2**2 + 50 * 50.3**2 + 25 * 503**2)
    assert only(by_hand, "discard_sizes", "ling", "north")["weight"] == pytest.approx(weight)


def test_each_doubt_is_a_finding_with_its_file_and_line(by_hand):
    rows = query(by_hand, "from data_quality_findings where check_name like 'lengths%'")
    found = {
        (
            row["check_name"].removeprefix("lengths_"),
            re.match(r"\w+", row["detail"])[0],
            *map(int, re.findall(r"feeds/observer_lengths.csv, line (\d+)", row["detail"])),
        ): (row["rows_affected"], row["is_minor"])
        for row in rows
        if row["check_name"] != "lengths_borrowed" or "combined" in row["detail"]
    }
    assert found == {
        ("doubtful", "ling", 17): (1, False),
        ("doubtful", "bass", 22): (2, False),
        ("exceed_catch", "hake", 18): (3, False),
        ("without_catch", "sole", 19): (1, False),
        ("without_catch", "sole", 20): (2, False),
        ("unused", "brill", 21): (1, False),
        ("unused", "cod", 8): (7, True),
        ("borrowed", "hake"): (1, False),
    }
    (west,) = (row for row in rows if row["detail"].startswith("cod, trawl west"))
    assert west["is_minor"]


def test_a_fraction_is_of_what_observers_saw_discarded_and_kept(by_hand):
    """Bait is kept. Without N1 the fraction is 0.6, and without N2 it is 0.2."""
    row = only(by_hand, "discard_fractions", "cod", "north")
    assert [200, 300, 0.4, math.hypot(0.2, 0.2)] == pick(
        row, "discards", "kept", "fraction", "standard_error"
    )
    assert 0 < row["lower_95"] < 0.2 and 0.6 < row["upper_95"] < 1
    assert only(by_hand, "discard_fractions", "cod", "combined")["fraction"] == 500 / 800
    sole = only(by_hand, "discard_fractions", "sole", "north")
    assert (sole["kept"], sole["fraction"], sole["standard_error"]) == (20, 0, None)
    species = query(by_hand, "select distinct species from discard_fractions order by all")
    assert [row["species"] for row in species] == ["cod", "gadoids", "sole"]


def test_the_case_of_a_quarter_discarded(tmp_path):
    folder = copy_workspace(ROOT / "tests/python/cases/discard-fraction", tmp_path)
    with (folder / "bycatch.yml").open("a") as settings:
        settings.write("discard_fractions: true\n")
    sql = "select discards, kept, fraction, standard_error from {discard_fractions}"
    error = math.hypot(30 / 90 - 0.25, 10 / 70 - 0.25)
    assert ask(folder, sql) == [pytest.approx((80, 240, 0.25, error))] * 2


@pytest.mark.parametrize(
    "damage",
    [
        "delete from discard_lengths where sex = 'male'",
        "update discard_lengths set animals = animals * 1.001 where species = 'dab'",
        "update discard_estimates set discards = discards + 1 where fate = 'live'",
        "delete from discard_sizes where region = 'west'",
    ],
)
def test_the_data_test_catches_classes_that_do_not_add_up(by_hand, tmp_path, damage):
    path = ROOT / "tests/data/length_classes_add_up_to_the_discards.sql"
    with connect(shutil.copy(by_hand / "warehouse.duckdb", tmp_path)) as connection:
        built = Evaluator(connection, {name: built_relation(name) for name in project_files()})
        _, sql = built.definition(path)
        assert not connection.execute(sql).fetchall()
        connection.execute(damage)
        assert connection.execute(sql).fetchall()
