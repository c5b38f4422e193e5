"""The real refresh with a stand-in for dbt, which takes most of a small refresh's time.

The stand-in builds every model where dbt would, with its comments, and runs the data tests.
It does not enforce contracts: the examples' builds prove those.
It finds the graph by rendering the models, and test_project.py compares that with dbt's manifest.
"""

import ast
from functools import cache
from unittest import mock

from bycatch.database import connect
from bycatch.errors import BycatchError
from bycatch.warehouse import refresh as real
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.project import built_relation, place_of, project_files, properties
from bycatch.warehouse.selection.graph import Graph
from bycatch.workspace import PROJECT, Workspace


class _Reader(Evaluator):
    """Notes what a file asks for, and builds nothing."""

    def read(self, path):
        is_test = path.parent.name == "data"
        described = {} if is_test else properties(path.stem)
        tests = (test["unique_key"] for test in described.get("data_tests", []))
        keys = [[t["arguments"]["columns"], t.get("config", {}).get("where")] for t in tests]
        self.node = {"file": path.name, "parents": [], "tags": [], "has_hooks": False, "keys": keys}
        kinds = {".csv": "seed", ".py": "table", ".sql": "table"}
        self.config(materialized="test" if is_test else kinds[path.suffix])
        if path.suffix == ".sql":
            self._template(path.read_text("utf-8")).render(config=self.config, source=self.source)
        for call in ast.walk(ast.parse(path.read_bytes())) if path.suffix == ".py" else ():
            if isinstance(call, ast.Call) and ast.unparse(call.func) in ("dbt.ref", "dbt.config"):
                eval(ast.unparse(call), {"dbt": self})
        return self.node

    def ref(self, name):
        self.node["parents"].append(name)
        return name

    def source(self, schema, name):
        return self.ref(f"{schema}.{name}")

    def config(self, tags=(), **options):
        self.node |= options | {"tags": [*self.node["tags"], *tags]}
        return ""


@cache
def outline():
    reader = _Reader(None)
    nodes = {
        name: reader.read(p) | {"place": place_of(name)} for name, p in project_files().items()
    }
    return nodes | {path.stem: reader.read(path) for path in PROJECT.glob("tests/data/*.sql")}


@cache
def graph():
    return Graph.of(outline())


class _WithoutDbt:
    def __init__(self, folder, log):
        self.folder = folder

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def start(self):
        pass

    def outline(self):
        return outline()

    def build(self, selection, memory_limit, progress):
        with connect(self.folder / "warehouse.duckdb") as connection:
            kept = {name for _, name in graph().stored_relations} - set(selection.models)
            builder = Evaluator(connection, {name: built_relation(name) for name in kept}, True)
            for name in selection.models:
                builder.ref(name)
            tests = (PROJECT / f"tests/data/{name}.sql" for name in selection.tests)
            failed = [t.stem for t in tests if connection.sql(builder.definition(t)[1]).fetchall()]
        return BycatchError(f"The build failed: {failed}") if failed else None


def without_dbt():
    """While this lasts, refreshes in this process use the stand-in."""
    return mock.patch.object(real, "DbtProcess", _WithoutDbt)


def refresh(folder, **options):
    """Publish a workspace's warehouse, and return the summary."""
    with without_dbt():
        return real.refresh(Workspace.at(folder), **options)
