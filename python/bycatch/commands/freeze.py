from argparse import Namespace

from bycatch import api


def run(arguments: Namespace) -> None:
    folder = api.freeze(arguments.folder, arguments.name)
    print(
        f"Froze the published warehouse as {folder}.\n"
        "It is confidential, as the warehouse is, and cannot be made again: back it up.\n"
        "Read it with --frozen, and see what has moved since with `bycatch compare`."
    )
