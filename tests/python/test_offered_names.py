"""The Python names that commit c9149d7 offered stay where they were, with their arguments.

offered_names.json is what this file writes when run with that commit's package on the path.
"""

import ast
import importlib
import inspect
import json
from pathlib import Path

import pytest

WHOLE_MODULES = """
    cli errors workspace settings settings_file index_settings indices.standardise warehouse.refresh
    estimators.delta_lognormal estimators.estimate estimators.mean_ratio estimators.ratio
    estimators.student_t"""
SINGLE_NAMES = """
    warehouse.check.check warehouse.check.CheckResult warehouse.summary.Summary
    outputs.release.open_release outputs.report.page.write_report
    outputs.workbook.book.write_workbook outputs.relations.write_relations
    outputs.stock_synthesis.write_blocks"""
STORED = Path(__file__).with_name("offered_names.json")


def find(path):
    """`module:name`, or `module:Class.member`."""
    module, names = path.split(":")
    found = importlib.import_module(f"bycatch.{module}")
    for name in names.split("."):
        found = getattr(found, name)
    return found


def arguments(thing):
    """Each as `name`, or `name=default`, after a `*` if it is passed by name alone."""
    if not (inspect.isclass(thing) or inspect.isroutine(thing) or hasattr(thing, "__wrapped__")):
        return []
    if fields := getattr(thing, "model_fields", None):  # whose signature varies with pydantic
        return [
            f"*{name}"
            + ("" if f.is_required() else f"={f.get_default(call_default_factory=True)!r}")
            for name, f in fields.items()
        ]
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:  # an exception with no arguments of its own
        return []

    def default(value):
        return "=" + ("function" if callable(value) else repr(value))

    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + default(p.default) * (p.default is not p.empty)
        for p in parameters
    ]


def offered():
    for module in WHOLE_MODULES.split():
        source = inspect.getsource(importlib.import_module(f"bycatch.{module}"))
        for node in ast.parse(source).body:
            if isinstance(node, ast.Assign):
                yield f"{module}:{node.targets[0].id}"
            elif isinstance(node, ast.FunctionDef | ast.ClassDef):
                yield f"{module}:{node.name}"
            if isinstance(node, ast.ClassDef):
                methods = (part for part in node.body if isinstance(part, ast.FunctionDef))
                yield from (f"{module}:{node.name}.{method.name}" for method in methods)
    yield from (":".join(name.rsplit(".", 1)) for name in SINGLE_NAMES.split())


@pytest.mark.parametrize(("path", "released"), json.loads(STORED.read_bytes()).items())
def test_a_released_call_still_works(path, released):
    then, now = released.split(", ") if released else [], arguments(find(path))
    by_position = [argument for argument in then if not argument.startswith("*")]

    def fits(old, new):  # an argument may gain a default
        return new == old or new.startswith(f"{old}=")

    assert all(any(fits(old, new) for new in now) for old in then)
    assert all(map(fits, by_position, now))
    assert [new for new in now if "=" not in new and new not in then] == []


if __name__ == "__main__":
    public = (path for path in offered() if ":_" not in path and "._" not in path)
    found = {path: ", ".join(arguments(find(path))) for path in public}
    STORED.write_text(json.dumps(found, indent=1) + "\n")
