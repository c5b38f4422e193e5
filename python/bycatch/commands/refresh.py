import json
from argparse import Namespace
from dataclasses import asdict

from bycatch import api
from bycatch.commands.messages import describe_refresh
from bycatch.terminal import progress_line


def run(arguments: Namespace) -> None:
    with progress_line() as progress:
        summary = api.refresh(
            arguments.folder, arguments.force, accept=arguments.accept, progress=progress
        )
    print(json.dumps(asdict(summary)) if arguments.json else "\n".join(describe_refresh(summary)))
