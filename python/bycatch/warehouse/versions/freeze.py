"""Keep the published warehouse, and what it was made with, in a folder of versions/."""

import os
import shutil
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from bycatch.database import literal, open_warehouse, read_afresh
from bycatch.errors import BycatchError, UsageError
from bycatch.feeds.inputs import Inputs
from bycatch.version import __version__
from bycatch.warehouse.lock import locked
from bycatch.warehouse.publish import log_of, move, state_of
from bycatch.warehouse.versions import published, stored
from bycatch.workspace import Workspace, draft_folder, files_under

_DRAFT = ".freezing-"


def freeze(workspace: Workspace, name: str) -> Path:
    """The version appears whole, in one step, or not at all."""
    name = stored.plain_name(name)
    with locked(workspace):
        for other in workspace.versions.glob("*"):
            if other.name.startswith(_DRAFT):  # of a process that was killed
                shutil.rmtree(other, ignore_errors=True)
            elif stored.is_same_name(other.name, name):
                raise UsageError(
                    f"versions/{other.name} exists, and is never replaced. Choose another name."
                )
        state = _state(workspace)
        with open_warehouse(workspace) as connection:
            refresh = published.last_refresh(connection)
        if log_of(workspace.warehouse).exists():
            raise BycatchError(
                f"{workspace.warehouse.name} has a .wal file, so it is not whole. Close any "
                "program that is writing to it, run `bycatch refresh`, and freeze again."
            )
        inputs = Inputs.of(workspace, workspace.scratch)
        if changed := published.Differences.since(refresh, inputs).named:
            raise BycatchError(
                f"The workspace has changed since refresh {refresh['refresh_id']}: {changed}. "
                "Run `bycatch refresh`, or undo the change, and freeze again."
            )
        workspace.versions.mkdir(exist_ok=True)
        with draft_folder(workspace.versions, _DRAFT) as folder:
            _fill(folder / name, inputs, refresh)
            if _state(workspace) != state or inputs.changed_files():
                raise BycatchError("The workspace changed while it was being frozen. Try again.")
            move(folder / name, version := workspace.versions / name)
    # A client that opens it for writing, as R does unless told, is then refused.
    with suppress(OSError):
        frozen = version / workspace.warehouse.name
        frozen.chmod(frozen.stat().st_mode & 0o444)
    return version


def _state(workspace: Workspace) -> list[str | None]:
    return state_of(workspace.warehouse) + state_of(workspace.settings)


def _fill(draft: Path, inputs: Inputs, refresh: dict[str, Any]) -> None:
    workspace = inputs.workspace
    rules = [file.path for file in inputs.files if file.is_query or file.feed.folder == "lookups"]
    rules += [inputs.paths[name] for name in inputs.project]
    for source in filter(Path.exists, (workspace.warehouse, workspace.settings, *rules)):
        target = draft / source.relative_to(workspace.root)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    with read_afresh(draft / workspace.warehouse.name) as connection:
        for name, rows in published.figures(connection).items():
            path = stored.figures_file(draft, name)
            path.parent.mkdir(exist_ok=True)
            connection.execute(f"copy (from {rows} order by all) to {literal(str(path))} (header)")
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    stored.seal(draft, {"frozen_at": now.isoformat(), "frozen_by": __version__, **refresh})
    for path in files_under(draft).values():
        with path.open("r+b") as file:
            os.fsync(file.fileno())
        with suppress(OSError):  # it is for those who may read the warehouse, and no others
            path.chmod(workspace.warehouse.stat().st_mode & 0o666 | 0o600)
