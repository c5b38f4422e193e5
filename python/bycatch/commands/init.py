from argparse import Namespace
from pathlib import Path

from bycatch.feeds.schema import FEEDS
from bycatch.workspace import PACKAGE, Workspace


def run(arguments: Namespace) -> None:
    workspace = Workspace(Path(arguments.folder))
    workspace.feeds.mkdir(parents=True, exist_ok=True)
    workspace.lookups.mkdir(exist_ok=True)
    workspace.sources.mkdir(exist_ok=True)
    present = {entry.name.lower().partition(".")[0] for entry in workspace.feeds.iterdir()}
    files = {workspace.settings: (PACKAGE / "settings" / "template.yml").read_bytes()}
    for feed in FEEDS:
        if feed.name not in present:
            files[workspace.feeds / f"{feed.name}.csv"] = feed.empty_file.encode()

    new = {path: content for path, content in files.items() if not path.exists()}
    for path, content in new.items():
        path.write_bytes(content)
        print(f"Wrote {path}")
    if not new:
        print(f"{workspace.root} already has its settings and feeds. Nothing was written.")
    print(
        "\nFill the feeds or replace them with your extracts, then run `bycatch check` and "
        "`bycatch refresh`.\nDiscard estimates need observer_sets, observer_catch, and logbook or "
        "annual_effort.\nPut data of another shape in sources/, and write its feed as a query: "
        "see docs/recipes.md."
    )
