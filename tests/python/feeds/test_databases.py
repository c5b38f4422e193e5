"""Sources in a database: SQLite, and the PostgreSQL that BYCATCH_TEST_POSTGRES names.

.ci/run starts one. The tests make and drop a schema of their own in it.
"""

import gc
import os
import socket
import traceback
import tracemalloc
from datetime import date, datetime, timedelta
from unittest import mock

import pytest
import yaml

import quick
from bycatch.cli import main
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.settings.sources import DatabaseSettings
from bycatch.sources.cache import Cache
from bycatch.sources.tables import database as reader
from bycatch.sources.tables import deadline
from bycatch.workspace import Workspace
from loading import feed_rows, raw, seen
from small import small
from support import copy_workspace, query

sqlalchemy = pytest.importorskip("sqlalchemy")

MANY = """
    with recursive n(i) as (select 1 union all select i + 1 from n where i < {rows})
    select i, {value} as v from n"""
FAILS_HALF_WAY = {
    "sqlite": "case when i = 12000 then abs(-9223372036854775807 - i / 12000) end",
    "postgresql": "case when i = 12000 then pg_terminate_backend(pg_backend_pid()) end",
}


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def database(request, tmp_path_factory):
    """An engine, with the table hauls, whose address is in OBSERVER_DB."""
    address, schema = f"sqlite:///{tmp_path_factory.mktemp('db')}/obs.db", f"test_{os.getpid()}"
    if request.param == "postgresql":
        if not (server := os.environ.get("BYCATCH_TEST_POSTGRES")):
            pytest.skip("BYCATCH_TEST_POSTGRES does not give the address of a PostgreSQL")
        address = f"{server}?options=-csearch_path%3D{schema}"
    engine = sqlalchemy.create_engine(address)
    with engine.begin() as connection:
        if request.param == "postgresql":
            connection.exec_driver_sql(f"create schema {schema}")
        connection.exec_driver_sql("""
            create table hauls (
                "TripID" text, haul integer, day date, hooks numeric(9, 3), depth float,
                remarks text
            )""")
        connection.exec_driver_sql("""
            insert into hauls values
                ('A', 1, '2019-06-03', 1000, 1.234, 'a, "b"\nc'),
                ('A', 2, '2019-06-14', 500, 2, null),
                ('A', 3, '2019-06-14', 1200, 2, ''), ('B', 1, '2019-12-24', 250, null, 'Zoë'),
                ('R', 1, '2019-08-20', 800, 2, ''), ('G', 1, '2019-08-20', 100, 2, ''),
                ('007', 1, '2019-08-20', 100, 2, '')""")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OBSERVER_DB", address)
        yield engine
    if request.param == "postgresql":
        with engine.begin() as connection:
            connection.exec_driver_sql(f"drop schema {schema} cascade")
    engine.dispose()


def workspace(folder, sql="select * from hauls;"):
    sets = "select *, haul as set_number, day as set_date, 'L' gear, 2880 area, remarks vessel, "
    files = {
        "bycatch.yml": yaml.safe_dump(
            {"sources": {"hauls": {"url_env": "OBSERVER_DB", "query": sql}}}
        ),
        "feeds/observer_sets.csv": None,
        "feeds/observer_sets.sql": sets + "depth as latitude from hauls",
    }
    return small(folder, files)


@pytest.fixture(scope="module")
def published(database, tmp_path_factory):
    folder = workspace(tmp_path_factory.mktemp("published"))
    quick.refresh(folder)
    return folder


def test_rows_arrive_as_they_are_stored(database, tmp_path):
    sql = "select * from hauls where remarks like '%,%' or remarks like 'Z%' or ':x' = ''"
    columns = "trip_id, set_date, hooks, latitude, vessel_id"
    assert feed_rows(
        workspace(tmp_path, sql),
        f"select {columns} from raw.observer_sets order by 1",
        "observer_sets",
    ) == [
        ("A", date(2019, 6, 3), 1000, 1.234, 'a, "b"\nc'),
        ("B", date(2019, 12, 24), 250, None, "Zoë"),
    ]


def test_the_hash_is_of_the_rows_in_any_order(database, tmp_path):
    def hashed(sql):
        return Inputs.of(Workspace(workspace(tmp_path, sql))).hashes["sources/hauls (database)"]

    assert hashed("select * from hauls order by haul") == hashed(
        "select * from hauls order by day desc"
    )
    others = [
        "select haul from hauls",
        "select haul as tow from hauls",
        "select haul + 1 as haul from hauls",
        "select haul from hauls union all select 1 union all select 1",
    ]
    assert len(set(map(hashed, others))) == len(others)


