from argparse import Namespace

from bycatch import api
from bycatch.commands.writing import telling


def run(arguments: Namespace) -> None:
    with telling() as callbacks:
        api.export(
            arguments.folder,
            arguments.format,
            arguments.public,
            frozen=arguments.frozen,
            **callbacks,
        )
