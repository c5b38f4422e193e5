"""The one way to make a relation without dbt: for `check`, gates, unused features and the tests."""

import glob
import itertools
import runpy
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from types import CodeType, SimpleNamespace
from typing import Any

import yaml

from bycatch.database import Connection, identifier, literal
from bycatch.warehouse.project import built_relation, place_of, project_files, properties
from bycatch.workspace import PROJECT

Ref = Callable[[str], str]  # gives a model's relation

_NUMBERS = itertools.count()  # so that evaluators can share a connection
_COMPILED: dict[str, CodeType] = {}


class Evaluator(AbstractContextManager["Evaluator"]):
    """Builds a model, and those it refers to, as temporary relations or else `in_place`.

    SQL models may use `ref`, `source`, `config` and the macros in macros/rules. Python models may
    use `dbt.ref` and `dbt.config`. Contracts and data tests are left to dbt.
    `given` has the relations that stand in for some models.
    """

    def __init__(
        self, connection: Connection, given: Mapping[str, str] | None = None, in_place: bool = False
    ) -> None:
        import jinja2  # which a refresh with nothing to do should not wait for

        self._connection, self._in_place = connection, in_place
        self._number = next(_NUMBERS)
        self._relations = dict(given or {})
        self._made: list[str] = []
        self._jinja = jinja2.Environment(undefined=jinja2.StrictUndefined)
        self._jinja.globals.update(ref=self.ref, source=identifier, config=self.config)
        self.macros: Any = self._template(_rules()).module
        self._jinja.globals.update(vars(self.macros))

    def ref(self, name: str) -> str:
        if name not in self._relations:
            path = project_files()[name]
            if path.suffix == ".py":
                self._connection.register("python_result", self._run_python(path))
                self._relations[name] = self._create(name, "table", "from python_result")
                self._connection.unregister("python_result")
            else:
                self._relations[name] = self._create(name, *self.definition(path))
        return self._relations[name]

    def config(self, **_: Any) -> str:
        """What a macro configures is of no concern here."""
        return ""

    def take_as_built(self, name: str, relation: str) -> None:
        self._relations[name] = relation

    def make_empty(self, name: str) -> None:
        """A model that is known to have no rows, from its typed columns."""
        columns = properties(name)["columns"]
        nulls = ", ".join(f"null::{c['data_type']} as {identifier(c['name'])}" for c in columns)
        self._relations[name] = self._create(name, "table", f"select {nulls} limit 0")

    def _create(self, name: str, materialized: str, sql: str) -> str:
        if materialized == "ephemeral":
            return f"({sql}\n)"
        if not self._in_place:
            relation = identifier("temp", "main", f"evaluated_{self._number}_{name}")
            self._connection.execute(f"create temp {materialized} {relation} as {sql}")
            self._made.append(f"{materialized} {relation}")
            return relation
        relation, schema = built_relation(name), place_of(name)[0]
        statements = [f"create schema if not exists {schema}"]
        statements += [f"create {materialized} {relation} as {sql}\n"]
        if schema == "main":
            parts = {f"{materialized} {relation}": properties(name)}
            for column in properties(name)["columns"]:
                parts[f"column {relation}.{identifier(column['name'])}"] = column
            statements += (f"comment on {p} is {literal(parts[p]['description'])}" for p in parts)
        self._connection.execute(";".join(statements))
        return relation

    def _run_python(self, path: Path) -> object:
        dbt = SimpleNamespace(
            ref=lambda name: self._connection.sql(f"from {self.ref(name)}"), config=lambda **_: None
        )
        return runpy.run_path(str(path))["model"](dbt, self._connection)

    def definition(self, path: Path) -> tuple[str, str]:
        """How a seed or SQL file is materialized, and its query."""
        if path.suffix == ".csv":
            return "table", f"from read_csv({literal(glob.escape(str(path)))}, {_seed_types(path)})"
        options = {"materialized": "table"}

        def config(**given: Any) -> str:
            options.update(given)
            return ""

        sql = self._template(path.read_text("utf-8")).render(config=config)
        return options["materialized"], sql

    def _template(self, source: str) -> Any:
        """Compiling takes a third of a small evaluator's time, so a process does it once."""
        if source not in _COMPILED:
            _COMPILED[source] = self._jinja.compile(source)
        return self._jinja.template_class.from_code(
            self._jinja, _COMPILED[source], self._jinja.globals
        )

    def __exit__(self, error_type: object, *_: object) -> None:
        if error_type is None:
            for relation in reversed(self._made):
                self._connection.execute(f"drop {relation}")


@cache
def _rules() -> str:
    return "".join(path.read_text("utf-8") for path in sorted(PROJECT.glob("macros/rules/*.sql")))


@cache
def _seed_types(path: Path) -> str:
    """The options by which DuckDB gives a seed the column types that dbt would."""
    seeds = yaml.safe_load(path.with_name("seeds.yml").read_bytes())["seeds"]
    (seed,) = (seed for seed in seeds if seed["name"] == path.stem)
    types = seed.get("config", {}).get("column_types", {})
    with path.open(encoding="utf-8") as file:
        names = file.readline().strip().split(",")
    columns = ", ".join(f"{name}: '{types.get(name, 'varchar')}'" for name in names)
    return f"columns = {{{columns}}}, header = true, auto_detect = false"