def test_an_unchanged_database_rebuilds_nothing_and_leaves_no_copy(published):
    assert quick.refresh(published).status == "unchanged"
    (row,) = query(published, "from feed_files where feed = 'sources/hauls'")
    assert (row["file"], row["rows_read"]) == ("sources/hauls (database)", 7)
    gc.collect()
    assert list(published.glob(".bycatch/build-*")) == []


def test_a_new_order_of_the_same_rows_is_not_taken_from_the_cache(database, tmp_path):
    def line_of_b(order):
        folder = workspace(tmp_path, f"""select * from hauls order by "TripID" = 'B' {order}""")
        sets = folder / "feeds/observer_sets.sql"
        sets.write_text(sets.read_text().replace("remarks vessel", "_line vessel"))
        line = "select vessel_id from raw.observer_sets where trip_id = 'B'"
        with Cache(tmp_path / "cache") as cache:
            return raw(folder, line, only=["observer_sets"], cache=cache)[0]

    assert line_of_b("asc") == [("8",)]
    assert list(tmp_path.glob("cache/*.parquet"))
    assert line_of_b("desc") == [("2",)]


def assert_no_password(password, folder, *texts):
    files = [path.read_bytes() for path in folder.rglob("*") if path.is_file()]
    assert not any(password.encode() in content for content in [*files, *map(str.encode, texts)])


@pytest.mark.parametrize("failure", ["login", "half_way", "empty", "query", "writes"])
def test_a_failure_leaves_the_warehouse_whole(
    database, published, tmp_path, monkeypatch, capsys, failure
):
    is_server, url = database.name == "postgresql", database.url
    half_way = "the connection was lost" if is_server else "the query failed"
    sql, message = {
        "login": ("select 1", "password authentication failed" if is_server else "does not exist"),
        "half_way": (
            MANY.format(rows=20_000, value=FAILS_HALF_WAY[database.name]),
            f"{half_way} after 10,000 rows",
        ),
        "empty": ("select * from hauls where haul > 9", "the query gave no rows"),
        "query": ("select * from tows", "the query failed: "),
        "writes": ("drop table hauls", "the query failed: "),
    }[failure]
    if failure == "login":
        url = (
            url.set(password="wr0ng-s3cret") if is_server else url.set(database=f"{tmp_path}/no.db")
        )
        monkeypatch.setenv("OBSERVER_DB", url.render_as_string(hide_password=False))
    folder = workspace(copy_workspace(published, tmp_path), sql)
    assert main(["refresh", str(folder), "--json"]) == 1
    out, error = capsys.readouterr()
    assert error.startswith("sources/hauls (database): ")
    assert message in error
    assert (folder / "warehouse.duckdb").read_bytes() == (
        published / "warehouse.duckdb"
    ).read_bytes()
    with database.connect() as connection:
        assert connection.exec_driver_sql("select count(*) from hauls").scalar() == 7
    if is_server:
        assert_no_password(url.password, folder, out, error)


def test_memory_does_not_grow_with_the_rows(database, tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "_BATCH", 50)

    def peak(rows):
        settings = DatabaseSettings(
            url_env="OBSERVER_DB", query=MANY.format(rows=rows, value=f"'{'x' * 2000}' || i")
        )
        tracemalloc.start()
        try:
            reader.fetch("hauls", settings, tmp_path / "rows.parquet")
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(5000) < 5000 * 2000 / 4


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("", "OBSERVER_DB, for its address, is not set"),
        ("host=localhost password=s3cret", "does not hold an address"),
        ("postgresql://me:s3cret", "does not hold an address"),
        ("postgresql://me:a@s3cret@127.0.0.1/obs", "write @ as %40"),
        ("nonesuch://me:s3cret@127.0.0.1/obs", "knows no database"),
    ],
)
def test_a_bad_address_is_never_repeated(tmp_path, monkeypatch, address, message):
    monkeypatch.setenv("OBSERVER_DB", address)
    with pytest.raises(BycatchError, match=message) as refusal:
        Inputs.of(Workspace(workspace(tmp_path)))
    assert_no_password("s3cret", tmp_path, *traceback.format_exception(refusal.value))


@pytest.mark.parametrize(
    "address",
    [
        "x://me:s3%40cret@host/db",
        "x://host/db?password=s3%40cret",
        "x://?odbc=UID%3Dme%3BPWD%3D%7Bs3%40cret%7D",
    ],
)
def test_a_password_that_a_driver_repeats_is_taken_out(address):
    told = reader._without_password(
        Exception(f"Login as me with s3@cret failed\n({address})"), address
    )
    assert told.startswith("Login as me with *** failed")
    assert "cret" not in told


