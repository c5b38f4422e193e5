"""A warehouse that commit c9149d7 wrote, with two refreshes and a user's own objects."""

import json

import pytest

from bycatch.cli import main
from support import copy_workspace, query, read_csv, unpack_released

KEPT = [
    "select refresh_id, refreshed_at, version, format_version, settings, files from refreshes "
    "where refresh_id <= 2",
    "from history.estimate_changes where refresh_id <= 2 order by all",
    "from mine.notes order by all",
    "select comment from duckdb_tables() where schema_name = 'mine'",
    "select constraint_text from duckdb_constraints() where schema_name = 'mine' order by all",
]
FIGURES = [
    "from my_totals order by all",
    "select index_name, year, index, cv from abundance_indices order by all",
    "select species, region, year, total_dead from scenario_high order by all",
]


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    return unpack_released("workspace", tmp_path_factory.mktemp("released"))


@pytest.mark.parametrize(
    "command",
    ["check", "report", "report --public", "export --format xlsx --public", "export --format ss3"],
)
def test_commands_work_on_it_and_leave_it_unchanged(released, capsys, command):
    before = (released / "warehouse.duckdb").read_bytes()
    assert main([*command.split(), str(released)]) == 0
    assert ("Nothing here would stop" if command == "check" else "Wrote") in capsys.readouterr().out
    assert (released / "warehouse.duckdb").read_bytes() == before


def test_its_export_has_its_figures(released):
    assert main(["export", "--format", "csv", str(released)]) == 0
    exported = read_csv(released / "output/csv/scenario_base.csv")
    stored = query(released, "from scenario_base order by all")
    assert [float(row["total_dead"]) for row in exported] == [row["total_dead"] for row in stored]


def test_a_refresh_migrates_it_with_nothing_lost(released, tmp_path, capsys):
    assert query(released, "from history.format") == [{"format_version": 1}]
    assert main(["refresh", str(copy_workspace(released, tmp_path)), "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["refresh_id"], summary["estimates_changed"]) == (3, 0)
    for sql in KEPT:
        assert query(tmp_path, sql) == query(released, sql) != []
    for sql in FIGURES:
        assert query(tmp_path, sql) == list(map(pytest.approx, query(released, sql))) != []
    history = query(tmp_path, "select format_version, accepted from refreshes")
    assert [tuple(row.values()) for row in history] == [(1, False), (1, False), (2, False)]
    # An accepted loss is recorded after dbt has run, which only a view can show.
    assert query(tmp_path, "from duckdb_views() where view_name = 'refreshes'")


def test_it_can_be_frozen_before_its_first_refresh_by_this_release(released, tmp_path, capsys):
    assert main(["freeze", str(copy_workspace(released, tmp_path)), "old"]) == 0
    kept = read_csv(tmp_path / "versions/old/figures/deaths.csv")
    (stored,) = query(released, "select sum(total_dead) as deaths from scenario_base")
    assert sum(float(row["total_dead"] or 0) for row in kept) == pytest.approx(stored["deaths"])
    assert main(["compare", str(tmp_path), "old"]) == 0
    assert "No total moved.\n\nNo index moved." in capsys.readouterr().out


def test_it_is_the_baseline_for_holding(released, tmp_path, capsys):
    (copy_workspace(released, tmp_path) / "feeds/reported_discards.csv").unlink()
    assert main(["check", str(tmp_path), "--json"]) == 0
    held = json.loads(capsys.readouterr().out)["held"]
    assert [loss["feed"] or loss["year"] for loss in held] == [
        "reported_discards",
        *range(2012, 2022),
    ]
