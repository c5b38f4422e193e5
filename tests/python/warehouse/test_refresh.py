"""Whole refreshes."""

import gzip
import hashlib
import io
import json
from contextlib import redirect_stderr, redirect_stdout
from textwrap import dedent
from types import SimpleNamespace

import pandas as pd
import pytest

import quick
from bycatch.cli import main
from bycatch.commands.messages import describe_refresh
from bycatch.database import connect
from bycatch.errors import BycatchError
from small import CATCH, LOGBOOK, MORTALITY, SETS, as_text, rows_of, small
from support import bycatch, copy_workspace, query, write_files

ESTIMATES = "from discard_estimates order by all"


@pytest.fixture
def workspace(small_warehouse, tmp_path):
    return copy_workspace(small_warehouse, tmp_path / "it's a [café]")


def contents(workspace):
    return (workspace / "warehouse.duckdb").read_bytes()


@pytest.fixture(scope="module")
def second(small_warehouse, tmp_path_factory):
    """A second refresh, with new and bad rows, while a reader has the warehouse open."""
    folder = copy_workspace(small_warehouse, tmp_path_factory.mktemp("second"))
    with connect(folder / "warehouse.duckdb") as connection:
        connection.execute("""
            create schema mine;
            create table mine."odd "" name" (id integer primary key, note varchar);
            insert into mine."odd "" name" values (1, 'kept');
            comment on table mine."odd "" name" is 'my notes';
            create macro twice(x) as 2 * x;
            create view my_view as select twice(count(*)) as refreshes from refreshes""")
    changes = {
        "feeds/observer_catch.csv": CATCH.replace("dead,3", "dead,30") + '\nZ,1,"bull",kept, 1\n',
        "feeds/observer_sets.csv": SETS + "R,2,V1,2020-08-20,L,research,2880,1001\n",
        "feeds/post_release_mortality.csv": None,
        "feeds/annual_effort.csv": "fishery,region,year,effort\nGN,GOM,2015,1\nGN,GOM,2018,1",
        "feeds/reported_discards.csv": "fishery,species,region,year,dead_discards\n"
        "L,SPL,gulf_of_mexico,2019,1",
        "bycatch.yml": "max_rejected_share: 0.2\nreference_years: [2001, 2002]",
    }
    write_files(folder, changes)
    done = SimpleNamespace(stdout=io.StringIO(), stderr=io.StringIO())
    with connect(folder / "warehouse.duckdb", read_only=True) as reader, quick.without_dbt():
        with redirect_stdout(done.stdout), redirect_stderr(done.stderr):
            assert main(["refresh", str(folder), "--accept"]) == 0
        assert reader.execute("select count(*) from refreshes").fetchall() == [(1,)]
    return folder, done


def test_the_history_survives_with_its_format_and_file_hashes(second):
    folder, _ = second
    first, last = query(folder, "from refreshes")
    assert (first["refresh_id"], last["refresh_id"], last["format_version"]) == (1, 2, 2)
    digest = hashlib.sha256(CATCH.encode()).hexdigest()
    entry = {"feed": "observer_catch", "file": "feeds/observer_catch.csv", "sha256": digest}
    assert entry | {"rows": 8} in json.loads(first["files"])
    assert json.loads(last["settings"])["max_rejected_share"] == 0.2


def test_the_summary_says_which_estimates_moved_most_and_shows_no_progress(second):
    folder, done = second
    moved = done.stdout.getvalue().partition("moved most")[2].splitlines()
    assert moved[4].split()[0::6] == ["gillnet", "90.0"]  # 30 animals in 2 sets × 6 sets
    assert done.stderr.getvalue() == ""
    sql = """select distinct previous_discards as old, current_discards as new from {}
             where (fishery, species, fate) = ('gillnet', 'scalloped_hammerhead', 'dead')
                 and method = 'delta_lognormal' and pooling = 'pooled' and year = 2019"""
    for relation in ("estimate_changes", "history.estimate_changes"):
        assert query(folder, sql.format(relation)) == [pytest.approx({"old": 9, "new": 90})]


