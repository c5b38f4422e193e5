"""The manual's queries, settings and links."""

import re
import textwrap

import pytest
import yaml

from bycatch.settings import FileSettings, FisherySettings, Settings
from support import ROOT, query

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def blocks(text, language):
    return [textwrap.dedent(b) for b in re.findall(rf"```{language}\n(.*?)```", text, re.S)]


@pytest.mark.parametrize("number", range(10))
def test_each_worked_query_has_an_answer(demo, number):
    assert query(demo, blocks(page("relations"), "sql")[number])


def test_every_public_relation_is_in_the_manual(demo):
    names = query(
        demo, "select table_name from information_schema.tables where table_schema = 'main'"
    )
    text = page("relations") + page("indices")
    assert [name for row in names if f"`{(name := row['table_name'])}`" not in text] == []


def test_every_setting_is_in_the_manual_and_its_example_is_valid():
    text = page("settings")
    keys = [key for kind in (Settings, FisherySettings, FileSettings) for key in kind.model_fields]
    assert [key for key in keys if f"`{key}`" not in text] == []
    (example,) = blocks(text, "yaml")
    assert Settings.model_validate(yaml.safe_load(example)).back_calculate_from == 1981


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_to_files(path):
    targets = re.findall(r"\]\(([^)#]+)", path.read_text("utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []
