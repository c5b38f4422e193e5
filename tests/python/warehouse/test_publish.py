"""The swap, on databases of one table, against the things that other programs do."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from bycatch.database import connect
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.publish import Publisher, log_of
from bycatch.workspace import Workspace
from small import LOGBOOK, small

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals or locks")
windows_only = pytest.mark.skipif(os.name != "nt", reason="needs Windows' locks")

SESSION = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[3] == 'True')
connection.execute(sys.argv[2])
print(flush=True)
input()
"""
KILLED_PUBLISH = """
import itertools, os, pathlib, signal, sys
from bycatch.database import connect
from bycatch.warehouse.publish import Publisher
from bycatch.workspace import Workspace

root, step = pathlib.Path(sys.argv[1]), itertools.count()
publisher = Publisher(Workspace(root), root / "build" / "warehouse.duckdb")
publisher.start_build()
with connect(publisher.build) as connection:
    connection.execute("update edition set name = 'new'")
def kill(event, _):
    if event in ("os.link", "os.rename", "os.remove") and next(step) == int(sys.argv[2]):
        os.kill(os.getpid(), signal.SIGKILL)
sys.addaudithook(kill)
publisher.publish()
"""


@pytest.fixture
def workspace(tmp_path):
    with connect(tmp_path / "warehouse.duckdb") as connection:
        connection.execute("create table edition as select 'old' as name")
    (tmp_path / "build").mkdir()
    return Workspace(tmp_path)


def built(workspace):
    publisher = Publisher(workspace, workspace.root / "build" / "warehouse.duckdb")
    publisher.start_build()
    with connect(publisher.build) as connection:
        connection.execute("create or replace table edition as select 'new' as name")
    return publisher


def read(path, sql="from edition"):
    with connect(path, read_only=True) as connection:
        return connection.execute(sql).fetchall()[0][0]


@contextmanager
def session(database, sql, read_only=False):
    """Another program with the database open. It crashes when the block ends."""
    command = [sys.executable, "-c", SESSION, database, sql, str(read_only)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        try:
            yield
        finally:
            process.kill()


@posix_only
def test_a_kill_before_any_step_of_the_swap_leaves_a_whole_warehouse(workspace):
    editions = []
    for step in range(20):
        for leftover in (workspace.root / "build").iterdir():
            leftover.unlink()
        done = subprocess.run([sys.executable, "-c", KILLED_PUBLISH, workspace.root, str(step)])
        editions.append(read(workspace.warehouse))
        if done.returncode != -signal.SIGKILL:
            break
    assert (done.returncode, editions[0], editions[-2]) == (0, "old", "new")


def test_a_crashed_sessions_log_is_carried_over_and_never_replayed_into_the_new_file(workspace):
    with session(
        workspace.warehouse, "create table mine as select 1; update edition set name = 'edited'"
    ):
        pass
    assert log_of(workspace.warehouse).exists()
    built(workspace).publish()
    assert not log_of(workspace.warehouse).exists()
    assert (read(workspace.warehouse), read(workspace.warehouse, "from mine")) == ("new", 1)
    assert read(workspace.previous_warehouse) == "edited"


def test_a_log_without_its_warehouse_is_set_aside(workspace):
    with session(workspace.warehouse, "create table ghost as select 1"):
        pass
    workspace.warehouse.unlink()
    publisher = built(workspace)
    publisher.publish()
    assert read(workspace.warehouse, "select list(name) from (show tables)") == ["edition"]
    assert "fits no warehouse" in publisher.warnings[0]
    assert len(list(workspace.root.glob("*.stale"))) == 1


def test_a_log_of_rubbish_does_no_harm(workspace):
    log_of(workspace.warehouse).write_bytes(b"rubbish" * 100)
    built(workspace).publish()
    assert not log_of(workspace.warehouse).exists()
    assert read(workspace.warehouse) == "new"


@posix_only
def test_a_reader_that_connected_for_writing_gets_a_warning(workspace):
    with session(workspace.warehouse, "from edition"):
        publisher = built(workspace)
        publisher.publish()
    assert "connect read-only" in publisher.warnings[0]
    assert read(workspace.warehouse) == "new"


@windows_only
def test_on_windows_a_reader_stops_the_swap_until_it_closes(workspace):
    with (
        session(workspace.warehouse, "from edition", read_only=True),
        pytest.raises(BycatchError, match="Close the programs that have the warehouse open"),
    ):
        built(workspace).publish()
    assert (read(workspace.warehouse), read(workspace.unpublished_warehouse)) == ("old", "new")
    (workspace.root / "build" / "previous").unlink()
    built(workspace).publish()
    assert (read(workspace.warehouse), workspace.unpublished_warehouse.exists()) == ("new", False)


def test_a_reader_that_soon_closes_does_not_stop_the_swap(workspace):
    publisher = built(workspace)
    threading.Timer(1, workspace.warehouse.open("rb").close).start()
    publisher.publish()
    assert read(workspace.warehouse) == "new"


def test_a_writer_stops_the_swap(workspace):
    with (
        session(workspace.warehouse, "create table mine as select 1"),
        pytest.raises(BycatchError, match=r"(?i)another program .* writing"),
    ):
        built(workspace).publish()
    assert (read(workspace.warehouse), read(workspace.warehouse, "from mine")) == ("old", 1)


def test_a_table_made_during_the_refresh_is_not_lost(workspace):
    publisher = built(workspace)
    with connect(workspace.warehouse) as connection:
        connection.execute("create table mine as select 1")
    with pytest.raises(BycatchError, match="wrote to it during the refresh"):
        publisher.publish()
    assert read(workspace.warehouse, "from mine") == 1


def test_where_the_system_forbids_the_swap_the_build_is_kept(workspace, monkeypatch):
    replace = Path.replace

    def as_on_windows(source, target):
        if target == workspace.warehouse:
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(BycatchError, match=r"Access is denied.*warehouse\.unpublished\.duckdb"):
        built(workspace).publish()
    assert (read(workspace.warehouse), read(workspace.unpublished_warehouse)) == ("old", "new")


def test_a_damaged_warehouse_is_not_overwritten(workspace):
    workspace.warehouse.write_bytes(b"not a database" * 1000)
    with pytest.raises(BycatchError, match="damaged"):
        built(workspace)


@pytest.mark.parametrize(
    "change",
    [
        {"feeds/logbook.csv": LOGBOOK.replace("900", "901")},
        {"lookups/areas.csv": "code,region"},
        {"bycatch.yml": "pooling: annual"},
    ],
)
def test_any_change_of_input_changes_the_fingerprint(tmp_path, change):
    before = Inputs.of(Workspace(small(tmp_path)))
    assert Inputs.of(Workspace(small(tmp_path, change))).fingerprint != before.fingerprint


def test_a_large_file_edited_with_its_old_time_put_back_is_noticed(tmp_path):
    workspace = Workspace(small(tmp_path, {"feeds/logbook.csv": b"a" * 6_000_000}))
    workspace.scratch.mkdir()
    path, before = workspace.feeds / "logbook.csv", Inputs.of(workspace)
    status = path.stat()
    path.write_bytes(b"b" * 6_000_000)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert Inputs.of(workspace).fingerprint != before.fingerprint
    if os.name == "nt":  # where only a new time or size shows while the refresh runs
        path.touch()
    with pytest.raises(BycatchError, match="changed during the refresh"):
        before.check_unchanged()
