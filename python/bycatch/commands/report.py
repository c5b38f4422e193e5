from argparse import Namespace

from bycatch.outputs import write
from bycatch.terminal import progress_line
from bycatch.workspace import Workspace


def run(arguments: Namespace) -> None:
    with progress_line() as progress:
        written = write.report(Workspace.at(arguments.folder), arguments.public, progress)
    print(*(f"Wrote {path}" for path in reversed(written.paths)), written.marking, sep="\n")
