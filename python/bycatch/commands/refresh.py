import json
from argparse import Namespace
from dataclasses import asdict

from bycatch import api
from bycatch.terminal import progress_line


def run(arguments: Namespace) -> None:
    with progress_line() as progress:
        summary = api.refresh(
            arguments.folder, arguments.force, accept=arguments.accept, progress=progress
        )
    if arguments.json:
        first = dict.fromkeys(("status", "total_mortality", "catch_unit"))
        print(json.dumps(first | asdict(summary)))
    else:
        from bycatch.commands.messages import describe_refresh  # not until dbt has started

        print(*describe_refresh(summary), sep="\n")
