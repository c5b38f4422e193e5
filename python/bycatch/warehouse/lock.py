"""One refresh, or one freezing, at a time in a workspace."""

from collections.abc import Iterator
from contextlib import contextmanager

import filelock

from bycatch.errors import BusyError
from bycatch.workspace import Workspace


@contextmanager
def locked(workspace: Workspace) -> Iterator[None]:
    """The operating system holds the lock, so it goes when its process does, however that ends."""
    workspace.scratch.mkdir(exist_ok=True)
    try:
        with filelock.FileLock(workspace.scratch / "lock", timeout=0):
            yield
    except filelock.Timeout:
        raise BusyError(f"Another refresh is running in {workspace.root}.") from None
