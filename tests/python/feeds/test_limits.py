"""Queries that do not end."""

import os
import signal
import subprocess
import time

import pytest

from bycatch import limits
from bycatch.errors import FeedError
from loading import raw
from support import BYCATCH, write_files

FEED = "post_release_mortality"
ENDLESS = """
    with recursive r(n) as (select 1::bigint union all select n + 1 from r)
    select * from m where (select max(n) from r) > 0"""
VAST = "select repeat(species, 200) || range as species, fishery, rate from m, range(1e12::bigint)"
# One call of a function, within which DuckDB looks for no request to stop.
DEAF = "select * from m where levenshtein(repeat(species, 99999), repeat(fishery, 999999)) > 0"


def workspace(folder, sql, settings=""):
    files = {"sources/m.csv": "species,fishery,rate\ntiger,L,0.2\n", "bycatch.yml": settings}
    return write_files(folder, files | {f"feeds/{FEED}.sql": sql})


def test_a_query_ends_at_its_time_limit(tmp_path):
    with pytest.raises(FeedError, match=rf"^feeds/{FEED}.sql: .* 0.5 seconds.*query_timeout"):
        raw(workspace(tmp_path, ENDLESS, "query_timeout: 0.5"), only=[FEED])


@pytest.mark.parametrize("order", ["", " order by 1"], ids=["result", "spill"])
def test_a_query_cannot_fill_the_disk(tmp_path, monkeypatch, order):
    monkeypatch.setattr(limits, "query_disk", lambda *_: 10**6)
    with pytest.raises(FeedError, match=r"more than its limit of 0.001 GB to disk"):
        raw(workspace(tmp_path, VAST + order, "memory_limit: 250MB"), only=[FEED])


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Ctrl-C cannot be sent to one process")
@pytest.mark.parametrize("sql", [ENDLESS, VAST, DEAF], ids=["endless", "vast", "deaf"])
def test_ctrl_c_stops_any_query(tmp_path, sql):
    with subprocess.Popen(
        [*BYCATCH, "refresh", workspace(tmp_path, sql)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as refresh:
        try:
            while not list(tmp_path.glob(".bycatch/**/sources/m.0.parquet")):
                assert refresh.poll() is None
                time.sleep(0.1)
            time.sleep(2)
            refresh.send_signal(signal.SIGINT)
            output, _ = refresh.communicate(timeout=60)
        finally:
            refresh.kill()
    assert (refresh.returncode, output.splitlines()[-1]) == (130, "Interrupted.")
