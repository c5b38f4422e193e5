"""Our own project's graph, and what a refresh takes from it."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

import quick
from bycatch.errors import BycatchError
from bycatch.warehouse.dbt import worker
from bycatch.warehouse.selection import changes
from bycatch.warehouse.selection.graph import Graph, Node
from support import ROOT, write_files


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"has_hooks": True}, "has a hook"),
        ({"materialized": "incremental"}, "is materialized as incremental"),
        ({"materialized": "snapshot"}, "is materialized as snapshot"),
        ({"place": ["main", "other"]}, "has a schema or an alias"),
    ],
)
def test_what_a_partial_refresh_would_skip_or_drop_is_refused(change, message):
    outline = quick.outline()
    with pytest.raises(BycatchError, match=f"scenario_low.sql {message}"):
        Graph.of(outline | {"scenario_low": outline["scenario_low"] | change})


@pytest.mark.slow
def test_dbt_finds_any_spelling_of_a_reference_and_fails_on_a_hook(tmp_path):
    from dbt.artifacts.schemas.manifest import WritableManifest
    from dbt.contracts.graph.manifest import Manifest

    files = {
        "dbt_project.yml": "name: p\nprofile: bycatch\non-run-end: select 1",
        "macros/materializations.sql": (ROOT / "macros/materializations.sql").read_bytes(),
        "macros/parent.sql": "{% macro parent() %}{{ ref('a') }}{% endmacro %}",
        "models/a.sql": "select 1 as n",
        "models/spaced.sql": "{{ config(tags='gate') }} from {{ ref( 'a' ) }}",
        "models/by_macro.sql": "from {{ parent() }}",
        "models/hooked.sql": "{{ config(post_hook='select 1') }} select 1 as n",
    }
    dbt = shutil.which("dbt", path=Path(sys.executable).parent)
    command = [dbt, "build", "--profiles-dir", ROOT, "--target", "refresh"]
    command += ["--no-send-anonymous-usage-stats"]
    done = subprocess.run(command, cwd=write_files(tmp_path, files), capture_output=True)
    assert done.returncode == 1 and b"runs no hooks" in done.stdout
    written = WritableManifest.from_dict(
        json.loads((tmp_path / "target/manifest.json").read_bytes())
    )
    nodes = worker.outline(Manifest.from_writable_manifest(written))
    assert nodes["spaced"]["parents"] == nodes["by_macro"]["parents"] == ["a"]
    assert nodes["spaced"]["tags"] == ["gate"]
    hooked = {node["file"] for node in nodes.values() if node["has_hooks"]}
    assert {Path(file).name for file in hooked} == {"hooked.sql", "dbt_project.yml"}


def test_an_unused_feature_builds_only_what_others_read_and_cannot_be_made_empty():
    def node(needs, *parents):
        return Node(frozenset(parents), True, False, False, needs, frozenset(), {})

    models = {
        "inner": node("a", "raw.x"),
        "typed": node("a", "inner"),
        "public": node("a", "inner"),
        "deep": node("a", "raw.x"),
        "untyped": node("a", "deep"),
        "reader": node(None, "typed", "untyped"),
        "of_b": node("b", "inner"),
    }

    def select(before, now):
        origins = [changes.Origins({"raw.x": "1"}, list(unused)) for unused in (before or "", now)]
        with (
            mock.patch.object(changes, "place_of", lambda name: [{"public": "main"}.get(name)]),
            mock.patch.object(changes, "built_relation"),
            mock.patch.object(changes, "has_typed_columns", {"typed", "public"}.__contains__),
        ):
            graph = Graph(models, {})
            found = changes.select(None, graph, mock.Mock(), before and origins[0], origins[1])
        return found.models, found.empty, found.absent

    assert select(None, "ab") == (
        ["deep", "untyped", "reader"],
        ["typed", "public"],
        ["inner", "of_b"],
    )
    assert select("ab", "a") == (["inner", "of_b"], [], [])
    assert select("a", "ab") == ([], [], ["of_b"])
