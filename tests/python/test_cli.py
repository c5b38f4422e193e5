import io
import json
import os
import subprocess
import sys

import pytest

from bycatch import check
from bycatch.cli import main
from bycatch.commands.demo import _copy_example
from bycatch.feeds.catalog import read_settings
from bycatch.settings import Settings
from bycatch.terminal import progress_line
from bycatch.workspace import Workspace
from clean import FILES
from small import small
from support import BYCATCH, ROOT, bycatch, write_files


def test_the_demo_says_what_it_is_and_what_to_try(demo):
    printed = (demo / "demo.txt").read_text("utf-8")
    for expected in ("reconstructed", "scalloped_hammerhead  2019", "report.html", "bycatch query"):
        assert expected in printed
    assert "OK created" not in printed
    assert printed.endswith("  bycatch init my-fishery --preset general\n")


@pytest.mark.parametrize("name", ["sedar77", "simulated"])
def test_the_demo_copies_every_feed_of_an_example(tmp_path, name):
    def feeds(folder):
        return {path.relative_to(folder) for path in folder.glob("feeds/**/*.csv")}

    example = ROOT / "examples" / name
    _copy_example(example, Workspace(tmp_path))
    assert feeds(tmp_path) == feeds(example) != set()


def test_the_demo_leaves_other_workspaces_alone(tmp_path):
    assert "already in use" in bycatch("demo", small(tmp_path), status=2).stderr


def test_init_overwrites_nothing_and_its_files_are_valid(tmp_path, capsys):
    write_files(tmp_path, {"feeds/logbook.csv": "mine"})
    bycatch("init", cwd=tmp_path)
    assert (tmp_path / "feeds/logbook.csv").read_text() == "mine"
    (tmp_path / "feeds/logbook.csv").unlink()
    assert [main([command, str(tmp_path)]) for command in ("init", "check")] == [0, 1]
    assert "no rows yet" in capsys.readouterr().err
    assert main(["check", str(small(tmp_path)), "--json"]) == 0
    outcome = json.loads(capsys.readouterr().out)
    assert (outcome["status"], len(outcome["files"])) == ("ok", 6)
    assert not (tmp_path / "warehouse.duckdb").exists()


def test_init_starts_from_either_preset_and_mentions_the_general_one(tmp_path, capsys):
    assert main(["init", str(tmp_path / "plain")]) == 0
    assert "--preset general" in capsys.readouterr().out
    assert read_settings(Workspace(tmp_path / "plain")) == Settings()
    assert not list(tmp_path.glob("plain/lookups/*"))
    assert main(["init", "--preset", "general", str(tmp_path / "plain")]) == 2
    assert "Set `preset: general`" in capsys.readouterr().err

    folder = tmp_path / "general"
    assert main(["init", "--preset", "general", str(folder)]) == 0
    assert read_settings(Workspace(folder)) == Settings(preset="general")
    with (folder / "lookups/gears.csv").open("a") as gears:
        gears.write("L,longline,hooks\n")
    write_files(folder, {name: text for name, text in FILES.items() if name != "bycatch.yml"})
    result = check(folder)
    assert [(of["fishery"], of["kept"]) for of in result.trips] == [("longline", 8)]
    assert [found for found in result.data_quality if found["result"] == "warning"] == []


def test_bad_usage_and_settings_exit_2(tmp_path):
    assert "not a folder" in bycatch("refresh", tmp_path / "none", status=2).stderr
    assert (
        "'method'"
        in bycatch("refresh", small(tmp_path, {"bycatch.yml": "metod: x"}), status=2).stderr
    )


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("table", "a     b       c\n----  ----  ---\n=1+1  NULL  0.5\n"),
        ("csv", "a,b,c\n'=1+1,,0.5\n"),
        ("json", '[{"a": "=1+1", "b": null, "c": 0.5}]\n'),
    ],
)
def test_query_formats(demo, form, expected):
    sql = "select '=1+1' as a, null as b, 1 / 2 as c"
    assert bycatch("query", sql, "--format", form, cwd=demo).stdout == expected


@pytest.mark.parametrize(
    "sql", ["drop view scenario_base", "copy refreshes to 'x.csv'", "selct", ""]
)
def test_query_cannot_write_and_explains_bad_sql(demo, tmp_path, sql):
    assert bycatch("query", demo, sql, status=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


def test_query_needs_a_warehouse(tmp_path):
    assert "bycatch refresh" in bycatch("query", tmp_path, "select 1", status=1).stderr


@pytest.mark.parametrize("command", [["--help"], ["query", "select 1"], ["refresh"]])
def test_quick_commands_import_nothing_heavy(demo, command):
    run = [sys.executable, "-X", "importtime", "-m", "bycatch", *command]
    log = subprocess.run(run, cwd=demo, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "bycatch.cli" in imported
    assert not imported & {"dbt", "pandas", "scipy", "matplotlib", "openpyxl"}
    assert command == ["refresh"] or "pydantic" not in imported


def test_redirected_output_is_utf_8_whatever_the_code_page(small_warehouse):
    command = [*BYCATCH, "query", small_warehouse, "select chr(39851) as a", "--format", "csv"]
    output = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert output == "a\n鮫\n".encode()


def test_a_reader_that_leaves_is_no_failure_and_hides_none(small_warehouse, tmp_path):
    def run(*arguments):
        pipe = subprocess.PIPE
        with subprocess.Popen([*BYCATCH, *arguments], stdout=pipe, stderr=pipe) as process:
            process.stdout.close()
            return process.stderr.read(), process.wait()

    assert run("query", small_warehouse, "from range(1000000)", "--format", "csv") == (b"", 0)
    message, status = run("check", tmp_path / "none", "--json")
    assert (len(message.splitlines()), status) == (1, 2)


def test_progress_shows_on_a_terminal_and_is_cleared(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    with progress_line() as progress:
        progress("Loading")
    assert terminal.getvalue() == "\rLoading\r       \r"
