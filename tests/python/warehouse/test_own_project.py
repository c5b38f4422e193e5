"""The analysts' own dbt project. dbt itself builds it, after the stand-in has built ours."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import psutil
import pytest
import yaml

import bycatch
import quick
from bycatch.cli import main
from bycatch.commands.messages import describe_refresh
from bycatch.database import connect, records
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse import history, own_project
from bycatch.workspace import Workspace
from clean import LANDING, TRIPS, clean, logbook
from support import copy_workspace, query, write_files

CAPS = "species,year,cap\ngreat_hammerhead,2019,101\ngreat_hammerhead,2020,99\n"
DEATHS = "select year, total_dead from {{ source( 'bycatch', 'total_mortality' ) }}"
SUMS = f"{DEATHS} where region = 'combined' and fishery = 'all'"
PROJECT = {
    "dbt/seeds/caps.csv": CAPS,
    "dbt/models/seen.sql": """
        {{ config(materialized='incremental', post_hook='insert into own.log values (1)') }}
        select max(refresh_id) as refresh_id from {{ source('bycatch', 'refreshes') }}""",
    "dbt/models/sums.sql": "{{ config(materialized='view') }}" + SUMS,
    "dbt/models/halves.py": """
        def model(dbt, session):
            return dbt.ref("sums").df().assign(half=lambda rows: rows.total_dead / 2)""",
    "dbt/models/beside.sql": "select *, '{{ env_var('DBT_WHO', '') }}' as who from 'data/a.csv'",
    "dbt/data/a.csv": "a\n7\n",
    "dbt/models/off.yml": "sources: [{name: old, config: {enabled: false}, tables: [{name: t}]}]",
    "dbt/tests/left_out.sql": "from {{ source('old', 't') }}",
    "dbt/snapshots/deaths.sql": """
        {% snapshot deaths %}
        {{ config(unique_key='year', strategy='check', check_cols='all') }}
        select year, round(total_dead) as total_dead from {{ ref('sums') }}
        {% endsnapshot %}""",
}
ON_START = (
    'on-run-start: ["create schema if not exists own", '
    '"create table if not exists own.log (n integer)"]\n'
)


def values(folder, sql):
    return [tuple(row.values()) for row in query(folder, sql)]


@pytest.fixture(scope="module")
def built(build_once):
    """The starter, and a node of every other kind, beside 80 dead a year."""

    def make(parent):
        folder = clean(parent / "it's a [café]")
        assert main(["init", "--dbt", str(folder)]) == 0
        with (write_files(folder, PROJECT) / "dbt/dbt_project.yml").open("a") as project:
            project.write(ON_START)
        with mock.patch.dict(os.environ, DBT_WHO="me", DBT_RESOURCE_TYPES="seed"):
            printed = "\n".join(describe_refresh(quick.refresh(folder)))
        (parent / "printed.txt").write_text(printed, "utf-8")

    return build_once("own-project", make) / "it's a [café]"


@pytest.fixture
def workspace(built, tmp_path):
    return copy_workspace(built, tmp_path / "copy")


def test_every_kind_of_node_is_built_in_the_schema_own(built):
    assert values(built, "select year, status, share_of_cap from own.deaths_against_cap") == [
        (2019, "under", pytest.approx(80 / 101)),
        (2020, "near", pytest.approx(80 / 99)),
    ]
    assert values(built, "select half from own.halves") == [pytest.approx((40,))] * 2
    assert values(built, "from own.seen, own.log, own.beside") == [(1, 1, 7, "me")]
    assert len(query(built, "from own.deaths")) == 2
    assert not {"target", "logs", "dev.duckdb"} & {path.name for path in built.glob("dbt/*")}


def test_the_log_warns_of_a_test_whose_source_is_disabled(built):
    log = (Workspace(built).scratch / "dbt-own.log").read_text("utf-8")
    assert "depends on a source named 'old.t' which is disabled" in log


def test_a_test_that_warns_is_a_warning_until_it_passes(built):
    warning = (
        "In dbt/, deaths_are_under_80_percent_of_cap "
        "(dbt/tests/deaths_are_under_80_percent_of_cap.sql): Got 1 result"
    )
    assert f"Warning: {warning}" in (built.parent / "printed.txt").read_text("utf-8")
    again = quick.refresh(built)
    assert again.status == "unchanged" and [w[: len(warning)] for w in again.warnings] == [warning]
    assert again.dbt == {"hook": 2, "seed": 1, "model": 5, "snapshot": 1, "test": 1}


def test_its_tables_are_not_exported_and_a_version_keeps_it(workspace):
    exported = {path.stem for path in bycatch.export(workspace, "csv").iterdir()}
    assert "total_mortality" in exported
    assert exported.isdisjoint({"caps", "deaths_against_cap", "dbt_results"})
    assert (bycatch.freeze(workspace, "v") / "dbt/seeds/caps.csv").read_text() == CAPS
    with bycatch.connect(workspace, frozen="v") as warehouse:
        assert len(warehouse.sql("from own.sums")) == 2


def test_the_starter_declares_every_public_relation_with_its_descriptions(built):
    (source,) = yaml.safe_load((built / "dbt/models/bycatch_sources.yml").read_bytes())["sources"]
    declared = {
        (table["name"], column["name"], column["description"])
        for table in source["tables"]
        for column in table["columns"]
    }
    columns = """
        select table_name, column_name, comment from duckdb_columns()
        where schema_name = 'main' and not internal"""
    assert declared == set(values(built, columns))


def test_init_adds_only_what_is_missing(tmp_path):
    before = set(clean(tmp_path).rglob("*"))
    write_files(tmp_path, {"dbt/dbt_project.yml": "name: mine"})
    assert main(["init", "--dbt", str(tmp_path)]) == 0
    added = {path.name for path in set(tmp_path.rglob("*")) - before if path.is_file()}
    assert added == {"dbt_project.yml", "bycatch_sources.yml"}
    assert (tmp_path / "dbt/dbt_project.yml").read_text() == "name: mine"
    assert main(["init", "--dbt", str(tmp_path / "new")]) == 0
    assert (tmp_path / "new/bycatch.yml").exists() and (tmp_path / "new/dbt/profiles.yml").exists()


def test_its_files_are_inputs_but_what_dbt_leaves_is_not(workspace):
    def fingerprint(files):
        return Inputs.of(Workspace(write_files(workspace / "dbt", files).parent)).fingerprint

    first = fingerprint({})
    left = ["target/a.sql", "logs/dbt.log", "dev.duckdb", ".user.yml", "models/__pycache__/a.pyc"]
    assert fingerprint(dict.fromkeys(left, "x")) == first
    inputs = ["models/target/a.sql", "data/a.csv", "dbt_packages/p/macros/a.sql", ".dbtignore"]
    assert len({first, *(fingerprint({name: "x"}) for name in inputs)}) == 5


@pytest.fixture(scope="module")
def writable(built, tmp_path_factory):
    """A connection to a copy, with the project's relations and the state of ours."""
    copy = shutil.copy(built / "warehouse.duckdb", tmp_path_factory.mktemp("writable"))
    with connect(Path(copy)) as connection:
        theirs = history.users_relations(connection)
        yield connection, theirs, own_project._state(connection, theirs)


