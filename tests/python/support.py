"""Helpers that tests share."""

import csv
import os
import shutil
import subprocess
import sys
import tarfile
import textwrap
from pathlib import Path

import pytest

from bycatch.database import connect, records

ROOT = Path(__file__).parents[2]
BYCATCH = [sys.executable, "-m", "bycatch"]


def bycatch(*arguments, status=0, **options):
    """Run the command as a user would, and insist on its exit status."""
    done = subprocess.run(
        [*BYCATCH, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def query(workspace, sql, *parameters):
    """The rows of a query on a workspace's published warehouse, each by column name."""
    with connect(Path(workspace, "warehouse.duckdb"), read_only=True) as connection:
        return records(connection, sql, list(parameters))


def write_files(folder, files):
    """Write text (dedented) or bytes under each relative name. None removes the file."""
    for name, content in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        if content is None:
            path.unlink(missing_ok=True)
        elif isinstance(content, bytes):
            path.write_bytes(content)
        else:
            path.write_bytes(textwrap.dedent(content).lstrip("\n").encode())
    return Path(folder)


def copy_workspace(source, target):
    """A writable copy."""
    shutil.copytree(source, target, copy_function=shutil.copyfile, dirs_exist_ok=True)
    for path in (Path(target), *Path(target).rglob("*")):
        if path.is_dir():
            path.chmod(0o755)
    return Path(target)


def case(name, target, settings=""):
    """A copy of one of the small invented workspaces in cases/, perhaps with more settings."""
    copy_workspace(ROOT / "tests" / "python" / "cases" / name, target)
    with Path(target, "bycatch.yml").open("a", encoding="utf-8") as file:
        file.write(f"\n{settings}\n")
    return Path(target)


def unpack_released(name, folder):
    """A workspace as an earlier release left it."""
    with tarfile.open(ROOT / f"tests/python/warehouse/released/{name}.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return folder


def read_csv(path):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def published(name):
    """A table of the SEDAR 77 papers, as printed."""
    return read_csv(ROOT / "tests" / "python" / "published" / f"{name}.csv")


def reference(*parts):
    """A path in the third-party reference data, which is not part of the project."""
    folder = os.environ.get("BYCATCH_REFERENCE")
    if not folder:
        pytest.skip("BYCATCH_REFERENCE does not name a folder of reference data")
    return Path(folder, *parts)
