import json
from argparse import Namespace
from dataclasses import asdict

from bycatch.commands.messages import describe_refresh
from bycatch.terminal import progress_line
from bycatch.warehouse.refresh import refresh
from bycatch.workspace import Workspace


def run(arguments: Namespace) -> None:
    with progress_line() as progress:
        summary = refresh(
            Workspace.at(arguments.folder), arguments.force, progress, arguments.accept
        )
    print(json.dumps(asdict(summary)) if arguments.json else "\n".join(describe_refresh(summary)))
