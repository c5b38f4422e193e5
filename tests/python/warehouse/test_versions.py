"""Freezing a version, reading it, and comparing with it."""

import itertools
import json
import re
import shutil
from pathlib import Path
from unittest import mock

import filelock
import pytest

import bycatch
import quick
from bycatch.cli import main
from bycatch.outputs.release import open_release
from bycatch.outputs.report.versions import versions_section
from bycatch.warehouse.versions import stored
from bycatch.workspace import Workspace
from clean import DEAD, KEPT, LANDING, TRIPS, catch, clean, logbook, sets, table
from support import ROOT, copy_workspace, query, read_csv, write_files

NAME = "Évaluation 2.0"
SURVEY = table("year,hooks,caught", "{y},100,{n}", "{y},50,0")
SUMS = "where region = 'combined' and fishery = 'all' order by year"


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def frozen(build_once):
    """80 dead in each year, refreshed and frozen."""

    def make(folder):
        index = "indices: {survey: {feed: survey, catch: caught, effort: hooks}}\n"
        clean(folder, index, observer_sets=None, survey=SURVEY)
        files = {
            "sources/hauls.csv": sets(),
            "feeds/observer_sets.sql": "from hauls",
            "lookups/areas.csv": "code,region\n5,gulf_of_mexico\n",
        }
        quick.refresh(write_files(folder, files))
        bycatch.freeze(folder, NAME)

    return build_once("frozen", make)


@pytest.fixture(scope="module")
def later(build_once, frozen):
    """Moved elsewhere, with no warehouse, then twice the effort and rate, and a third year."""

    def make(parent):
        folder = copy_workspace(frozen, parent / "it's a [café]")
        (folder / "warehouse.duckdb").unlink()
        more = [*TRIPS, *((2021, n) for n in range(1, 5))]
        files = {
            "feeds/logbook.csv": logbook(LANDING.replace(",10,", ",20,"), trips=more),
            "feeds/observer_catch.csv": catch(KEPT, DEAD.replace(",2", ",4")),
            "feeds/survey.csv": SURVEY.replace("2020,100", "2020,50"),
            "lookups/areas.csv": None,
            "bycatch.yml": (folder / "bycatch.yml").read_text() + "method: ratio\n",
        }
        quick.refresh(write_files(folder, files))

    return build_once("after-frozen", make) / "it's a [café]"


@pytest.fixture
def workspace(frozen, tmp_path):
    return copy_workspace(frozen, tmp_path / "copy")


def test_a_version_has_the_warehouse_and_its_rules_but_no_feed(frozen):
    kept = {path.as_posix(): data for path, data in contents(frozen / "versions" / NAME).items()}
    copies = {"warehouse.duckdb", "bycatch.yml", "lookups/areas.csv", "feeds/observer_sets.sql"}
    figures = {f"figures/{name}.csv" for name in ("deaths", "strata", "intervals", "indices")}
    assert kept.keys() == {"version.json", *copies, *figures}
    assert all(kept[name] == (frozen / name).read_bytes() for name in copies)
    assert query(frozen, "from versions") == query(frozen, "from version_changes") == []


def test_it_outlives_the_warehouse_and_doubling_effort_and_rate_gives_each_half(later, frozen):
    (version,) = query(later, "select version, refresh_id, release, fault from versions")
    assert list(version.values()) == [NAME, 1, bycatch.__version__, None]
    columns = "year, frozen, now, from_effort, from_rate, from_mortality, from_other"
    rows = query(later, f"select {columns} from version_changes {SUMS}")
    assert [list(row.values()) for row in rows] == [
        pytest.approx([2019, 80, 320, 120, 120, 0, 0]),
        pytest.approx([2020, 80, 320, 120, 120, 0, 0]),
        pytest.approx([2021, None, 320, 0, 0, 0, 320]),
    ]
    assert contents(later / "versions") == contents(frozen / "versions")


