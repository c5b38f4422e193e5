"""Small workspaces whose public figures once gave a withheld one away."""

import pytest

import quick
from bycatch.outputs.release import WITHHELD, open_release
from bycatch.workspace import Workspace
from support import ROOT, copy_workspace


def refreshed(name, folder):
    quick.refresh(copy_workspace(ROOT / "tests/python/cases" / name, folder))
    return open_release(Workspace.at(folder), public=True)


@pytest.mark.slow
def test_no_interval_of_a_pooled_series_is_shown_beside_a_withheld_year(tmp_path):
    """Each weighs how years differ, and together they fix one vessel's 7 sharks in 2021."""
    with refreshed("public-interval-gives-catch", tmp_path) as release:
        totals = release.rows("total_mortality")
        years = release.rows("observer_strata", "year", fate="dead", region="combined")
    assert [row["animals"] for row in years] == [WITHHELD, 28, 20, WITHHELD, 24, 31, 127]
    assert {row["year"] for row in totals} == set(range(2018, 2024))
    for row in totals:
        assert row["total_dead"] > 0
        errors = row.keys() - {"species", "region", "fishery", "year", "total_dead", "catch_unit"}
        assert {row[column] for column in errors - {"withheld"}} == {WITHHELD}


def test_the_kept_trips_are_withheld_where_they_are_the_sum_of_the_efforts(tmp_path):
    """35 less 12 and 16 would be one vessel's 7."""
    with refreshed("public-effort-in-trips", tmp_path) as release:
        efforts = release.rows("fishing_effort", region="combined")
        assert [row["effort"] for row in efforts] == [12, WITHHELD, 16]
        assert [row["trips"] for row in release.rows("logbook_summary")] == [WITHHELD]
