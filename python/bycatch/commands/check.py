import json
from argparse import Namespace
from dataclasses import asdict

from bycatch import api
from bycatch.commands.messages import describe_check
from bycatch.terminal import progress_line


def run(arguments: Namespace) -> None:
    with progress_line() as progress:
        result = api.check(arguments.folder, progress=progress)
    if arguments.json:
        print(json.dumps({"status": "ok", **asdict(result)}))
    else:
        print(*describe_check(result), sep="\n")
