from argparse import Namespace

from bycatch.outputs.release import open_release
from bycatch.outputs.report.page import write_report
from bycatch.workspace import Workspace


def run(arguments: Namespace) -> None:
    with open_release(Workspace.at(arguments.folder), arguments.public) as release:
        print(f"Wrote {write_report(release)}", release.marking, sep="\n")
