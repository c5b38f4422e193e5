import re
from argparse import Namespace
from pathlib import Path

from bycatch.errors import UsageError
from bycatch.feeds.schema import FEEDS
from bycatch.settings import reader
from bycatch.warehouse.starter import starter_files
from bycatch.workspace import PACKAGE, Workspace

_FEEDS = (
    "Fill the feeds or replace them with your extracts, then run `bycatch check` and "
    "`bycatch refresh`.\nDiscard estimates need observer_sets, observer_catch, and logbook or "
    "annual_effort.\nPut data of another shape in sources/, and write its feed as a query: "
    "see docs/recipes.md."
)
_GEARS = (
    "Give each of your gear codes a row in lookups/gears.csv, such as OTB,otter_trawl,hours.\n"
    "Its effort_unit is hooks, sets, or a column that the logbook and observer_sets both have."
)
_OTHER_PRESET = (
    "The defaults are those of a US shark assessment, with its gears, areas and rules. For any "
    "other fishery,\nset `preset: general` in bycatch.yml, or start with "
    "`bycatch init --preset general`."
)
_PROJECT = (
    "Each refresh now builds dbt/ in the schema `own`. It is code that runs with the refresh's "
    "rights.\nTo try it alone, run `dbt build` in that folder: see docs/own-project.md."
)
# The template shows each setting at the default preset's value.
_UNDER_GENERAL = {
    "method": "ratio               # or delta_lognormal, mean_ratio or model",
    "pooling": "stratified         # or pooled, annual, filled or partial",
    "sampling_unit": "vessel         # or trip. Default: vessel, if every set names one",
}


def run(arguments: Namespace) -> None:
    workspace, preset = Workspace(Path(arguments.folder)), arguments.preset
    had_settings = workspace.settings.exists()
    if preset and had_settings and reader.read(workspace, lambda _: []).preset != preset:
        raise UsageError(
            f"{workspace.settings} exists, and is never overwritten. Set `preset: {preset}` in it."
        )
    is_new = not (had_settings or any(workspace.feeds.glob("*")))
    if is_new or preset or not arguments.dbt:
        _start_workspace(workspace, preset)
    if arguments.dbt:
        if not _write(starter_files(workspace)):
            print(f"{workspace.project} already has its project. Nothing was written.")
        print(f"\n{_PROJECT}")


def _start_workspace(workspace: Workspace, preset: str | None) -> None:
    had_settings = workspace.settings.exists()
    for folder in (workspace.feeds, workspace.lookups, workspace.sources):
        folder.mkdir(parents=True, exist_ok=True)
    files = {workspace.settings: _settings(preset)}
    files |= _absent(workspace.feeds, {feed.name: feed.empty_file for feed in FEEDS})
    if preset == "general":
        files |= _absent(workspace.lookups, {"gears": "code,fishery,effort_unit\n"})
    if not _write(files):
        print(f"{workspace.root} already has its settings and feeds. Nothing was written.")
    print(f"\n{_GEARS}\n{_FEEDS}" if preset == "general" else f"\n{_FEEDS}")
    if not preset and not had_settings:
        print(f"\n{_OTHER_PRESET}")


def _settings(preset: str | None) -> str:
    text = (PACKAGE / "settings" / "template.yml").read_text("utf-8")
    if preset:
        text = re.sub(r"(?m)^# preset:.*", f"preset: {preset}", text)
    for key, value in _UNDER_GENERAL.items() if preset == "general" else ():
        text = re.sub(rf"(?m)^# {key}:.*", f"# {key}: {value}", text)
    return text


def _absent(folder: Path, tables: dict[str, str]) -> dict[Path, str]:
    """A file for each table that the folder does not have in any format."""
    present = {entry.name.lower().partition(".")[0] for entry in folder.iterdir()}
    return {folder / f"{name}.csv": text for name, text in tables.items() if name not in present}


def _write(files: dict[Path, str]) -> bool:
    """Returns whether any was new."""
    new = {path: text for path, text in files.items() if not path.exists()}
    for path, text in new.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        print(f"Wrote {path}")
    return bool(new)
