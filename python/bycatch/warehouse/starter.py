"""The files with which `bycatch init --dbt` starts the analysts' own project."""

from pathlib import Path

import yaml

from bycatch.version import __version__
from bycatch.warehouse.project import place_of, project_files, properties
from bycatch.workspace import Workspace, files_under

_SOURCES = "models/bycatch_sources.yml"
_HEADER = f"""\
# The public relations of bycatch {__version__}. After an upgrade, delete this file and run
# `bycatch init --dbt` to get the new ones.
"""


def starter_files(workspace: Workspace) -> dict[Path, str]:
    """A project that exists gets only the sources."""
    files = {_SOURCES: _HEADER + _sources()}
    if not workspace.has_project:
        starter = files_under(Path(__file__).with_name("starter_project"))
        files |= {name: path.read_text("utf-8") for name, path in starter.items()}
        files[".gitignore"] = "target/\nlogs/\ndbt_packages/\n.user.yml\n*.duckdb\n*.duckdb.wal\n"
    return {workspace.project / name: text for name, text in sorted(files.items())}


def _sources() -> str:
    """Every public relation, as its contract describes it."""
    public = (properties(name) for name in sorted(project_files()) if place_of(name)[0] == "main")
    tables = [
        {
            "name": model["name"],
            "description": model["description"],
            "columns": [
                {"name": column["name"], "description": column["description"]}
                for column in model["columns"]
            ],
        }
        for model in public
    ]
    source = {
        "name": "bycatch",
        "description": "The public relations of the warehouse.",
        "database": "warehouse",
        "schema": "main",
        "tables": tables,
    }
    return yaml.safe_dump({"sources": [source]}, sort_keys=False, allow_unicode=True, width=90)
