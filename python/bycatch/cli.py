"""The command line. Each command is a module of `bycatch.commands`, imported only when it runs."""

import argparse
import importlib
import json
import sys
from collections.abc import Sequence

from bycatch.errors import BycatchError, HeldError, plain_failures
from bycatch.terminal import prepare_streams, printable, until_reader_leaves
from bycatch.version import __version__


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bycatch",
        description="Discard estimates and abundance indices from logbook and observer feeds.",
        epilog="Exit status: 0 done, 1 bad data, a failed build or a held refresh, "
        "2 bad usage or settings, 3 another refresh is running.",
    )
    parser.add_argument("--version", action="version", version=f"bycatch {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, does: str, folder: str = ".") -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=does, description=f"{does[0].upper()}{does[1:]}.")
        about = f"the workspace (default: {'this folder' if folder == '.' else folder})"
        sub.add_argument("folder", metavar="DIR", nargs="?", default=folder, help=about)
        return sub

    demo = command("demo", "copy an example, refresh it and write its report", "bycatch-demo")
    demo.add_argument("--example", choices=["sedar77", "simulated", "trawl"], default="sedar77")
    init = command("init", "write commented settings and empty feeds, overwriting nothing")
    init.add_argument(
        "--preset",
        choices=["general", "sedar77"],
        help="general suits any fishery; sedar77, the default, follows a US shark assessment",
    )
    init.add_argument(
        "--dbt", action="store_true", help="add a starter for your own dbt project, in dbt/"
    )
    sources = command("sources", "list the sources' columns, with their types and a few values")
    check = command("check", "validate the settings and feeds without building")
    refresh = command("refresh", "load the feeds, then build, test and publish the warehouse")
    refresh.add_argument("--force", action="store_true", help="even if nothing has changed")
    refresh.add_argument("--accept", action="store_true", help="publish although the feeds shrank")
    freeze = command("freeze", "keep the published warehouse for good, in versions/NAME")
    compare = command("compare", "list what has moved since a frozen version, and why")
    for sub in (freeze, compare):
        sub.add_argument("name", metavar="NAME", help="the version, such as assessment-2024")
    for sub in (sources, check, refresh, compare):
        sub.add_argument("--json", action="store_true", help="print the outcome as one JSON object")
    query = command("query", "run read-only SQL on the warehouse")
    query.add_argument("sql", metavar="SQL")
    query.add_argument("--format", choices=["table", "csv", "json"], default="table")
    report = command("report", "write the results as one HTML file, output/report.html")
    export = command("export", "write tables or assessment model inputs under output/")
    export.add_argument(
        "--format",
        required=True,
        choices=["csv", "parquet", "xlsx", "ss3"],
        help="csv or parquet: every public relation, unrounded; xlsx: the working paper's tables; "
        "ss3: Stock Synthesis catch and index blocks",
    )
    for sub in (report, export):
        sub.add_argument(
            "--public",
            action="store_true",
            help="leave out row-level data, and withhold what rests on fewer than three vessels",
        )
    for sub in (query, report, export):
        sub.add_argument("--frozen", metavar="NAME", help="read this frozen version instead")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    prepare_streams()
    arguments = _parser().parse_args(argv)
    try:
        with plain_failures(), until_reader_leaves():
            importlib.import_module(f"bycatch.commands.{arguments.command}").run(arguments)
    except BycatchError as error:
        with until_reader_leaves():
            print(printable(str(error)), file=sys.stderr)
            if getattr(arguments, "json", False):
                print(json.dumps(_failure(error)))
        return error.exit_status
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    return 0


def _failure(error: BycatchError) -> dict[str, object]:
    held = {"held": error.held} if isinstance(error, HeldError) else {}
    return {"status": "failed", "exit_status": error.exit_status, "error": str(error), **held}