@pytest.mark.parametrize("key", ["url_env", "url"])
def test_an_address_in_the_settings_is_refused_and_not_repeated(tmp_path, capsys, key):
    settings = f"sources: {{hauls: {{{key}: 'postgresql://me:s3cret@host/obs', query: select 1}}}}"
    assert main(["check", str(small(tmp_path, {"bycatch.yml": settings}))]) == 2
    error = capsys.readouterr().err
    assert "url_env" in error
    assert "s3cret" not in error


def test_a_query_that_does_not_end_is_stopped(database, tmp_path):
    endless = MANY.format(rows=10**9, value=1).replace("select i, 1 as v", "select max(i)")
    with pytest.raises(BycatchError, match=r"did not end within 1 second, which is query_timeout"):
        reader.fetch("t", DatabaseSettings(url_env="OBSERVER_DB", query=endless), tmp_path / "t", 1)


@pytest.fixture
def server(database):
    if database.name != "postgresql":
        pytest.skip("SQLite has no such thing")
    return database


def test_a_locked_table_does_not_hold_the_refresh(server, tmp_path):
    folder = workspace(tmp_path)
    with (folder / "bycatch.yml").open("a") as settings:
        settings.write("query_timeout: 1")
    with server.connect() as loading:
        loading.exec_driver_sql("lock table hauls")
        with pytest.raises(BycatchError, match="A table may be locked"):
            Inputs.of(Workspace(folder))
        waiting = "select count(*) from pg_locks where not granted and relation = 'hauls'::regclass"
        assert loading.exec_driver_sql(waiting).scalar() == 0


def test_a_silent_server_does_not_hold_the_refresh(tmp_path, monkeypatch):
    monkeypatch.setattr(deadline, "_GRACE", 0)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("OBS", f"postgres://me@127.0.0.1:{silent.getsockname()[1]}/obs")
        with pytest.raises(BycatchError, match=r"OBS did not answer within query_timeout \(0.5 s"):
            reader.fetch("t", DatabaseSettings(url_env="OBS", query="x"), tmp_path / "t", 0.5)


@pytest.mark.parametrize(
    ("zone", "hauled"),
    [(None, datetime(2021, 1, 1, 2)), ("Pacific/Honolulu", datetime(2020, 12, 31, 16))],
)
def test_postgresql_types_whatever_the_servers_zone(server, tmp_path, monkeypatch, zone, hauled):
    monkeypatch.setenv("PGTZ", "Asia/Tokyo")
    monkeypatch.setenv("PGDATESTYLE", "German")
    sql = """
        select at, at::date as day, n = 1 as usable, n * interval '-13 hours 30 seconds' as soak,
            1234567890123456 + n / 10.0 as sheet, n / 3.0 as share,
            case when n = 1 then date '2020-06-03' else 'infinity' end as ended
        from generate_series(1, 2) as n, (select timestamptz '2020-12-31 16:00-10' as at) as t"""
    settings = {"sources": {"t": {"url_env": "OBSERVER_DB", "query": sql}}, "time_zone": zone}
    _, rows, notes = seen(tmp_path, {"bycatch.yml": yaml.safe_dump(settings)})
    soak, moment = timedelta(hours=-13, seconds=30), (hauled, hauled.date())
    assert rows == [
        (*moment, True, soak, "1234567890123456.1", 1 / 3, date(2020, 6, 3), 2),
        (*moment, False, 2 * soak, "1234567890123456.2", 2 / 3, None, 3),
    ]
    assert notes[-1] == "sources/t (database), line 3: ended 'infinity' is not a date."


@pytest.mark.parametrize(
    ("error", "advice"),
    [
        (ModuleNotFoundError(name="MySQLdb"), "run `pip install mysqlclient`"),
        (ModuleNotFoundError(name="pyodbc"), "run `pip install pyodbc`"),
        (ImportError("libodbc.so.2: cannot open shared object file", name="pyodbc"), "unixODBC"),
        (ImportError("no pq wrapper available.\nAttempts made:"), r"psycopg\[binary\]"),
    ],
)
def test_the_advice_for_a_driver_that_cannot_be_imported(tmp_path, monkeypatch, error, advice):
    monkeypatch.setenv("OBSERVER_DB", "mysql://me@127.0.0.1/obs")
    monkeypatch.setattr(sqlalchemy, "create_engine", mock.Mock(side_effect=error))
    with pytest.raises(BycatchError, match=advice):
        Inputs.of(Workspace(workspace(tmp_path)))
