from argparse import Namespace

from bycatch.outputs import write
from bycatch.terminal import item, progress_line
from bycatch.workspace import Workspace


def run(arguments: Namespace) -> None:
    workspace = Workspace.at(arguments.folder)
    try:
        with progress_line() as progress:
            written = write.export(workspace, arguments.format, arguments.public, progress)
    except write.PartlyWrittenError as error:
        _tell(error.written)
        raise
    _tell(written)


def _tell(written: write.Written) -> None:
    (path,) = written.paths
    print(f"Wrote {path}", *map(item, written.warnings), written.marking, sep="\n", flush=True)
