"""The manual's examples, queries, settings and links."""

import re
import runpy
import textwrap

import pytest
import yaml

import quick
from bycatch.cli import main
from bycatch.settings import Settings
from small import ask
from support import ROOT, copy_workspace, query, write_files

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
GENERATE = runpy.run_path(str(ROOT / "docs" / "generate.py"))


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def blocks(text, language):
    return [textwrap.dedent(b) for b in re.findall(rf"```{language}\n(.*?)```", text, re.S)]


def files_of(name):
    """Each fenced block that the line above it names as a file."""
    return dict(re.findall(r"^`([\w/.]+)`\n\n```\w+\n(.*?)```", page(name), re.M | re.S))


def is_shown(name, printed):
    """Whether one of the page's blocks of output is part of what was printed."""
    return any(block in printed for block in blocks(page(name), "text"))


@pytest.fixture(scope="module")
def trawl(build_once):
    """The tutorial's workspace."""
    example = ROOT / "examples" / "trawl"
    return build_once("trawl", lambda to: quick.refresh(copy_workspace(example, to)))


@pytest.mark.parametrize(("name", "workspace"), [("strata", "trawl"), ("indices", "simulated")])
def test_each_query_prints_what_its_page_shows(name, workspace, request, capsys):
    folder = request.getfixturevalue(workspace)
    (sql,), (shown,) = blocks(page(name), "sql"), blocks(page(name), "text")
    capsys.readouterr()
    assert main(["query", str(folder), sql]) == 0
    assert capsys.readouterr().out == shown


def test_a_mistyped_count_prints_what_the_page_shows(tmp_path, capsys):
    files = files_of("feeds")
    catch = "feeds/observer_catch.csv"
    write_files(tmp_path, files | {catch: files[catch].replace("dead,3", "dead,-3")})
    assert main(["check", str(tmp_path)]) == 1
    assert is_shown("feeds", capsys.readouterr().err)


def test_the_small_example_gives_the_sums_that_are_worked_by_hand(tmp_path):
    dead = "from discard_estimates where fate = 'dead' and pooling = 'pooled' and method = ?"
    folder = write_files(tmp_path, files_of("feeds"))
    quick.refresh(folder)
    assert round(query(folder, "from scenario_base")[0]["total_dead"]) == 37
    for method, discards in {"delta_lognormal": 35, "mean_ratio": 35, "ratio": 30}.items():
        assert round(query(folder, dead, method)[0]["discards"]) == discards
    assert round(query(folder, dead, "ratio")[0]["standard_error"], 2) == 2.83
    assert main(["export", str(folder), "--format", "ss3"]) == 0
    catches = folder / "output/ss3/fleets-tiger-combined-base.ss"
    assert is_shown("outputs", catches.read_text("utf-8"))


def test_the_small_example_adds_its_count_to_the_unobserved_efforts_discards(tmp_path):
    write_files(tmp_path, files_of("feeds") | {"bycatch.yml": "expand: unobserved"})
    dead = """select distinct round(discards) from {discard_estimates}
        where fate = 'dead' and pooling = 'pooled' and method = 'delta_lognormal'"""
    assert ask(tmp_path, dead) == [(34,)]


@pytest.mark.parametrize("number", range(10))
def test_each_worked_query_has_an_answer(demo, number):
    assert query(demo, blocks(page("relations"), "sql")[number])


def test_every_public_relation_is_in_the_manual(demo):
    names = query(
        demo, "select table_name from information_schema.tables where table_schema = 'main'"
    )
    text = page("relations")
    assert [name for row in names if f"`{(name := row['table_name'])}`" not in text] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_generated_tables_are_current(path):
    text = path.read_text("utf-8")
    assert GENERATE["current"](text) == text, "Run `make docs`."


def test_each_generated_table_is_on_one_page():
    manual = "".join(path.read_text("utf-8") for path in PAGES)
    assert sorted(re.findall(r"<!-- generated: (\w+) -->", manual)) == sorted(GENERATE["TABLES"])


def test_the_index_lists_every_page():
    listed = set(re.findall(r"\]\(([\w-]+\.md)\)", page("README")))
    assert listed | {"README.md"} == {path.name for path in PAGES}


@pytest.mark.parametrize("name", ["settings", "strata", "lengths", "units", "indices", "models"])
def test_a_pages_example_of_settings_is_valid(name):
    (example,) = map(yaml.safe_load, blocks(page(name), "yaml"))
    assert Settings.model_validate(example).model_fields_set == set(example)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_to_files(path):
    targets = re.findall(r"\]\(([^)#]+)", path.read_text("utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_to_headings(path):
    def anchors(file):
        headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.M)
        return [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]

    links = re.findall(r"\]\(([^)#]*)#([^)]+)\)", path.read_text("utf-8"))
    assert [
        (to, at) for to, at in links if at not in anchors(path.parent / (to or path.name))
    ] == []