@pytest.mark.parametrize(
    ("statement", "changed"),
    [
        ("create table own.mine as from total_mortality; create macro twice(x) as 2 * x", set()),
        ("update total_mortality set cv = 9 where year = 2020", {"main.total_mortality"}),
        ("insert into feed_files from feed_files", {"main.feed_files"}),
        ("delete from history.refreshes", {"history.refreshes"}),
        ("drop table intermediate.int_set_discards", {"intermediate.int_set_discards"}),
        ("create or replace view scenario_base as from scenario_low", {"main.scenario_base"}),
        ("alter table versions add column mine integer", {"main.versions"}),
        ("comment on column total_mortality.cv is 'mine'", {"main.total_mortality"}),
        ("create macro round(x) as 0", {"the function round"}),
        (
            "create table staging.stg_logbook (n int); create view raw.logbook as select 1;"
            "create table history.mine (n int); create table staging.mine (n int)",
            {"staging.stg_logbook", "raw.logbook", "history.mine"},
        ),
    ],
)
def test_any_change_to_our_relations_is_seen(writable, statement, changed):
    connection, theirs, before = writable
    try:
        connection.execute(f"begin; {statement}")
        after = own_project._state(connection, theirs)
    finally:
        connection.rollback()
    assert {name for name, _ in before.items() ^ after.items()} == changed


