from argparse import Namespace

from bycatch.outputs.relations import write_relations
from bycatch.outputs.release import open_release
from bycatch.outputs.stock_synthesis import write_blocks
from bycatch.terminal import item
from bycatch.workspace import Workspace


def run(arguments: Namespace) -> None:
    warnings: list[str] = []
    with open_release(Workspace.at(arguments.folder), arguments.public) as release:
        if arguments.format == "xlsx":
            from bycatch.outputs.workbook.book import write_workbook

            written = write_workbook(release)
        elif arguments.format == "ss3":
            written, warnings = write_blocks(release)
        else:
            written = write_relations(release, arguments.format)
    print(f"Wrote {written}", *map(item, warnings), release.marking, sep="\n")
