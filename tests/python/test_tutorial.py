"""The tutorial, followed as the page has it, and the trawl example that it builds."""

import re
import runpy
import shlex
import shutil
from pathlib import Path
from unittest import mock

import pytest
import yaml

import quick
from bycatch import api
from bycatch.cli import main
from support import ROOT, query, read_csv

PAGE = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
EXAMPLE = ROOT / "examples" / "trawl"
# A fenced block, and the file that the line above it names, if any.
BLOCKS = re.findall(r"(?:^(?:Add to )?`([\w/.]+)`:?\n\n)?^```(\w+)\n(.*?)^```", PAGE, re.M | re.S)


def run(command, monkeypatch):
    program, *arguments = shlex.split(command)
    if program == "cd":
        monkeypatch.chdir(*arguments)
    elif program == "cp":
        for file in arguments[:-1]:
            shutil.copy(file, arguments[-1])
    elif arguments[0] == "demo":
        with mock.patch.object(api, "report"):  # the last step writes one, and it is slow
            assert main(arguments) == 0
    else:
        assert main(arguments) == 0


@pytest.mark.slow
def test_each_step_prints_what_the_page_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with quick.without_dbt():
        for file, language, text in BLOCKS:
            if file:
                with Path(file).open("a" if language == "yaml" else "w", encoding="utf-8") as out:
                    out.write(text)
            elif language == "sh":
                for command in text.splitlines():
                    run(command, monkeypatch)
                printed = capsys.readouterr().out
            else:
                for excerpt in text.split("...\n"):
                    assert excerpt.strip() in printed
    assert "thornback ray" in Path("output/report.html").read_text("utf-8").lower()

    finished = tmp_path / "finished"
    assert query(finished, "from data_quality_findings") == []
    totals = "from total_mortality where region = 'combined' and fishery = 'all'"
    truths = read_csv(EXAMPLE / "true_totals.csv")
    for total, truth in zip(query(finished, totals), truths, strict=True):
        assert total["lower_95"] < int(truth["total_dead"]) < total["upper_95"]
        assert truth["species"] != "whiting" or f"{int(truth['total_dead']):,}" in PAGE


def test_the_page_builds_the_example():
    shown = {file: text for file, language, text in BLOCKS if file and language != "yaml"}
    files = (path for name in ("feeds", "lookups") for path in (EXAMPLE / name).iterdir())
    assert shown == {f"{path.parent.name}/{path.name}": path.read_text("utf-8") for path in files}
    settings = yaml.safe_load("".join(text for _, language, text in BLOCKS if language == "yaml"))
    del settings["model"]
    settings["preset"] = re.search(r"bycatch init trawl --preset (\w+)", PAGE)[1]
    assert settings == yaml.safe_load((EXAMPLE / "bycatch.yml").read_bytes())


def test_the_script_writes_the_examples_files(tmp_path):
    runpy.run_path(str(EXAMPLE / "simulate.py"))["simulate"](tmp_path)
    sources = (f"sources/{name}.csv" for name in ("hauls", "landings", "lengths"))
    for name in (*sources, "true_totals.csv"):
        assert (tmp_path / name).read_text("utf-8") == (EXAMPLE / name).read_text("utf-8")
