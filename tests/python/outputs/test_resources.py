"""Time, memory and the disk: limits, progress, and what a kill leaves behind."""

import json
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path
from unittest import mock

import pytest

from bycatch.cli import main
from bycatch.commands import query as query_command
from bycatch.errors import BycatchError
from bycatch.outputs import resources, write
from bycatch.outputs.files import new_folder, sweep, working_folder, write_file
from bycatch.outputs.release import open_release
from bycatch.outputs.report.page import write_report
from bycatch.outputs.stock_synthesis import write_blocks
from bycatch.outputs.workbook.book import write_workbook
from bycatch.workspace import Workspace
from support import write_files

KILLED = """
import os, sys
from pathlib import Path
from bycatch.outputs import files
move = files._move
files._move = lambda source, target: (move(source, target), os._exit(9))
with files.new_folder(Path(sys.argv[1])):
    pass
"""


@pytest.fixture
def copy(tmp_path, only_indices):
    shutil.copy(only_indices / "warehouse.duckdb", tmp_path)
    return tmp_path


def test_what_a_kill_leaves_is_cleared_and_the_users_files_come_back(run, copy):
    write_files(copy, {"output/csv/mine.txt": "mine", "output/public/.writing-old/x": ""})
    assert subprocess.run([sys.executable, "-c", KILLED, copy / "output/csv"]).returncode == 9
    assert not (copy / "output/csv").exists()
    run(None, "export --format ss3")
    assert not list(copy.rglob(".writing-*"))
    assert (copy / "output/csv/mine.txt").read_text() == "mine"


def test_a_folder_in_use_is_not_cleared(tmp_path):
    with working_folder(tmp_path) as folder:
        sweep(tmp_path)
        assert folder.is_dir()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("refusals", [1, 99])
def test_a_file_that_is_open_is_waited_for_and_then_named(tmp_path, monkeypatch, refusals):
    """As on Windows, where an open file can be neither replaced nor moved."""
    replace, left = Path.replace, [refusals]

    def reluctant(source, target):
        left[0] -= 1
        if left[0] >= 0:
            raise PermissionError
        return replace(source, target)

    write_files(tmp_path, {"a": "old", "b/c": "old"})
    monkeypatch.setattr(Path, "replace", reluctant)
    monkeypatch.setattr("time.sleep", lambda _: None)
    if refusals == 1:
        write_file(tmp_path / "a", b"new")
    else:
        with pytest.raises(Exception, match="open in Excel"):
            write_file(tmp_path / "a", b"new")
        with pytest.raises(Exception, match="open in Excel"), new_folder(tmp_path / "b"):
            pass
    texts = {p.name: p.read_text() for p in tmp_path.rglob("*") if p.is_file()}
    assert texts == {"a": "new" if refusals == 1 else "old", "c": "old"}


def test_too_many_series_are_refused_with_a_way_out(run, demo, tmp_path):
    limits = ("SPECIES", "REGIONS", "SERIES")
    shutil.copy(demo / "warehouse.duckdb", tmp_path)
    with open_release(Workspace.at(tmp_path), public=False) as release:
        for limit, output in product(limits, (write_report, write_workbook, write_blocks)):
            refusal = pytest.raises(BycatchError, match=r"under species: in bycatch\.yml")
            with mock.patch.object(resources, limit, 1), refusal:
                output(release)
    for limit in limits:
        with mock.patch.object(resources, limit, 1):
            said = run(demo, "export --format csv --public", status=1).err
        assert "limit for this output is 1." in said
    with mock.patch.multiple(resources, **dict.fromkeys(limits, 1)):
        run(demo, "export --format parquet")


def test_long_steps_count_their_way(copy):
    steps = []
    write.export(Workspace.at(copy), "xlsx", True, steps.append)
    assert steps[0] == "Finding what must be withheld"
    assert "Laying out sheets: 2 of 4" in steps


def test_memory_limit_is_that_of_the_settings_or_else_of_the_last_refresh(copy, capsys):
    sql = "select current_setting('memory_limit')"
    for settings, limit in [("memory_limit: 300MiB", "300.0 MiB"), ("{half edited", "1.8 GiB")]:
        write_files(copy, {"bycatch.yml": settings})
        assert main(["query", str(copy), sql]) == 0
        assert limit in capsys.readouterr().out
        with open_release(Workspace.at(copy), public=False) as release:
            assert release.connection.execute(sql).fetchall() == [(limit,)]


@pytest.mark.parametrize("rows", [0, 3, 7])
def test_a_query_in_batches_prints_what_it_would_whole(copy, capsys, monkeypatch, rows):
    def printed(form):
        assert main(["query", str(copy), f"from range({rows}) as t (x)", "--format", form]) == 0
        return capsys.readouterr().out

    monkeypatch.setattr(query_command, "_BATCH", 3)
    assert printed("json") == json.dumps([{"x": x} for x in range(rows)]) + "\n"
    assert printed("csv").split() == ["x", *map(str, range(rows))]
    assert printed("table").split() == ["x", "-", *map(str, range(rows))]
