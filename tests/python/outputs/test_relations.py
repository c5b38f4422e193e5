"""CSV and Parquet files, read back; and how every output reaches the disk."""

import errno
import shutil
from pathlib import Path

import pytest

from bycatch.database import connect, literal
from bycatch.outputs.files import file_name
from bycatch.outputs.release import WITHHELD, open_release
from bycatch.outputs.report.page import sections_of
from bycatch.workspace import Workspace
from support import ROOT, query, read_csv

MARTS = {path.stem for path in (ROOT / "models" / "marts").rglob("*.sql")}


@pytest.mark.parametrize("kind", ["csv", "parquet"])
@pytest.mark.parametrize("example", ["demo", "simulated"])
def test_every_public_relation_comes_back_exactly(request, written, example, kind):
    workspace = request.getfixturevalue(example)
    folder = written(workspace, f"export --format {kind}") / kind
    assert {path.stem for path in folder.glob(f"*.{kind}")} == MARTS
    assert "Not cleared" in (folder / "NOT_CLEARED_FOR_RELEASE.txt").read_text("utf-8")
    with connect(workspace / "warehouse.duckdb", read_only=True) as connection:
        for name in MARTS:
            table, path = connection.sql(f"from {name}"), folder / f"{name}.{kind}"
            if kind == "csv":
                types = dict(zip(table.columns, map(str, table.types), strict=True))
                back = connection.sql(
                    f"from read_csv({literal(str(path))}, columns = {types}, header = true, "
                    "auto_detect = false, allow_quoted_nulls = false)"
                )
            else:
                back = connection.read_parquet(str(path))
            assert back.columns == table.columns
            assert sorted(back.fetchall(), key=repr) == sorted(table.fetchall(), key=repr), name


def test_a_formula_is_text_in_csv_and_untouched_in_parquet(awkward, written):
    rows = read_csv(written(awkward, "export --format csv") / "csv/observer_strata.csv")
    assert {row["species"] for row in rows if "1+1" in row["species"]} == {"'=1+1"}
    path = written(awkward, "export --format parquet") / "parquet/scenario_base.parquet"
    assert {"species": "=1+1"} in query(awkward, "select species from read_parquet(?)", str(path))


def test_a_users_own_table_is_not_exported(awkward, written):
    assert query(awkward, "from my_notes")
    assert not list(written(awkward, "export --format csv").rglob("my_notes*"))


def test_names_become_distinct_plain_file_names():
    names = ["../x", "x", "X", "..\\x", "=1+1", "1_1", "", "鮫", "a" * 300, "a" * 301, "a-b"]
    made = [file_name("index", name) for name in names] + [file_name("index", "a", "b")]
    assert len({name.lower() for name in made}) == len(made)
    assert all(Path(name).name == name and name.isascii() and len(name) < 99 for name in made)
    assert file_name("catch", "bull", "gulf_of_mexico") == "catch-bull-gulf_of_mexico"


def test_a_second_export_drops_its_stale_files_and_keeps_the_users(run, tmp_path, demo, simulated):
    run(demo, "export --format ss3")
    (tmp_path / "output/ss3/mine.txt").write_text("mine")
    (tmp_path / "warehouse.duckdb").unlink()
    run(simulated, "export --format ss3")
    names = {path.name for path in (tmp_path / "output/ss3").iterdir()}
    assert {"mine.txt", "index-simulated_sandbar_logbook.ss"} <= names
    assert not [name for name in names if "great_hammerhead" in name]


@pytest.mark.parametrize("kind", ["ss3", "xlsx"])
def test_a_full_disk_leaves_the_earlier_output(run, tmp_path, only_indices, monkeypatch, kind):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.glob("output/**/*")}

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    run(only_indices, f"export --format {kind}")
    before = files()
    monkeypatch.setattr("os.fsync", full)
    assert "the disk is full" in run(only_indices, f"export --format {kind}", status=1).err
    assert files() == before


@pytest.mark.parametrize("command", ["report", "export --format csv --public"])
def test_no_warehouse_and_no_place_to_write_are_explained(run, tmp_path, only_indices, command):
    assert "Run `bycatch refresh`" in run(None, command, status=1).err
    assert not list(tmp_path.iterdir())
    (tmp_path / "output").write_text("a file in the way")
    assert f"Cannot write {tmp_path / 'output'}" in run(only_indices, command, status=1).err


def test_a_warehouse_that_lacks_a_table_asks_for_a_refresh(run, tmp_path, only_indices):
    run(only_indices, "export --format ss3")
    with connect(tmp_path / "warehouse.duckdb") as connection:
        connection.execute("drop view scenario_high")
    assert "refresh --force" in run(only_indices, "report", status=1).err


def test_what_an_older_warehouse_lacks_is_supplied_or_left_out(tmp_path, demo):
    shutil.copy(demo / "warehouse.duckdb", tmp_path)
    with connect(tmp_path / "warehouse.duckdb") as connection:
        connection.execute("""
            alter table discard_estimates drop rate_upper_95;
            alter table staging.stg_annual_effort drop cleared;
            delete from history.own_relations as own where own::text like '%total_mortality%'""")
    sql = "select rate_upper_95 from discard_estimates order by all"
    with open_release(Workspace.at(tmp_path), public=False) as release:
        supplied = [bound for (bound,) in release.connection.execute(sql).fetchall()]
        first = sections_of(release)[0]
    assert supplied == pytest.approx([row["rate_upper_95"] for row in query(demo, sql)])
    assert (first.name, first.heading) == ("total", "Total dead")
    with open_release(Workspace.at(tmp_path), public=True) as release:
        assert release.rows("total_mortality") == []
        assert release.rows("fishing_effort", region="combined")[-1]["effort"] is WITHHELD