def test_compare_lists_files_settings_totals_and_indices(later, capsys):
    result = bycatch.compare(later, NAME.lower())
    assert {file["file"]: file["change"] for file in result.files} == {
        **{f"feeds/{feed}.csv": "changed" for feed in ("logbook", "observer_catch", "survey")},
        "lookups/areas.csv": "removed",
    }
    assert result.settings == [{"setting": "method", "before": "delta_lognormal", "now": "ratio"}]
    assert len(result.totals) == len(query(later, "from version_changes")) == 12
    # Half the hooks behind each catch of 2020.
    ratios = {row["year"]: row["now_index"] / row["frozen_index"] for row in result.indices}
    assert ratios == pytest.approx({2019: 1, 2020: 2})
    assert result.warnings == result.intervals == []
    assert main(["compare", str(later), NAME]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "great_hammerhead 2019 80.0 320.0 120.0 120.0 0.0 0.0" in lines
    assert 'method: from "delta_lognormal" to "ratio"' in lines
    assert any(line.startswith("survey 2020") for line in lines)
    assert main(["compare", str(later), NAME, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["totals"] == result.totals


def test_compare_needs_no_refresh_and_says_when_one_is_due(workspace, capsys):
    assert main(["compare", str(workspace), NAME]) == 0
    printed = capsys.readouterr().out
    assert "No file or setting differs.\n\nNo total moved.\n\nNo index moved.\n" in printed
    assert "Warning" not in printed
    with (workspace / "bycatch.yml").open("a") as settings:
        settings.write("expand: unobserved\n")
    (warning,) = bycatch.compare(workspace, NAME).warnings
    assert "lacks changes to the setting expand" in warning


@pytest.mark.slow
def test_the_manuals_sensitivity_prints_what_it_shows(tmp_path, capsys):
    feeds, manual = (
        (ROOT / "docs" / f"{name}.md").read_text("utf-8") for name in ("feeds", "versions")
    )
    files = dict(re.findall(r"^`([\w/.]+)`\n\n```\w+\n(.*?)```", feeds, re.M | re.S))
    quick.refresh(write_files(tmp_path, files))
    bycatch.freeze(tmp_path, "base")
    rates = "feeds/post_release_mortality.csv"
    quick.refresh(write_files(tmp_path, {rates: files[rates].replace("0.2", "0.5")}))
    assert main(["compare", str(tmp_path), "base"]) == 0
    (shown,) = re.findall(r"```text\n(.*?)\.\.\.\n```", manual, re.S)
    assert shown in capsys.readouterr().out


@pytest.mark.slow
def test_partial_refreshes_follow_the_versions_and_split_each_stratum_on_its_own(tmp_path):
    """Quarter 2 has two trips of 10 sets, and 2 dead a set. Quarters 1 and 3 have one each."""

    def moved(**files):
        quick.refresh(write_files(tmp_path, files))
        sql = "select version, sum(from_effort), sum(abs(from_rate)) from version_changes"
        sql += " where region = 'combined' and fishery = 'all' group by all order by all"
        return {name: rest for name, *rest in map(dict.values, query(tmp_path, sql))}

    settings = "method: ratio\npooling: stratified\nstrata: {by: [quarter], min_trips: 1}\n"
    rows = catch().replace("2020-1,1,great_hammerhead,discarded_dead,2", "2020-1,1,sandbar,kept,1")
    quick.refresh(clean(tmp_path, settings, observer_catch=rows))
    bycatch.freeze(tmp_path, "first")
    late = logbook() + "late,V1,2020-08-02,3,L,5,10,500,sandbar,900\n"
    assert moved(**{"feeds/logbook.csv": late}) == {"first": pytest.approx([20, 0])}
    assert {row["from_rate"] for row in bycatch.compare(tmp_path, "first").totals} == {0}
    bycatch.freeze(tmp_path, "second")
    assert moved() == {"first": pytest.approx([20, 0]), "second": [0, 0]}
    for name, left in (("first", {"second": [0, 0]}), ("second", {})):
        (tmp_path / "versions" / name).rename(tmp_path / name)
        assert moved() == left


def test_no_command_takes_a_version_for_a_workspace_or_writes_to_it(workspace, capsys):
    version = workspace / "versions" / NAME
    before = contents(version)
    commands = ["refresh --accept", "report", "export --format csv", "init --dbt", "demo", "check"]
    for command, folder in itertools.product(commands, (version, version / "lookups")):
        assert main([*command.split(), str(folder)]) == 2
        assert f"--frozen {NAME}" in capsys.readouterr().err
    anew = f"attach ':memory:' as m; use m; detach warehouse; attach '{version}/warehouse.duckdb'"
    assert main(["query", str(workspace), anew, "--frozen", NAME]) == 2
    assert "may not attach or detach" in capsys.readouterr().err
    assert contents(version) == before


def test_compare_lists_an_interval_that_moved_alone(workspace):
    with bycatch.database.connect(workspace / "warehouse.duckdb") as connection:
        connection.execute("update total_mortality set upper_95 = 999 where year = 2020")
    result = bycatch.compare(workspace, NAME)
    assert result.totals == []
    assert {(row["year"], row["now_upper_95"]) for row in result.intervals} == {(2020, 999)}


def test_the_outputs_read_a_version_and_write_beside_todays(later, frozen, tmp_path, capsys):
    folder = copy_workspace(later, tmp_path)
    (folder / "warehouse.duckdb").unlink()
    total = f"select round(total_dead) as dead from total_mortality {SUMS}"
    with bycatch.connect(folder, frozen=NAME) as warehouse:
        assert warehouse.sql(total).fetchall() == [(80,), (80,)]
    assert main(["query", str(folder), total, "--frozen", NAME, "--format", "csv"]) == 0
    assert capsys.readouterr().out == "dead\n80.0\n80.0\n"
    assert main(["export", str(folder), "--format", "csv", "--frozen", NAME]) == 0
    output = folder / "output" / "versions" / NAME
    rows = read_csv(output / "csv/scenario_base.csv")
    assert {round(float(row["total_dead"])) for row in rows} == {80}
    assert f"Frozen version {NAME}." in (output / "csv/NOT_CLEARED_FOR_RELEASE.txt").read_text(
        "utf-8"
    )
    assert contents(folder / "versions") == contents(frozen / "versions")


@pytest.mark.slow
def test_the_reports_of_a_version_and_of_today(later, tmp_path):
    folder = copy_workspace(later, tmp_path)
    page = bycatch.report(folder, frozen=NAME)
    assert page == folder / "output" / "versions" / NAME / "report.html"
    public = bycatch.export(folder, "csv", public=True, frozen=NAME)
    assert public == page.parent / "public" / "csv"
    assert "Since the frozen versions" not in page.read_text("utf-8")
    assert "Since the frozen versions" in bycatch.report(folder).read_text("utf-8")


@pytest.mark.slow
def test_the_report_draws_each_version_and_the_split_but_not_in_public(later):
    with open_release(Workspace.at(later), False) as release:
        (part,) = versions_section(release).parts
    chart, split = part.blocks
    totals, causes = chart.draw().axes
    drawn = [list(line.get_ydata())[:2] for line in totals.lines]
    assert drawn == [pytest.approx([320, 320]), pytest.approx([80, 80])]
    assert f"What raised it since {NAME}" in (causes.get_title(), causes.get_title("left"))
    assert [row["from_rate"] for row in split.rows] == pytest.approx([120, 120, 0])
    with open_release(Workspace.at(later), True) as release:
        section = versions_section(release)
        assert not section.blocks and not section.parts


@pytest.mark.parametrize(
    "name",
    [
        *("", ".", "..", "../x", "a/b", "a\\b", "..\\x", "/tmp/x", "C:x", "a:b", ".hidden"),
        *("x.", "x ", " x", "-x", "CON", "nul.txt", "Com1", "LPT²", "aux .a", "a\n", "a\0b"),
        *("a*", "a?", "ASSESS~1", "x" * 61),
    ],
)
def test_a_name_is_one_plain_folder_on_any_system(frozen, name):
    with pytest.raises(bycatch.UsageError, match="cannot name a version"):
        bycatch.freeze(frozen, name)
    with pytest.raises(bycatch.UsageError, match=f"Its versions are {NAME}"):
        bycatch.connect(frozen, frozen=name)


def test_a_name_is_used_once_but_a_refresh_may_have_several(workspace):
    before = contents(workspace / "versions" / NAME)
    for name in (NAME, NAME.upper(), "E\u0301valuation 2.0"):
        with pytest.raises(bycatch.UsageError, match="never replaced"):
            bycatch.freeze(workspace, name)
    assert main(["freeze", str(workspace), "console_2"]) == 0
    assert (workspace / "versions/console_2/version.json").exists()
    assert contents(workspace / "versions" / NAME) == before


@pytest.mark.parametrize(
    ("files", "named"),
    [
        ({"sources/hauls.csv": sets(trips=TRIPS[1:])}, "sources/hauls.csv"),
        ({"feeds/observer_sets.sql": "from hauls limit 3"}, "feeds/observer_sets.sql"),
        ({"lookups/areas.csv": None}, "lookups/areas.csv"),
        ({"bycatch.yml": "species: [tiger]"}, "the setting species"),
        ({"dbt/dbt_project.yml": "name: own"}, "dbt/dbt_project.yml"),
        ({"warehouse.duckdb": None}, "no warehouse yet"),
        ({"warehouse.duckdb.wal": b""}, r"\.wal"),
    ],
)
def test_a_workspace_that_changed_since_its_refresh_is_not_frozen(workspace, files, named):
    with pytest.raises(bycatch.BycatchError, match=named):
        bycatch.freeze(write_files(workspace, files), "new")
    assert [path.name for path in (workspace / "versions").iterdir()] == [NAME]


def test_freezing_takes_the_lock_and_leaves_all_or_nothing(workspace, tmp_path):
    with filelock.FileLock(workspace / ".bycatch" / "lock"):
        assert main(["freeze", str(workspace), "new"]) == 3

    def kill(*_):
        shutil.copytree(workspace / "versions", tmp_path / "killed")
        raise OSError(28, "No space left on device")

    with mock.patch.object(stored, "seal", kill):
        assert main(["freeze", str(workspace), "new"]) == 1
    assert [path.name for path in (workspace / "versions").iterdir()] == [NAME]
    copy_workspace(tmp_path / "killed", workspace / "versions")
    assert [folder.name for folder in Workspace(workspace).version_folders()] == [NAME]
    bycatch.freeze(workspace, "new")
    assert {path.name for path in (workspace / "versions").iterdir()} == {NAME, "new"}


def flip(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


def rewrite(old, new):
    return lambda path: path.write_bytes(path.read_bytes().replace(old, new))


DAMAGE = [
    ("warehouse.duckdb", flip, "warehouse.duckdb has changed"),
    ("warehouse.duckdb", Path.unlink, "warehouse.duckdb is missing"),
    ("warehouse.duckdb.wal", Path.touch, "warehouse.duckdb.wal was added"),
    ("bycatch.yml", flip, "bycatch.yml has changed"),
    ("figures/deaths.csv", rewrite(b"2019", b"2018"), "figures/deaths.csv has changed"),
    ("version.json", rewrite(b'"refresh_id": 1', b'"refresh_id": 2'), "version.json has changed"),
    ("version.json", lambda path: path.write_text("[]"), "version.json has changed"),
    ("version.json", Path.unlink, "version.json is missing"),
    ("version.json", rewrite(b'"format": 1', b'"format": 99'), "has format 99"),
]


@pytest.mark.parametrize(("file", "damage", "message"), DAMAGE)
def test_a_damaged_version_is_not_read(workspace, capsys, file, damage, message):
    damage(workspace / "versions" / NAME / file)
    for command in (["query", "select 1", "--frozen"], ["report", "--frozen"], ["compare"]):
        assert main([command[0], str(workspace), *command[1:], NAME]) == 1
        assert message in capsys.readouterr().err


def test_damage_is_a_warning_of_every_refresh_and_spares_the_other_versions(workspace, capsys):
    bycatch.freeze(workspace, "whole")
    write_files(workspace / "versions", {"whole/Thumbs.db": "", "notes/mine.txt": "", "a.txt": ""})
    flip(workspace / "versions" / NAME / "warehouse.duckdb")
    with quick.without_dbt():
        for status in ("Published", "Up to date"):
            assert main(["refresh", str(workspace)]) == 0
            printed = capsys.readouterr().out
            assert status in printed and printed.count("Warning") == 1
            assert f"Warning: versions/{NAME} was altered or damaged: warehouse.duckdb" in printed
    changes = query(workspace, "select distinct version, change from version_changes")
    assert changes == [{"version": "whole", "change": 0}]
    assert len(query(workspace, "from versions")) == 2
