"""Evaluate models without dbt, so that checks share the models' rules and take a moment."""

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
from bycatch.workspace import PROJECT

Ref = Callable[[str], str]  # gives a model's relation

_NUMBERS = itertools.count()  # so that previews can share a connection
_COMPILED: dict[str, CodeType] = {}


@cache
def project_files() -> dict[str, Path]:
    """Each model's and seed's file, by its name."""
    patterns = ("models/**/*.sql", "models/**/*.py", "seeds/*.csv")
    return {path.stem: path for pattern in patterns for path in PROJECT.glob(pattern)}


class Preview(AbstractContextManager["Preview"]):
    """Builds a model, and those it refers to, as temporary relations.

    SQL models may use `ref`, `source`, `config` and the macros in macros/rules. Python models may
    use `dbt.ref` and `dbt.config`. Contracts and data tests are left to dbt.
    `given` has the relations that stand in for some models.
    """

    def __init__(self, connection: Connection, given: Mapping[str, str] | None = None) -> None:
        import jinja2  # which a refresh with nothing to do should not wait for

        self._connection = connection
        self._number = next(_NUMBERS)
        self._relations = dict(given or {})
        self._made: list[str] = []
        self._jinja = jinja2.Environment(undefined=jinja2.StrictUndefined)
        self._jinja.globals.update(ref=self.ref, source=identifier, config=self.config)
        rules = "".join(
            path.read_text("utf-8") for path in sorted(PROJECT.glob("macros/rules/*.sql"))
        )
        self.macros: Any = self._template(rules).module
        self._jinja.globals.update(vars(self.macros))

    def ref(self, name: str) -> str:
        if name not in self._relations:
            path = project_files()[name]
            if path.suffix == ".py":
                self._connection.register("python_result", self._run_python(path))
                self._relations[name] = self._create(name, "table", "from python_result")
                self._connection.unregister("python_result")
            else:
                self._relations[name] = self._create(name, *self._definition(path))
        return self._relations[name]

    def config(self, **_: Any) -> str:
        """What a macro configures is of no concern here."""
        return ""

    def take_as_built(self, name: str, relation: str) -> None:
        self._relations[name] = relation

    def _create(self, name: str, materialized: str, sql: str) -> str:
        kind = "table" if materialized == "table" else "view"
        relation = identifier("temp", "main", f"preview_{self._number}_{name}")
        self._connection.execute(f"create temp {kind} {relation} as {sql}")
        self._made.append(f"{kind} {relation}")
        return relation

    def _run_python(self, path: Path) -> object:
        dbt = SimpleNamespace(
            ref=lambda name: self._connection.sql(f"from {self.ref(name)}"), config=lambda **_: None
        )
        return runpy.run_path(str(path))["model"](dbt, self._connection)

    def _definition(self, path: Path) -> tuple[str, str]:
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
        """Compiling takes a third of a small preview's time, so a process does it once."""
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
def _seed_types(path: Path) -> str:
    """The options by which DuckDB gives a seed the column types that dbt would."""
    seeds = yaml.safe_load(path.with_name("seeds.yml").read_bytes())["seeds"]
    (seed,) = (seed for seed in seeds if seed["name"] == path.stem)
    types = seed.get("config", {}).get("column_types", {})
    with path.open(encoding="utf-8") as file:
        names = file.readline().strip().split(",")
    columns = ", ".join(f"{name}: '{types.get(name, 'varchar')}'" for name in names)
    return f"columns = {{{columns}}}, header = true, auto_detect = false"
