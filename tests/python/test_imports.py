"""Imports run one way. Those inside functions count too, so none can hide a circle."""

import ast
from graphlib import TopologicalSorter

from support import ROOT

PACKAGE = ROOT / "python" / "bycatch"
# A module may import from its own part of the package, and from the lines below.
LAYOUT = """
    __main__ __init__ settings_file index_settings
    cli
    commands
    api
    outputs
    warehouse
    feeds
    sources
    indices prediction
    settings
    regression
    estimators
    database terminal spreadsheet limits
    workspace
    errors version"""
DEPTH = {part: depth for depth, line in enumerate(LAYOUT.splitlines()) for part in line.split()}
PURE = {"estimators", "regression", "prediction", "indices"}


def name_of(path):
    name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
    return name.removesuffix(".__init__")


MODULES = {name_of(path): path for path in PACKAGE.rglob("*.py")}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if submodule in MODULES else node.module


IMPORTS = {name: set(imports_of(path)) for name, path in MODULES.items()}
OWN = {name: imported & MODULES.keys() for name, imported in IMPORTS.items()}


def part(module):
    return [*module.split("."), "__init__"][1]


def test_every_part_of_the_package_has_a_place():
    assert {part(module) for module in MODULES} - DEPTH.keys() == set()


def test_imports_point_down_the_layout():
    upward = [
        (module, other)
        for module, imported in OWN.items()
        for other in imported
        if part(other) != part(module) and DEPTH[part(other)] <= DEPTH[part(module)]
    ]
    assert sorted(upward) == []


def test_there_is_no_circle():
    assert set(TopologicalSorter(OWN).static_order()) == MODULES.keys()


def test_only_the_command_line_imports_by_a_computed_name():
    users = [name for name, path in MODULES.items() if "import_module(" in path.read_text("utf-8")]
    assert users == ["bycatch.cli"]


def test_the_mathematics_knows_nothing_of_databases():
    impure = [
        (module, other)
        for module, imported in IMPORTS.items()
        for other in imported
        if part(module) in PURE and other.partition(".")[0] in ("duckdb", "dbt")
    ]
    assert impure == []
