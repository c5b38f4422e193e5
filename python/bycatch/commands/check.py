import json
from argparse import Namespace
from dataclasses import asdict

from bycatch.commands.messages import describe_check
from bycatch.terminal import progress_line
from bycatch.warehouse.check import check
from bycatch.workspace import Workspace


def run(arguments: Namespace) -> None:
    with progress_line() as progress:
        result = check(Workspace.at(arguments.folder), progress)
    if arguments.json:
        print(json.dumps({"status": "ok", **asdict(result)}))
    else:
        print(*describe_check(result), sep="\n")