def test_the_accepted_loss_of_a_feed_is_recorded(second):
    first, last = query(second[0], "select accepted, held from refreshes")
    assert (first, last["accepted"]) == ({"accepted": False, "held": None}, True)
    assert [loss["feed"] for loss in json.loads(last["held"])] == ["post_release_mortality"]


def test_users_own_objects_are_carried_over(second):
    folder, _ = second
    assert query(folder, 'from mine."odd "" name", my_view') == [
        {"id": 1, "note": "kept", "refreshes": 4}
    ]
    assert query(folder, "select comment from duckdb_tables() where schema_name = 'mine'") == [
        {"comment": "my notes"}
    ]


def test_the_previous_file_is_kept(second):
    with connect(second[0] / "warehouse.previous.duckdb", read_only=True) as previous:
        assert previous.execute("from my_view").fetchall() == [(2,)]
        assert previous.execute("from scenario_base").fetchall()


def test_a_path_that_duckdb_cannot_write_to_is_refused(tmp_path):
    folder = tmp_path / "why?"
    folder.mkdir()
    assert "a ? in it" in bycatch("refresh", folder, status=2).stderr


def test_a_rejected_row_is_kept_as_written(second):
    (row,) = query(second[0], "select file, line, row_text from rejected_rows")
    assert tuple(row.values()) == ("feeds/observer_catch.csv", 11, 'Z,1,"bull",kept, 1')


def test_data_quality_reports_on_the_estimates(second):
    found = {row["check_name"]: row["detail"] for row in query(second[0], "from data_quality")}
    assert found["missing_mortality_rates"].startswith("scalloped_hammerhead in bottom_longline")
    assert found["research_effort_above_logbook"] == "bottom_longline atlantic 2020"
    assert "bottom_longline atlantic 2020" in found["years_without_observers"]
    assert "gillnet atlantic" in found["no_reference_years"]
    assert found["never_observed"] == "gillnet GOM 2015; gillnet GOM 2018"
    assert found["years_without_effort"] == "gillnet GOM 2016 to 2017"
    assert "bottom_longline gulf_of_mexico 2019" in found["reported_and_estimated"]
    assert found["unknown_areas"] is None


def test_feeds_in_other_forms_give_identical_estimates(workspace, small_warehouse):
    header, *rows = rows_of(CATCH)
    pd.DataFrame(rows, columns=header).to_excel(
        workspace / "feeds/observer_catch.xlsx", index=False
    )
    sets = as_text((row[::-1] for row in rows_of(SETS)), delimiter=";").encode("utf-16")
    changes = {
        **dict.fromkeys(
            f"feeds/{name}.csv" for name in ("logbook", "observer_sets", "observer_catch")
        ),
        "feeds/observer_sets.txt": sets,
        "feeds/logbook/1.csv": LOGBOOK.replace("1200", "7"),
        "feeds/logbook/2.csv.gz": gzip.compress(LOGBOOK.replace("2019-12-25", "25DEC19").encode()),
    }
    summary = quick.refresh(write_files(workspace, changes))
    assert (summary.status, summary.estimates_changed) == ("refreshed", 0)
    assert query(workspace, ESTIMATES) == query(small_warehouse, ESTIMATES)


def test_a_total_that_moves_without_any_estimate_is_a_change(workspace):
    changes = {
        "feeds/post_release_mortality.csv": MORTALITY.replace("0.5", "0.75"),
        "feeds/reported_discards.csv": "fishery,species,region,year,dead_discards\n"
        "sport,great_hammerhead,atlantic,2019,100",
    }
    summary = quick.refresh(write_files(workspace, changes))
    assert query(workspace, "from estimate_changes") == []
    assert summary.estimates_changed == len(query(workspace, "from history.scenario_changes")) > 0
    moved = """select species, change from scenario_changes
               where (scenario, region, year) = ('base', 'combined', 2019) order by all"""
    # One set in four had a live discard, at 4 per 1,000 hooks, and the fleet set 8,800.
    assert [tuple(row.values()) for row in query(workspace, moved)] == [
        ("great_hammerhead", pytest.approx(100)),
        ("scalloped_hammerhead", pytest.approx(8.8 * 0.25)),
    ]
    printed = "\n".join(describe_refresh(summary))
    assert "scenario totals moved" in printed
    assert "No estimate moved" not in printed


