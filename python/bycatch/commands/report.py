from argparse import Namespace

from bycatch import api
from bycatch.commands.writing import telling


def run(arguments: Namespace) -> None:
    with telling() as callbacks:
        api.report(arguments.folder, arguments.public, frozen=arguments.frozen, **callbacks)
