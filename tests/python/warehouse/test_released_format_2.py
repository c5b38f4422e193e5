"""A warehouse that commit c5aa1fc wrote, with two refreshes, and a frozen version of format 1.

Each year has 80 dead discards, and from the second refresh 40 live ones, of which half die.
"""

import json

import pytest

import bycatch
import quick
from bycatch.cli import main
from bycatch.database import connect
from bycatch.warehouse.history import check_names_are_free
from bycatch.warehouse.versions.stored import FORMAT
from support import copy_workspace, query, read_csv, unpack_released

KEPT = [
    "from refreshes where refresh_id <= 2",
    "from history.estimate_changes where refresh_id <= 2 order by all",
    "from history.scenario_changes where refresh_id <= 2 order by all",
    "from history.feed_sizes where refresh_id = 1 order by all",
    "from mine.notes",
]
FIGURES = [
    "from my_totals",
    "select species, region, year, total_dead from scenario_high order by all",
]


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    return unpack_released("format_2", tmp_path_factory.mktemp("format-2"))


@pytest.mark.parametrize(
    "command",
    [
        "export --format xlsx",
        "export --format ss3 --frozen first",
        pytest.param("export --format csv --public", marks=pytest.mark.slow),
        pytest.param("report --frozen first", marks=pytest.mark.slow),
        pytest.param("report --public", marks=pytest.mark.slow),
    ],
)
def test_the_outputs_read_it_and_leave_it_unchanged(released, command):
    before = (released / "warehouse.duckdb").read_bytes()
    assert main([*command.split(), str(released)]) == 0
    assert (released / "warehouse.duckdb").read_bytes() == before


def test_its_version_has_its_figures(released):
    record = json.loads((released / "versions/first/version.json").read_bytes())
    assert (record["format"], record["release"], FORMAT) == (1, "0.1.0", 1)
    rows = read_csv(bycatch.export(released, "csv", frozen="first") / "scenario_base.csv")
    assert [float(row["total_dead"]) for row in rows] == pytest.approx([100] * 4)


def test_a_users_relation_with_a_new_name_is_kept_and_the_remedy_works(released, tmp_path):
    warehouse = copy_workspace(released, tmp_path) / "warehouse.duckdb"
    with connect(warehouse) as connection:
        connection.execute("""
            create table "Versions" as select 'mine' as note;
            create index by_note on versions (note);
            create table my_versions (n integer);
            create view discard_sizes as select 7 as n""")
    before = warehouse.read_bytes()
    for command in (quick.refresh, bycatch.check):
        with pytest.raises(
            bycatch.BycatchError, match=r"Versions and a main\.discard_sizes"
        ) as stop:
            command(tmp_path)
    assert warehouse.read_bytes() == before
    with connect(warehouse) as connection:
        connection.execute("".join(str(stop.value).splitlines()[1:-1]))
        check_names_are_free(connection)
    assert query(tmp_path, "from my_my_versions, my_discard_sizes") == [{"note": "mine", "n": 7}]


def test_a_refresh_keeps_its_history_and_its_figures(released, tmp_path):
    assert query(released, "from history.format") == [{"format_version": 2}]
    bycatch.freeze(copy_workspace(released, tmp_path), "before-upgrade")
    summary = quick.refresh(tmp_path)
    assert (summary.refresh_id, summary.estimates_changed, summary.warnings) == (3, 0, [])
    for sql in KEPT:
        assert query(tmp_path, sql) == query(released, sql) != []
    for sql in FIGURES:
        assert query(tmp_path, sql) == list(map(pytest.approx, query(released, sql))) != []
    moved = "select version, max(abs(change)) as most from version_changes group by all order by 1"
    assert query(tmp_path, moved) == [
        {"version": v, "most": 0} for v in ("before-upgrade", "first")
    ]
    since = bycatch.compare(tmp_path, "first")
    assert (since.frozen["release"], since.now["release"]) == ("0.1.0", bycatch.__version__)
    assert since.files == since.settings == since.totals == since.warnings == []