def test_the_summary_counts_trips_kept_and_lost(workspace):
    lost = """\
        X1,V1,2019-06-03,2,L,2880,,1200,sandbar,1
        X2,V1,2019-06-03,2,L,2880,4,1200,red_grouper,1
        X3,V1,2019-06-03,2,L,2880,4,1200,red_grouper,1
        X4,V1,2019-06-03,2,TRAP,2880,4,,sandbar,1
    """
    summary = quick.refresh(small(workspace, {"feeds/logbook.csv": LOGBOOK + dedent(lost)}))
    assert [tuple(fishery.values()) for fishery in summary.trips] == [
        ("bottom_longline", 3, 3, {"not_targeted": 2, "missing_effort": 1}),
        ("gillnet", 1, 0, {}),
        (None, 0, 1, {"other_gear": 1}),
    ]
    assert "3     3  2 not_targeted, 1 missing_effort" in "\n".join(describe_refresh(summary))


def test_a_bad_set_is_told_before_the_catch_that_goes_with_it(tmp_path, capsys):
    catch = CATCH + "B,1,bull,kept,1\n" * 30 + "A,1,bull,kept,many\n"
    sets = SETS.replace("2019-12-24", "2019-12-42")
    small(tmp_path, {"feeds/observer_sets.csv": sets, "feeds/observer_catch.csv": catch})
    assert main(["check", str(tmp_path)]) == 1
    lines = capsys.readouterr().err.splitlines()
    assert [line.split(":")[0] for line in lines[:5]] == [
        "observer_sets",
        "feeds/observer_sets.csv, line 5",
        "observer_catch",
        "feeds/observer_catch.csv, line 40",
        "feeds/observer_catch.csv, line 7",
    ]
    assert "raise max_rejected_share" in lines[-1]


def test_nothing_is_rebuilt_when_nothing_has_changed(workspace):
    before = contents(workspace)
    (workspace / "feeds/logbook.csv").touch()
    write_files(workspace, {"bycatch.yml": "# only a comment"})
    assert "unchanged" in bycatch("refresh", workspace).stdout
    assert json.loads(bycatch("refresh", workspace, "--json").stdout)["status"] == "unchanged"
    assert contents(workspace) == before


@pytest.mark.slow
def test_too_many_rejected_rows_fail_the_refresh_and_leave_the_warehouse(workspace):
    before = contents(workspace)
    small(workspace, {"feeds/logbook.csv": LOGBOOK.replace(",2,500", ",2.6,500")})
    done = bycatch("refresh", workspace, "--json", status=1)
    assert "feeds/logbook.csv, line 5: sets '2.6' is not a whole number" in done.stderr
    assert json.loads(done.stdout) == {
        "status": "failed",
        "exit_status": 1,
        "error": done.stderr.strip(),
    }
    assert contents(workspace) == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("update history.format set format_version = 99", "has format 99"),
        ("delete from history.own_relations where relation_name = 'feed_files'", "did not make"),
        ("create or replace view scenario_low as select 1", "scenario_low that bycatch did not"),
    ],
)
def test_a_warehouse_that_cannot_be_carried_over_stops_the_refresh(workspace, change, message):
    with connect(workspace / "warehouse.duckdb") as connection:
        connection.execute(change)
    before = contents(workspace)
    with pytest.raises(BycatchError, match=message):
        quick.refresh(workspace, force=True)
    assert contents(workspace) == before
