"""Refreshes that are killed, meet a rival or fill the disk."""

import os
import subprocess
import time

import psutil
import pytest

import quick
from support import BYCATCH, bycatch, copy_workspace, query


@pytest.fixture
def workspace(small_warehouse, tmp_path):
    return copy_workspace(small_warehouse, tmp_path / "it's a [café]")


def wait_for(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_kill_stops_dbt_and_leaves_the_old_warehouse_and_the_next_refresh_works(workspace):
    before, scratch = (workspace / "warehouse.duckdb").read_bytes(), workspace / ".bycatch"
    log = scratch / "dbt.log"
    moments = [
        lambda: any(scratch.glob("build-*/warehouse.duckdb")),
        lambda: b"OK created" in log.read_bytes(),
    ]
    for has_come in moments:
        with psutil.Popen([*BYCATCH, "refresh", workspace, "--force"]) as refresh:
            try:
                wait_for(lambda: refresh.poll() is not None or has_come(), 300)  # noqa: B023
                # Neither may finish while the rival tries.
                dbt = refresh.children(recursive=True)
                for process in (refresh, *dbt):
                    process.suspend()
                rival = subprocess.run([*BYCATCH, "refresh", workspace], capture_output=True)
            finally:
                refresh.kill()
        for process in dbt:
            process.resume()
        assert (rival.returncode, b"Another refresh is running" in rival.stderr) == (3, True)
        assert dbt
        wait_for(lambda: all(map(has_ended, dbt)), 60)  # noqa: B023
        assert b"Finished running" not in log.read_bytes()
        assert (workspace / "warehouse.duckdb").read_bytes() == before

    quick.refresh(workspace, force=True)
    assert [row["refresh_id"] for row in query(workspace, "from refreshes")] == [1, 2]
    assert query(workspace, "from estimate_changes") == []
    assert not list(scratch.glob("build-*"))


@pytest.mark.skipif(os.name != "posix", reason="uses a POSIX limit on the size of files")
def test_a_full_disk_leaves_the_old_warehouse(workspace):
    import resource

    before = (workspace / "warehouse.duckdb").read_bytes()

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) // 2,) * 2)

    done = bycatch("refresh", workspace, "--force", status=1, preexec_fn=fill_disk)
    assert "too large" in done.stderr
    assert (workspace / "warehouse.duckdb").read_bytes() == before