@pytest.mark.slow
def test_history_is_kept_and_a_change_in_the_project_alone_builds_none_of_ours(workspace):
    doubled = logbook(LANDING.replace(",10,", ",20,"))
    settings = "species: [great_hammerhead]\nmemory_limit: 300MiB"
    write_files(workspace, {"feeds/logbook.csv": logbook(trips=TRIPS[:4])})
    with (
        mock.patch.object(own_project.OwnProject, "start"),
        mock.patch.object(own_project.OwnProject, "run", side_effect=AssertionError),
        pytest.raises(bycatch.HeldError),
    ):
        quick.refresh(workspace)
    write_files(workspace, {"feeds/logbook.csv": doubled, "bycatch.yml": settings})
    assert quick.refresh(workspace, force=True).totals_changed
    changes = {
        "dbt/seeds/caps.csv": "species,year,cap,why\n",
        "dbt/models/halves.py": None,
        "dbt/models/beside.sql": "select current_setting('memory_limit')",
        "dbt/tests/typo.sql": "from {{ ref('summs') }}",
    }
    with mock.patch.object(quick._WithoutDbt, "build", side_effect=AssertionError):
        summary = quick.refresh(write_files(workspace, changes))
    assert (summary.refresh_id, summary.estimates_changed) == (3, 0)
    left_out, abandoned = summary.warnings
    assert "typo" in left_out and "summs" in left_out
    assert abandoned.startswith("own.halves is out of date")
    assert values(workspace, "from own.beside") == [("300.0 MiB",)]
    assert values(workspace, "select distinct status from own.deaths_against_cap") == [("no cap",)]
    assert values(workspace, "from own.seen order by all") == [(1,), (2,), (3,)]
    assert len(query(workspace, "from own.log")) == 3

    (workspace / "dbt/dbt_project.yml").unlink()
    with mock.patch.object(own_project.OwnProject, "start", side_effect=AssertionError):
        stray, *abandoned = quick.refresh(workspace).warnings
    assert "no dbt_project.yml" in stray
    assert len(abandoned) == 7 and all("is out of date" in warning for warning in abandoned)
    snapshots = "select total_dead, dbt_valid_to is null from own.deaths where year = 2020"
    assert values(workspace, f"{snapshots} order by all") == [(80, False), (160, True)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("files", "messages"),
    [
        (
            {"dbt/models/bad.sql": "select nope", "dbt/tests/never.sql": "select 1"},
            ["bad (dbt/models/bad.sql): Runtime Error", "nope", "never (dbt/tests/never.sql): Got"],
        ),
        ({"dbt/models/bad.sql": "from {{ ref('nope') }}"}, ["bad.sql", "named 'nope'"]),
        (
            {"dbt/models/bad.sql": "{{ config(post_hook='delete from feed_files') }} select 1"},
            ["changed main.feed_files, so nothing was published"],
        ),
    ],
)
def test_a_mistake_publishes_nothing_and_names_itself(workspace, files, messages):
    before = (workspace / "warehouse.duckdb").read_bytes()
    with pytest.raises(bycatch.BycatchError) as caught:
        quick.refresh(write_files(workspace, files))
    assert [message for message in messages if message not in str(caught.value)] == []
    assert (workspace / "warehouse.duckdb").read_bytes() == before


@pytest.mark.slow
def test_a_kill_stops_it_and_leaves_the_old_warehouse(workspace):
    model = """
        import pathlib, time
        def model(dbt, session):
            pathlib.Path("../started").touch()
            time.sleep(600)
            return session.sql("select 1")"""
    before = (workspace / "warehouse.duckdb").read_bytes()
    write_files(workspace, {"dbt/models/slow.py": model})
    command = [sys.executable, "-c", "import quick, sys; quick.refresh(sys.argv[1])", workspace]
    paths = os.pathsep.join([str(Path(quick.__file__).parent), os.environ.get("PYTHONPATH", "")])
    with psutil.Popen(command, env=os.environ | {"PYTHONPATH": paths}) as refresh:
        try:
            while not (workspace / "started").exists():
                assert refresh.poll() is None
                time.sleep(0.1)
            children = refresh.children(recursive=True)
        finally:
            refresh.kill()
    _, alive = psutil.wait_procs(children, 10)
    assert children and all(child.status() == psutil.STATUS_ZOMBIE for child in alive)
    assert (workspace / "warehouse.duckdb").read_bytes() == before


@pytest.mark.slow
def test_plain_dbt_builds_and_documents_it_without_writing_to_the_warehouse(workspace):
    before = (workspace / "warehouse.duckdb").read_bytes()
    dbt = shutil.which("dbt", path=Path(sys.executable).parent)
    for command in (["build"], ["docs", "generate"]):
        done = subprocess.run([dbt, *command], cwd=workspace / "dbt", capture_output=True)
        assert done.returncode == 0, done.stdout.decode()[-3000:]
    with connect(workspace / "dbt/dev.duckdb") as connection:
        assert len(records(connection, "from own.deaths_against_cap")) == 2
    catalog, manifest = (
        json.loads((workspace / f"dbt/target/{name}.json").read_bytes())
        for name in ("catalog", "manifest")
    )
    source = "source.own.bycatch.total_mortality"
    assert catalog["sources"][source]["columns"]["total_dead"]["type"] == "DOUBLE"
    assert manifest["sources"][source]["columns"]["total_dead"]["description"]
    assert (workspace / "warehouse.duckdb").read_bytes() == before
    assert quick.refresh(workspace).status == "unchanged"
