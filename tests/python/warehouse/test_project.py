"""Plain dbt in a checkout: the build, its unit tests, the docs and the project's conventions."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import quick
from bycatch.database import connect, read_afresh
from bycatch.settings import Settings
from bycatch.warehouse.dbt.worker import outline
from bycatch.warehouse.project import has_typed_columns, properties
from bycatch.warehouse.selection.features import unused_features
from bycatch.warehouse.selection.graph import Graph
from support import ROOT


def dbt(folder, *command):
    places = ["--project-dir", ROOT, "--profiles-dir", ROOT]
    places += ["--target-path", folder / "target", "--log-path", folder / "logs"]
    executable = shutil.which("dbt", path=Path(sys.executable).parent)
    done = subprocess.run([executable, *command, *places], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stdout.decode()[-6000:]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dbt")
    dbt(folder, "build")
    return folder


@pytest.fixture(scope="module")
def results(built):
    run = json.loads((built / "target/run_results.json").read_bytes())
    return {result["unique_id"]: result for result in run["results"]}


@pytest.fixture(scope="module")
def manifest(built, results):
    return json.loads((built / "target/manifest.json").read_bytes())


@pytest.fixture(scope="module")
def models(manifest):
    return [node for node in manifest["nodes"].values() if node["resource_type"] == "model"]


def test_the_unit_tests_ran_and_passed(manifest, results):
    assert {results[name]["status"] for name in manifest["unit_tests"]} == {"pass"}


@pytest.mark.slow
def test_docs_generate(built, results):
    dbt(built, "docs", "generate", "--no-compile")
    catalog = json.loads((built / "target/catalog.json").read_bytes())
    assert "total_dead" in catalog["nodes"]["model.bycatch.scenario_base"]["columns"]


def test_every_model_says_what_a_row_is(models):
    assert [m["name"] for m in models if not m["description"].startswith("One row")] == []


def test_only_staging_reads_sources(models):
    assert [m["name"] for m in models if m["sources"] and m["schema"] != "staging"] == []


def test_models_name_the_settings_that_they_read(models):
    """One that read the table beside the macro would go stale."""
    direct = [m for m in models if "stg_settings" in m["raw_code"]]
    assert {m["language"] for m in direct} == {"python"}
    for model in direct:
        (read,) = re.findall(r'"stg_settings"\)\.select\("(.*?)"\)', model["raw_code"])
        assert {f"setting_{name}" for name in read.split(", ")} <= set(model["tags"])


def test_public_models_have_a_contract_and_a_key_test(manifest, models):
    keyed = {node.get("attached_node") for node in manifest["nodes"].values()}
    public = [model for model in models if model["schema"] == "main"]
    assert len(public) >= 13
    assert [m["name"] for m in public if not m["contract"]["enforced"]] == []
    assert [m["name"] for m in public if m["unique_id"] not in keyed] == []


def test_the_models_of_unused_features_are_empty_and_as_a_refresh_makes_them(built, models, demo):
    """The example has no indices, model or strata, and plain dbt builds their models anyway."""
    tagged = [m for m in models if any(tag.startswith("needs_") for tag in m["tags"])]
    graph = quick.graph().models
    assert {m["name"] for m in tagged} == {name for name, node in graph.items() if node.needs}
    assert {graph[m["name"]].needs for m in tagged} <= set(unused_features(Settings()))
    described = """
        select table_name, table_comment, column_name, data_type, column_comment
        from information_schema.tables join information_schema.columns
            using (table_catalog, table_schema, table_name)
        where table_schema = 'main' and table_name in ? order by table_name, ordinal_position"""
    names = [[m["name"] for m in tagged]]
    inner = [m for m in tagged if m["schema"] != "main" and has_typed_columns(m["name"])]
    with (
        connect(built / "example.duckdb") as by_dbt,
        read_afresh(demo / "warehouse.duckdb") as ours,
    ):
        for model in tagged:
            stored = model["relation_name"] and f"from {model['relation_name']}"
            assert not by_dbt.execute(stored or model["compiled_code"]).fetchall(), model["name"]
        for model in filter(lambda model: model["relation_name"], inner):
            columns = properties(model["name"])["columns"]
            typed = ", ".join(f'null::{c["data_type"]} as "{c["name"]}"' for c in columns)
            built_as = by_dbt.sql(f"from {model['relation_name']}").description
            assert by_dbt.sql(f"select {typed}").description == built_as, model["name"]
        expected = by_dbt.execute(described, names).fetchall()
        assert len(expected) > 100 and ours.execute(described, names).fetchall() == expected


def test_no_data_test_is_lost_with_an_unused_feature():
    """Leaving a model out of a build leaves out every test that names it."""
    models, tests = quick.graph()
    for name, test in tests.items():
        features = {models[parent].needs for parent in test.parents if parent in models}
        assert features <= {None, test.needs}, name


def test_the_stand_in_for_dbt_finds_the_graph_of_the_manifest(built):
    from dbt.contracts.graph.manifest import Manifest
    from dbt.parser.manifest import extended_mashumuro_decoder

    stored = (built / "target/partial_parse.msgpack").read_bytes()
    graph = Graph.of(outline(Manifest.from_msgpack(stored, decoder=extended_mashumuro_decoder)))
    assert graph == quick.graph()
    assert len(graph.models["logbook_trips"].keys) == 1


def test_no_species_region_or_fishery_is_written_into_a_model(models):
    names = ("hammerhead", "sandbar", "gulf_of_mexico", "atlantic", "longline", "gillnet")
    assert [m["name"] for m in models if any(name in m["raw_code"] for name in names)] == []


PLANTED = [
    (
        "unique_key_logbook_trips_trip_id__gear",
        "insert into intermediate.int_mixed_trips from intermediate.int_mixed_trips limit 1",
    ),
    (
        "no_trip_is_lost_or_counted_twice",
        "delete from logbook_summary where year = 2000 and exclusion_reason = 'outlier'",
    ),
    (
        "no_trip_is_lost_or_counted_twice",
        "update fishing_effort set logbook_effort = 2 * logbook_effort where year = 2000",
    ),
    (
        "no_trip_is_lost_or_counted_twice",
        "insert into intermediate.int_trip_reports by name"
        " select trip_id, 'GN' as gear from intermediate.int_mixed_trips limit 1",
    ),
    ("no_set_is_lost_or_counted_twice", "update observer_strata set n = n - 1 where year = 2010"),
    ("no_set_is_lost_or_counted_twice", "delete from research_discards where region = 'atlantic'"),
    (
        "no_animal_is_lost_or_counted_twice",
        "update observer_strata set animals = animals + 1 where year is null",
    ),
    (
        "no_animal_is_lost_or_counted_twice",
        "update research_discards set discards = 0 where year = 2010",
    ),
    (
        "rows_read_are_used_superseded_or_rejected",
        "delete from intermediate.int_observer_sets where rowid = 5",
    ),
    (
        "rows_read_are_used_superseded_or_rejected",
        "delete from intermediate.int_trip_reports where rowid = 5",
    ),
    (
        "estimates_are_finite_and_within_their_bounds",
        "update discard_estimates set discards = 'nan' where year = 2000",
    ),
    (
        "findings_belong_to_listed_checks",
        "insert into data_quality_findings values ('new', 'x', 1, false)",
    ),
    (
        "feeds_have_no_errors",
        "insert into intermediate.int_feed_errors values ('bad_lookups', 1, 'x')",
    ),
]


@pytest.mark.parametrize(("name", "damage"), PLANTED, ids=[name for name, _ in PLANTED])
def test_data_tests_catch_planted_faults(built, results, name, damage):
    (sql,) = (r["compiled_code"] for key, r in results.items() if key.split(".")[2] == name)
    with connect(built / "example.duckdb") as connection:
        connection.begin()
        assert not connection.execute(sql).fetchall()
        connection.execute(damage)
        assert connection.execute(sql).fetchall()
        connection.rollback()
