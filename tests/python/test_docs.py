"""The manual's examples, queries, settings and links."""

import re
import runpy
import textwrap

import pytest
import yaml

import quick
from bycatch.cli import main
from bycatch.settings import Settings
from loading import feed_rows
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
    return any(block.removesuffix("...\n") in printed for block in blocks(page(name), "text"))


@pytest.fixture(scope="module")
def small_example(build_once):
    return build_once("manual", lambda to: quick.refresh(write_files(to, files_of("feeds"))))


@pytest.fixture(scope="module")
def trawl(build_once):
    """The tutorial's workspace, with the model of models.md."""

    def make(folder):
        settings = copy_workspace(ROOT / "examples" / "trawl", folder) / "bycatch.yml"
        (model,) = blocks(page("models"), "yaml")
        settings.write_text(settings.read_text("utf-8") + model, encoding="utf-8")
        quick.refresh(folder)

    return build_once("manual-trawl", make)


@pytest.mark.parametrize(
    ("name", "workspace"),
    [
        ("choosing-a-method", "small_example"),
        ("totals", "demo"),
        ("strata", "trawl"),
        ("models", "trawl"),
        ("planning", "trawl"),
        ("indices", "simulated"),
    ],
)
def test_each_query_prints_what_its_page_shows(name, workspace, request, capsys):
    folder = request.getfixturevalue(workspace)
    examples = list(zip(blocks(page(name), "sql"), blocks(page(name), "text"), strict=True))
    assert examples
    for sql, shown in examples:
        capsys.readouterr()
        assert main(["query", str(folder), sql]) == 0
        assert capsys.readouterr().out == shown


@pytest.mark.parametrize(
    ("name", "command", "feed", "old", "new"),
    [
        ("feeds", "check", "observer_catch", "dead,3", "dead,-3"),
        ("checks", "check", "observer_sets", "L,5,750", "L,55,750"),
        ("scheduling", "refresh", "post_release_mortality", "0.2", "0.5"),
        ("scheduling", "refresh", "logbook", "T2,2020-07-20,L,5,10,500,blacktip,1100\n", ""),
    ],
)
def test_an_edit_of_the_small_example_prints_what_its_page_shows(
    small_example, tmp_path, capsys, name, command, feed, old, new
):
    file = f"feeds/{feed}.csv"
    edited = files_of("feeds")[file].replace(old, new)
    folder = write_files(copy_workspace(small_example, tmp_path), {file: edited})
    with quick.without_dbt():
        main([command, str(folder)])
    assert is_shown(name, "".join(capsys.readouterr()))


def test_the_small_example_gives_the_sums_that_are_worked_by_hand(small_example, tmp_path):
    folder = copy_workspace(small_example, tmp_path)
    dead = "from discard_estimates where fate = 'dead' and pooling = 'pooled' and method = ?"
    assert round(query(folder, "from scenario_base")[0]["total_dead"]) == 37
    assert round(query(folder, dead, "ratio")[0]["standard_error"], 2) == 2.83
    assert main(["export", str(folder), "--format", "ss3"]) == 0
    catches = folder / "output/ss3/fleets-tiger-combined-base.ss"
    assert is_shown("outputs", catches.read_text("utf-8"))
    quick.refresh(write_files(folder, {"bycatch.yml": "expand: unobserved"}))
    assert round(query(folder, dead, "delta_lognormal")[0]["discards"]) == 34


def test_the_example_of_a_source_gives_four_rows_of_catch(tmp_path):
    files = files_of("feeds") | files_of("sources") | {"feeds/observer_catch.csv": None}
    catch = "select trip_id, species, count from raw.observer_catch order by all"
    rows = feed_rows(write_files(tmp_path, files), catch, "observer_catch")
    assert rows == [("T1", "bull", 0), ("T1", "tiger", 1), ("T2", "bull", 2), ("T2", "tiger", 3)]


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


def test_the_example_of_settings_is_valid():
    (example,) = blocks(page("settings"), "yaml")
    assert Settings.model_validate(yaml.safe_load(example)).back_calculate_from == 1981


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
