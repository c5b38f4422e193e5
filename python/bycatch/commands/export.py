from argparse import Namespace
from pathlib import Path

from bycatch.errors import BycatchError
from bycatch.outputs.relations import write_relations
from bycatch.outputs.release import open_release
from bycatch.outputs.stock_synthesis import write_blocks
from bycatch.terminal import item
from bycatch.workspace import Workspace


def run(arguments: Namespace) -> None:
    written: Path | None
    warnings: list[str] = []
    refusal = None
    with open_release(Workspace.at(arguments.folder), arguments.public) as release:
        if arguments.format == "xlsx":
            from bycatch.outputs.workbook.book import write_workbook

            written = write_workbook(release)
        elif arguments.format == "ss3":
            written, warnings, refusal = write_blocks(release)
        else:
            written = write_relations(release, arguments.format)
    if written:
        print(f"Wrote {written}", *map(item, warnings), release.marking, sep="\n", flush=True)
    if refusal:
        raise BycatchError("\n".join([refusal, *([] if written else map(item, warnings))]))
