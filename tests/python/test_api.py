"""The public functions, as a notebook uses them."""

import errno
import re
import shutil
import subprocess
import sys

import duckdb
import pandas as pd
import pytest

import bycatch
import quick
from small import CATCH, small
from support import ROOT, copy_workspace

LAST = "select max(refresh_id) from refreshes"


@pytest.fixture
def workspace(small_warehouse, tmp_path):
    return copy_workspace(small_warehouse, tmp_path / "it's a [café]")


def test_the_manuals_example_runs_and_prints_nothing(demo, tmp_path, monkeypatch, capfd):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)
    copy_workspace(demo, tmp_path / "bycatch-demo")
    monkeypatch.chdir(tmp_path)
    exec(code, names := {})
    assert list(names["totals"]["year"]) == list(range(1981, 2020))
    assert names["page"] == tmp_path / "bycatch-demo/output/report.html"
    assert (names["tables"] / "scenario_base.csv").is_file()
    assert capfd.readouterr() == ("", "")


def test_importing_the_package_loads_no_library():
    code = "import sys; old = set(sys.modules); import bycatch; print(*set(sys.modules) - old)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names == {"bycatch"}


@pytest.mark.skipif(sys.platform == "win32", reason="an open file cannot be replaced there")
@pytest.mark.slow
def test_open_connections_hide_no_refresh(workspace):
    ours = bycatch.connect(str(workspace))
    theirs = duckdb.connect(workspace / "warehouse.duckdb", read_only=True)
    with ours, theirs, quick.without_dbt():
        more = {"feeds/observer_catch.csv": CATCH + "G,2,bull,discarded_dead,1\n"}
        assert bycatch.refresh(small(workspace, more)).refresh_id == 2
        # The feeds are again those of the warehouse that the old connections have.
        assert bycatch.refresh(small(workspace), accept=True).status == "refreshed"
        with bycatch.connect(workspace) as new:
            assert new.cursor().sql(LAST).fetchall() == [(3,)]
        assert ours.sql(LAST).fetchall() == [(1,)]
        exported = bycatch.export(workspace, "csv") / "refreshes.csv"
        assert list(pd.read_csv(exported)["refresh_id"]) == [1, 2, 3]


def test_a_connection_reads_data_frames_and_cannot_write(workspace):
    with bycatch.connect(workspace) as warehouse:
        wanted = pd.DataFrame({"refresh_id": [1, 5]})  # noqa: F841
        joined = "select refresh_id from refreshes join wanted using (refresh_id)"
        assert warehouse.sql(joined).fetchall() == [(1,)]
        with pytest.raises(duckdb.Error, match="read-only"):
            warehouse.execute("create table mine as select 1")


def test_a_notebook_needs_no_widgets(workspace):
    code = """if True:
        import sys, types
        kernel = types.SimpleNamespace(config={"IPKernelApp": {}})
        sys.modules["IPython"] = types.SimpleNamespace(get_ipython=lambda: kernel)
        sys.modules["ipywidgets"] = None
        import bycatch, duckdb
        print(duckdb.__jupyter__, bycatch.connect(".").sql("select 1").fetchall())
    """
    output = subprocess.check_output([sys.executable, "-c", code], cwd=workspace, text=True)
    assert output == "True [(1,)]\n"


def test_bad_input_raises_the_packages_error(workspace, tmp_path):
    for function in (bycatch.check, bycatch.refresh, bycatch.report, bycatch.connect):
        with pytest.raises(bycatch.UsageError, match="not a folder"):
            function(tmp_path / "none")
    with pytest.raises(bycatch.UsageError, match="not a format"):
        bycatch.export(workspace, "pdf")
    (workspace / "warehouse.duckdb").write_bytes(b"not a database" * 1000)
    for function in (bycatch.report, bycatch.connect):
        with pytest.raises(bycatch.BycatchError, match="Cannot open"):
            function(workspace)
    assert "not known whether the feeds shrank" in bycatch.check(workspace).warnings[0]


def test_a_failing_machine_raises_the_packages_error(workspace, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device", "build")

    monkeypatch.setattr(shutil, "copyfile", full)
    with quick.without_dbt(), pytest.raises(bycatch.BycatchError, match="build: No space left"):
        bycatch.refresh(workspace, force=True)
