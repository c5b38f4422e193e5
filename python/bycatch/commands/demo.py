import os
import shlex
import subprocess
import textwrap
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bycatch import api
from bycatch.commands.messages import describe_refresh, describe_totals
from bycatch.errors import UsageError
from bycatch.feeds.catalog import read_settings
from bycatch.terminal import printable, progress_line
from bycatch.workspace import PROJECT, Workspace

# What each example has to show, beside data_quality.
_QUERIES = {
    "sedar77": "from scenario_base where year = 2019",
    "simulated": "select index_name, year, scaled_index, cv from abundance_indices",
    "trawl": "from observer_allocation",
}


def run(arguments: Namespace) -> None:
    example = PROJECT / "examples" / arguments.example
    _copy_example(example, Workspace(Path(arguments.folder)))
    workspace = Workspace.at(arguments.folder)
    title = (example / "README.md").read_text("utf-8").partition("\n")[0].lstrip("# ")
    note = textwrap.fill(printable(read_settings(workspace).note or ""), 100)
    print(title, note, sep="\n", end="\n\n", flush=True)
    with progress_line() as progress:
        summary = api.refresh(workspace.root, progress=partial(_prepare_report, progress))
    totals = describe_totals(summary) if summary.status == "unchanged" else ()
    print(*totals, *describe_refresh(summary), sep="\n")
    print(f"\nWrote {api.report(workspace.root)}: open it in a browser.")
    quote = subprocess.list2cmdline if os.name == "nt" else shlex.join
    folder = quote([arguments.folder])
    print(
        "\nTry next\n"
        f'  bycatch query {folder} "{_QUERIES[arguments.example]}"\n'
        f'  bycatch query {folder} "from data_quality"\n'
        f"  bycatch export {folder} --format xlsx\n"
        f"  bycatch report {folder} --public\n"
        "  bycatch init my-fishery --preset general"
    )


def _prepare_report(progress: Callable[[str], None], step: str) -> None:
    """Show the step. While dbt builds, this process has a second to spare for matplotlib."""
    progress(step)
    if step.startswith("Building"):
        import bycatch.outputs.report.page  # noqa: F401


def _copy_example(example: Path, workspace: Workspace) -> None:
    """Copy what is missing. Edits to an earlier copy stay, and no other workspace is touched."""
    label = workspace.root / "README.md"
    is_earlier_copy = label.is_file() and label.read_bytes() == (example / label.name).read_bytes()
    in_use = (workspace.settings, workspace.feeds, workspace.warehouse, label)
    if not is_earlier_copy and any(path.exists() for path in in_use):
        raise UsageError(f"{workspace.root} is already in use. Give the demo a new folder.")
    patterns = (label.name, "bycatch.yml", "sources/**/*", "feeds/**/*", "lookups/*")
    for source in (path for pattern in patterns for path in example.glob(pattern)):
        target = workspace.root / source.relative_to(example)
        if source.is_file() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(source.read_bytes())
